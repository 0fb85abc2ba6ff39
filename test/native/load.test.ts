import { execFileSync } from "node:child_process";
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { LEVELS } from "../../src/native/addon.js";
import { chooseLevel, loadAddon } from "../../src/native/load.js";
import { cli, nanorod, node, put, root, scratchFolder, script } from "../package/harness.js";

const OLD = { avx2: false, avx512: false };
const MIDDLE = { avx2: true, avx512: false };
const NEW = { avx2: true, avx512: true };

const binaries = join(root, "native", "build", "Release");
const cpu = createRequire(import.meta.url)(join(binaries, "cpu.node"));
const usable = LEVELS.filter(
  (level) => (level === "baseline" || cpu[level]) && existsSync(`${binaries}/${level}.node`),
);

describe("the choice of a level", () => {
  it.each([
    [LEVELS, NEW, undefined, "avx512"],
    [LEVELS, MIDDLE, undefined, "avx2"],
    [LEVELS, OLD, "", "baseline"],
    [["baseline", "avx512"], MIDDLE, undefined, "baseline"],
    [["avx2"], NEW, undefined, "avx2"],
    [LEVELS, NEW, "baseline", "baseline"],
  ])("of %j on %j, forced to %j, is %s", (built, support, forced, level) => {
    expect(chooseLevel(built, support, forced)).toBe(level);
  });

  it.each([
    [["avx512"], MIDDLE, undefined, /no binary suits this CPU \(built: avx512\); run "npm run build"/],
    [LEVELS, MIDDLE, "avx512", /SCATTERWAVE_ISA: this CPU cannot run avx512.*avx2 or baseline/],
    [["avx512"], NEW, "avx2", /not built.*--levels avx2/],
    [LEVELS, NEW, "avx-512", /unknown level "avx-512"; the nearest is "avx512"/],
  ])("of %j on %j, forced to %j, is refused", (built, support, forced, message) => {
    expect(() => chooseLevel(built, support, forced)).toThrow(
      expect.objectContaining({ code: "NATIVE_UNAVAILABLE", message: expect.stringMatching(message) }),
    );
  });

  // Not /proc/cpuinfo: a virtual machine may leave out flags that its CPU has.
  it.runIf(process.arch === "x64")("rests on a probe that agrees with the compiler's -march=native", () => {
    const args = ["-march=native", "-dM", "-E", "-x", "c++", "/dev/null"];
    const macros = execFileSync(process.env.CXX ?? "c++", args, { encoding: "utf8" });
    const has = (names) => names.split(" ").every((name) => macros.includes(`#define __${name}__ `));
    const avx2 = has("AVX AVX2 BMI BMI2 F16C FMA LZCNT MOVBE");
    expect({ ...cpu }).toEqual({ avx2, avx512: avx2 && has("AVX512F AVX512BW AVX512CD AVX512DQ AVX512VL") });
  });
});

describe("the loader", () => {
  const folder = scratchFolder();
  const problem = put(folder, "rod.json", nanorod);

  function packageWithoutBinaries(name) {
    const copy = join(folder, name);
    for (const part of ["dist", "package.json"]) cpSync(join(root, part), join(copy, part), { recursive: true });
    symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
    return copy;
  }
  const prebuilds = (copy) => join(copy, "prebuilds", `${process.platform}-${process.arch}`);
  const options = (cwd) => ({ cwd, env: { SCATTERWAVE_ISA: "" } });

  it("loads the best level that is built", () => {
    expect(loadAddon().build.level).toBe(process.env.SCATTERWAVE_ISA || usable[0]);
  });

  it("obeys SCATTERWAVE_ISA, and every level gives the same spectrum", async () => {
    const spectra = [];
    for (const level of usable) {
      const env = { SCATTERWAVE_ISA: level };
      expect((await cli(["--version"], { env })).stdout).toContain(`binary: ${level},`);
      spectra.push(JSON.parse((await cli(["run", problem, "--json"], { env })).stdout).spectrum);
    }
    for (const spectrum of spectra.slice(1)) {
      spectrum.forEach(({ average }, i) => {
        expect(Math.abs(average.extinction / spectra[0][i].average.extinction - 1)).toBeLessThan(2 * nanorod.tolerance);
      });
    }
  });

  it("lets the package be imported without a binary, and gives the remedy at the first solve", async () => {
    const source = `require("scatterwave").solve(${JSON.stringify(nanorod)}).catch((e) => console.log(e.code, e.message))`;
    const { stdout } = await script(source, options(packageWithoutBinaries("bare")));
    expect(stdout).toMatch(/^NATIVE_UNAVAILABLE there is no binary for .*npm run build/);
  });

  it("finds prebuilt binaries, and names a damaged one", async () => {
    const copy = packageWithoutBinaries("prebuilt");
    cpSync(binaries, prebuilds(copy), { recursive: true });
    const run = () => node(["dist/bin/scatterwave.cjs", "run", problem], options(copy));
    expect(await run()).toMatchObject({ status: 0 });

    const damaged = put(prebuilds(copy), `${usable[0]}.node`, "not a binary");
    const { status, stderr } = await run();
    expect(status).toBe(1);
    expect(stderr).toContain(`cannot load ${damaged}`);
    expect(stderr).toContain("npm run build");
  });
});
