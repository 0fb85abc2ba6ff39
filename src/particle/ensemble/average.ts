// The mean of samples over one distribution, by panels that split and spread until their errors meet a tolerance.
import { brief } from "../../core/schema.js";
import type { Outcome } from "../kernel.js";
import { combine, type Layout, relativeError, type Sample } from "../layout.js";
import { type Measure, quantile } from "./measure.js";
import {
  divide,
  type Growth,
  halve,
  type Interval,
  integrate,
  nodesOf,
  PANEL_NODES,
  type Piece,
  panelOf,
  totalOf,
} from "./panel.js";

export interface Integrand extends Growth {
  layout: Layout;
  /** Values of x at which the samples jump or kink. */
  joins: readonly number[];
  /** After this many samples, a tolerance is given up. */
  budget: number;
  /** How many samples to ask for at a time. */
  batch: number;
  /** As in "the size 3 mm". */
  describe(x: number): string;
  evaluate(xs: readonly number[], tolerance: number): Promise<Outcome[]>;
}

/** Members that carry almost nothing are still solved to this. */
const LOOSEST = 1e-2;

interface Job extends Interval {
  tolerance: number;
}

interface Part extends Piece {
  tolerance: number;
  /** The first of its members that missed that tolerance. */
  shortfall?: Failure;
}

interface Failure {
  x: number;
  outcome: Outcome;
}

function blame(
  integrand: Integrand,
  { x, outcome }: Failure,
  finding: string,
  share: number,
  sample?: Sample,
): Outcome {
  const amount = share < 0.5 ? `about ${brief(100 * share)}%` : "most";
  const context = [`${integrand.describe(x)} ${finding} ${amount} of the result`, outcome.context]
    .filter(Boolean)
    .join(": ");
  return { sample, obstacle: outcome.obstacle, context };
}

/** Every row of a table is solved. */
async function averageRows(
  rows: NonNullable<Measure["rows"]>,
  integrand: Integrand,
  tolerance: number,
): Promise<Outcome> {
  const { layout } = integrand;
  const sums: Sample[] = [];
  let edge: { u: number; sizes: number[] } | undefined;
  const lost: (Failure & { share: number })[] = [];
  let worst: (Failure & { error: number; sizes: number[] }) | undefined;
  for (let first = 0; first < rows.length; first += integrand.batch) {
    const batch = rows.slice(first, first + integrand.batch);
    const outcomes = await integrand.evaluate(
      batch.map(({ value }) => value),
      tolerance / 2,
    );
    const [samples, shares]: [Sample[], number[]] = [[], []];
    outcomes.forEach((outcome, i) => {
      const { value: x, share } = batch[i];
      if (!outcome.sample) return void lost.push({ x, outcome, share });
      samples.push(outcome.sample);
      shares.push(share);
      edge = { u: Math.log(x), sizes: layout.sizes(outcome.sample.values) };
      const error = relativeError(outcome.sample.errors, edge.sizes);
      if (error > (worst?.error ?? tolerance / 2))
        worst = { x, outcome, error, sizes: edge.sizes.map((size) => size * share) };
    });
    sums.push(combine(samples, shares));
  }
  if (!edge) return blame(integrand, lost[0], "failed, like all the others, which carry", 1);
  const sample = combine(
    sums,
    sums.map(() => 1),
  );
  const sizes = layout.sizes(sample.values);
  if (lost.length === 0) {
    return worst
      ? blame(integrand, worst, "missed the tolerance, and carries", relativeError(worst.sizes, sizes), sample)
      : { sample, obstacle: "rounding" };
  }
  const { u } = edge;
  const weight = lost.reduce(
    (sum, { x, share }) => sum + share * Math.max(1, integrand.above(Math.log(x)) / integrand.above(u)),
    0,
  );
  const missing = edge.sizes.map((size) => 2 * weight * size);
  sample.errors = sample.errors.map((error, output) => error + missing[output]);
  return blame(integrand, lost[0], "failed, and the rows that failed carry", relativeError(missing, sizes) / 2, sample);
}

class Averaging {
  private parts: Part[] = [];
  private evaluations = 0;
  /** The nearest members on each side that have no result. Nothing beyond them is tried. */
  private readonly failures: { below?: Failure; above?: Failure } = {};
  private readonly centre: number;

  constructor(
    private readonly measure: Measure,
    private readonly integrand: Integrand,
    private readonly tolerance: number,
  ) {
    this.centre = Math.log(measure.median);
  }

  /** The share of the result that the law of growth expects between two values of u. */
  private expectedShare(from: number, to: number): number {
    const [inside, all] = [
      [0, 0],
      [0, 0],
    ];
    const laws = [this.integrand.above, this.integrand.below];
    const add = (sums: number[]) => (u: number, share: number) => {
      for (let i = 0; i < 2; i++) sums[i] += share * laws[i](u);
    };
    this.measure.visit(from, to, add(inside));
    this.measure.visit(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, add(all));
    return relativeError(inside, all);
  }

  /** A member that carries little need not be accurate. Powers of ten let panels share a call of the kernel. */
  private job({ from, to }: Interval, share: number, target: number): Job {
    const slack = 10 ** Math.max(0, Math.floor(-Math.log10(30 * share)));
    return { from, to, tolerance: Math.min(LOOSEST, (target / 6) * slack) };
  }

  /** How far out members can be solved, found by single solves so that a hopeless tail costs little. */
  private async reach(wanted: number, side: "below" | "above"): Promise<number> {
    let [good, trial] = [this.centre, wanted];
    for (let probe = 0; probe < 6; probe++) {
      const [outcome] = await this.integrand.evaluate([Math.exp(trial)], LOOSEST);
      if (outcome.sample && probe === 0) return wanted;
      if (outcome.sample) good = trial;
      else this.failures[side] = { x: Math.exp(trial), outcome };
      const bad = Math.log(this.failures[side]?.x ?? 1);
      if (Math.abs(bad - good) < 0.35) break;
      trial = (good + bad) / 2;
    }
    return good;
  }

  private async run(jobs: readonly Job[]): Promise<void> {
    const { layout } = this.integrand;
    const atOnce = Math.max(1, Math.floor(this.integrand.batch / PANEL_NODES));
    for (const tolerance of new Set(jobs.map((job) => job.tolerance))) {
      const alike = jobs.filter((job) => job.tolerance === tolerance);
      for (let first = 0; first < alike.length; first += atOnce) {
        const batch = alike.slice(first, first + atOnce);
        const xs = batch.flatMap(nodesOf);
        const outcomes = await this.integrand.evaluate(xs, tolerance);
        this.evaluations += xs.length;
        batch.forEach((job, i) => {
          const members = xs
            .slice(i * PANEL_NODES, (i + 1) * PANEL_NODES)
            .map((x, j) => ({ x, outcome: outcomes[i * PANEL_NODES + j] }));
          const lost = members.find(({ outcome }) => !outcome.sample);
          if (lost) return this.fail(lost);
          const samples = members.map(({ outcome }) => outcome.sample as Sample);
          const shortfall = members.find(
            (_, j) => relativeError(samples[j].errors, layout.sizes(samples[j].values)) > tolerance,
          );
          this.parts.push({ ...integrate(panelOf(job, samples, layout), this.measure, layout), tolerance, shortfall });
        });
      }
    }
    const [lowest, highest] = [
      Math.log(this.failures.below?.x ?? 0),
      Math.log(this.failures.above?.x ?? Number.POSITIVE_INFINITY),
    ];
    this.parts = this.parts.filter(({ from, to }) => from >= lowest && to <= highest).sort((a, b) => a.from - b.from);
  }

  private fail(failure: Failure): void {
    const { below, above } = this.failures;
    if (Math.log(failure.x) < this.centre) {
      if (failure.x > (below?.x ?? 0)) this.failures.below = failure;
    } else if (failure.x < (above?.x ?? Number.POSITIVE_INFINITY)) this.failures.above = failure;
  }

  async average(): Promise<Outcome> {
    const { measure, integrand, tolerance, failures } = this;
    const { layout, joins } = integrand;
    const snapped = (u: number, end: number): number => (Math.abs(u - end) < 0.1 ? end : u);
    const from = await this.reach(snapped(quantile(measure, tolerance / 30, integrand.below), measure.lowest), "below");
    const to = await this.reach(
      snapped(quantile(measure, 1 - tolerance / 30, integrand.above), measure.highest),
      "above",
    );
    // There is no point in resolving the rest far better than what a lost tail may hold.
    const lost =
      (failures.below ? this.expectedShare(measure.lowest, from) : 0) +
      (failures.above ? this.expectedShare(to, measure.highest) : 0);
    const target = Math.max(tolerance, lost);
    const fresh = (start: number, end: number): Job[] =>
      divide(start, end, joins).map((part) => this.job(part, this.expectedShare(part.from, part.to), target));

    for (let jobs = lost < 0.5 ? fresh(from, to) : []; ; ) {
      await this.run(jobs);
      const { parts } = this;
      if (parts.length === 0) {
        const failure = failures.above ?? failures.below;
        return failure
          ? blame(integrand, failure, "failed, and the tail from there carries", 1)
          : { obstacle: "quadrature" };
      }
      const { sample, below, above } = totalOf(parts, measure, integrand);
      const sizes = layout.sizes(sample.values);
      const relative = (errors: readonly number[]): number => relativeError(errors, sizes);
      const error = relative(sample.errors);
      if (error <= tolerance) return { sample, obstacle: "rounding" };

      const tails = { below: relative(below), above: relative(above) };
      const side = tails.above >= tails.below ? "above" : "below";
      const unsolved = parts.filter(({ shortfall }) => shortfall);
      const stuck =
        (failures.below ? tails.below : 0) +
        (failures.above ? tails.above : 0) +
        unsolved.reduce((sum, part) => sum + relative(part.sum.errors), 0);
      const aim = stuck < 0.8 * tolerance ? tolerance - stuck : stuck;
      jobs = [];
      if (!failures.below && tails.below > aim / 8)
        jobs.push(...fresh(Math.max(measure.lowest, parts[0].from - 0.8), parts[0].from));
      const top = parts[parts.length - 1].to;
      if (!failures.above && tails.above > aim / 8) jobs.push(...fresh(top, Math.min(measure.highest, top + 0.3)));
      // Split the worst parts, until those that are left err by less than half the aim.
      const fixable = (part: Part): number =>
        part.shortfall
          ? Math.max(0, relative(part.roughness) - 30 * relative(part.sum.errors))
          : relative(part.roughness) + relative(part.sum.errors);
      const ranked = parts.map((part) => ({ part, error: fixable(part) })).sort((a, b) => a.error - b.error);
      let left = 0;
      const split = new Set(
        ranked
          .filter((entry) => (left += entry.error) > aim / 2 && entry.part.to - entry.part.from > 1e-10)
          .map(({ part }) => part),
      );
      for (const part of split) {
        const noisy = !part.shortfall && 30 * relative(part.sum.errors) > relative(part.roughness);
        jobs.push(
          ...halve(part).map((half) => ({
            ...half,
            tolerance: noisy ? Math.max(part.tolerance / 100, aim / 60) : part.tolerance,
          })),
        );
      }

      if (jobs.length === 0 || this.evaluations + PANEL_NODES * jobs.length > integrand.budget) {
        const failure = failures[side];
        if (failure && tails[side] > error / 8)
          return blame(integrand, failure, "failed, and the tail from there carries", tails[side] / 2, sample);
        if (stuck < error / 8 || unsolved.length === 0) return { sample, obstacle: "quadrature" };
        const share = unsolved.reduce((sum, part) => sum + relative(layout.sizes(part.sum.values)), 0);
        return blame(
          integrand,
          unsolved[0].shortfall as Failure,
          "missed the tolerance, and those that did carry",
          share,
          sample,
        );
      }
      this.parts = parts.filter((part) => !split.has(part));
    }
  }
}

export function average(measure: Measure, integrand: Integrand, tolerance: number): Promise<Outcome> {
  return measure.rows
    ? averageRows(measure.rows, integrand, tolerance)
    : new Averaging(measure, integrand, tolerance).average();
}
