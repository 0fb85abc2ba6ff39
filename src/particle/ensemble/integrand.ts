import { brief } from "../../core/schema.js";
import type { Outcome } from "../kernel.js";
import type { Layout, Sample } from "../layout.js";
import type { Growth } from "./panel.js";

/** Samples as a function of one distributed variable, x. */
export interface Integrand extends Growth {
  layout: Layout;
  signal?: AbortSignal;
  /** Values of x at which the samples jump or kink. */
  joins: readonly number[];
  /** After this many samples, a tolerance is given up. */
  budget: number;
  /** How many samples to ask for at a time. */
  batch: number;
  /** As in "the size 3 mm". */
  describe(x: number): string;
  evaluate(xs: readonly number[], tolerance: number): Promise<Outcome[]>;
}

/** A member with no result, or with one that missed its tolerance. */
export interface Failure {
  x: number;
  outcome: Outcome;
}

export function shareOfResult(share: number): string {
  return `${share < 0.5 ? `about ${brief(100 * share)}%` : "most"} of the result`;
}

/** Names a member and what it costs, as in "the size 3 mm" + "failed, and carries" + "about 2% of the result". */
export function blame(
  integrand: Integrand,
  { x, outcome }: Failure,
  finding: string,
  share: number,
  sample?: Sample,
): Outcome {
  const context = [`${integrand.describe(x)} ${finding} ${shareOfResult(share)}`, outcome.context]
    .filter(Boolean)
    .join(": ");
  return { sample, obstacle: outcome.obstacle, context };
}
