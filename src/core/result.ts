import { z } from "zod";
import type { Complex } from "./complex.js";
import { expected } from "./schema.js";

/** A relative error to meet, or `"none"` to run once at the given parameters. */
export type Tolerance = number | "none";

const notTolerance = expected('a relative error between 0 and 1, such as 1e-8, or "none"');

export const toleranceSchema = z.union(
  [z.number().gt(0, notTolerance).lt(1, notTolerance), z.literal("none")],
  notTolerance,
);

/** How far a result can be trusted. Both are null under `tolerance: "none"`. */
export interface Accuracy {
  converged: boolean | null;
  /** The estimated error, relative to each output's largest magnitude, in the worst output. */
  error: number | null;
}

/** What the results of all kinds share. */
export interface ResultHeader<Kind extends string, Method> extends Accuracy {
  format: 1;
  kind: Kind;
  method: Method;
  warnings: string[];
}

/** One line of a summary. */
export function labelled(label: string, text: string): string {
  return label.padEnd(13) + text;
}

/** A result laid out for a spreadsheet. */
export interface Table {
  header: string[];
  rows: (number | string | boolean | null)[][];
  /** The column that a plot shows by default. */
  main?: string;
}

/** What a file can say of the values at one key of a result, such as `spectrum.average.extinction`. */
export interface Annotation {
  unit?: string;
  /** If a flat list of real and imaginary parts is really an array of this shape. */
  complexShape?: readonly number[];
  /** The same for real numbers. */
  shape?: readonly number[];
}

/** What a solve would do, as lines to read. */
export interface Plan {
  lines: string[];
  warnings: readonly string[];
}

/** JSON.stringify would otherwise write an object with a key for each index. */
export function listInJson(values: Float64Array): Float64Array {
  return Object.defineProperty(values, "toJSON", { value: () => Array.from(values) });
}

export function describeAccuracy({ error, converged }: Accuracy): string {
  return error === null ? "not estimated" : `${error.toExponential(1)}, ${converged ? "converged" : "NOT converged"}`;
}

/** Complex numbers as cells of a table, and their headings. */
export function partsOf(values: readonly Complex[]): number[] {
  return values.flatMap(({ re, im }) => [re, im]);
}

export function partNames(names: readonly string[], unit = ""): string[] {
  return names.flatMap((name) => [`Re ${name}${unit}`, `Im ${name}${unit}`]);
}

/** Fields on a closed surface, by latitudes; or else on a grid, with z fastest. */
export interface Mesh {
  surface?: { rows: number; columns: number; points: ArrayLike<number> };
  grid?: Record<"x" | "y" | "z", readonly number[]>;
  /** Complex, unless they say otherwise. */
  fields: readonly { name: string; values: ArrayLike<number>; isReal?: boolean }[];
}

/** A mesh for each of some times. */
export interface Series {
  times: readonly number[];
  meshAt(frame: number): Mesh;
}
