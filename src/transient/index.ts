// Its work loads on first use.
import type { SolveOptions } from "../core/options.js";
import { snapshot } from "../core/spelling.js";
import type { Extrapolation } from "./extrapolate.js";
import type { TransientResult } from "./result.js";

export type { Extrapolation };

/** Probes outside the domain, and far fields, from the modes that a run has kept with `outputs: { modes: true }`. */
export async function extrapolate(
  result: TransientResult,
  outputs: Extrapolation,
  options: SolveOptions = {},
): Promise<TransientResult> {
  const copy = snapshot(outputs);
  return (await import("./extrapolate.js")).fromModes(result, copy, options);
}
