// The TypeScript side of native/addon/particle.cpp.
import type { Run } from "../core/options.js";
import { runKernel } from "../native/index.js";
import { incidenceOnAxis } from "./incidence.js";
import type { Particle } from "./parse.js";
import { semiAxes } from "./plan.js";
import { INTEGRANDS, type MethodSpec, PRECISIONS } from "./schema.js";

const AUTOMATIC = -1;

/** What stopped a search short of the tolerance, by the kernel's number. */
export const OBSTACLES = ["none", "rounding", "order", "fixed"] as const;

/** One value for each wavelength; the cross sections have one for the average and then one for each wave. */
export type KernelSpectrum = Record<
  | "extinction"
  | "scattering"
  | "error"
  | "obstacle"
  | "order"
  | "besselOrder"
  | "nodes"
  | "azimuthalOrder"
  | "parts"
  | "extendedOrders",
  Float64Array
>;

/** Solves the wavelengths from `first` up to, but without, `end`. */
export function solveWavelengths(
  particle: Particle,
  method: MethodSpec,
  [first, end]: [number, number],
  run: Run,
): Promise<KernelSpectrum> {
  const indices = new Float64Array(2 * (end - first));
  for (let i = first; i < end; i++) {
    indices[2 * (i - first)] = particle.indices[i].re;
    indices[2 * (i - first) + 1] = particle.indices[i].im;
  }
  const ebcm = method.name === "ebcm" ? method : undefined;
  const { a, c } = semiAxes(particle);
  const { onProgress } = run;
  return runKernel(
    "particleSpectrum",
    {
      a,
      c,
      wavelengths: new Float64Array(particle.wavelengths.slice(first, end)),
      indices,
      medium: new Float64Array(particle.mediumIndices.slice(first, end)),
      ...incidenceOnAxis(particle),
      tolerance: particle.tolerance === "none" ? 0 : particle.tolerance,
      mie: ebcm ? 0 : 1,
      integrands: INTEGRANDS.indexOf(ebcm?.integrands ?? "stable"),
      parts: method.precision && method.precision !== "auto" ? 1 + PRECISIONS.indexOf(method.precision) : AUTOMATIC,
      order: method.order ?? AUTOMATIC,
      besselOrder: ebcm?.besselOrder ?? AUTOMATIC,
      nodes: ebcm?.nodes ?? AUTOMATIC,
      azimuthalOrder: ebcm?.azimuthalOrder ?? AUTOMATIC,
      memory: run.maxMemory,
    },
    run,
    onProgress && ((done) => onProgress({ done: first + done, total: particle.wavelengths.length })),
  );
}
