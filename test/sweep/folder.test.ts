import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { sweepFigure } from "../../src/sweep/figure.js";
import { openStored } from "../../src/sweep/stored.js";
import { h5py, inH5py } from "../io/h5py.js";
import { cli, cliFile, launch, put, root, scratchFolder } from "../package/harness.js";
import { collect, expectSameLines, growth, linesIn, longSweep, rods, sizeOf } from "./support.js";

const cwd = scratchFolder();
const at = (...names) => join(cwd, ...names);
const sweep = (file, out, ...flags) => cli(["sweep", file, "--out", out, ...flags], { cwd });
put(cwd, "long.json", longSweep);
const small = rods({ "shape.c": [20, 30, "0.04 um"], wavelength: [500, 600] });
put(cwd, "small.json", small);

describe("a sweep that is disturbed", () => {
  let undisturbed: string[];
  beforeAll(async () => {
    undisturbed = (await collect(longSweep)).map((point) => JSON.stringify(point));
  });

  it("ends with every point once, after Ctrl-C, kill -9 and a torn line", async () => {
    for (const signal of ["SIGINT", "SIGKILL", "SIGKILL"]) {
      const run = sweep("long.json", "killed", "--threads", "1");
      await growth(at("killed"), run);
      run.child.kill(signal);
      expect((await run).signal).toBe(signal);
    }
    appendFileSync(at("killed", "results.jsonl"), '{"point":19999,"parameters":{"sha');
    expect(await sweep("long.json", "killed")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/20000 of 20000.*were there already/s),
    });
    expectSameLines(at("killed"), undisturbed);
  });

  it("says that the disk is full, and resumes", async () => {
    const args = [
      "-c",
      'trap "" XFSZ; ulimit -f 1000; exec "$@"',
      "-",
      process.execPath,
      cliFile,
      "sweep",
      "long.json",
      "--out",
      "full",
    ];
    expect(await launch("bash", args, { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/takes no more .*the same command resumes/),
    });
    expect(sizeOf(at("full"))).toBe(1_024_000);
    expect((await sweep("long.json", "full")).status).toBe(0);
    expectSameLines(at("full"), undisturbed);
  });

  it("keeps a second run out of its folder", async () => {
    const first = sweep("long.json", "shared", "--threads", "1");
    await growth(at("shared"), first);
    first.child.kill("SIGSTOP");
    const second = await sweep("long.json", "shared");
    first.child.kill("SIGCONT");
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("being written by another run") });
    expect((await first).status).toBe(0);
    expectSameLines(at("shared"), undisturbed);
  });

  it("solves again what a damaged line held, and what ran out of memory", async () => {
    await sweep("small.json", "damaged");
    const lines = linesIn(at("damaged"));
    const starved = JSON.stringify({ point: 4, parameters: {}, error: { code: "OUT_OF_MEMORY", message: "" } });
    writeFileSync(
      at("damaged", "results.jsonl"),
      `${[lines[0], "\0\0\0", lines[2], lines[0], '{"point":3}', starved, lines[5]].join("\n")}\n`,
    );
    expect(await sweep("small.json", "damaged")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/dropped 4 lines/),
    });
    expectSameLines(at("damaged"), lines);
  });
});

describe("a folder", () => {
  it("is refused, and left alone, if it holds anything else's results", async () => {
    put(cwd, "in/glass.csv", "wl,n\n0.4,1.5\n0.9,1.4\n");
    put(cwd, "in/glass.json", { ...small, material: { file: "glass.csv" } });
    expect((await sweep("in/glass.json", "glass")).status).toBe(0);
    const before = linesIn(at("glass"));
    put(cwd, "in/glass.csv", "wl,n\n0.4,1.6\n0.9,1.4\n");
    put(cwd, "foreign/results.jsonl", "mine\n");
    put(cwd, "future/sweep.json", { format: 2, kind: "sweep" });
    for (const [file, out, message] of [
      ["small.json", "glass", /another problem's results/],
      ["in/glass.json", "glass", /"glass.csv" has changed/],
      ["small.json", "foreign", /unknown origin/],
      ["small.json", "future", /format 2.*upgrade/],
      ["small.json", "small.json", /is a file/],
    ]) {
      expect(await sweep(file, out)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    }
    expect([linesIn(at("glass")), readFileSync(at("foreign/results.jsonl"), "utf8")]).toEqual([before, "mine\n"]);
  });

  it("is not made for a path that does not exist", async () => {
    put(
      cwd,
      "typo.yaml",
      "kind: particle\nshape: { type: sphere, radius: 9 }\nmaterial: gold\nsweep:\n  wavelength: [500]\n  shape.c: [1, 2]\n",
    );
    expect(await sweep("typo.yaml", "typo")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/sweep\.shape\.c: there is no such path.*line 6/),
    });
    expect(existsSync(at("typo"))).toBe(false);
  });

  it.each([
    [{ "shape.c": [30, -1, 40] }, 2, /1 invalid\. Point 1: shape\.c/],
    [{ tolerance: [1e-6, 1e-17, 1e-4] }, 3, /1 not converged\. Point 1: the tolerance/],
  ])("records a failed point, and the status says so each time: %j", async (ranges, status, message) => {
    put(cwd, `fails-${status}.json`, rods(ranges));
    for (const _ of ["first", "resumed"]) {
      const ending = await sweep(`fails-${status}.json`, `fails-${status}`, "--export", `fails-${status}.csv`);
      expect(ending).toMatchObject({ status, stderr: expect.stringMatching(message) });
    }
    expect(linesIn(at(`fails-${status}`)).map((line) => Object.keys(JSON.parse(line))[2])).toEqual([
      "result",
      "error",
      "result",
    ]);
    expect(readFileSync(at(`fails-${status}.csv`), "utf8").split("\n")[2]).toMatch(
      /^1,.*,false,"?(shape|the tolerance)/,
    );
  });
});

describe("shards", () => {
  it("merge into the whole, and the missing points are named", async () => {
    await sweep("small.json", "whole");
    for (const i of [1, 2, 3]) expect((await sweep("small.json", `shard-${i}`, "--shard", `${i}/3`)).status).toBe(0);
    const merge = (...folders) => cli(["merge", ...folders, "--out", "merged"], { cwd });
    expect(await merge("shard-3")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("4 points are missing: 1-2, 4-5"),
    });
    expect((await merge("shard-1", "shard-2", "shard-3", "merged")).status).toBe(0);
    expectSameLines(at("merged"), linesIn(at("whole")));
    put(cwd, "other.json", rods({ "shape.c": [20] }));
    await sweep("other.json", "other");
    expect(await merge("shard-1", "other")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/"other" holds another problem's/),
    });
    expect(await sweep("small.json", "x", "--shard", "4/3")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--shard"),
    });
  });
});

describe("a sweep's table and plot", () => {
  const problem = rods({ material: ["gold", "=cmd()"], "shape.c": [20, "0.03 um"] }, { wavelength: [500, 600] });
  const exported = (...flags) => cli(["export", "table", ...flags], { cwd });
  let points: { result }[];
  beforeAll(async () => {
    points = await collect(problem, { out: at("table") });
  });

  it("has a row for each point and wavelength, with units, and no formula", async () => {
    expect((await exported("--out", "table.csv")).status).toBe(0);
    const rows = readFileSync(at("table.csv"), "utf8").trim().split("\n");
    expect(rows).toHaveLength(7);
    expect(rows[0]).toMatch(
      /^point,material,shape\.c \(nm\),wavelength \(nm\),n,k,average\.extinction \(nm\^2\),.*,converged,failure$/,
    );
    const { index, average } = points[1].result.spectrum[1];
    expect(rows[4]).toContain(`1,gold,30,600,${index.re},${index.im},${average.extinction},`);
    expect(rows[5]).toMatch(/^2,"'=cmd\(\)",20,,/);
  });

  it.skipIf(!h5py)("is a column for each heading in HDF5", async () => {
    await exported("--out", "table.h5");
    const read =
      '[f["point"][:].tolist(), f["shape.c"].attrs["unit"], f["average.extinction"][3], f["material"].asstr()[4]]';
    expect(inH5py(at("table.h5"), read)).toEqual([
      [0, 0, 1, 1, 2, 3],
      "nm",
      points[1].result.spectrum[1].average.extinction,
      "=cmd()",
    ]);
  });

  it("is a map over the two that vary most, with the rest named", async () => {
    const stored = await openStored(at("table"));
    const figure = (choice) => sweepFigure(stored, choice, new AbortController().signal);
    const values = points.slice(0, 2).flatMap(({ result }) => result.spectrum.map(({ average }) => average.absorption));
    expect(await figure({ quantity: "average.absorption" })).toMatchObject({
      ...{ type: "map", note: "material = gold", x: { values: [20, 30], unit: "nm" }, y: { values: [500, 600] } },
      colour: { values: Float64Array.from(values), unit: "nm²" },
    });
    expect(await figure({ at: ["shape.c=29"] })).toMatchObject({
      type: "lines",
      note: expect.stringMatching(/shape.c = 30 nm; 2 of 4/),
    });
    expect((await exported("--plot", "table.svg")).status).toBe(0);
    expect(readFileSync(at("table.svg"), "utf8")).toContain("shape.c (nm)");
    expect(await exported("--plot", "x.svg", "--quantity", "extinction")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nearest"),
    });
  });

  it("of the example checks", async () => {
    expect((await cli(["check", join(root, "examples", "nanorod-sweep.yaml")])).stdout).toMatch(/15402 points/);
  });
});
