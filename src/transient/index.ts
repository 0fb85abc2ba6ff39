// Its work loads on first use.
import type { SolveOptions } from "../core/options.js";
import { snapshot } from "../core/spelling.js";
import type { Extrapolation } from "./extrapolate.js";
import type { AnyTransientResult, TransientResult, VectorTransientResult } from "./result.js";

export type { Extrapolation };

/** Probes outside the domain, and far fields, from the modes that a run has kept with `outputs: { modes: true }`. */
export function extrapolate(
  result: VectorTransientResult,
  outputs: Extrapolation,
  options?: SolveOptions,
): Promise<VectorTransientResult>;
export function extrapolate(
  result: TransientResult,
  outputs: Extrapolation,
  options?: SolveOptions,
): Promise<TransientResult>;
export async function extrapolate(
  result: AnyTransientResult,
  outputs: Extrapolation,
  options: SolveOptions = {},
): Promise<AnyTransientResult> {
  const copy = snapshot(outputs);
  return (await import("./extrapolate.js")).fromModes(result, copy, options);
}
