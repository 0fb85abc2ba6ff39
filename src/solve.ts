import { z } from "zod";
import { InputError } from "./core/errors.js";
import { type Kind as AnyKind, KIND_NAMES, type KindName } from "./core/kind.js";
import { parseOptions, type SolveOptions } from "./core/options.js";
import { expected, oneOf } from "./core/schema.js";
import { parseAsTyped, snapshot, valueAt } from "./core/spelling.js";
import type { HarmonicResult } from "./harmonic/result.js";
import type { HarmonicProblem } from "./harmonic/schema.js";
import { particleKind } from "./particle/kind.js";
import type { ImportedResult, ParticleResult } from "./particle/result.js";
import type { ParticleProblem } from "./particle/schema.js";
import type { ImportedProblem } from "./particle/tmat/schema.js";
import type { TransientResult, VectorTransientResult } from "./transient/result.js";
import type { TransientProblem, VectorTransientProblem } from "./transient/schema.js";

interface Problems {
  particle: ParticleProblem;
  harmonic: HarmonicProblem;
  transient: TransientProblem;
}

interface Results {
  particle: ParticleResult;
  harmonic: HarmonicResult;
  transient: TransientResult;
}

export type Problem<Kind extends KindName = "particle"> = Problems[Kind];
export type Result<Kind extends KindName = "particle"> = Results[Kind];
export type AnyProblem = Problem<KindName> | ImportedProblem | VectorTransientProblem;

/** The others load on first use, so that they cost a particle's run nothing. */
const KINDS = {
  particle: async () => particleKind,
  harmonic: async () => (await import("./harmonic/kind.js")).harmonicKind,
  transient: async () => (await import("./transient/kind.js")).transientKind,
};

const loaded: Partial<Record<KindName, AnyKind>> = { particle: particleKind };

const kindSchema = z.object({ kind: oneOf(KIND_NAMES) }, expected("a problem such as { kind: particle, ... }"));

export function kindNameOf(problem: unknown): KindName {
  return parseAsTyped(kindSchema, problem).kind;
}

export function kindOf(problem: unknown): Promise<AnyKind> {
  return KINDS[kindNameOf(problem)]();
}

/**
 * Solves a problem off the event loop. The promise rejects with an `InputError` for a bad problem, and with a
 * `ToleranceError` that carries the best result if the tolerance is missed.
 */
export function solve(problem: ImportedProblem, options?: SolveOptions): Promise<ImportedResult>;
export function solve(problem: VectorTransientProblem, options?: SolveOptions): Promise<VectorTransientResult>;
export function solve<Kind extends KindName>(
  problem: Problem<Kind> & { kind: Kind },
  options?: SolveOptions,
): Promise<Result<Kind>>;
export async function solve(problem: unknown, options: SolveOptions = {}): Promise<unknown> {
  const run = parseOptions(options);
  const name = kindNameOf(problem);
  if (valueAt(problem as Record<string, unknown>, "sweep") !== undefined) {
    throw new InputError(
      "sweep",
      'makes this many problems; use "scatterwave sweep FILE --out DIR", or sweep() in the API',
    );
  }
  if (loaded[name]) return loaded[name].solve(problem, run);
  // The caller may change the problem while its kind loads.
  const copy = snapshot(problem);
  loaded[name] = await KINDS[name]();
  return loaded[name].solve(copy, run);
}
