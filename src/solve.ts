import { z } from "zod";
import { parseOptions, type SolveOptions } from "./core/options.js";
import { expected, oneOf } from "./core/schema.js";
import { parseAsTyped } from "./core/spelling.js";
import type { ParticleResult } from "./particle/result.js";
import type { ParticleProblem } from "./particle/schema.js";
import { solveParticle } from "./particle/solve.js";

interface Results {
  particle: ParticleResult;
}

export type Problem = ParticleProblem;
export type Result<Kind extends Problem["kind"] = Problem["kind"]> = Results[Kind];

const SOLVERS = { particle: solveParticle };

const kindSchema = z.object({ kind: oneOf(["particle"]) }, expected("a problem such as { kind: particle, ... }"));

/**
 * Solves a problem off the event loop. The promise rejects with an `InputError` for a bad problem, and with a
 * `ToleranceError` that carries the best result if the tolerance is missed.
 */
export async function solve<Kind extends Problem["kind"]>(
  problem: Problem & { kind: Kind },
  options: SolveOptions = {},
): Promise<Result<Kind>> {
  const run = parseOptions(options);
  return SOLVERS[parseAsTyped(kindSchema, problem).kind](problem, run) as Promise<Result<Kind>>;
}
