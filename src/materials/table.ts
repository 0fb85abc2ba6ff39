// Measured rows as a curve, whatever format they came in.
import { type Curve, UNIT_ROUNDING } from "./dispersion.js";

/** One quantity in the order of its file. */
export interface Column {
  name: "n" | "k";
  /** In µm. */
  wavelengths: readonly number[];
  values: readonly number[];
  lineOf(row: number): number;
}

/** Makes the error for a fault on a line of the file being read. */
export type Refusal = (line: number, reason: string) => Error;

/** Linear between ascending `nodes`, so it cannot overshoot, and exact at them. */
function interpolate(nodes: readonly number[], values: readonly number[], wavelength: number): number {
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

/** Rows may come in any order, and may repeat if they agree. There must be at least one. */
export function tableCurve(column: Column, refuse: Refusal): Curve {
  const { name, wavelengths, values, lineOf } = column;
  const order = wavelengths.map((_, row) => row).sort((a, b) => wavelengths[a] - wavelengths[b]);
  order.forEach((row, i) => {
    const previous = order[i - 1];
    if (wavelengths[row] <= 0) throw refuse(lineOf(row), `the wavelength ${wavelengths[row]} must be positive`);
    if (i > 0 && wavelengths[row] === wavelengths[previous] && values[row] !== values[previous]) {
      const conflict = `${name} = ${values[row]}, but line ${lineOf(previous)} gave ${values[previous]}`;
      throw refuse(lineOf(row), `the wavelength ${wavelengths[row]} µm repeats with ${conflict}; keep one row`);
    }
  });
  const nodes = order.map((row) => wavelengths[row]);
  const sorted = order.map((row) => values[row]);
  return {
    shortest: nodes[0],
    longest: nodes[nodes.length - 1],
    at: (wavelength) => interpolate(nodes, sorted, wavelength),
  };
}
