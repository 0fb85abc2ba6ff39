import type { Run } from "../core/options.js";
import type { Tolerance } from "../core/result.js";
import { Conclusion } from "./conclude.js";
import { averageEnsemble } from "./ensemble/ensemble.js";
import { Kernel } from "./kernel.js";
import { outlineOf } from "./outline.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import type { ParticleResult } from "./result.js";
import { parseParticleSpec } from "./schema.js";

/** What a sample must meet, for the results derived from it to meet the problem's tolerance. */
export function sampleTolerance({ tolerance, request }: Particle): Tolerance {
  // A hair less, so that converting units cannot round a kernel's success into a miss.
  return tolerance === "none" ? tolerance : (tolerance / request.magnification) * (1 - 1e-9);
}

export async function solveSpectrum(kernel: Kernel): Promise<ParticleResult> {
  const { particle, run } = kernel;
  const total = particle.wavelengths.length;
  const tolerance = sampleTolerance(particle);
  const conclusion = new Conclusion(particle, particle.request, particle.tolerance, particle.sizes?.total);
  if (particle.sizes || particle.aspectRatios) {
    for (let at = 0; at < total; at++) {
      conclusion.add(await averageEnsemble(kernel, at, tolerance));
      run.onProgress?.({ done: at + 1, total });
    }
  } else {
    const body = particle.family.at();
    for (let first = 0; first < total; first += kernel.batchSize) {
      const members = Array.from({ length: Math.min(kernel.batchSize, total - first) }, (_, i) => ({
        body,
        at: first + i,
      }));
      const onAdvance = run.onProgress && ((done: number) => run.onProgress?.({ done: first + done, total }));
      for (const outcome of await kernel.solve(members, tolerance, onAdvance)) conclusion.add(outcome);
    }
  }
  return conclusion.finish(
    kernel.methodUsed(),
    kernel.method,
    particle.request.layout.outputs.map && outlineOf(particle),
  );
}

export async function solveParticle(problem: unknown, run: Run): Promise<ParticleResult> {
  const particle = await parseParticle(parseParticleSpec(problem));
  return solveSpectrum(new Kernel(particle, plan(particle), run));
}
