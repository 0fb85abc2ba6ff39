// A result's points as columns of numbers, to be drawn against wavelength.
import type { Axis } from "../../core/figure.js";
import { inSlices, type Sliced } from "../../io/slices.js";
import { type Point, type Subject, spectralAxis } from "./subject.js";

export type Reader = (point: Point) => number | null | undefined;

function* readAll(points: readonly Point[], read: Reader): Sliced<Float64Array> {
  const values = new Float64Array(points.length);
  for (let i = 0; i < values.length; i++) {
    values[i] = read(points[i]) ?? Number.NaN;
    if (i % 4096 === 0) yield;
  }
  return values;
}

/** NaN where a point has no value. */
export function column({ result, signal }: Subject, read: Reader): Promise<Float64Array> {
  return inSlices(readAll(result.spectrum, read), signal);
}

/** NaN is passed over. */
export function extremes(values: ArrayLike<number>): [lowest: number, highest: number] {
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  return [lowest, highest];
}

/** Whether the values are positive, and the highest is more than `ratio` times the lowest. */
export function spansMoreThan(values: ArrayLike<number>, ratio: number): boolean {
  const [lowest, highest] = extremes(values);
  return lowest > 0 && highest > ratio * lowest;
}

/** What all series against wavelength share. */
export interface Abscissa {
  axis: Axis;
  x: Float64Array;
  unconverged: Float64Array;
}

export async function abscissaOf(subject: Subject): Promise<Abscissa> {
  const { of, ...axis } = spectralAxis(subject.result);
  const x = await column(subject, of);
  const unconverged = await column(subject, ({ converged }) => Number(converged === false));
  return { axis: { ...axis, logarithmic: spansMoreThan(x, 30) }, x, unconverged };
}
