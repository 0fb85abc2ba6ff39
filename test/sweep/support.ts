import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { sweep } from "../../src/index.js";
import { nanorod } from "../package/harness.js";

export const rods = (ranges, rest = {}) => ({ ...nanorod, wavelength: 700, ...rest, sweep: ranges });

/** Some seconds of work on one thread. */
export const longSweep = rods({
  "shape.c": { from: 60, to: 120, count: 20 },
  wavelength: { from: 400, to: 900, count: 1000 },
});

export async function collect(problem, options?) {
  const points = [];
  for await (const point of sweep(problem, options)) points.push(point);
  return points.sort((a, b) => a.point - b.point);
}

const resultsOf = (folder) => join(folder, "results.jsonl");

/** The lines in the order of their points. The file must end with a whole one. */
export function linesIn(folder) {
  const lines = readFileSync(resultsOf(folder), "utf8").split("\n");
  expect(lines.pop()).toBe("");
  const numbered = lines.map((line) => [Number(/^\{"point":(\d+),/.exec(line)[1]), line]);
  return numbered.sort((a, b) => a[0] - b[0]).map(([, line]) => line);
}

export function expectSameLines(folder, expected) {
  const lines = linesIn(folder);
  expect(lines.length).toBe(expected.length);
  const wrong = lines.findIndex((line, i) => line !== expected[i]);
  expect(lines[wrong]).toBe(expected[wrong]);
}

export const sizeOf = (folder) => (existsSync(resultsOf(folder)) ? statSync(resultsOf(folder)).size : 0);

/** Until the folder has grown by some hundred points, while `run` is still going. */
export async function growth(folder, run) {
  for (const start = sizeOf(folder); sizeOf(folder) < start + 200_000; await sleep(5))
    expect(run.child.exitCode).toBeNull();
}
