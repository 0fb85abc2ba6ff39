// Files that a release wrote. Never regenerate one: add another for a new format.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { extrapolate, readSweep, render, SizeTable, solve, sweep } from "../../src/index.js";
import { readProblemFile } from "../../src/io/problem-file.js";
import { scratchFolder } from "../package/harness.js";
import { expectClose } from "../particle/support.js";

const scratch = scratchFolder();
const path = (name) => fileURLToPath(new URL(name, import.meta.url));

it("a size table of format 1 still gives what a solve gives", async () => {
  const table = new SizeTable(JSON.parse(readFileSync(new URL("size-table-1.json", import.meta.url), "utf8")));
  const size = { type: "power-law", exponent: -2, from: 0.5, to: 1 };
  const fresh = await solve({
    kind: "particle",
    unit: "mm",
    shape: { type: "spheroid", aspectRatio: 0.8 },
    material: { index: "8+2i" },
    frequency: 9.4,
    incidence: [{ theta: 30, polarization: "phi" }],
    outputs: { radar: true, efficiency: true, lidar: true },
    distribution: { size },
  });
  const readers = [
    (p) => p.average,
    (p) => p.fixed,
    (p) => p.efficiency.area,
    (p) => p.lidar,
    (p) => p.radar.zDR,
    (p) => p.radar.kDP,
  ];
  for (const read of readers) expectClose(read(table.average(size).spectrum[0]), read(fresh.spectrum[0]), 1e-6);
});

it("a problem, its result and its T-matrix file still open, and agree", async () => {
  const stored = JSON.parse(readFileSync(path("result-1.json"), "utf8"));
  const { problem } = await readProblemFile(path("problem-1.yaml"));
  const tMatrix = { file: path("t-matrix-1.tmat.h5") };
  const sections = ({ spectrum }) => spectrum.map(({ average, fixed }) => [average, fixed]);
  expectClose(sections(await solve(problem)), sections(stored), 1e-6);
  expectClose(
    sections(await solve({ kind: "particle", tMatrix, incidence: problem.incidence })),
    sections(stored),
    1e-12,
  );
  expect(await render(stored, "svg")).toContain("Photon energy");
});

it("a harmonic problem and its result still open, and agree", async () => {
  const stored = JSON.parse(readFileSync(path("harmonic-result-1.json"), "utf8"));
  const { problem } = await readProblemFile(path("harmonic-problem-1.yaml"));
  const fresh = JSON.parse(JSON.stringify(await solve(problem)));
  for (const key of ["farField", "crossSections", "nearField", "map", "surface"])
    expectClose(fresh.spectrum[1].solutions[0][key], stored.spectrum[1].solutions[0][key], 2e-4);
  expect(await render(stored, "svg")).toContain("3 kHz");
});

it("a transient problem and its result still open, and agree", async () => {
  const stored = JSON.parse(readFileSync(path("transient-result-1.json"), "utf8"));
  const { problem } = await readProblemFile(path("transient-problem-1.yaml"));
  const fresh = JSON.parse(JSON.stringify(await solve(problem)));
  for (const key of ["probes", "farField", "energy", "map"]) expectClose(fresh[key], stored[key], 1e-2);
  const later = await extrapolate(stored, { times: stored.times, probes: stored.points.slice(1) });
  expectClose(later.probes, stored.probes.slice(1), 1e-2);
  expect(await render(stored, "svg")).toContain("Radiated");
});

it("a pulse in a solid and its result still open, and agree", async () => {
  const stored = JSON.parse(readFileSync(path("elastic-result-1.json"), "utf8"));
  const { problem } = await readProblemFile(path("elastic-problem-1.yaml"));
  const fresh = JSON.parse(JSON.stringify(await solve(problem)));
  for (const key of ["probes", "velocity", "stress", "farField", "map"]) expectClose(fresh[key], stored[key], 1e-2);
  const later = await extrapolate(stored, { times: stored.times, probes: stored.points.slice(1) });
  expectClose(later.probes, stored.probes.slice(1), 1e-2);
  expect(await render(stored, "svg")).toContain("Stress");
});

it("a pulse of light and its result still open, and agree", async () => {
  const stored = JSON.parse(readFileSync(path("light-result-1.json"), "utf8"));
  const fresh = await solve((await readProblemFile(path("light-problem-1.yaml"))).problem);
  for (const key of ["probes", "magnetic", "energy"]) expectClose(fresh[key], stored[key], 1e-2);
  expectClose(fresh.crossSections.absorption, stored.crossSections.absorption, 1e-2);
  expect(await render(stored, "svg")).toContain("Cross sections");
});

it("a sweep's folder of format 1 still opens and resumes", async () => {
  const out = join(scratch, "sweep");
  cpSync(new URL("sweep-1", import.meta.url), out, { recursive: true });
  const { problem } = JSON.parse(readFileSync(join(out, "sweep.json"), "utf8"));
  const [resumed, stored] = [[], []];
  for await (const { point } of sweep(problem, { out })) resumed.push(point);
  for await (const point of readSweep(out)) stored[point.point] = point;
  expect(resumed.sort()).toEqual([1, 3]);
  expect(stored.map(({ error }) => error?.code)).toEqual([undefined, undefined, "INVALID_INPUT", "INVALID_INPUT"]);
  const { sweep: _, ...base } = problem;
  expectClose(
    stored[0].result.spectrum[0].average,
    (await solve({ ...base, wavelength: 500 })).spectrum[0].average,
    1e-8,
  );
});
