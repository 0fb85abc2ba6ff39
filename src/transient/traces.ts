// A result's fields as plain traces, for tables, figures and summaries.
import type { AnyTransientResult, VectorTransientResult } from "./result.js";

export const TRACED = ["probes", "magnetic", "velocity", "stress", "farField"] as const;
export type Traced = (typeof TRACED)[number];

export interface Trace {
  /** The number of its probe or direction. */
  place: number;
  /** Its component; empty for sound. */
  part: string;
  values: readonly number[];
}

export function peakOf(values: readonly number[] | Float64Array): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

export function symbolOf({ physics }: AnyTransientResult, name: Traced | "map"): string {
  const own: Partial<Record<typeof name, string>> = { magnetic: "H", velocity: "v", stress: "σ" };
  return own[name] ?? (physics === "electromagnetic" ? "E" : "u");
}

export function partsOf({ physics }: AnyTransientResult, name: Traced | "map"): readonly string[] {
  return physics === "acoustic" ? [""] : name === "stress" ? ["xx", "yy", "zz", "yz", "xz", "xy"] : ["x", "y", "z"];
}

/** By place, and then by time. */
export function listsOf(
  result: AnyTransientResult,
  name: Traced,
): readonly (readonly (number | number[])[])[] | undefined {
  return (result as VectorTransientResult)[name];
}

export function tracesIn(result: AnyTransientResult, name: Traced, most = Infinity): Trace[] {
  return (listsOf(result, name) ?? []).slice(0, most).flatMap((trace, place) =>
    partsOf(result, name).map((part, k) => ({
      place,
      part,
      values: part ? trace.map((own) => (own as number[])?.[k]) : (trace as number[]),
    })),
  );
}

/** As in "probe 2", or "probe 2 Hx". */
export function headingOf(result: AnyTransientResult, name: Traced, { place, part }: Trace): string {
  return `${name === "farField" ? "far field" : "probe"} ${place}${part && ` ${symbolOf(result, name)}${part}`}`;
}
