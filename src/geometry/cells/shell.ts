// Closed surfaces, and curves, with a point for each direction.
import { dot, norm, scaled, type Vector } from "../direction.js";
import { compose, displaced, type Frame, pointIn, pointOut, turnIn } from "../frame.js";
import { loopOf, seriesOf } from "../loops.js";
import { type CurveSpec, isCurve, isSphereMap, type ShapeSpec } from "../solid-schema.js";
import { solidOf } from "../solids.js";

export interface Shell {
  /** Of a unit vector. */
  pointAt(direction: Vector): Vector;
  frame: Frame;
  /** If it is an ellipsoid or an ellipse. */
  semiAxes?: Vector;
  /** Its edges lie along those of a cube in its frame. */
  isBox?: boolean;
  hasTips?: boolean;
}

export function semiAxesOf(shape: ShapeSpec): Vector | undefined {
  switch (shape.type) {
    case "circle":
      return [shape.radius, shape.radius, 0];
    case "ellipse":
      return [...shape.semiAxes, 0];
    case "sphere":
      return [shape.radius, shape.radius, shape.radius];
    case "spheroid":
      return [shape.a, shape.a, shape.c];
    case "ellipsoid":
      return shape.semiAxes;
    default:
      return undefined;
  }
}

export function quadricShell(frame: Frame, semiAxes: Vector): Shell {
  const [[x, y, z], [a, b, c]] = [frame.axes, semiAxes];
  return { frame, semiAxes, pointAt: (d) => pointOut(frame, [a * dot(x, d), b * dot(y, d), c * dot(z, d)]) };
}

/** Where the ray from a point inside an ellipsoid, through another, leaves it. */
export function exitOf(frame: Frame, [a, b, c]: Vector, from: Vector, through: Vector): Vector {
  const [start, next] = [from, through].map((point): Vector => {
    const [x, y, z] = pointIn(frame, point);
    return [x / a, y / b, c > 0 ? z / c : 0];
  });
  const step = displaced(next, start, -1);
  const [square, along] = [dot(step, step), dot(step, start)];
  return displaced(
    from,
    displaced(through, from, -1),
    (Math.sqrt(along ** 2 + square * (1 - dot(start, start))) - along) / square,
  );
}

/** Undefined for a shape whose corners or edges would cross the cells. */
export function shellOf(shape: ShapeSpec, frame: Frame, path: string): Shell | undefined {
  const semiAxes = semiAxesOf(shape);
  if (semiAxes) return quadricShell(frame, semiAxes);
  const placed = (own: Frame, map: (direction: Vector) => Vector): Shell => ({
    frame: own,
    pointAt: (direction) => pointOut(own, map(turnIn(own, direction))),
  });
  if (isSphereMap(shape)) {
    const solid = solidOf(shape, path);
    const map = ([x, y, z]: Vector): Vector => solid.map(Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x));
    return { ...placed(compose(frame, solid.frame), map), hasTips: solid.tips.length > 0 };
  }
  if (isCurve(shape)) {
    const loop = loopOf(shape as CurveSpec);
    if (loop.sides) return undefined;
    const at = seriesOf(loop.harmonics);
    return placed(frame, ([x, y]) => {
      const { re, im } = at(Math.atan2(y, x));
      return [re, im, 0];
    });
  }
  if (shape.type !== "box") return undefined;
  const [a, b, c] = shape.size;
  const onBox = ([x, y, z]: Vector): Vector =>
    scaled([a * x, b * y, c * z], 0.5 / Math.max(Math.abs(x), Math.abs(y), Math.abs(z)));
  return { ...placed(frame, onBox), isBox: true };
}

/** Its middle, and half of its chord along each of the axes. */
export function extentsOf({ pointAt }: Shell, axes: readonly Vector[]): { centre: Vector; halves: Vector[] } {
  const ends = axes.map((axis) => [pointAt(axis), pointAt(scaled(axis, -1))]);
  return {
    centre: ends.flat().reduce<Vector>((sum, end) => displaced(sum, end, 0.5 / axes.length), [0, 0, 0]),
    halves: ends.map(([high, low]) => scaled(displaced(high, low, -1), 0.5)),
  };
}

/** Whether both are ellipsoids, or ellipses, whose squared semi-axes differ by one number. */
export function areConfocal(a: Shell, b: Shell, dimension: number): boolean {
  if (!a.semiAxes || !b.semiAxes) return false;
  const [x, y, z] = a.frame.axes;
  const trials =
    dimension === 2 ? [x, y, displaced(x, y)] : [x, y, z, displaced(x, y), displaced(y, z), displaced(z, x)];
  const square = (shell: Shell, d: Vector): number =>
    norm(displaced(shell.pointAt(d), shell.frame.origin, -1)) ** 2 / dot(d, d);
  const gaps = trials.map((d) => square(b, d) - square(a, d));
  const size = Math.max(...a.semiAxes, ...b.semiAxes);
  return (
    norm(displaced(a.frame.origin, b.frame.origin, -1)) < 1e-9 * size &&
    Math.max(...gaps) - Math.min(...gaps) < 1e-9 * size * size
  );
}
