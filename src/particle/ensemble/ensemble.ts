// A problem's distributions of size and aspect ratio, as integrands at one wavelength.
import type { Complex } from "../../core/complex.js";
import { InputError } from "../../core/errors.js";
import type { Tolerance } from "../../core/result.js";
import { brief } from "../../core/schema.js";
import type { Kernel, Member, Outcome } from "../kernel.js";
import type { Layout } from "../layout.js";
import type { Spectrum } from "../parse.js";
import { absurdity, wavenumber } from "../plan.js";
import { average } from "./average.js";
import type { Integrand } from "./integrand.js";
import type { Growth } from "./panel.js";

/** Members beyond all reach fail without being tried. */
async function solveMembers(kernel: Kernel, members: readonly Member[], tolerance: Tolerance): Promise<Outcome[]> {
  const sensible = members.map(({ body, at }) => !absurdity(kernel.particle, kernel.method, body, at));
  const tried = members.filter((_, i) => sensible[i]);
  const outcomes = tried.length > 0 ? await kernel.solve(tried, tolerance) : [];
  let next = 0;
  return sensible.map((ok) => (ok ? outcomes[next++] : { obstacle: "order" }));
}

/**
 * Results grow at most as the sixth power of a small size, and from `rayleighSize` on as its fourth. Cross sections slow
 * down again, to its square, once the phase lag across the particle is large. Downwards they fall at least as the square.
 */
export function sizeGrowth(
  { outputs }: Layout,
  spectrum: Spectrum,
  at: number,
  rayleighSize: number,
  coated: boolean,
): Growth {
  const intensities = outputs.scatteringMatrix || outputs.phaseMatrix || outputs.radar || outputs.lidar;
  const [{ re, im }, medium] = [spectrum.indices[at] as Complex, spectrum.mediumIndices[at]];
  const lag = intensities ? 0 : Math.min(1, Math.hypot(re - medium, im) / medium);
  return {
    above: (u) => {
      const x = Math.exp(u) / rayleighSize;
      return x ** 6 / (1 + x * x) / (1 + (lag * x) ** 2);
    },
    // Coatings remain as a core vanishes.
    below: (u) => (coated ? 1 : (Math.exp(u) / rayleighSize) ** 2),
  };
}

/** The size at which the size parameter is 2. */
export function rayleighSize(kernel: Kernel, at: number, size: number): number {
  const { measures, scale } = kernel.particle.family.at(size, kernel.particle.aspectRatios?.median);
  return (2 * size) / (wavenumber(kernel.particle, at) * measures.outerRadius * scale);
}

function integrandOf(kernel: Kernel): Pick<Integrand, "layout" | "signal" | "budget" | "batch"> {
  return {
    signal: kernel.run.signal,
    layout: kernel.particle.request.layout,
    budget: kernel.method.name === "mie" ? 200_000 : 10_000,
    batch: kernel.batchSize,
  };
}

/** Solves sizes: each for one aspect ratio, or averaged over the problem's distribution of it. */
export function solveSizes(
  kernel: Kernel,
  at: number,
  sizes: readonly (number | undefined)[],
  tolerance: Tolerance,
): Promise<Outcome[]> {
  const { family, aspectRatios } = kernel.particle;
  if (!aspectRatios)
    return solveMembers(
      kernel,
      sizes.map((size) => ({ body: family.at(size), at })),
      tolerance,
    );
  // At a fixed volume, results grow no faster than the square of the elongation or the flattening.
  const law = (u: number): number => Math.cosh(2 * u);
  const overShapes = (size: number | undefined): Integrand => ({
    ...integrandOf(kernel),
    above: law,
    below: law,
    joins: [],
    budget: 2000,
    describe: (x) => `the aspect ratio ${brief(x)}`,
    evaluate: (xs, each) =>
      solveMembers(
        kernel,
        xs.map((x) => ({ body: family.at(size, x), at })),
        tolerance === "none" ? tolerance : each,
      ),
  });
  return inTurn(sizes, (size) => average(aspectRatios, overShapes(size), tolerance === "none" ? 0 : tolerance));
}

async function inTurn<Item>(items: readonly Item[], solve: (item: Item) => Promise<Outcome>): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const item of items) outcomes.push(await solve(item));
  return outcomes;
}

export async function averageEnsemble(kernel: Kernel, at: number, tolerance: Tolerance): Promise<Outcome> {
  const { sizes, aspectRatios, family, coatings, unit, request } = kernel.particle;
  if (tolerance === "none" && [sizes, aspectRatios].some((measure) => measure && !measure.rows)) {
    throw new InputError(
      "tolerance",
      '"none" cannot set the quadrature of a distribution; give a number, or use a table',
    );
  }
  if (!sizes) return (await solveSizes(kernel, at, [undefined], tolerance))[0];
  const integrand: Integrand = {
    ...integrandOf(kernel),
    ...sizeGrowth(request.layout, kernel.particle, at, rayleighSize(kernel, at, sizes.median), coatings.length > 0),
    joins: family.joins,
    describe: (x) => `the size ${brief(x)} ${unit}`,
    evaluate: (xs, each) => solveSizes(kernel, at, xs, tolerance === "none" ? tolerance : each),
  };
  return average(sizes, integrand, tolerance === "none" ? 0 : tolerance);
}
