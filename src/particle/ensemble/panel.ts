// Samples as a polynomial in u = ln x on one interval, and its integral against a distribution.
// The weights are exact for the density, so a panel need only resolve the scattering, however narrow the distribution.
import { ChebyshevGrid } from "../../core/chebyshev.js";
import type { Sliced } from "../../io/slices.js";
import { combine, INDEX, type Layout, type Sample } from "../layout.js";
import type { Measure } from "./measure.js";

export const PANEL_NODES = 16;
/** A panel's roughness can be this many times the error of its members, and still be only their noise. */
export const NOISE = 12;
const WIDEST = 0.8;

const grid = new ChebyshevGrid(PANEL_NODES);
const UPPER_COEFFICIENTS = Array.from({ length: 8 }, (_, i) => grid.coefficient(PANEL_NODES - 8 + i));

export interface Interval {
  from: number;
  to: number;
}

export interface Panel extends Interval {
  samples: Sample[];
  /** For each output, the error of interpolation. */
  roughness: number[];
  /** The size of each output towards each end. */
  lowSizes: number[];
  highSizes: number[];
}

/** A panel's part of an average, with its roughness weighted alike. */
export interface Piece extends Omit<Panel, "samples"> {
  /** With the errors of its solves only. */
  sum: Sample;
}

/** How results can grow beyond the sizes that were solved. */
export interface Growth {
  /** Ratios of these, at two values of u, bound those of the results: upwards, and downwards. */
  above(u: number): number;
  below(u: number): number;
}

/** In x. */
export function nodesOf({ from, to }: Interval): number[] {
  return grid.nodes.map((t) => Math.exp(from + ((to - from) * (1 + t)) / 2));
}

/** Intervals from `from` to `to` that are narrow enough to start with, and end at each of `joins` (in x). */
export function divide(from: number, to: number, joins: readonly number[]): Interval[] {
  const ends = [from, ...joins.map(Math.log).filter((u) => u > from && u < to), to];
  return ends.slice(1).flatMap((end, i) => {
    const count = Math.ceil((end - ends[i]) / WIDEST);
    const at = (j: number): number => (j === count ? end : ends[i] + ((end - ends[i]) * j) / count);
    return Array.from({ length: count }, (_, j) => ({ from: at(j), to: at(j + 1) }));
  });
}

export function halve({ from, to }: Interval): Interval[] {
  return [
    { from, to: (from + to) / 2 },
    { from: (from + to) / 2, to },
  ];
}

/** From the sizes of the upper half of the coefficients. The last two are enough only if they have been falling fast. */
function interpolationError(upper: readonly number[]): number {
  const [middle, last] = [upper.slice(0, 4), upper.slice(4)].map((some) => some.reduce((a, b) => a + b));
  return last === 0 ? 0 : 2 * (upper[6] + upper[7]) + 3 * last * Math.min(1, (4 * last) / middle);
}

export function* sizesOfEach(samples: readonly Sample[], layout: Layout): Sliced<number[][]> {
  const sizes: number[][] = [];
  for (const { values } of samples) sizes.push(yield* layout.measure(values));
  return sizes;
}

export function* panelOf({ from, to }: Interval, samples: Sample[], layout: Layout): Sliced<Panel> {
  const sizes = yield* sizesOfEach(samples, layout);
  const largest = (some: number[][]): number[] =>
    some.reduce((a, b) => a.map((size, output) => Math.max(size, b[output])));
  const whole = largest(sizes);
  const upper: Sample[] = [];
  for (const weights of UPPER_COEFFICIENTS) upper.push(yield* combine(samples, weights));
  const upperSizes = yield* sizesOfEach(upper, layout);
  // A resonance between the nodes adds to every output about what its tails do to the dispersion.
  const scale = Math.max(whole[INDEX.averageExtinction], ...samples.map(({ dispersion }) => Math.abs(dispersion)));
  const hidden = scale === 0 ? 0 : interpolationError(upper.map(({ dispersion }) => Math.abs(dispersion))) / scale;
  const roughness = whole.map((size, output) =>
    Math.max(hidden * size, interpolationError(upperSizes.map((one) => one[output]))),
  );
  // Results oscillate with size, so one node at an end could sit in a dip.
  return { from, to, samples, roughness, lowSizes: largest(sizes.slice(0, 4)), highSizes: largest(sizes.slice(-4)) };
}

export function* integrate(
  { from, to, samples, roughness, lowSizes, highSizes }: Panel,
  measure: Measure,
): Sliced<Piece> {
  const moments = new Float64Array(PANEL_NODES);
  yield* measure.visit(from, to, (u, share) => {
    const t = (2 * u - from - to) / (to - from);
    for (let k = 0, value = share, below = share * t; k < PANEL_NODES; k++) {
      moments[k] += value;
      const above = 2 * t * value - below;
      below = value;
      value = above;
    }
  });
  return {
    from,
    to,
    sum: yield* combine(samples, grid.weights(moments)),
    roughness: roughness.map((error) => error * moments[0]),
    lowSizes,
    highSizes,
  };
}

export interface Total {
  /** With every error. */
  sample: Sample;
  /** What the distribution may hold beyond the pieces, on each side. */
  below: number[];
  above: number[];
}

/** `pieces` ascend without gaps. */
export function* totalOf(pieces: readonly Piece[], measure: Measure, growth: Growth): Sliced<Total> {
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  function* beyond(
    from: number,
    to: number,
    law: (u: number) => number,
    edge: number,
    sizes: number[],
  ): Sliced<number[]> {
    let weight = 0;
    yield* measure.visit(from, to, (u, share) => {
      weight += (share * law(u)) / law(edge);
    });
    return sizes.map((size) => 2 * weight * size);
  }
  const below = yield* beyond(Number.NEGATIVE_INFINITY, first.from, growth.below, first.from, first.lowSizes);
  const above = yield* beyond(last.to, Number.POSITIVE_INFINITY, growth.above, last.to, last.highSizes);
  const sample = yield* combine(
    pieces.map(({ sum }) => sum),
    pieces.map(() => 1),
  );
  for (const errors of [below, above, ...pieces.map(({ roughness }) => roughness)]) {
    for (let output = 0; output < errors.length; output++) sample.errors[output] += errors[output];
  }
  return { sample, below, above };
}
