// What each kind of problem provides. With this much, it can be run, checked and swept.
import { ScatterwaveError } from "./errors.js";
import type { Run } from "./options.js";
import type { Plan } from "./result.js";

export const KIND_NAMES = ["particle", "harmonic", "transient"] as const;
export type KindName = (typeof KIND_NAMES)[number];

export interface Kind {
  solve(problem: unknown, run: Run): Promise<unknown>;
  /** Refuses what `solve` would refuse, and says what it would do. */
  check(problem: unknown, run: Run): Promise<Plan>;
  /** For each problem, what `solve` would give or the ScatterwaveError that it would throw; but it may share work. */
  solveEach(problems: readonly Record<string, unknown>[], run: Run): Promise<unknown[]>;
  /** Problems that differ in only one of these keys are cheapest side by side. */
  sharedKeys: readonly string[];
  /** The problem with its quantities as numbers. */
  respell(problem: unknown): unknown;
  /** From one unit of each dimension that a key may have, to the unit of its plain numbers in this problem. */
  unitsOf(problem: Record<string, unknown>): Record<string, string>;
}

/** The error, if it is one problem's own. Any other is thrown on. */
export function endingOf(error: unknown): ScatterwaveError {
  if (error instanceof ScatterwaveError && error.code !== "CANCELLED" && error.code !== "NATIVE_UNAVAILABLE")
    return error;
  throw error;
}

/** `solveEach`, for a kind that has no work to share. */
export async function solveInTurn(solve: Kind["solve"], problems: readonly unknown[], run: Run): Promise<unknown[]> {
  const endings: unknown[] = [];
  for (const problem of problems) endings.push(await solve(problem, run).catch(endingOf));
  return endings;
}
