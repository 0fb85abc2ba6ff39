// Axes of revolution.
import { semiAxesOf } from "../geometry/cells/shell.js";
import { cross, dot, norm, scaled, type Vector } from "../geometry/direction.js";
import { displaced, type Frame } from "../geometry/frame.js";
import type { Placed } from "../geometry/placed.js";
import { isProfile, sectionOf } from "../geometry/solid-schema.js";

const ALIGNED = 1e-12;

/** The direction of its axis of revolution, through its origin; "any" if it is round. */
function axisOf({ shape, frame }: Placed): Vector | "any" | undefined {
  const semiAxes = semiAxesOf(shape);
  if (isProfile(shape) || semiAxes?.every((length) => length === semiAxes[0])) return "any";
  if (semiAxes) return frame.axes.find((_, i) => semiAxes[(i + 1) % 3] === semiAxes[(i + 2) % 3]);
  if (shape.type === "ogive" || shape.type === "cone-sphere") return frame.axes[0];
  const isZonal = shape.type === "harmonics" && shape.radius?.every(({ m }) => m === 0);
  return sectionOf(shape) || shape.type === "chebyshev" || isZonal ? frame.axes[2] : undefined;
}

/** `like` gives the second axis, if it has one across the first. */
export function frameAlong(origin: Vector, axis: Vector, like: Frame, dimension: number): Frame {
  const across =
    dimension === 2
      ? cross([0, 0, 1], axis)
      : like.axes.reduce((a, b) => (Math.abs(dot(b, axis)) < Math.abs(dot(a, axis)) - 1e-9 ? b : a));
  const rest = displaced(across, axis, -dot(across, axis));
  const second = scaled(rest, 1 / norm(rest));
  return { origin, axes: [axis, second, cross(axis, second)] };
}

/** The regions' common axis of revolution, through the first one's origin. `wanted` will do if they are all round. */
export function commonAxis(regions: readonly Placed[], wanted: Vector, size: number): Vector | undefined {
  const axes = regions.map(axisOf);
  const offsets = regions.map(({ frame }) => scaled(displaced(frame.origin, regions[0].frame.origin, -1), 1 / size));
  const given = [...axes.filter((axis) => Array.isArray(axis)), ...offsets] as Vector[];
  const first = given.find((own) => norm(own) > ALIGNED) ?? wanted;
  const axis = scaled(first, 1 / norm(first));
  return !axes.includes(undefined) && given.every((own) => norm(cross(own, axis)) < 10 * ALIGNED) ? axis : undefined;
}
