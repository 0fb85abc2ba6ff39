import type { Run } from "../core/options.js";
import type { Plan, Tolerance } from "../core/result.js";
import { isRecord, valueAt } from "../core/spelling.js";
import { Conclusion } from "./conclude.js";
import { averageEnsemble } from "./ensemble/ensemble.js";
import { Kernel, type Outcome } from "./kernel.js";
import { outlineOf } from "./outline.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import type { ImportedResult, ParticleResult } from "./result.js";
import { parseParticleSpec } from "./schema.js";

/** What a sample must meet, for the results derived from it to meet the problem's tolerance. */
export function sampleTolerance({ tolerance, request }: Particle): Tolerance {
  // A hair less, so that converting units cannot round a kernel's success into a miss.
  return tolerance === "none" ? tolerance : (tolerance / request.magnification) * (1 - 1e-9);
}

/** Of each wavelength in turn, some at a time. */
export async function* outcomesOf(kernel: Kernel, tolerance: Tolerance): AsyncGenerator<Outcome[]> {
  const { particle, run } = kernel;
  const total = particle.wavelengths.length;
  if (particle.sizes || particle.aspectRatios) {
    for (let at = 0; at < total; at++) {
      yield [await averageEnsemble(kernel, at, tolerance)];
      run.onProgress?.({ done: at + 1, total });
    }
    return;
  }
  const body = particle.family.at();
  for (let first = 0; first < total; first += kernel.batchSize) {
    const members = Array.from({ length: Math.min(kernel.batchSize, total - first) }, (_, i) => ({
      body,
      at: first + i,
    }));
    const onAdvance = run.onProgress && ((done: number) => run.onProgress?.({ done: first + done, total }));
    yield await kernel.solve(members, tolerance, onAdvance);
  }
}

export function concludeSpectrum(conclusion: Conclusion, kernel: Kernel): ParticleResult {
  const { particle } = kernel;
  return conclusion.finish(
    kernel.methodUsed(),
    kernel.method,
    particle.request.layout.outputs.map && outlineOf(particle),
  );
}

export async function solveSpectrum(kernel: Kernel): Promise<ParticleResult> {
  const { particle } = kernel;
  const conclusion = new Conclusion(particle, particle.request, particle.tolerance, particle.sizes?.total);
  for await (const outcomes of outcomesOf(kernel, sampleTolerance(particle))) {
    for (const outcome of outcomes) conclusion.add(outcome);
  }
  return concludeSpectrum(conclusion, kernel);
}

export function isImported(problem: unknown): boolean {
  return isRecord(problem) && valueAt(problem, "tMatrix") !== undefined;
}

export async function solveParticle(problem: unknown, run: Run): Promise<ParticleResult | ImportedResult> {
  if (isImported(problem)) return (await import("./tmat/import.js")).solveImported(problem, run);
  const particle = await parseParticle(parseParticleSpec(problem), undefined, run);
  return solveSpectrum(new Kernel(particle, plan(particle), run));
}

/** Refuses what `solveParticle` would refuse, and says what it would do. */
export async function checkParticle(problem: unknown, run: Run): Promise<Plan> {
  if (isImported(problem)) return (await import("./tmat/import.js")).checkImported(problem, run);
  const spec = parseParticleSpec(problem);
  const particle = await parseParticle(spec, undefined, run);
  const { describePlan } = await import("./describe.js");
  return { lines: describePlan(spec, particle, plan(particle)), warnings: particle.warnings };
}
