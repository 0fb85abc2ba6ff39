// A result's points as columns of numbers, to be drawn against wavelength.
import { setImmediate } from "node:timers/promises";
import type { Axis } from "../../core/figure.js";
import { type Point, type Result, spectralAxis } from "./subject.js";

export type Reader = (point: Point) => number | null | undefined;

/** NaN where a point has no value. The event loop gets a turn after each column, as one may be a million long. */
export async function column({ spectrum }: Result, read: Reader): Promise<Float64Array> {
  const values = new Float64Array(spectrum.length);
  for (let i = 0; i < values.length; i++) values[i] = read(spectrum[i]) ?? Number.NaN;
  await setImmediate();
  return values;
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

export async function abscissaOf(result: Result): Promise<Abscissa> {
  const { of, ...axis } = spectralAxis(result);
  const x = await column(result, of);
  const unconverged = await column(result, ({ converged }) => Number(converged === false));
  return { axis: { ...axis, logarithmic: spansMoreThan(x, 30) }, x, unconverged };
}
