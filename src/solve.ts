import { z } from "zod";
import { parseOptions, type Run, type SolveOptions } from "./core/options.js";
import type { Plan } from "./core/result.js";
import { expected, oneOf } from "./core/schema.js";
import { parseAsTyped } from "./core/spelling.js";
import type { ImportedResult, ParticleResult } from "./particle/result.js";
import type { ParticleProblem } from "./particle/schema.js";
import { checkParticle, solveParticle } from "./particle/solve.js";
import type { ImportedProblem } from "./particle/tmat/schema.js";

interface Results {
  particle: ParticleResult;
}

export type Problem = ParticleProblem;
export type Result<Kind extends Problem["kind"] = Problem["kind"]> = Results[Kind];

const KINDS = { particle: { solve: solveParticle, check: checkParticle } };

const kindSchema = z.object({ kind: oneOf(["particle"]) }, expected("a problem such as { kind: particle, ... }"));

export function kindOf(problem: unknown): (typeof KINDS)[keyof typeof KINDS] {
  return KINDS[parseAsTyped(kindSchema, problem).kind];
}

/**
 * Solves a problem off the event loop. The promise rejects with an `InputError` for a bad problem, and with a
 * `ToleranceError` that carries the best result if the tolerance is missed.
 */
export function solve(problem: ImportedProblem, options?: SolveOptions): Promise<ImportedResult>;
export function solve<Kind extends Problem["kind"]>(
  problem: Problem & { kind: Kind },
  options?: SolveOptions,
): Promise<Result<Kind>>;
export async function solve(problem: unknown, options: SolveOptions = {}): Promise<unknown> {
  const run = parseOptions(options);
  return kindOf(problem).solve(problem, run);
}

/** Reads and validates a problem as `solve` does, and solves nothing. */
export async function check(problem: unknown, run: Run): Promise<Plan> {
  return kindOf(problem).check(problem, run);
}
