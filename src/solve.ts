import { z } from "zod";
import { InputError } from "./core/errors.js";
import type { Kind as AnyKind } from "./core/kind.js";
import { parseOptions, type SolveOptions } from "./core/options.js";
import { expected, oneOf } from "./core/schema.js";
import { parseAsTyped, valueAt } from "./core/spelling.js";
import { particleKind } from "./particle/kind.js";
import type { ImportedResult, ParticleResult } from "./particle/result.js";
import type { ParticleProblem } from "./particle/schema.js";
import type { ImportedProblem } from "./particle/tmat/schema.js";

interface Results {
  particle: ParticleResult;
}

export type Problem = ParticleProblem;
export type Result<Kind extends Problem["kind"] = Problem["kind"]> = Results[Kind];

const KINDS = { particle: particleKind };

const kindSchema = z.object({ kind: oneOf(["particle"]) }, expected("a problem such as { kind: particle, ... }"));

export function kindOf(problem: unknown): AnyKind {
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
  const kind = kindOf(problem);
  if (valueAt(problem as Record<string, unknown>, "sweep") === undefined) return kind.solve(problem, run);
  throw new InputError(
    "sweep",
    'makes this many problems; use "scatterwave sweep FILE --out DIR", or sweep() in the API',
  );
}
