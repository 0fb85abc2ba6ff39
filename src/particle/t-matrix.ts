// A particle solved once, to be turned and questioned at will.

import type { z } from "zod";
import { InputError, ToleranceError } from "../core/errors.js";
import { parseOptions, type SolveOptions } from "../core/options.js";
import { fields, parseWith, wholeNumber } from "../core/schema.js";
import { valueAt } from "../core/spelling.js";
import { radians } from "../core/units.js";
import { parseInSlices } from "../io/long-lists.js";
import { inSlices } from "../io/slices.js";
import { runKernel } from "../native/index.js";
import { explain } from "./conclude.js";
import { Elements } from "./elements.js";
import { orientationDistributionSchema } from "./ensemble/schema.js";
import { Kernel, OBSTACLES } from "./kernel.js";
import { orientationSchema } from "./outputs-schema.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import { requestOf } from "./request.js";
import type { ParticleResult } from "./result.js";
import { type ParticleProblem, particleSchema, readParticleSpec } from "./schema.js";
import { kernelFor, solveSpectrum } from "./solve.js";
import { SPECTRAL_KEYS } from "./spectral-axis.js";

const HIGHEST_DEGREE = 150;

const questionSchema = fields({
  incidence: particleSchema.shape.incidence,
  outputs: particleSchema.shape.outputs,
  distribution: fields({ orientation: orientationDistributionSchema.optional() }).default({}),
});

/** The keys of a problem that leave its T-matrix alone. */
export type Question = z.input<typeof questionSchema>;

type Orientation = z.output<typeof orientationSchema>;

interface Solved {
  particle: Particle;
  matrices: Float64Array;
  order: number;
}

export interface TMatrix {
  /** The degree up to which the matrix matters to the far field, at the problem's tolerance. */
  readonly order: number;
  /** The same matrix with the particle's axis at azimuth `alpha` and polar angle `beta`. */
  rotate(orientation: Partial<Orientation>): TMatrix;
  /** The result of the problem with these keys. It solves again only for fields, or for an output that needs more digits. */
  solve(question?: Question, options?: SolveOptions): Promise<ParticleResult>;
  /** Every element up to `order`, each of which meets the tolerance in its own right. */
  elements(order?: number, options?: SolveOptions): Promise<Elements>;
}

async function answer(
  { particle, matrices }: Solved,
  orientation: Orientation | undefined,
  question: unknown,
  options: unknown,
): Promise<ParticleResult> {
  const run = parseOptions(options);
  const asked = await parseInSlices(questionSchema, question, run.signal);
  const request = await inSlices(requestOf({ ...asked, orientation }, 1, false), run.signal);
  const kernel = await kernelFor({ ...particle, request }, run);
  kernel.matrices = matrices;
  return solveSpectrum(kernel);
}

async function elementsOf(
  { particle }: Solved,
  { alpha = 0, beta = 0 }: Partial<Orientation>,
  order: unknown,
  options: unknown,
): Promise<Elements> {
  const kernel = new Kernel(particle, plan(particle), parseOptions(options));
  const highestDegree = parseWith(wholeNumber(1, HIGHEST_DEGREE), order, "order");
  const { tolerance } = particle;
  if (highestDegree > (kernel.method.order ?? highestDegree))
    throw new InputError("order", `${order} exceeds method.order; ask for less`);
  const inputs = {
    ...kernel.inputs([{ body: particle.family.at(), at: 0 }], tolerance),
    highestDegree,
    beta: radians(beta),
  };
  const { values, turn, reports } = await runKernel<"values" | "turn" | "reports">(
    "particleElements",
    inputs,
    kernel.run,
  );
  const [error, obstacle] = reports;
  const elements = new Elements(highestDegree, tolerance === "none" ? null : Math.min(1, error), values, turn, alpha);
  if (tolerance === "none" || error <= tolerance) return elements;
  const reached = `the elements up to order ${order} reach ${elements.error?.toExponential(1)}, not ${tolerance}`;
  throw new ToleranceError(
    `${reached}; ask for a lower order, as ${explain(OBSTACLES[obstacle], kernel.method)}`,
    elements,
  );
}

function handle(solved: Solved, orientation?: Orientation): TMatrix {
  return {
    order: solved.order,
    rotate: (turned) => handle(solved, parseWith(orientationSchema, turned, "orientation")),
    solve: (question = {}, options = {}) => answer(solved, orientation, question, options),
    elements: (order = Math.min(solved.order, HIGHEST_DEGREE), options = {}) =>
      elementsOf(solved, orientation ?? {}, order, options),
  };
}

/** Solves one particle at one wavelength, and keeps its T-matrix. */
export async function tMatrix(problem: ParticleProblem, options: SolveOptions = {}): Promise<TMatrix> {
  const run = parseOptions(options);
  const spec = await readParticleSpec(problem, run.signal);
  for (const key of ["incidence", "outputs", "distribution"] as const) {
    if (valueAt(problem, key) !== undefined)
      throw new InputError(
        key,
        "does not belong to a T-matrix; give it to the matrix's solve(), or use solve(problem)",
      );
  }
  const particle = await parseParticle(spec, undefined, run);
  if (particle.wavelengths.length > 1)
    throw new InputError(SPECTRAL_KEYS.find((key) => spec[key]) as string, "a T-matrix has one; give a single number");

  // A margin, so that most outputs find the matrix accurate enough. The particle must still meet its own tolerance.
  const kernel = new Kernel(particle, plan(particle), run);
  kernel.matrices = new Float64Array();
  if (spec.tolerance !== "none")
    await kernel.solve(
      [{ body: particle.family.at(), at: 0 }],
      spec.tolerance / (particle.family.form === "spheroid" ? 30 : 1),
    );
  await solveSpectrum(kernel);
  return handle(
    { particle, matrices: kernel.matrices, order: Math.max(1, kernel.used("outputOrder")) },
    spec.orientation,
  );
}
