// The mean over a distribution given as a table, every row of which is solved.
import { inSlices, pauser } from "../../io/slices.js";
import type { Outcome } from "../kernel.js";
import { combine, relativeError, type Sample } from "../layout.js";
import { blame, type Failure, type Integrand } from "./integrand.js";
import type { Measure } from "./measure.js";

export async function averageRows(
  rows: NonNullable<Measure["rows"]>,
  integrand: Integrand,
  tolerance: number,
): Promise<Outcome> {
  const { layout, signal } = integrand;
  const pause = pauser(signal);
  let sample: Sample | undefined;
  const lost: (Failure & { share: number })[] = [];
  let last: { u: number; sizes: number[] } | undefined;
  let worst: (Failure & { error: number; sizes: number[] }) | undefined;
  for (let first = 0; first < rows.length; first += integrand.batch) {
    const batch = rows.slice(first, first + integrand.batch);
    const outcomes = await integrand.evaluate(
      batch.map(({ value }) => value),
      tolerance / 2,
    );
    const [samples, shares]: [Sample[], number[]] = [[], []];
    for (const [i, outcome] of outcomes.entries()) {
      const { value: x, share } = batch[i];
      if (!outcome.sample) {
        lost.push({ x, outcome, share });
        continue;
      }
      if (i % 64 === 0 || layout.length > 1000) await pause();
      samples.push(outcome.sample);
      shares.push(share);
      last = { u: Math.log(x), sizes: layout.sizes(outcome.sample.values) };
      const error = relativeError(outcome.sample.errors, last.sizes);
      if (error > (worst?.error ?? tolerance / 2))
        worst = { x, outcome, error, sizes: last.sizes.map((size) => size * share) };
    }
    // Adding as the batches come keeps a table of many rows from holding a sum for each.
    const part = await inSlices(combine(samples, shares), signal);
    sample = await inSlices(combine(sample ? [sample, part] : [part], [1, 1]), signal);
  }
  // Without a tolerance there is no error in which to count a lost row.
  if (!last || !sample || (tolerance === 0 && lost.length > 0)) {
    return blame(integrand, lost[0], "failed, and the rows that failed may carry", 1);
  }

  const sizes = layout.sizes(sample.values);
  if (lost.length > 0) {
    const edge = integrand.above(last.u);
    const weight = lost.reduce(
      (sum, { x, share }) => sum + share * Math.max(1, integrand.above(Math.log(x)) / edge),
      0,
    );
    const missing = last.sizes.map((size) => weight * size);
    sample.errors = sample.errors.map((error, output) => error + 2 * missing[output]);
    return blame(
      integrand,
      lost[0],
      "failed, and the rows that failed may carry",
      relativeError(missing, sizes),
      sample,
    );
  }
  if (worst)
    return blame(integrand, worst, "missed the tolerance, and carries", relativeError(worst.sizes, sizes), sample);
  return { sample, obstacle: "rounding" };
}
