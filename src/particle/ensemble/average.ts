// The mean of samples over one distribution, by panels that split and spread until their errors meet a tolerance.
import { due, inSlices, type Sliced, sorted } from "../../io/slices.js";
import type { Outcome } from "../kernel.js";
import { relativeError, type Sample } from "../layout.js";
import { blame, type Failure, type Integrand } from "./integrand.js";
import { type Measure, quantile } from "./measure.js";
import {
  divide,
  halve,
  type Interval,
  integrate,
  NOISE,
  nodesOf,
  PANEL_NODES,
  type Piece,
  panelOf,
  sizesOfEach,
  totalOf,
} from "./panel.js";
import { averageRows } from "./rows.js";

/** Members that carry almost nothing are still solved to this. */
const LOOSEST = 1e-2;
const TAIL_FAILED = "failed, and the tail that was not solved may carry";

type Side = "below" | "above";
type Relative = (errors: readonly number[]) => number;

interface Job extends Interval {
  tolerance: number;
}

interface Part extends Piece, Job {
  /** The first of its members that missed the job's tolerance. */
  shortfall?: Failure;
}

class Averaging {
  private parts: Part[] = [];
  private evaluations = 0;
  /** The nearest members on each side that have no result. Nothing beyond them is tried. */
  private readonly failures: Partial<Record<Side, Failure>> = {};
  private readonly centre: number;
  private expectedTotals: number[] = [];
  /** The tolerance; or what a lost tail may hold, since resolving the rest far better would be in vain. */
  private target: number;

  constructor(
    private readonly measure: Measure,
    private readonly integrand: Integrand,
    private readonly tolerance: number,
  ) {
    this.centre = Math.log(measure.median);
    this.target = tolerance;
  }

  private do<Result>(work: Sliced<Result>): Promise<Result> {
    return inSlices(work, this.integrand.signal);
  }

  /** What each law of growth expects between two values of u. */
  private *expected(from: number, to: number): Sliced<number[]> {
    const sums = [0, 0];
    yield* this.measure.visit(from, to, (u, share) => {
      sums[0] += share * this.integrand.above(u);
      sums[1] += share * this.integrand.below(u);
    });
    return sums;
  }

  private async expectedShare(from: number, to: number): Promise<number> {
    return relativeError(await this.do(this.expected(from, to)), this.expectedTotals);
  }

  /** A member that carries little need not be accurate. Powers of ten let panels share a call of the kernel. */
  private async jobsFor(from: number, to: number): Promise<Job[]> {
    const jobs: Job[] = [];
    for (const interval of divide(from, to, this.integrand.joins)) {
      const share = await this.expectedShare(interval.from, interval.to);
      const slack = 10 ** Math.max(0, Math.floor(-Math.log10(100 * share)));
      jobs.push({ ...interval, tolerance: Math.min(LOOSEST, (this.target / 10) * slack) });
    }
    return jobs;
  }

  /** How far out members are needed and can be solved, found by single solves so that a hopeless tail costs little. */
  private async reach(side: Side): Promise<number> {
    const { measure, integrand, failures } = this;
    const end = side === "below" ? measure.lowest : measure.highest;
    const needed = await this.do(
      quantile(measure, side === "below" ? this.tolerance / 12 : 1 - this.tolerance / 12, integrand[side]),
    );
    let trial = Math.abs(needed - end) < 0.1 ? end : needed;
    let good = this.centre;
    for (let probe = 0; probe < 7; probe++) {
      const [outcome] = await integrand.evaluate([Math.exp(trial)], LOOSEST);
      if (outcome.sample) good = trial;
      else failures[side] = { x: Math.exp(trial), outcome };
      const bad = Math.log(failures[side]?.x ?? Math.exp(good));
      if (Math.abs(bad - good) < 0.7) break;
      trial = (good + bad) / 2;
    }
    return good;
  }

  private *record(job: Job, members: Failure[]): Sliced<void> {
    const { layout } = this.integrand;
    const { failures } = this;
    const lost = members.find(({ outcome }) => !outcome.sample);
    if (!lost) {
      const samples = members.map(({ outcome }) => outcome.sample as Sample);
      const sizes = yield* sizesOfEach(samples, layout);
      const short = samples.findIndex(({ errors }, i) => relativeError(errors, sizes[i]) > job.tolerance);
      const piece = yield* integrate(yield* panelOf(job, samples, layout), this.measure);
      this.parts.push({ ...piece, tolerance: job.tolerance, shortfall: members[short] });
    } else if (Math.log(lost.x) < this.centre) {
      if (lost.x > (failures.below?.x ?? 0)) failures.below = lost;
    } else if (lost.x < (failures.above?.x ?? Number.POSITIVE_INFINITY)) {
      failures.above = lost;
    }
  }

  private async run(jobs: readonly Job[]): Promise<void> {
    const atOnce = Math.max(1, Math.floor(this.integrand.batch / PANEL_NODES));
    for (const tolerance of new Set(jobs.map((job) => job.tolerance))) {
      const alike = jobs.filter((job) => job.tolerance === tolerance);
      for (let first = 0; first < alike.length; first += atOnce) {
        const batch = alike.slice(first, first + atOnce);
        const xs = batch.flatMap(nodesOf);
        const members = (await this.integrand.evaluate(xs, tolerance)).map((outcome, i) => ({ x: xs[i], outcome }));
        this.evaluations += xs.length;
        for (const [i, job] of batch.entries())
          await this.do(this.record(job, members.slice(i * PANEL_NODES, (i + 1) * PANEL_NODES)));
      }
    }
    const lowest = Math.log(this.failures.below?.x ?? 0);
    const highest = Math.log(this.failures.above?.x ?? Number.POSITIVE_INFINITY);
    this.parts = this.parts.filter(({ from, to }) => from >= lowest && to <= highest).sort((a, b) => a.from - b.from);
  }

  /** The worst parts, such that what can be mended in the others is less than half of `aim`; and the jobs for them. */
  private *split(aim: number, relative: Relative): Sliced<Map<Part, Job[]>> {
    const ranked = this.parts.map((part) => {
      const [solves, roughness] = [relative(part.sum.errors), relative(part.roughness)];
      const mendable = part.shortfall ? Math.max(0, roughness - NOISE * solves) : roughness + solves;
      return { part, mendable, noisy: !part.shortfall && NOISE * solves > roughness };
    });
    const chosen = new Map<Part, Job[]>();
    let left = 0;
    for (const { part, mendable, noisy } of yield* sorted(ranked, ({ mendable }) => mendable)) {
      if (due(500)) yield;
      left += mendable;
      if (left <= aim / 2 || part.to - part.from < 1e-10) continue;
      const tolerance = noisy ? part.tolerance / 10 : part.tolerance;
      chosen.set(
        part,
        halve(part).map((half) => ({ ...half, tolerance })),
      );
    }
    return chosen;
  }

  async average(): Promise<Outcome> {
    const { measure, integrand, tolerance, failures } = this;
    const { layout } = integrand;
    this.expectedTotals = await this.do(this.expected(measure.lowest, measure.highest));
    const [from, to] = [await this.reach("below"), await this.reach("above")];
    const lost =
      (failures.below ? await this.expectedShare(measure.lowest, from) : 0) +
      (failures.above ? await this.expectedShare(to, measure.highest) : 0);
    this.target = Math.max(tolerance, lost);

    for (let jobs = lost < 0.5 ? await this.jobsFor(from, to) : []; ; ) {
      await this.run(jobs);
      const { parts } = this;
      if (parts.length === 0) {
        const failure = failures.above ?? failures.below;
        return failure ? blame(integrand, failure, TAIL_FAILED, 1) : { obstacle: "quadrature" };
      }
      const total = await this.do(totalOf(parts, measure, integrand));
      const { sample } = total;
      const sizes = layout.sizes(sample.values);
      const relative: Relative = (errors) => relativeError(errors, sizes);
      const error = relative(sample.errors);
      if (error <= tolerance) return { sample, obstacle: "rounding" };

      // What no more work can mend.
      const lostTail = (side: Side): number => (failures[side] ? relative(total[side]) : 0);
      const unsolved = parts.filter(({ shortfall }) => shortfall);
      const short = unsolved.reduce((sum, part) => sum + relative(part.sum.errors), 0);
      const stuck = lostTail("below") + lostTail("above") + short;
      const aim = stuck < 0.8 * tolerance ? tolerance - stuck : stuck;

      const split = await this.do(this.split(aim, relative));
      jobs = [...split.values()].flat();
      const [bottom, top] = [parts[0].from, parts[parts.length - 1].to];
      if (!failures.below && relative(total.below) > aim / 5)
        jobs.push(...(await this.jobsFor(Math.max(measure.lowest, bottom - 0.8), bottom)));
      if (!failures.above && relative(total.above) > aim / 5)
        jobs.push(...(await this.jobsFor(top, Math.min(measure.highest, top + 0.2))));
      if (jobs.length > 0 && this.evaluations + PANEL_NODES * jobs.length <= integrand.budget) {
        this.parts = parts.filter((part) => !split.has(part));
        continue;
      }

      const side = lostTail("below") > lostTail("above") ? "below" : "above";
      if (lostTail(side) > error / 8)
        return blame(integrand, failures[side] as Failure, TAIL_FAILED, lostTail(side) / 2, sample);
      if (!(short > error / (2 * NOISE))) return { sample, obstacle: "quadrature" };
      const share = unsolved.reduce((sum, part) => sum + relative(layout.sizes(part.sum.values)), 0);
      return blame(
        integrand,
        unsolved[0].shortfall as Failure,
        "missed the tolerance, and its like carry",
        share,
        sample,
      );
    }
  }
}

export function average(measure: Measure, integrand: Integrand, tolerance: number): Promise<Outcome> {
  return measure.rows
    ? averageRows(measure.rows, integrand, tolerance)
    : new Averaging(measure, integrand, tolerance).average();
}
