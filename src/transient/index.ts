// Its work loads on first use.
import type { SolveOptions } from "../core/options.js";
import { snapshot } from "../core/spelling.js";
import type { Extrapolation } from "./extrapolate.js";
import type { ModeBoundary, ModeBoundaryRequest } from "./mode-boundary.js";
import type { AnyTransientResult, TransientResult, VectorTransientResult } from "./result.js";

export type { Extrapolation, ModeBoundary, ModeBoundaryRequest };

/** Probes outside the domain, and far fields, from the modes that a run has kept with `outputs: { modes: true }`. */
export function extrapolate(
  result: TransientResult,
  outputs: Extrapolation,
  options?: SolveOptions,
): Promise<TransientResult>;
export function extrapolate(
  result: VectorTransientResult,
  outputs: Extrapolation,
  options?: SolveOptions,
): Promise<VectorTransientResult>;
export async function extrapolate(
  result: AnyTransientResult,
  outputs: Extrapolation,
  options: SolveOptions = {},
): Promise<AnyTransientResult> {
  const copy = snapshot(outputs);
  return (await import("./extrapolate.js")).fromModes(result, copy, options);
}

/** The exact condition for one mode of light on a plane, across a conducting guide or on a cylinder. */
export async function modeBoundary(request: ModeBoundaryRequest, options: SolveOptions = {}): Promise<ModeBoundary> {
  const copy = snapshot(request);
  return (await import("./mode-boundary.js")).modeBoundaryOf(copy, options);
}
