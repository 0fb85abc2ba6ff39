import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readSweep, solve, sweep } from "../../src/index.js";
import { nanorod, put, root, scratchFolder } from "../package/harness.js";
import { refused } from "../particle/support.js";
import { collect, longSweep, rods } from "./support.js";

const folder = scratchFolder();
const table = put(folder, "glass.csv", "wavelength (nm),n,k\n400,1.5,0.1\n900,1.4,0\n");

/** A point's problem, built without the package's own code. */
function problemOf({ sweep: _, ...base }, parameters) {
  const problem = structuredClone(base);
  for (const [path, value] of Object.entries(parameters)) {
    const keys = path.match(/\w+/g);
    let holder = problem;
    for (const key of keys.slice(0, -1)) holder = holder[key] ??= {};
    holder[keys.at(-1)] = value;
  }
  return problem;
}

describe("each point of a sweep", () => {
  const light = { from: 450, to: 850, count: 9 };
  const wave = { incidence: [{ theta: 0, polarization: "theta" }] };
  it.each([
    ["shape and light", rods({ wavelength: light, "shape.c": [15, 30, "0.05 um"], "medium.index": [1, 1.33] })],
    ["shapes alone", rods({ "shape.a": { from: 5, to: 45, count: 21 } })],
    ["whole spectra", rods({ "shape.c": [15, 20, 30] }, { wavelength: light })],
    ["a lossy medium", rods({ wavelength: light }, { medium: "water" })],
    [
      "materials",
      rods({ material: ["gold", { file: table }, { index: "2+1j" }], energy: [1.5, 2] }, { wavelength: undefined }),
    ],
    [
      "waves",
      rods({ "incidence[0].theta": [0, 40], "orientation.beta": [10, 20], "outputs.lidar": [true, false] }, wave),
    ],
    [
      "coatings",
      rods(
        { "coatings.0.thickness": [5, 9], "shape.radius": [20, 30], wavelength: light },
        { shape: { type: "sphere" }, coatings: [{ material: "silver" }] },
      ),
    ],
    [
      "profiles",
      rods(
        { "shape.order": [2, 3, 4] },
        { shape: { type: "chebyshev", radius: 50, deformation: 0.05 }, tolerance: 1e-4 },
      ),
    ],
    [
      "ensembles",
      rods(
        { "distribution.size.median": [20, 30], wavelength: [500, 600] },
        {
          shape: { type: "sphere" },
          tolerance: 1e-4,
          distribution: { size: { type: "lognormal", geometricDeviation: 1.2 } },
        },
      ),
    ],
    ["maps", rods({ wavelength: [500, 600] }, { ...wave, outputs: { map: { x: [50, 60] } }, tolerance: 1e-4 })],
    [
      "a T-matrix file",
      {
        kind: "particle",
        tMatrix: { file: join(root, "test/formats/t-matrix-1.tmat.h5") },
        ...wave,
        sweep: { "orientation.beta": [0, 90] },
      },
    ],
    ["invalid points", rods({ "shape.c": [30, -1], wavelength: [500, 5, 600, -2, 700, "x"] })],
    ["missed tolerances", rods({ tolerance: [1e-6, 1e-17, "none"], wavelength: [500, 600] })],
  ])("is what solve gives: %s", async (_, problem) => {
    const points = await collect(problem);
    const count = Object.values(problem.sweep).reduce((product, range) => product * (range.count ?? range.length), 1);
    expect(points.map(({ point }) => point)).toEqual([...Array(count).keys()]);
    for (const { parameters, result, error } of points) {
      const alone = await solve(problemOf(problem, parameters)).catch(({ code, message, path, result }) => ({
        code,
        message,
        path,
        result,
      }));
      expect(result ?? error).toEqual(alone);
    }
  });

  it("is numbered with the last path fastest, and has its parameters as written", async () => {
    const points = await collect(
      rods({ Wavelength: { from: "0.5 um", to: "0.6 um", count: 2 }, "Shape.C": [20, 30, 40] }),
    );
    expect(points[4].parameters).toEqual({ Wavelength: "0.6 um", "Shape.C": 30 });
    expect(points[4].result).toEqual(await solve({ ...nanorod, wavelength: 600, shape: { ...nanorod.shape, c: 30 } }));
  });

  it.each([[["0/3", "1/3", "2/3"]], [["1/3", "2/3", "3/3"]]])("is in one of the shards %j", async (shards) => {
    const problem = rods({ wavelength: light, "shape.c": [20, 30] });
    const parts = await Promise.all(shards.map((shard) => collect(problem, { shard })));
    expect(parts.map(({ length }) => length)).toEqual([6, 6, 6]);
    expect(parts.flat().sort((a, b) => a.point - b.point)).toEqual(await collect(problem));
  });

  it("that does not fit beside others is solved alone", async () => {
    const problem = rods(
      { "shape.c": [1500, 1600] },
      { shape: { type: "spheroid", a: 1000 }, material: { index: 1.3 }, tolerance: 1e-4 },
    );
    const outcomes = async (maxMemory, threads) =>
      (await collect(problem, { maxMemory, threads })).map(({ error }) => error?.code);
    expect(await outcomes(1000, 4)).toEqual(["OUT_OF_MEMORY", "OUT_OF_MEMORY"]);
    expect(await outcomes(2e8, 1000)).toEqual([undefined, undefined]);
  });
});

describe("the iterator", () => {
  it("stops with its loop, or with its signal, and resumes from a folder", async () => {
    const [out, problem] = [join(folder, "out"), rods({ wavelength: { from: 400, to: 900, count: 3000 } })];
    for await (const { point } of sweep(problem, { out })) if (point > 5) break;
    const controller = new AbortController();
    const onProgress = ({ done }) => done > 100 && controller.abort();
    await expect(collect(problem, { out, signal: controller.signal, onProgress })).rejects.toMatchObject({
      code: "CANCELLED",
    });
    const rest = await collect(problem, { out });
    expect(rest.length).toBeGreaterThan(0);
    expect(rest.length).toBeLessThan(2900);
    const stored = [];
    for await (const point of readSweep(out)) stored.push(point);
    expect(stored.sort((a, b) => a.point - b.point)).toEqual(await collect(problem));
  });

  it("solves no further ahead than a slow reader", async () => {
    let done = 0;
    const points = sweep(longSweep, { threads: 2, onProgress: (progress) => ({ done } = progress) });
    await points.next();
    await solve({ ...nanorod, wavelength: { from: 400, to: 900, count: 5000 } });
    await points.next();
    expect(done).toBeLessThan(1000);
    await points.return();
  });
});

describe("a sweep is refused", () => {
  it.each([
    [{ "shape.cc": [1, 2] }, "sweep.shape.cc", /no such path.*nearest is "c"/],
    [{ "shape.radius": { from: 1, to: 2, count: 500 }, wavelength: [500, 5] }, "sweep.shape.radius", /no such path/],
    [{ "outpts.lidar": [true] }, "sweep.outpts.lidar", /nearest is "outputs"/],
    [{ "material.index": [1, 2] }, "sweep.material.index", /material is "gold"/],
    [{ "shape.c.x": [1] }, "sweep.shape.c.x", /shape.c is 45/],
    [{ "incidence[0].theta": [1] }, "sweep.incidence[0].theta", /incidence is not given/],
    [{ "__proto__.x": [1] }, "sweep.__proto__.x", /not a path/],
    [{ "constructor.name": [1] }, "sweep.constructor.name", /no such path/],
    [{ kind: ["particle"] }, "sweep.kind", /cannot be swept/],
    [{ shape: [{}], "shape.c": [1] }, "sweep.shape.c", /overlaps "shape"/],
    [{ "shape.c": [] }, "sweep.shape.c", /empty/],
    [{ "shape.c": { from: 1, to: 2 } }, "sweep.shape.c.count", /missing/],
    [{ "shape.c": { from: "1 nm", to: "2 um", count: 2 } }, "sweep.shape.c", /different units/],
    [
      { "shape.a": { from: 1, to: 2, count: 1e5 }, "shape.c": { from: 1, to: 2, count: 1e5 } },
      "sweep",
      /over the limit/,
    ],
    [{ material: [{ file: "absent.csv" }] }, "sweep.material.file", /does not exist/],
    [{}, "sweep", /give paths/],
  ])("with %j", async (ranges, path, message) => {
    await refused(collect(rods(ranges)), path, message);
  });

  it("for a file that is not among those given, and reads those that are", async () => {
    const naming = (file) => rods({ wavelength: [500, 600] }, { material: { file } });
    const files = new Map([["glass", readFileSync(table)]]);
    await refused(collect(naming(table), { files }), "material.file", /no other is opened/);
    expect(await collect(naming("glass"), { files })).toEqual(await collect(naming(table)));
  });

  it("for a fault that is in every point", async () => {
    await refused(collect(rods({ "shape.c": [20, 30] }, { material: "golde" })), "material", /nearest is "gold"/);
    await refused(
      collect(rods({ wavelength: [500] }, { shape: { type: "profile", radius: () => 1 } })),
      "",
      /a function at "radius"/,
    );
    await refused(solve(rods({ "shape.c": [20] })), "sweep", /use "scatterwave sweep/);
  });
});
