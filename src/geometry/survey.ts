// The measures of a tabulated surface, and whether it is a surface at all.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { brief } from "../core/schema.js";
import { inSlices, type Sliced } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { runKernel } from "../native/index.js";
import { cross, dot, norm, scaled, type Vector, vectorAt } from "./direction.js";
import { displaced } from "./frame.js";
import { unitVector } from "./solids.js";
import type { SurfaceTable } from "./surface-table.js";

const ROWS = 48;
const COLUMNS = 2 * ROWS;

export interface Survey {
  /** Of a sphere about the table's origin that holds it. */
  radius: number;
  /** The most that the map lengthens an arc. */
  stretch: number;
  /** The least cosine between its normal and the sphere's. */
  alignment: number;
}

/** Equal steps that avoid the poles. */
export function gridAngles(rows: number, columns: number): { thetas: Float64Array; phis: Float64Array } {
  return {
    thetas: Float64Array.from({ length: rows }, (_, i) => (Math.PI * (i + 0.5)) / rows),
    phis: Float64Array.from({ length: columns }, (_, j) => (2 * Math.PI * j) / columns),
  };
}

export function surfaceInputs({ breaks, surfaceOrder, series }: SurfaceTable): KernelInputs {
  return { breaks, surfaceOrder, series };
}

/** How often a mesh of the points winds about x, by its triangles' solid angles (Van Oosterom and Strackee 1983). */
function windingAbout(points: readonly Vector[], x: Vector): number {
  const seen = points.map((point) => displaced(point, x, -1)).map((gap) => scaled(gap, 1 / norm(gap)));
  const at = (row: number, column: number): Vector =>
    seen[row < 0 ? 0 : row >= ROWS ? seen.length - 1 : row * COLUMNS + (column % COLUMNS)];
  const angle = (a: Vector, b: Vector, c: Vector): number =>
    2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  let total = 0;
  for (let i = -1; i < ROWS; i++) {
    for (let j = 0; j < COLUMNS; j++)
      total += angle(at(i, j), at(i + 1, j), at(i + 1, j + 1)) + angle(at(i, j), at(i + 1, j + 1), at(i, j + 1));
  }
  return Math.round(total / (4 * Math.PI));
}

/** Beside a closed surface that never meets itself, the winding is 0 on one side and 1 on the other. */
function* checkSurface(points: readonly Vector[], normals: readonly Vector[], path: string): Sliced<void> {
  const refuse = (fault: string, at: number): InputError =>
    new InputError(
      path,
      `${fault} near [${points[at].map((x) => brief(x))}] from its centre; give a smooth one-to-one map`,
    );
  const largest = normals.reduce((most, normal) => Math.max(most, norm(normal)), 0);
  normals.forEach((normal, at) => {
    const neighbours = [normals[at + COLUMNS] ?? normal, normals[at - (at % COLUMNS) + ((at + 1) % COLUMNS)]];
    if (
      !(norm(normal) > 1e-9 * largest) ||
      neighbours.some((other) => dot(normal, other) < -0.5 * norm(normal) * norm(other))
    )
      throw refuse("folds", at);
  });
  const volume = points.reduce(
    (sum, point, at) => sum + dot(point, normals[at]) * Math.sin((Math.PI * (Math.floor(at / COLUMNS) + 0.5)) / ROWS),
    0,
  );
  if (volume < 0)
    throw new InputError(
      path,
      "faces inward, as a mirror image does; reverse the sign of one coordinate of its argument",
    );
  for (let at = 3 * COLUMNS; at < points.length - 3 * COLUMNS; at += 43) {
    const step = 0.01 * norm(displaced(points[at + 1], points[at], -1));
    if (windingAbout(points, displaced(points[at], normals[at], step / norm(normals[at]))) !== 0)
      throw refuse("passes through itself", at);
    yield;
  }
}

export async function survey(table: SurfaceTable, isArbitrary: boolean, path: string, run: Run): Promise<Survey> {
  const { thetas, phis } = gridAngles(ROWS, COLUMNS);
  const { patches } = await runKernel<"patches">("surfacePatches", { ...surfaceInputs(table), thetas, phis }, run);
  const found = { radius: 0, stretch: 0, alignment: 1 };
  const [points, normals]: Vector[][] = [[], []];
  function* measure(): Sliced<void> {
    for (let at = 0; at < ROWS * COLUMNS; at++) {
      const [point, u, v] = [0, 3, 6].map((offset) => vectorAt(patches, 9 * at + offset));
      const [normal, mean] = [cross(u, v), (dot(u, u) + dot(v, v)) / 2];
      found.radius = Math.max(found.radius, 1.001 * norm(point));
      found.stretch = Math.max(found.stretch, Math.sqrt(mean + Math.hypot(dot(u, u) - mean, dot(u, v))));
      found.alignment = Math.min(
        found.alignment,
        dot(normal, unitVector(thetas[Math.floor(at / COLUMNS)], phis[at % COLUMNS])) / norm(normal),
      );
      points.push(point);
      normals.push(normal);
      if (at % 256 === 0) yield;
    }
    if (isArbitrary) yield* checkSurface(points, normals, path);
  }
  await inSlices(measure(), run.signal);
  return found;
}
