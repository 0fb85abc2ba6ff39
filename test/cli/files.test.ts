import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { save, solve } from "../../src/index.js";
import { csvPieces } from "../../src/io/csv.js";
import { h5py, inH5py } from "../io/h5py.js";
import { cli, nanorodAt, put, scratchFolder } from "../package/harness.js";
import { refused } from "../particle/support.js";

const cwd = scratchFolder();
const read = (name) => readFileSync(join(cwd, name), "utf8");
const rod = {
  ...nanorodAt(2),
  incidence: [{ theta: 90, polarization: "theta" }],
  outputs: { scatteringMatrix: { angles: [0, 90, 180] }, map: { x: [50, 60], z: [0, 1, 2] } },
  tolerance: 1e-5,
};
put(cwd, "rod.json", rod);

describe("init and check", () => {
  it("writes an example that checks and runs, and never writes over a file", async () => {
    expect(await cli(["init", "mine"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("mine.yaml"),
    });
    expect(read("mine.yaml")).toMatch(/^# yaml-language-server: \$schema=file:.*problem\.schema\.json\n/);
    expect((await cli(["check", "mine.yaml"], { cwd })).stdout).toMatch(/spheroid.*251, 400 to 900 nm.*Method +ebcm/s);
    expect(await cli(["init", "mine.yaml"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("exists already"),
    });
    await cli(["init", "rain-radar"], { cwd });
    expect(read("rain-radar.yaml")).toContain("raindrop");
  });

  it.each([
    [
      "a.yaml",
      "Kind: particle\nSHAPE:\n  type: sphere\n  Radius: -1\nmaterial: gold\nwavelength: 500",
      /shape\.radius: .*a\.yaml, line 4\)/,
    ],
    [
      "b.yaml",
      "kind: particle\nshape:\n  type: sphere\nmaterial: gold\nwavelength: 500",
      /shape\.radius: missing.*line 2\)/,
    ],
    [
      "c.yaml",
      "kind: particle\nshape: { type: sphere, radius: 1 }\nmaterial: gold\nwavelength:\n  - 2 eV\n  - -1 eV",
      /line 6\)/,
    ],
    [
      "d.json",
      JSON.stringify({ ...nanorodAt(2), outputs: { lidr: true } }, null, 1),
      /outputs\.lidr: unknown key.*line 19\)/,
    ],
    [
      "e.yaml",
      Buffer.from(
        "\ufeffkind: particle\r\nunit: µm\r\nshape: { type: sphere, radius: 1 }\r\nmaterial: gold\r\nwavelength: 500",
        "utf16le",
      ),
      /500 um is outside.*line 4\)/,
    ],
  ])("gives the line of the fault in %s", async (name, text, message) => {
    put(cwd, name, text);
    expect(await cli(["check", name], { cwd })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("the files of a run", () => {
  it("are each in the format of their extension", async () => {
    const outs = ["a.json", "a.CSV", "a.h5", "a.tmat.h5"].flatMap((name) => ["--out", `out-${name}`]);
    const flags = [
      "--table",
      "scatteringmatrix",
      "--plot",
      "out-a.png",
      "--plot",
      "out-a.svg",
      "--report",
      "out-a.html",
      "--json",
    ];
    const { status, stdout, stderr } = await cli(["run", "rod.json", ...outs, ...flags], { cwd });
    expect([status, stderr, read("out-a.json")]).toEqual([0, "", stdout]);
    const { spectrum } = JSON.parse(stdout);
    const rows = read("out-a.CSV").trim().split("\n");
    expect(rows[0]).toMatch(/^wavelength \(nm\),angle \(deg\),f11,/);
    expect(rows[5].split(",").slice(0, 3).map(Number)).toEqual([900, 90, spectrum[1].scatteringMatrix.f11[1]]);
    expect([read("out-a.png").slice(1, 4), read("out-a.h5").slice(1, 4)]).toEqual(["PNG", "HDF"]);
    expect(read("out-a.svg")).toContain("<svg");
    expect(read("out-a.html")).toContain("rod.json");
    const back = JSON.parse((await cli(["run", "out-a.tmat.h5", "--json"], { cwd })).stdout);
    expect(back.spectrum[1].average).toEqual(spectrum[1].average);
  });

  it.each([
    [["--out", "no.txt"], /--out: .*unknown extension/],
    [["--out", "no.csv", "--out", "./no.csv"], /named twice/],
    [["--out", "no.csv", "--table", "amplitude"], /--table: the result will have no amplitude/],
    [["--out", "no.json", "--order", "3"], /--order: has no effect/],
    [["--out", "rod.json"], /is an input/],
    [["--plot", "no.pdf"], /--plot: .*".svg" or ".png"/],
  ])("are refused before the solve: %j", async (flags, message) => {
    expect(await cli(["run", "rod.json", ...flags], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(cwd).filter((name) => name.startsWith("no."))).toEqual([]);
  });

  it.skipIf(!h5py)("hold, in HDF5, an array with its unit for each key", async () => {
    const result = await solve(rod);
    const file = join(cwd, "saved.h5");
    await save(result, file);
    const { average, fixed } = result.spectrum[1];
    const values = `[f["spectrum/average/extinction"][1], f["spectrum/average/extinction"].attrs["unit"], f["method/name"].asstr()[()],
      f["spectrum/fixed/map/field"].shape, f["spectrum/fixed/map/field"][1, 0, 1, 0, 2, 2].imag, f["spectrum/scatteringMatrix/f11"].shape]`;
    expect(inH5py(file, values)).toEqual([
      average.extinction,
      "nm^2",
      "ebcm",
      [2, 1, 2, 1, 3, 3],
      fixed[0].map.field[35],
      [2, 3],
    ]);
  });

  it("hold a row for each point of a map", async () => {
    const result = await solve(rod);
    await save(result, join(cwd, "map.csv"), { table: "map" });
    const last = read("map.csv").trim().split("\n").at(-1).split(",").map(Number);
    expect(last.slice(0, 11)).toEqual([
      900,
      0,
      60,
      0,
      2,
      ...Array.from(result.spectrum[1].fixed[0].map.field.slice(30), (x) => x + 0),
    ]);
    await refused(save({ spectrum: [] }, join(cwd, "map.csv")), "result.kind", /missing/);
  });

  it("keep a text from being a formula", () => {
    const text = [...csvPieces({ header: ["=1+1", "-x"], rows: [["@a\nb", -1]] })].join("");
    expect(text).toBe(`"'=1+1","'-x"\n"'@a\nb",-1\n`);
  });

  it("cost nothing when none is asked for", async () => {
    const spy = put(cwd, "spy.cjs", 'process.on("worker", () => console.error("worker"));');
    const env = { NODE_OPTIONS: `--require ${spy}`, NODE_DEBUG: "module,esm" };
    const { status, stderr } = await cli(["run", "rod.json", "--out", "plain.csv"], { cwd, env });
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/^worker$|node_modules\/[@\w]/m);
    expect((await cli(["run", "rod.json", "--out", "plain.h5"], { cwd, env })).stderr).toMatch(/^worker$/m);
  });
});
