// Closed curves in the plane, anticlockwise, as z = x + iy.
import { add, type Complex, multiply, scale } from "../core/complex.js";
import { type Frame, pointOut } from "./frame.js";
import type { CurveSpec } from "./solid-schema.js";

/** Σ cₘ exp(imt), for m from −M to M; or sides between corners, each a polynomial through points at equal steps. */
export type Loop = { harmonics: Complex[]; sides?: undefined } | { sides: Complex[][] };

const STEPS_PER_ORDER = 128;

function smooth(terms: Record<number, number>): Loop {
  const highest = Math.max(...Object.keys(terms).map((order) => Math.abs(Number(order))));
  return { harmonics: Array.from({ length: 2 * highest + 1 }, (_, i) => ({ re: terms[i - highest] ?? 0, im: 0 })) };
}

/** The sides follow each other, in either sense. */
export function anticlockwise(sides: Complex[][]): Loop {
  const points = sides.flat();
  const area = points.reduce((sum, a, i) => {
    const b = points[(i + 1) % points.length];
    return sum + (a.re - b.re) * (a.im + b.im - 2 * points[0].im);
  }, 0);
  return { sides: area > 0 ? sides : sides.map((side) => side.toReversed()).reverse() };
}

function polygon(vertices: readonly (readonly number[])[]): Loop {
  const sides = vertices.map((vertex, i) =>
    [vertex, vertices[(i + 1) % vertices.length]].map(([re, im]) => ({ re, im })),
  );
  return anticlockwise(sides.filter(([a, b]) => a.re !== b.re || a.im !== b.im));
}

export function loopOf(shape: CurveSpec): Loop {
  switch (shape.type) {
    case "circle":
      return smooth({ 1: shape.radius });
    case "ellipse":
      return smooth({
        1: (shape.semiAxes[0] + shape.semiAxes[1]) / 2,
        [-1]: (shape.semiAxes[0] - shape.semiAxes[1]) / 2,
      });
    case "kite":
      return smooth({ 0: -0.65, 1: 1.25, [-1]: -0.25, 2: 0.325, [-2]: 0.325 });
    case "star": {
      const { radius, lobes, amplitude } = shape;
      return smooth({ 1: radius, [1 + lobes]: (radius * amplitude) / 2, [1 - lobes]: (radius * amplitude) / 2 });
    }
    case "box": {
      const [x, y] = shape.size.map((side) => side / 2);
      return polygon([
        [x, -y],
        [x, y],
        [-x, y],
        [-x, -y],
      ]);
    }
    case "polygon":
      return polygon(shape.vertices);
  }
}

/** `frame` turns only about z. */
export function placeLoop(loop: Loop, frame: Frame): Loop {
  const placed = ({ re, im }: Complex): Complex => {
    const [x, y] = pointOut(frame, [re, im, 0]);
    return { re: x, im: y };
  };
  if (loop.sides) return { sides: loop.sides.map((side) => side.map(placed)) };
  const [re, im] = frame.axes[0];
  return {
    harmonics: loop.harmonics.map((c, i) =>
      2 * i + 1 === loop.harmonics.length ? placed(c) : multiply(c, { re, im }),
    ),
  };
}

export function seriesOf(harmonics: readonly Complex[]): (t: number) => Complex {
  const terms = harmonics.flatMap((c, i) => (c.re || c.im ? [{ c, order: i - (harmonics.length >> 1) }] : []));
  return (t) =>
    terms.map(({ c, order }) => multiply(c, { re: Math.cos(order * t), im: Math.sin(order * t) })).reduce(add);
}

/** For u from 0 to 1. */
export function pointOnSide(side: readonly Complex[], u: number): Complex {
  const weight = (i: number): number =>
    side.reduce((product, _, j) => (j === i ? product : (product * (u * (side.length - 1) - j)) / (i - j)), 1);
  return side.map((point, i) => scale(point, weight(i))).reduce(add);
}

/** Points at equal steps of each side's parameter, or of t, with both ends. */
export function polylinesOf(loop: Loop): Complex[][] {
  if (loop.sides) return loop.sides;
  const steps = STEPS_PER_ORDER * Math.ceil(((loop.harmonics.length >> 1) + 1) / 2);
  const at = seriesOf(loop.harmonics);
  return [Array.from({ length: steps + 1 }, (_, j) => at((2 * Math.PI * j) / steps))];
}
