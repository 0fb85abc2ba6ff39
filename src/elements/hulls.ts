// Points that hold a shape between them.
import { equalSteps } from "../geometry/cells/cell.js";
import { quadricShell, type Shell, shellOf } from "../geometry/cells/shell.js";
import type { Vector } from "../geometry/direction.js";
import { type Frame, pointIn, pointOut, turnOut } from "../geometry/frame.js";
import { polylinesOf } from "../geometry/loops.js";
import { type Dimension, loopsOf, type Placed, ringsOf } from "../geometry/placed.js";
import { reachOf } from "../geometry/smooth-media.js";
import { isProfile, sectionOf } from "../geometry/solid-schema.js";
import { unitVector } from "../geometry/solids.js";
import { due, type Sliced } from "../io/slices.js";

/** Points that must lie inside, and the key that is at fault if they do not. */
export interface Hull {
  path: string;
  points: readonly Vector[];
}

/** A profile's is where it has died out. */
function surfaceOf({ shape, frame, path }: Placed, dimension: Dimension, aim: number): Shell | undefined {
  if (!isProfile(shape)) return shellOf(shape, frame, `${path}.shape`);
  const reach = reachOf(shape, aim);
  return quadricShell(frame, [reach, reach, dimension === 3 ? reach : 0]);
}

/** Points on its surface, which hold it between them. */
export function* hullOf(region: Placed, dimension: Dimension, aim: number): Sliced<Vector[]> {
  const { shape, frame, mesh } = region;
  const around = equalSteps(dimension === 2 ? 256 : 48, 0, 2 * Math.PI).slice(1);
  if (shape.type === "group") return [];
  if (dimension === 2 && !isProfile(shape))
    return loopsOf(region)
      .flatMap(polylinesOf)
      .flat()
      .map(({ re, im }) => pointOut(frame, [re, im, 0]));
  if (mesh) return mesh.shells.flat().map(({ samples }) => pointOut(frame, samples[0]));
  const section = sectionOf(shape);
  if (section) return (yield* ringsOf(section, frame, around)).flat();
  if (shape.type === "box")
    return [0, 1, 2, 3, 4, 5, 6, 7].map((i) => {
      const [x, y, z] = shape.size.map((side, axis) => (((i >> axis) & 1) - 0.5) * side);
      return pointOut(frame, [x, y, z]);
    });
  const shell = surfaceOf(region, dimension, aim) as Shell;
  const points: Vector[] = [];
  for (const theta of dimension === 2
    ? [Math.PI / 2]
    : equalSteps(shape.type === "chebyshev" ? 24 + 8 * shape.order : 24, 0, Math.PI)) {
    points.push(...around.map((phi) => shell.pointAt(turnOut(shell.frame, unitVector(theta, phi)))));
    if (due(100_000)) yield;
  }
  return points;
}

/** In the frame's axes, from its origin. */
export function* boundsOf(hulls: readonly Hull[], frame: Frame): Sliced<{ middle: Vector; half: Vector }> {
  const [low, high] = [Infinity, -Infinity].map((end) => [end, end, end]);
  for (const { points } of hulls) {
    for (const point of points) {
      for (const [axis, x] of pointIn(frame, point).entries())
        [low[axis], high[axis]] = [Math.min(low[axis], x), Math.max(high[axis], x)];
      if (due(300)) yield;
    }
  }
  const [middle, half] = [1, -1].map(
    (sign): Vector => [(high[0] + sign * low[0]) / 2, (high[1] + sign * low[1]) / 2, (high[2] + sign * low[2]) / 2],
  );
  return { middle, half };
}
