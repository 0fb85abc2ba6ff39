// Where the bodies cut a flat map.
import type { Vector } from "../geometry/direction.js";
import { compose, displaced, pointOut } from "../geometry/frame.js";
import { solidOf } from "../geometry/solids.js";
import type { Sliced } from "../io/slices.js";
import type { Scene } from "./parse.js";

type Segment = [number, number][];

const STEPS = 60;
const MOST_BODIES = 12;

/** Undefined unless just two of the map's coordinates vary. */
export function* outlineOf({ spec, bodies }: Scene): Sliced<Segment[] | undefined> {
  const { map } = spec.outputs;
  const grids = map ? [map.x, map.y, map.z] : [];
  const free = grids.flatMap((grid, axis) => (grid.length > 1 ? [axis] : []));
  if (free.length !== 2) return undefined;
  const held = 3 - free[0] - free[1];
  const height = (point: Vector): number => point[held] - grids[held][0];
  const segments: Segment[] = [];
  for (const { shape, frame, path } of bodies.slice(0, MOST_BODIES)) {
    const solid = solidOf(shape, path);
    const placed = compose(frame, solid.frame);
    const row = (i: number): Vector[] =>
      Array.from({ length: 2 * STEPS + 1 }, (_, j) =>
        pointOut(placed, solid.map((Math.PI * i) / STEPS, (Math.PI * j) / STEPS)),
      );
    for (
      let [i, upper, lower] = [1, row(0), row(1)];
      i <= STEPS;
      [i, upper, lower] = [i + 1, lower, row(Math.min(i + 1, STEPS))]
    ) {
      for (let j = 0; j < 2 * STEPS; j++) {
        const corners = [upper[j], upper[j + 1], lower[j + 1], lower[j]];
        const crossings = corners.flatMap((a, c): Segment => {
          const b = corners[(c + 1) % 4];
          if (height(a) > 0 === height(b) > 0) return [];
          const point = displaced(a, displaced(b, a, -1), height(a) / (height(a) - height(b)));
          return [[point[free[0]] + 0, point[free[1]] + 0]];
        });
        if (crossings.length > 0) segments.push(crossings);
      }
      yield;
    }
  }
  return segments;
}
