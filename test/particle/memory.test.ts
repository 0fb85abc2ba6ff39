import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { sizeTable, solve } from "../../src/index.js";
import { checkParticle } from "../../src/particle/solve.js";
import { nanorod, nanorodAt, script } from "../package/harness.js";

const scaled = (shape, rest) => ({
  kind: "particle",
  shape,
  material: { index: "1.5+0.02i" },
  wavelength: 2 * Math.PI,
  ...rest,
});
const large = scaled({ type: "spheroid", a: 8, c: 32 }, { tolerance: 1e-10 });
const axis = (count) => ({ from: -60, to: 60, count });
const mapped = (count) => ({
  ...nanorod,
  shape: { type: "sphere", radius: 40 },
  wavelength: 600,
  incidence: [{ theta: 90, polarization: "theta" }],
  outputs: { map: { x: axis(count), z: axis(count) } },
});

async function refusal(problem, maxMemory) {
  const onProgress = () => expect.unreachable("work began");
  const error = await solve(problem, { maxMemory, onProgress }).catch((error) => error);
  expect(error).toMatchObject({ code: "OUT_OF_MEMORY", message: expect.stringMatching(/needs about [\d.]+ [kM]B/) });
  return error;
}

describe("maxMemory", () => {
  it("is by default most of the machine's", async () => {
    const share = parseOptions({}).maxMemory / (await import("node:os")).totalmem();
    expect(share).toBeGreaterThan(0);
    expect(share).toBeLessThanOrEqual(0.8);
  });

  it.each([
    ["a spheroid", large],
    ["a spectrum", nanorodAt(20_000)],
    ["a map", mapped(200)],
  ])("refuses %s with a need that is then enough, on any number of threads", async (_, problem) => {
    const { need } = await refusal(problem, 1e6);
    expect(await solve(problem, { maxMemory: need, threads: 8 })).toEqual(await solve(problem));
  });

  it("names a tolerance that fits", async () => {
    const maxMemory = 0.7 * (await refusal(large, 1)).need;
    const [, tolerance] = /loosen the tolerance to (\S+), which needs/.exec((await refusal(large, maxMemory)).message);
    expect((await solve({ ...large, tolerance: Number(tolerance) }, { maxMemory })).converged).toBe(true);
  });

  it("names a number of wavelengths, or of points, that fits", async () => {
    const maxMemory = 5e6;
    const [, wavelengths] = /at most (\d+) wavelengths/.exec((await refusal(nanorodAt(1e6), maxMemory)).message);
    expect((await solve(nanorodAt(Number(wavelengths)), { maxMemory })).converged).toBe(true);
    const [, points] = /at most (\d+) points in outputs.map/.exec((await refusal(mapped(2000), maxMemory)).message);
    expect((await solve(mapped(Math.floor(Math.sqrt(Number(points)))), { maxMemory })).converged).toBe(true);
  });

  it("covers ensembles, tables over sizes and the fields of coated spheres", async () => {
    const sized = scaled({ type: "spheroid", aspectRatio: 2 }, {});
    await refusal(
      { ...sized, distribution: { size: { type: "lognormal", median: 20, geometricDeviation: 1.2 } } },
      1e7,
    );
    await expect(sizeTable(sized, { to: 40 }, { maxMemory: 1e7 })).rejects.toMatchObject({ code: "OUT_OF_MEMORY" });
    const coatings = Array.from({ length: 10_000 }, () => ({ thickness: 100, material: { index: 1.4 } }));
    expect((await refusal({ ...mapped(2), coatings }, 1e9)).message).toMatch(/fewer coatings/);
  });

  it("stops a search that outgrows what was foreseen", async () => {
    // Its ripples take a second precision, which nothing in its proportions shows.
    const rippled = scaled({ type: "chebyshev", radius: 1, order: 20, deformation: 0.05 }, { tolerance: 1e-12 });
    const { need } = await refusal(rippled, 1);
    const error = await solve(rippled, { maxMemory: need }).catch((error) => error);
    expect(error).toMatchObject({ code: "OUT_OF_MEMORY", message: expect.stringMatching(/needs at least/) });
    expect(error.need).toBeGreaterThan(need);
  });

  it("is what check prints", async () => {
    const [figure] = /about \S+ MB/.exec((await refusal(large, 1)).message);
    expect((await checkParticle(large, parseOptions({}))).lines.at(-1)).toMatch(new RegExp(`^Memory +${figure}`));
  });

  it.each([
    ["a spheroid", scaled({ type: "spheroid", a: 12, c: 48 }, { tolerance: 1e-8 })],
    ["a map", mapped(600)],
  ])("foresees the peak of %s within a factor of 2", async (_, problem) => {
    const { stdout } = await script(`
      const { solve } = require("scatterwave");
      solve(${JSON.stringify(nanorod)}).then(async () => {
        const before = process.memoryUsage.rss();
        let peak = 0;
        const timer = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 1);
        await solve(${JSON.stringify(problem)}, { threads: 1 });
        clearInterval(timer);
        console.log(peak - before);
      });`);
    expect(Math.abs(Math.log2((await refusal(problem, 1)).need / Number(stdout)))).toBeLessThan(1);
  });
});

describe("a result too large for Node's heap", () => {
  it("is refused, and the process lives", async () => {
    const source = `require("scatterwave").solve(${JSON.stringify(nanorodAt(1e6))}).catch((e) => console.log(e.code, e.message));`;
    const { status, stdout } = await script(source, { env: { NODE_OPTIONS: "--max-old-space-size=200" } });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^OUT_OF_MEMORY .*Node's heap.*at most \d+ wavelengths.*--max-old-space-size/);
  });
});
