import type { Run } from "../core/options.js";
import type { Plan, Tolerance } from "../core/result.js";
import { isNoticeable } from "../core/result-room.js";
import { isRecord, valueAt } from "../core/spelling.js";
import { inSlices } from "../io/slices.js";
import { Conclusion } from "./conclude.js";
import { averageEnsemble } from "./ensemble/ensemble.js";
import { Kernel, type Outcome } from "./kernel.js";
import { admit } from "./memory.js";
import { outlineOf } from "./outline.js";
import { type Particle, parseParticle } from "./parse.js";
import { planning } from "./plan.js";
import type { ImportedResult, ParticleResult } from "./result.js";
import { readParticleSpec } from "./schema.js";

/** What a sample must meet, for the results derived from it to meet the problem's tolerance. */
export function sampleTolerance({ tolerance, request }: Particle): Tolerance {
  // A hair less, so that converting units cannot round a kernel's success into a miss.
  return tolerance === "none" ? tolerance : (tolerance / request.magnification) * (1 - 1e-9);
}

export async function kernelFor(particle: Particle, run: Run, typicalSize?: number): Promise<Kernel> {
  return new Kernel(particle, await inSlices(planning(particle, typicalSize), run.signal), run);
}

/** Of each wavelength in turn, some at a time. */
export async function* outcomesOf(kernel: Kernel, tolerance: Tolerance): AsyncGenerator<Outcome[]> {
  const { particle, run } = kernel;
  const total = particle.wavelengths.length;
  const ensemble = particle.sizes || particle.aspectRatios;
  // A single batch with a small result is foreseen by its kernel, which saves a call.
  if (ensemble || total > kernel.batchSize || isNoticeable(kernel.resultSize)) await admit(kernel, tolerance);
  if (ensemble) {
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
    await inSlices(conclusion.addAll(outcomes), kernel.run.signal);
  }
  return concludeSpectrum(conclusion, kernel);
}

export function isImported(problem: unknown): boolean {
  return isRecord(problem) && valueAt(problem, "tMatrix") !== undefined;
}

export async function solveParticle(problem: unknown, run: Run): Promise<ParticleResult | ImportedResult> {
  if (isImported(problem)) return (await import("./tmat/import.js")).solveImported(problem, run);
  const particle = await parseParticle(await readParticleSpec(problem, run.signal), undefined, run);
  return solveSpectrum(await kernelFor(particle, run));
}

/** Refuses what `solveParticle` would refuse, and says what it would do. */
export async function checkParticle(problem: unknown, run: Run): Promise<Plan> {
  if (isImported(problem)) return (await import("./tmat/import.js")).checkImported(problem, run);
  const spec = await readParticleSpec(problem, run.signal);
  const particle = await parseParticle(spec, undefined, run);
  const { describeMemory, describePlan } = await import("./describe.js");
  const kernel = await kernelFor(particle, run);
  const memory = await admit(kernel, sampleTolerance(particle));
  return {
    lines: [...describePlan(spec, particle, kernel.method), describeMemory(memory)],
    warnings: particle.warnings,
  };
}
