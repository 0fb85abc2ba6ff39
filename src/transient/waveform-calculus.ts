// Integrals, derivatives and transforms of a waveform.
import { ChebyshevGrid } from "../core/chebyshev.js";
import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { due, type Sliced } from "../io/slices.js";
import { fitted, MOST_PIECES, type Pieces, signalAt, type Waveform } from "./waveform.js";

/** With its end repeated until that time. */
function* unrolled(pieces: Pieces, until: number, path: string): Sliced<Pieces> {
  const { period } = pieces;
  if (period === 0) return pieces;
  const [breaks, coefficients] = [[...pieces.breaks], [...pieces.coefficients]];
  const end = breaks[breaks.length - 1];
  const cycle = yield* fitted((t) => signalAt(pieces, t), end - period, end, 8, path);
  if ((cycle.breaks.length * (until - end)) / period > MOST_PIECES)
    throw new InputError(path, "has too many cycles within the run; end earlier");
  for (let shift = period; breaks[breaks.length - 1] < until; shift += period) {
    breaks.push(...cycle.breaks.slice(1).map((time) => time + shift));
    coefficients.push(...cycle.coefficients);
    if (due(1000)) yield;
  }
  return { breaks, coefficients, period: 0 };
}

/** From its start, or from the time `zero`. It holds `until` that time. */
export function* integralOf(given: Pieces, until: number, path: string, zero = -Infinity): Sliced<Pieces> {
  const { breaks, coefficients } = yield* unrolled(given, until, path);
  const [last, integral] = [breaks.length - 1, [] as number[]];
  const count = coefficients.length / last;
  let total = 0;
  for (let piece = 0; piece < last; piece++) {
    const half = (breaks[piece + 1] - breaks[piece]) / 2;
    const own = coefficients.slice(piece * count, (piece + 1) * count).map((c, k) => (half * c) / (k + 1));
    const middle = own.reduce((sum, c, k) => sum + (k % 2 === 0 ? c : -c), total);
    integral.push(middle, ...own);
    total = own.reduce((sum, c) => sum + c, middle);
    if (due(200)) yield;
  }
  const goesOn = until > breaks[last];
  const whole = {
    breaks: goesOn ? [...breaks, until] : breaks,
    coefficients: goesOn ? [...integral, total, ...Array(count).fill(0)] : integral,
    period: 0,
  };
  const offset = signalAt(whole, zero);
  for (let at = 0; at < whole.coefficients.length; at += count + 1) whole.coefficients[at] -= offset;
  return whole;
}

/** Between its breaks. */
function derivativeOf({ breaks, coefficients, period }: Pieces): Pieces {
  const count = coefficients.length / (breaks.length - 1);
  const slopeAt = (at: number): number => {
    const [piece, k] = [Math.floor(at / count), (at % count) + 1];
    return k < count ? (2 * k * coefficients[at + 1]) / (breaks[piece + 1] - breaks[piece]) : 0;
  };
  return { breaks, period, coefficients: coefficients.map((_, at) => slopeAt(at)) };
}

/** In as few pieces as follow it, from `count` on: short ones magnify its rounding in a derivative. */
function* refitted(pieces: Pieces, count: number, path: string): Sliced<Pieces> {
  const { breaks, period } = pieces;
  const own = {
    ...(yield* fitted((t) => signalAt(pieces, t), breaks[0], breaks[breaks.length - 1], count, path)),
    period,
  };
  let [gap, peak] = [0, 0];
  for (let i = 1; i < breaks.length; i++) {
    const [given, taken] = [pieces, own].map((each) => signalAt(each, (breaks[i - 1] + breaks[i]) / 2));
    [gap, peak] = [Math.max(gap, Math.abs(given - taken)), Math.max(peak, Math.abs(given))];
    if (due(200)) yield;
  }
  return gap < 1e-12 * peak || count > breaks.length ? own : yield* refitted(pieces, 2 * count, path);
}

/**
 * So many, from a `lowest` that is not above 0. A smooth waveform's derivatives are fitted anew, and a spline's are exact.
 * Any other is cut differently for each `variant`, so that two runs differ by the digits that its derivatives have lost.
 */
export function* ordersOf(
  waveform: Waveform,
  lowest: number,
  count: number,
  until: number,
  variant: number,
): Sliced<Pieces[]> {
  const [path, all, { breaks, coefficients, derivativeAt }] = ["incident.waveform", [waveform as Pieces], waveform];
  while (all.length <= -lowest) all.unshift(yield* integralOf(all[0], until, path));
  const isSpline = coefficients.length === 4 * (breaks.length - 1);
  let last: Pieces = derivativeAt || isSpline ? waveform : yield* refitted(waveform, 16 + (variant % 13), path);
  for (let order = 1; all.length < count; order++) {
    last = derivativeAt
      ? {
          ...(yield* fitted((t) => derivativeAt(order, t), breaks[0], breaks[breaks.length - 1], breaks.length, path)),
          period: 0,
        }
      : derivativeOf(last);
    all.push(last);
    yield;
  }
  return all;
}

/** ∫ w exp(iωt) dt at each ω, and ∫ |w| dt, which bounds it. */
export function* transformOf(waveform: Pieces, omegas: readonly number[]): Sliced<[Complex[], number]> {
  const grid = new ChebyshevGrid(24);
  const [weights, highest, { breaks }] = [grid.integral(), Math.max(...omegas), waveform];
  const sums = omegas.map(() => ({ re: 0, im: 0 }));
  let bound = 0;
  for (let piece = 1; piece < breaks.length; piece++) {
    const parts = Math.ceil((highest * (breaks[piece] - breaks[piece - 1])) / 6);
    const half = (breaks[piece] - breaks[piece - 1]) / (2 * parts);
    for (let at = 0; at < parts * weights.length; at++) {
      const j = at % weights.length;
      const time = breaks[piece - 1] + half * (2 * Math.floor(at / weights.length) + 1 + grid.nodes[j]);
      const own = half * weights[j] * signalAt(waveform, time);
      bound += Math.abs(own);
      for (const [i, sum] of sums.entries()) {
        sum.re += own * Math.cos(omegas[i] * time);
        sum.im += own * Math.sin(omegas[i] * time);
      }
      if (due(50 * sums.length)) yield;
    }
  }
  return [sums, bound];
}
