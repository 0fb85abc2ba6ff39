// Raises a solver's resolution until its outputs stop changing, and estimates the error that is left.
import { MemoryError } from "./memory.js";
import type { Tolerance } from "./result.js";

/** A resolution, and the relative change of the outputs from the one before it. */
export interface Rung {
  resolution: number;
  change: number;
}

export interface Ladder<Solution> {
  solve(resolution: number): Promise<Solution>;
  /** The relative difference in the worst output. */
  compare(coarse: Solution, fine: Solution): Promise<number>;
  /** Where to start; or, if the user has fixed it, where to end. */
  first: number;
  isFixed: boolean;
  /** The highest that may be tried. */
  highest: number;
  /** The least share by which to raise it: slow convergence shows only over long steps. */
  leastGrowth: number;
  /** The power of the resolution with which the error is taken to fall, until that is observed. Default: 1. */
  leastOrder?: number;
  /** The least and the most by which to raise it. */
  steps?: readonly [number, number];
  /** Whether the iteration of the last solve has failed. */
  hasStalled?(): boolean;
  /** An error of the last solve that its change may not show. */
  unseen?(): number;
  /** Whether the error falls so unevenly that one small change may be luck. */
  isErratic?: boolean;
  /** If so, the change before counts too, lessened by this power of the resolution. Default: 0. */
  sureOrder?: number;
  /** The error that no resolution removes. */
  floor: number;
  /** A part of that which is measured in each solve. */
  bias?(): number;
}

export type Obstacle = "fixed" | "rounding" | "highest" | "slow" | "memory" | "stalled";

export interface Refined<Solution> {
  solution: Solution;
  resolution: number;
  /** Null if none was estimated. */
  error: number | null;
  rungs: Rung[];
  /** What kept it from the tolerance. */
  obstacle?: Obstacle;
}

/** Below this, changes that no longer fall are rounding. */
const NOISE = 1e-7;

/** Once it resolves a wave, a spectral method gains some two digits in this step. */
function stride(resolution: number): number {
  return Math.min(resolution / 8, 2.2 * Math.cbrt(resolution));
}

/** The p for which an error C n⁻ᵖ makes the last two changes. It is `least` until there are two. */
function observedOrder(resolutions: readonly number[], changes: readonly number[], least = 1): number {
  if (changes.length < 2) return least;
  const [a, b, c] = resolutions.slice(-3);
  const [earlier, later] = changes.slice(-2);
  let [low, high] = [1, 1000];
  for (let step = 0; step < 30; step++) {
    const p = Math.sqrt(low * high);
    if (((b / a) ** p - 1) * later < earlier * (1 - (b / c) ** p)) low = p;
    else high = p;
  }
  return low;
}

/**
 * The error of the finest solution is taken as its whole change from the one before, however fast it converges; or
 * as twice what a power law leaves, if that is more. A power law is slower than any spectral convergence.
 */
export async function refine<Solution>(ladder: Ladder<Solution>, tolerance: Tolerance): Promise<Refined<Solution>> {
  const { first, isFixed, isErratic, highest, steps: [least, most] = [3, Number.POSITIVE_INFINITY] } = ladder;
  const leastStep = (n: number): number => Math.max(least, Math.ceil(ladder.leastGrowth * n));
  const below = (n: number): number => Math.max(1, n - Math.min(most, Math.max(leastStep(n), Math.ceil(n / 12))));
  const fixed = tolerance === "none" ? [first] : [...new Set([below(below(first)), below(first), first])];
  const planned = isFixed || tolerance === "none" ? fixed : [Math.min(first, below(highest))];

  const resolutions = [planned.shift() as number];
  const changes: number[] = [];
  let solution = await ladder.solve(resolutions[0]);
  let best: Omit<Refined<Solution>, "rungs"> & { error: number } = { solution, resolution: resolutions[0], error: 1 };
  const ending = (obstacle?: Obstacle): Refined<Solution> => ({
    ...best,
    rungs: changes.map((change, i) => ({ resolution: resolutions[i + 1], change: Math.min(change, 1) })),
    obstacle,
  });
  if (ladder.hasStalled?.()) return ending("stalled");
  if (tolerance === "none") return { ...ending(), error: null };

  for (let step = Math.max(leastStep(first), Math.ceil(stride(first))), idle = 0; ; ) {
    const last = resolutions[resolutions.length - 1];
    const n = isFixed ? planned.shift() : Math.min(highest, last + Math.min(most, step));
    if (n === undefined || n < last + (isFixed ? 1 : least)) return ending(isFixed ? "fixed" : "highest");
    const finer = await ladder.solve(n).catch((error) => {
      if (error instanceof MemoryError && changes.length > 0) return undefined;
      throw error;
    });
    if (finer === undefined) return ending("memory");
    if (ladder.hasStalled?.()) return ending("stalled");
    const measured = await ladder.compare(solution, finer);
    const change = Number.isNaN(measured) ? Number.POSITIVE_INFINITY : measured;
    solution = finer;
    resolutions.push(n);
    changes.push(change);

    const floor = ladder.floor + (ladder.bias?.() ?? 0);
    const order = observedOrder(resolutions, changes, ladder.leastOrder);
    const gain = (n / last) ** order;
    const earlier = isErratic
      ? (changes.at(-2) ?? Number.POSITIVE_INFINITY) * (last / n) ** (ladder.sureOrder ?? 0)
      : 0;
    const error = Math.min(
      1,
      Math.max(earlier, change * Math.max(1, 2 / (gain - 1))) + floor + (ladder.unseen?.() ?? 0),
    );
    idle = error < 0.7 * best.error ? 0 : idle + 1;
    if (error <= best.error || isFixed) best = { solution, resolution: n, error };
    if (isFixed && planned.length > 0) continue;
    if (error <= tolerance) return ending();
    if ((idle >= 2 && best.error < NOISE) || error < 2 * floor) return ending("rounding");

    // The next change is about this solution's own error, and so the one after next must reach the tolerance.
    const left = change / Math.max(gain - 1, 0.1);
    const wanted = n * ((3 * left) / tolerance) ** (1 / order);
    if (changes.length >= 5 && change < 1e-2 && wanted > 4 * highest) return ending("slow");
    const guessed = change < 100 * tolerance ? 0 : stride(n) + 2;
    const longest = change > 0.1 ? n / 8 + 3 : changes.length < 2 ? guessed : n / 4 + 4;
    step = Math.max(leastStep(n), Math.ceil(Math.min(wanted - n, longest)));
  }
}
