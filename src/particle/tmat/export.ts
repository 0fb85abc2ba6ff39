// A particle's T-matrices, written as a tmat.h5 file.

import { z } from "zod";
import { InputError, ToleranceError } from "../../core/errors.js";
import { parseOptions, type SolveOptions } from "../../core/options.js";
import { brief, expected, parseWith, wholeNumber } from "../../core/schema.js";
import { radians } from "../../core/units.js";
import { checkDestination } from "../../io/destination.js";
import { writeHdf5 } from "../../io/hdf5/session.js";
import { inParts, inSlices, type Sliced } from "../../io/slices.js";
import { runKernel } from "../../native/index.js";
import { Conclusion, explain } from "../conclude.js";
import type { Kernel, Outcome } from "../kernel.js";
import { INDEX, relativeError, type Sample } from "../layout.js";
import { parseParticle } from "../parse.js";
import { wavenumber } from "../plan.js";
import type { ParticleResult } from "../result.js";
import { type ParticleProblem, type ParticleSpec, readParticleSpec } from "../schema.js";
import { concludeSpectrum, isImported, kernelFor, outcomesOf, sampleTolerance } from "../solve.js";
import { checkRoom, denseOutputs } from "./dense.js";
import { computationGroup, type Labels, particleGroup } from "./metadata.js";
import { HIGHEST_ORDER, modeCount } from "./modes.js";
import { neededOrder } from "./order.js";

export interface ExportOptions extends SolveOptions, Labels {
  /** The highest degree in the file. Default: as high as the tolerance needs. */
  order?: number;
}

/** The solve and the matrix each get this share of the tolerance, since the result's error is their sum. */
const SHARE = 1 / 4;
/** Before compression, which removes nearly all of an upright particle's matrix and little of a tilted one's. */
const MOST_BYTES = { upright: 32e9, tilted: 2e9 };
const CROSS_SECTIONS = ["averageExtinction", "averageScattering", "fixedExtinction", "fixedScattering"] as const;
const NO_OTHER_OUTPUTS = {
  ...{ scatteringMatrix: 0, backscatter: 0, expansion: 0 },
  ...Object.fromEntries(
    ["amplitude", "coherence", "forwardAmplitude", "backwardCoherence"].map((name) => [name, new Float64Array()]),
  ),
};

const label = z.string(expected("a text")).optional();
const ownOptions = z.looseObject(
  { order: wholeNumber(1, HIGHEST_ORDER).optional(), name: label, description: label },
  expected("an object"),
);

function checkOrder(spec: ParticleSpec, kernel: Kernel, order: number): void {
  if (order > (kernel.method.order ?? order))
    throw new InputError("order", `${order} exceeds method.order; ask for less`);
  const count = kernel.particle.wavelengths.length;
  const bytes = 16 * modeCount(order) ** 2 * count;
  const most = MOST_BYTES[spec.orientation?.beta ? "tilted" : "upright"];
  if (bytes > most) {
    throw new InputError(
      "order",
      `${count} matrices of order ${order} take ${brief(bytes / 1e9)} GB, over the limit of ${most / 1e9}; give a lower order, or split the spectrum`,
    );
  }
  checkRoom(order, kernel.run);
}

/** The matrix at one wavelength, and `solved` with the cross sections of that very matrix in place of its own. */
async function matrixAt(spec: ParticleSpec, kernel: Kernel, order: number, at: number, solved: Sample) {
  const { particle, run } = kernel;
  const { alpha = 0, beta = 0 } = spec.orientation ?? {};
  const inputs = kernel.inputs(
    [{ body: particle.family.at(), at }],
    spec.tolerance === "none" ? "none" : SHARE * spec.tolerance,
  );
  const turned = { ...inputs, highestDegree: order, alpha: radians(alpha), beta: radians(beta) };
  const { entries, error } = await runKernel<"entries" | "error">("particleDense", turned, run);

  const modes = {
    basis: "parity",
    order,
    places: Float64Array.from({ length: modeCount(order) }, (_, i) => i),
  } as const;
  const matrix = { rows: modes, columns: modes, entries, wavenumber: wavenumber(particle, at) };
  const { values } = await denseOutputs(matrix, { ...particle.request.inputs, ...NO_OTHER_OUTPUTS }, false, run);
  const { layout } = particle.request;
  const sample = { ...solved, values: solved.values.slice(), errors: solved.errors.slice() };
  sample.values.set(values, layout.starts[INDEX.averageExtinction]);
  for (const output of CROSS_SECTIONS) {
    const before = layout.of(solved.values, output);
    sample.errors[INDEX[output]] += layout
      .of(sample.values, output)
      .reduce((most, value, i) => Math.max(most, Math.abs(value - before[i])), 0);
  }
  return {
    entries,
    sample,
    elementError: Math.min(1, error[0]),
    error: relativeError(sample.errors, layout.sizes(sample.values)),
  };
}

/** A copy that a worker can read where it is. Posting any other would copy it in one go. */
function* shared(numbers: Float64Array): Sliced<Float64Array> {
  const copy = new Float64Array(new SharedArrayBuffer(numbers.byteLength));
  yield* inParts(numbers.length, 10, (from, to) => copy.set(numbers.subarray(from, to), from));
  return copy;
}

export async function writeTMatrices(
  problem: ParticleProblem,
  file: string,
  options: ExportOptions = {},
): Promise<ParticleResult> {
  const { order: given, name, description, ...rest } = parseWith(ownOptions, options, "options");
  const run = parseOptions(rest);
  if (isImported(problem)) {
    throw new InputError("tMatrix", "is a T-matrix file already; copy it, or write the result to another format");
  }
  const spec = await readParticleSpec(problem, run.signal);
  const [spread] = Object.entries(spec.distribution).find(([, law]) => law) ?? [];
  if (spread) throw new InputError(`distribution.${spread}`, "a T-matrix belongs to one particle; remove it");
  checkDestination(file, "file", [".h5", ".hdf5"]);
  const particle = await parseParticle(spec, undefined, run);
  const total = particle.wavelengths.length;

  const kernel = await kernelFor(particle, { ...run, onProgress: undefined });
  if (given !== undefined) checkOrder(spec, kernel, given);
  const wanted = sampleTolerance(particle);
  const outcomes: Outcome[] = [];
  for await (const batch of outcomesOf(kernel, wanted === "none" ? wanted : SHARE * wanted)) outcomes.push(...batch);
  const conclusion = new Conclusion(particle, particle.request, particle.tolerance);
  const lost = (at: number, why: string): ToleranceError =>
    new ToleranceError(
      `${file} was not written: at ${brief(particle.wavelengths[at], 10)} ${spec.unit} no digit is right: ${why}`,
      undefined,
    );
  const failed = outcomes.findIndex(({ sample }) => !sample);
  if (failed >= 0) throw lost(failed, explain(outcomes[failed].obstacle, kernel.method));

  const order = given ?? (await neededOrder(kernel, SHARE * (wanted === "none" ? 1e-12 : wanted)));
  checkOrder(spec, kernel, order);
  const errors = { error: [] as number[], element_error: [] as number[] };
  await writeHdf5(file, particleGroup(spec, particle, order, { name, description }), run.signal, async (call) => {
    let filling: Promise<void> | undefined;
    for (const [at, outcome] of outcomes.entries()) {
      // HDF5 compresses one matrix while the next is solved.
      const [matrix] = await Promise.all([matrixAt(spec, kernel, order, at, outcome.sample as Sample), filling]);
      if (!Number.isFinite(matrix.error)) throw lost(at, "the elements overflow; give a lower order");
      filling = call("fill", "/tmatrix", [at], await inSlices(shared(matrix.entries), run.signal));
      filling.catch(() => {});
      errors.error.push(wanted === "none" ? Number.NaN : matrix.error);
      errors.element_error.push(wanted === "none" ? Number.NaN : matrix.elementError);
      const cutShort = given !== undefined && !(matrix.error <= Number(wanted));
      const obstacle = outcome.obstacle === "rounding" && order === HIGHEST_ORDER ? "order" : outcome.obstacle;
      await inSlices(
        conclusion.addAll([cutShort ? outcome : { ...outcome, obstacle, sample: matrix.sample }]),
        run.signal,
      );
      run.onProgress?.({ done: at + 1, total });
    }
    await filling;
    await call("add", "/", { children: { computation: computationGroup(problem, kernel.methodUsed(), errors) } });
  });

  const [error, elementError] = Object.values(errors).map((list) => list.reduce((a, b) => Math.max(a, b)));
  if (given !== undefined && error > Number(spec.tolerance)) {
    conclusion.warn(`order: cut at ${order}, the file's cross sections are off by up to ${error.toExponential(1)}`);
  }
  if (elementError > Number(spec.tolerance)) {
    conclusion.warn(
      `the file's elements of high degree, which matter for close neighbours, are right only to ${elementError.toExponential(1)} of their size; a lower order does better`,
    );
  }
  return concludeSpectrum(conclusion, kernel);
}
