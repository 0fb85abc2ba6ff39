// Where the bodies cut a flat map.

import { due, listed, type Sliced } from "../io/slices.js";
import { equalSteps } from "./cells/cell.js";
import type { Vector } from "./direction.js";
import { linesOf } from "./faces.js";
import { compose, displaced, pointOut } from "./frame.js";
import { placeLoop, polylinesOf } from "./loops.js";
import { type Dimension, loopsOf, type Placed, ringsOf, shellsOf } from "./placed.js";
import { isProfile, isSphereMap } from "./solid-schema.js";
import { solidOf } from "./solids.js";

export type Segment = [number, number][];

const STEPS = 60;
const MOST_BODIES = 100;

/** Tables of points that cover a body in space, by rows. */
function* gridsOf(body: Placed): Sliced<Vector[][][]> {
  if (body.shape.type === "revolution") {
    const { vertices } = body.shape;
    return [yield* ringsOf([...vertices, vertices[0]], body.frame, equalSteps(2 * STEPS, 0.1, 0.1 + 2 * Math.PI))];
  }
  if (!isSphereMap(body.shape)) {
    const faces = (yield* shellsOf(body, 1e-6)).flat();
    return yield* listed(faces.length, 3000, (i) =>
      linesOf(faces[i], 0).map((line) => line.map((point) => pointOut(body.frame, point))),
    );
  }
  const solid = solidOf(body.shape, body.path);
  const placed = compose(body.frame, solid.frame);
  const row = (i: number): Vector[] =>
    Array.from({ length: 2 * STEPS + 1 }, (_, j) =>
      pointOut(placed, solid.map((Math.PI * i) / STEPS, (Math.PI * j) / STEPS)),
    );
  return [yield* listed(STEPS + 1, 100_000, row)];
}

/** Undefined unless just two of the map's coordinates vary. */
export function* outlineOf(
  all: readonly Placed[],
  dimension: Dimension,
  map?: Record<"x" | "y" | "z", readonly number[]>,
): Sliced<Segment[] | undefined> {
  const bodies = all.filter(({ shape }) => !isProfile(shape) && shape.type !== "group" && shape.type !== "voxels");
  const grids = map ? [map.x, map.y, map.z] : [];
  const free = grids.flatMap((grid, axis) => (grid.length > 1 ? [axis] : []));
  if (free.length !== 2) return undefined;
  if (dimension === 2) {
    const loops = bodies.flatMap((body) => loopsOf(body).map((loop) => placeLoop(loop, body.frame)));
    return loops.flatMap(polylinesOf).map((line) => line.map(({ re, im }) => [re + 0, im + 0]));
  }
  const held = 3 - free[0] - free[1];
  const height = (point: Vector): number => point[held] - grids[held][0];
  const segments: Segment[] = [];
  for (const body of bodies.slice(0, MOST_BODIES)) {
    for (const rows of yield* gridsOf(body)) {
      for (const [i, lower] of rows.slice(1).entries()) {
        for (let j = 1; j < lower.length; j++) {
          const corners = [rows[i][j - 1], rows[i][j], lower[j], lower[j - 1]];
          const crossings = corners.flatMap((a, c): Segment => {
            const b = corners[(c + 1) % 4];
            if (height(a) > 0 === height(b) > 0) return [];
            const point = displaced(a, displaced(b, a, -1), height(a) / (height(a) - height(b)));
            return [[point[free[0]] + 0, point[free[1]] + 0]];
          });
          if (crossings.length > 0) segments.push(crossings);
        }
        if (due(1000 * lower.length)) yield;
      }
    }
  }
  return segments;
}
