// How the cross sections at one wavelength change with the multipole order, from solves at fixed orders.
import { ToleranceError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { Kernel } from "./kernel.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import type { ParticleResult, SpectrumPoint } from "./result.js";
import type { MethodSpec, ParticleSpec } from "./schema.js";
import { solveSpectrum } from "./solve.js";

type Result = ParticleResult<number | null>;

export interface Truncation {
  order: number;
  point: SpectrumPoint<number | null>;
}

/** Up to this order every one is solved, and beyond it only so many. */
const MOST_ORDERS = 15;
const HIGHEST_ORDER = { ebcm: 320, mie: 100_000 };

/** With only the cross sections as outputs. */
export function atWavelength(spec: ParticleSpec, wavelength: number, run: Run): Promise<Particle> {
  const light = { wavelength: [wavelength], frequency: undefined, energy: undefined };
  return parseParticle({ ...spec, ...light, outputs: { lidar: false, surface: false } }, undefined, run);
}

/** Even if it misses the tolerance. */
export async function bestResult(particle: Particle, run: Run): Promise<Result> {
  try {
    return await solveSpectrum(new Kernel(particle, plan(particle), run));
  } catch (error) {
    if (error instanceof ToleranceError) return error.result;
    throw error;
  }
}

/** Up to a little beyond `needed`. A large particle converges in its last few orders, so steps are finer there. */
function ordersUpTo(needed: number, limit: number): number[] {
  const highest = Math.min(limit, needed + 2);
  if (highest <= MOST_ORDERS) return Array.from({ length: highest }, (_, i) => i + 1);
  const power = 1 + Math.log10(highest / MOST_ORDERS);
  const orders = Array.from({ length: MOST_ORDERS }, (_, i) =>
    Math.round(highest - (highest - 1) * (1 - i / (MOST_ORDERS - 1)) ** power),
  );
  return [...new Set(orders)];
}

/** All orders take the precision of the converged solve, so that only truncation varies. */
export async function truncations(particle: Particle, { method }: Result, run: Run): Promise<Truncation[]> {
  const { name, precision } = method;
  const found: Truncation[] = [];
  for (const order of ordersUpTo(method.order, HIGHEST_ORDER[name])) {
    const fixed = { name, precision, order, ...(method.name === "ebcm" && { integrands: method.integrands }) };
    const once: Particle = { ...particle, tolerance: "none", method: fixed as MethodSpec };
    found.push({ order, point: (await bestResult(once, run)).spectrum[0] });
  }
  return found;
}
