import { ToleranceError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { type KernelSpectrum, OBSTACLES, solveWavelengths } from "./kernel.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import type { CrossSections, ParticleMethod, ParticleResult, SpectrumPoint } from "./result.js";
import { type MethodSpec, PRECISIONS } from "./schema.js";

/** Cross sections in one call of the kernel: enough to hide its cost, too few to hold up the event loop. */
const BATCH = 8192;

type Point = SpectrumPoint<number | null>;

function pointAt(particle: Particle, at: number, batch: KernelSpectrum, i: number): Point {
  const width = 1 + particle.incidence.length;
  const sections: CrossSections<number | null>[] = [];
  const known = batch.error[i] < 1 && Number.isFinite(batch.extinction[i * width] - batch.scattering[i * width]);
  for (let j = i * width; j < (i + 1) * width; j++) {
    const extinction = batch.extinction[j];
    const scattering = batch.scattering[j];
    sections.push(
      known
        ? { extinction, scattering, absorption: extinction - scattering }
        : { extinction: null, scattering: null, absorption: null },
    );
  }
  const { tolerance } = particle;
  const error = !known ? 1 : tolerance === "none" ? null : batch.error[i];
  return {
    wavelength: particle.wavelengths[at],
    index: particle.indices[at],
    error,
    converged: error === null ? null : tolerance !== "none" && error <= tolerance,
    average: sections[0],
    fixed: sections.slice(1),
  };
}

function methodUsed(method: MethodSpec, batches: readonly KernelSpectrum[]): ParticleMethod {
  const highest = (key: keyof KernelSpectrum): number =>
    Math.max(...batches.map((batch) => batch[key].reduce((a, b) => Math.max(a, b))));
  const precision = PRECISIONS[highest("parts") - 1];
  if (method.name === "mie") return { name: "mie", precision, order: highest("order") };
  return {
    name: "ebcm",
    integrands: method.integrands ?? "stable",
    precision,
    order: highest("order"),
    besselOrder: highest("besselOrder"),
    nodes: highest("nodes"),
    azimuthalOrder: highest("azimuthalOrder"),
    extendedOrders: highest("extendedOrders"),
  };
}

function explain(obstacle: (typeof OBSTACLES)[number], method: MethodSpec): string {
  if (obstacle === "order")
    return "it needs more multipoles than the method can use: the particle is too large for its index and shape";
  if (obstacle !== "rounding") return "the parameters fixed in method do not allow it; raise them, or leave them out";
  if (method.precision && method.precision !== "auto")
    return `${method.precision} precision has too few digits; leave method.precision out, or loosen the tolerance`;
  if (method.name === "ebcm" && method.integrands === "textbook")
    return "the textbook integrands lose too many digits; leave method.integrands out";
  return "rounding errors are too large even in extended precision; loosen the tolerance, or solve a smaller or rounder particle";
}

export async function solveParticle(problem: unknown, run: Run): Promise<ParticleResult> {
  const particle = await parseParticle(problem);
  const method = plan(particle);
  const { wavelengths, tolerance, unit } = particle;
  const step = Math.max(run.threads, Math.floor(BATCH / (1 + particle.incidence.length)));

  const batches: KernelSpectrum[] = [];
  const spectrum: Point[] = [];
  let worst = 0;
  let missed = 0;
  for (let first = 0; first < wavelengths.length; first += step) {
    const end = Math.min(first + step, wavelengths.length);
    const batch = await solveWavelengths(particle, method, [first, end], run);
    batches.push(batch);
    for (let at = first; at < end; at++) {
      const point = pointAt(particle, at, batch, at - first);
      spectrum.push(point);
      if (point.converged === false) missed++;
      if ((point.error ?? 0) > (spectrum[worst].error ?? 0)) worst = at;
    }
  }

  const { error, converged, wavelength } = spectrum[worst];
  const result: ParticleResult<number | null> = {
    format: 1,
    kind: "particle",
    unit,
    converged,
    error,
    method: methodUsed(method, batches),
    warnings: [...particle.warnings],
    spectrum,
  };
  if (missed === 0) return result as ParticleResult;
  const obstacle = OBSTACLES[batches[Math.floor(worst / step)].obstacle[worst % step]];
  const what = tolerance === "none" ? "there is no result" : `the tolerance ${tolerance} was not met`;
  const share = wavelengths.length > 1 ? ` at ${missed} of ${wavelengths.length} wavelengths` : "";
  const outcome = error === 1 ? "no digit is right" : `the error is ${error?.toExponential(1)}`;
  throw new ToleranceError(
    `${what}${share}. At ${wavelength} ${unit} ${outcome}: ${explain(obstacle, method)}`,
    result,
  );
}
