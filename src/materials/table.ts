// Measured rows as curves, whatever format they came in.
import type { Sliced } from "../io/slices.js";
import { type Curve, UNIT_ROUNDING } from "./dispersion.js";

/** At least one row, in the order of its file. */
export interface Rows<Name extends string = "n" | "k"> {
  /** In µm. */
  wavelengths: Float64Array;
  columns: readonly { name: Name; values: Float64Array }[];
  lineOf(row: number): number;
}

export interface TableCurve extends Curve {
  /** The wavelengths of the rows, ascending. */
  nodes: Float64Array;
}

/** Makes the error for a fault on a line of the file being read. */
export type Refusal = (line: number, reason: string) => Error;

/** A loop over rows may pause where `(row & PAUSE) === 0`. */
export const PAUSE = 0x1fff;

/** Linear between ascending `nodes`, so it cannot overshoot, and exact at them. */
function interpolate(nodes: Float64Array, values: Float64Array, wavelength: number): number {
  let below = 0;
  let above = nodes.length - 1;
  while (above - below > 1) {
    const middle = (below + above) >>> 1;
    if (nodes[middle] <= wavelength) below = middle;
    else above = middle;
  }
  const rounding = wavelength * UNIT_ROUNDING;
  if (wavelength - nodes[below] <= rounding) return values[below];
  if (nodes[above] - wavelength <= rounding) return values[above];
  const fraction = (wavelength - nodes[below]) / (nodes[above] - nodes[below]);
  return values[below] + fraction * (values[above] - values[below]);
}

/** The first row that passes the test, or -1. */
export function* firstRow(count: number, test: (row: number) => boolean): Sliced<number> {
  for (let row = 0; row < count; row++) {
    if (test(row)) return row;
    if ((row & PAUSE) === 0) yield;
  }
  return -1;
}

/** The first row at which rising values fall or falling ones rise, or -1. */
export function firstTurn(values: Float64Array): Sliced<number> {
  let direction = 0;
  return firstRow(values.length, (row) => {
    const step = row === 0 ? 0 : values[row] - values[row - 1];
    direction ||= Math.sign(step);
    return direction * step < 0;
  });
}

/** The rows by rising wavelength, unless that is their order already. It is a merge sort because the built-in sort cannot pause. */
function* ascendingOrder(wavelengths: Float64Array): Sliced<Uint32Array | undefined> {
  const count = wavelengths.length;
  const descending = wavelengths[count - 1] < wavelengths[0];
  const isMonotonic = (yield* firstTurn(wavelengths)) < 0;
  if (isMonotonic && !descending) return undefined;
  let order = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    order[i] = descending ? count - 1 - i : i;
    if ((i & PAUSE) === 0) yield;
  }
  if (isMonotonic) return order;
  let merged = new Uint32Array(count);
  for (let run = 1; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      const middle = Math.min(start + run, count);
      const end = Math.min(middle + run, count);
      for (let i = start, left = start, right = middle; i < end; i++) {
        const fromLeft = right === end || (left < middle && wavelengths[order[left]] <= wavelengths[order[right]]);
        merged[i] = order[fromLeft ? left++ : right++];
        if ((i & PAUSE) === 0) yield;
      }
    }
    [order, merged] = [merged, order];
  }
  return order;
}

function* inOrder(values: Float64Array, order?: Uint32Array): Sliced<Float64Array> {
  if (!order) return values;
  const sorted = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) {
    sorted[i] = values[order[i]];
    if ((i & PAUSE) === 0) yield;
  }
  return sorted;
}

/** A curve for each column. Rows may come in any order, and may repeat if they agree. */
export function* tableCurves({ wavelengths, columns, lineOf }: Rows, refuse: Refusal): Sliced<TableCurve[]> {
  const order = yield* ascendingOrder(wavelengths);
  const nodes = yield* inOrder(wavelengths, order);
  const curves: TableCurve[] = [];
  for (const { name, values } of columns) {
    const sorted = yield* inOrder(values, order);
    const i = yield* firstRow(nodes.length, (i) => i > 0 && nodes[i] === nodes[i - 1] && sorted[i] !== sorted[i - 1]);
    if (i > 0) {
      const [earlier, later] = [i - 1, i].map((place) => order?.[place] ?? place).sort((a, b) => a - b);
      const conflict = `${name} = ${values[later]}, but line ${lineOf(earlier)} gave ${values[earlier]}`;
      throw refuse(lineOf(later), `the wavelength ${nodes[i]} µm repeats with ${conflict}; keep one row`);
    }
    const at = (wavelength: number): number => interpolate(nodes, sorted, wavelength);
    curves.push({ nodes, shortest: nodes[0], longest: nodes[nodes.length - 1], at });
  }
  return curves;
}
