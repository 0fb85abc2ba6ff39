// Signals in time, as polynomials between breaks: the form that native/transient/waveform.hpp takes.
import { bisectRight } from "d3-array";
import { ChebyshevGrid } from "../core/chebyshev.js";
import { InputError } from "../core/errors.js";
import type { Access } from "../core/options.js";
import { fading } from "../geometry/smooth-media.js";
import { due, inSlices, type Sliced } from "../io/slices.js";
import type { WaveformSpec } from "./schema.js";
import { givenBy } from "./user-function.js";
import { samplesOf } from "./waveform-table.js";

/** Its spectrum falls like exp(−(ω − carrier)² width²/4), or nearly. */
export interface Band {
  carrier: number;
  width: number;
}

export interface Pieces {
  breaks: number[];
  /** For each piece, by the powers of a variable that runs from −1 to 1 on it. */
  coefficients: number[];
  /** Of its end, which repeats; or 0. */
  period: number;
}

export interface Waveform extends Pieces, Band {
  /** Whether all its derivatives are continuous, and fall quickly. */
  isSmooth: boolean;
  /** If so, its derivative of an order. */
  derivativeAt?(order: number, time: number): number;
  /** Rising times, and the largest share of its peak that it has reached by each. */
  rise: { times: number[]; shares: number[] };
}

const COUNT = 12;
export const MOST_PIECES = 200_000;
/** In widths: beyond it a Gaussian is below every rounding. */
const REACH = 6.5;

export function signalAt({ breaks, coefficients, period }: Pieces, time: number): number {
  const last = breaks.length - 1;
  if (time < breaks[0] || (time > breaks[last] && period === 0)) return 0;
  const t = time > breaks[last] ? breaks[last] - period + ((time - breaks[last]) % period) : time;
  const [piece, count] = [bisectRight(breaks, t, 1, last) - 1, coefficients.length / last];
  const s = (2 * (t - breaks[piece])) / (breaks[piece + 1] - breaks[piece]) - 1;
  let total = 0;
  for (let k = count - 1; k >= 0; k--) total = total * s + coefficients[piece * count + k];
  return total;
}

/** The last time before which it stays below this share of its peak. */
export function onsetOf({ rise: { times, shares } }: Waveform, share: number): number {
  return times[Math.max(0, bisectRight(shares, share) - 1)];
}

export function shareBefore(waveform: Waveform, time: number): number {
  const { times, shares } = waveform.rise;
  const at = bisectRight(times, time) - 1;
  if (at < 0 || at === times.length - 1) return at < 0 ? 0 : 1;
  // A pulse rises nearly exponentially between two samples.
  const [t, low, high] = [(time - times[at]) / (times[at + 1] - times[at]), shares[at], shares[at + 1]];
  return low > 0 ? low * (high / low) ** t : high * t;
}

/** Halves each of `count` equal pieces until a polynomial follows it to rounding, or it is tiny. */
export function* fitted(
  at: (time: number) => number,
  from: number,
  to: number,
  count: number,
  path: string,
): Sliced<Omit<Pieces, "period">> {
  const grid = new ChebyshevGrid(COUNT);
  const analysis = grid.nodes.map((_, k) => grid.coefficient(k));
  const powers = [[1], [0, 1]];
  for (let k = 2; k < COUNT; k++) powers.push([0, ...powers[k - 1]].map((c, j) => 2 * c - (powers[k - 2][j] ?? 0)));
  const seriesOn = (a: number, b: number): number[] => {
    const values = grid.nodes.map((s) => at(a + ((b - a) * (s + 1)) / 2));
    return analysis.map((weights) => weights.reduce((sum, weight, j) => sum + weight * values[j], 0));
  };
  const pending: [number, number][] = [];
  let peak = 0;
  for (let i = count; i > 0; i--) {
    pending.push([from + ((to - from) * (i - 1)) / count, from + ((to - from) * i) / count]);
    peak = Math.max(peak, ...seriesOn(...pending[count - i]).map(Math.abs));
    if (due(5000)) yield;
  }
  // A late time has lost digits to rounding.
  const noise = peak * (1e-14 + (2e-15 * count * Math.max(-from, to)) / (to - from));
  const [breaks, coefficients]: number[][] = [[from], []];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [a, b] = next;
    const series = seriesOn(a, b);
    if (breaks.length > MOST_PIECES)
      throw new InputError(path, "is too rough to follow; smooth it, or give it as a table");
    if (Math.hypot(series[COUNT - 1], series[COUNT - 2]) > 10 * noise && (b - a) * count > 1e-9 * (to - from)) {
      pending.push([(a + b) / 2, b], [a, (a + b) / 2]);
    } else {
      breaks.push(b);
      for (let j = 0; j < COUNT; j++) coefficients.push(series.reduce((sum, c, k) => sum + c * (powers[k][j] ?? 0), 0));
    }
    if (due(10_000)) yield;
  }
  return { breaks, coefficients };
}

/** The natural cubic spline. */
function* splined(times: readonly number[], values: readonly number[]): Sliced<Pieces> {
  const last = times.length - 1;
  const slopeOn = (i: number): number => (values[i + 1] - values[i]) / (times[i + 1] - times[i]);
  const [ratios, bends] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let i = 1; i < last; i++) {
    const [before, after] = [times[i] - times[i - 1], times[i + 1] - times[i]];
    const pivot = 2 * (before + after) - before * ratios[i - 1];
    ratios[i] = after / pivot;
    bends[i] = (6 * (slopeOn(i) - slopeOn(i - 1)) - before * bends[i - 1]) / pivot;
    if (due(30)) yield;
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= ratios[i] * bends[i + 1];
  const coefficients: number[] = [];
  for (let i = 0; i < last; i++) {
    const square = (times[i + 1] - times[i]) ** 2;
    const [even, odd] = [(square * (bends[i] + bends[i + 1])) / 16, (square * (bends[i + 1] - bends[i])) / 48];
    coefficients.push((values[i] + values[i + 1]) / 2 - even, (values[i + 1] - values[i]) / 2 - odd, even, odd);
    if (due(50)) yield;
  }
  return { breaks: [...times], coefficients, period: 0 };
}

/** The derivatives of exp(−s²/width² + iωs) follow Hermite's recurrence. Ricker's wavelet is the second, but for a factor. */
function derivativesOf(
  spec: Extract<WaveformSpec, { type: "gaussian" | "ricker" }>,
): (order: number, time: number) => number {
  const isRicker = spec.type === "ricker";
  const [width, turn] = isRicker ? [1 / (Math.PI * spec.frequency), 0] : [spec.width, 2 * Math.PI * spec.frequency];
  return (order, time) => {
    const [s, bend] = [time - spec.center, -2 / width ** 2];
    let [re, im, lastRe, lastIm] = [Math.cos(turn * s), Math.sin(turn * s), 0, 0];
    for (let k = 0; k < order + (isRicker ? 2 : 0); k++)
      [re, im, lastRe, lastIm] = [
        bend * (s * re + k * lastRe) - turn * im,
        bend * (s * im + k * lastIm) + turn * re,
        re,
        im,
      ];
    return (re * Math.exp(-((s / width) ** 2))) / (isRicker ? bend : 1);
  };
}

function* piecesOf(spec: Exclude<WaveformSpec, { type: "table" }>, path: string): Sliced<Pieces> {
  const turn = 2 * Math.PI * ("frequency" in spec ? spec.frequency : 0);
  const over = function* (from: number, to: number, at: (time: number) => number, period = 0): Sliced<Pieces> {
    const count = Math.ceil((spec.type === "function" ? 512 : 16) + turn * (to - from));
    if (!(count < MOST_PIECES / 2 && to - from > 1e-9 * Math.abs(from)))
      throw new InputError(
        path,
        to > from ? "is too brief for its time, or has too many cycles; check its units" : "must end after it starts",
      );
    return { ...(yield* fitted(at, from, to, count, path)), period };
  };
  switch (spec.type) {
    case "gaussian":
    case "ricker": {
      const [reach, at] = [spec.type === "ricker" ? (2 * REACH) / turn : REACH * spec.width, derivativesOf(spec)];
      return yield* over(spec.center - reach, spec.center + reach, (t) => at(0, t));
    }
    case "tone-burst": {
      const { start, cycles, frequency } = spec;
      return yield* over(
        start,
        start + cycles / frequency,
        (t) => Math.sin(turn * (t - start)) * Math.sin((turn * (t - start)) / (2 * cycles)) ** 2,
      );
    }
    case "sine": {
      const { start, ramp, frequency } = spec;
      const at = (t: number): number =>
        Math.sin(turn * (t - start)) * (ramp > 0 ? 1 - fading(((t - start) * frequency) / ramp) : 1);
      return yield* over(start, start + (ramp + 1) / frequency, at, 1 / frequency);
    }
    case "function":
      return yield* over(spec.from, spec.to, (t) => givenBy(spec.value, `${path}.value`, [t]));
  }
}

/** The band comes from the mean squares of the signal and of its first two derivatives. */
function* surveyed(pieces: Pieces, isSmooth: boolean, path: string): Sliced<Waveform> {
  const { breaks } = pieces;
  const each = Math.max(1, Math.min(16, Math.floor(20_000 / breaks.length)));
  const [times, shares, squares] = [[breaks[0]], [0], [0, 0, 0]];
  let [value, slope, lastStep] = [signalAt(pieces, breaks[0]), Number.NaN, 0];
  for (let i = 1; i < breaks.length; i++) {
    const step = (breaks[i] - breaks[i - 1]) / each;
    for (let j = each - 1; j >= 0; j--) {
      const next = signalAt(pieces, breaks[i] - j * step);
      const nextSlope = (next - value) / step;
      // The tiny pieces about a kink would swamp the rest.
      if (step * each * breaks.length > 1e-2 * (breaks[breaks.length - 1] - breaks[0])) {
        const bend = (2 * (nextSlope - slope)) / (step + lastStep) || 0;
        for (const [k, own] of [next, nextSlope, bend].entries()) squares[k] += own * own * step;
      }
      times.push(breaks[i] - j * step);
      shares.push(Math.max(shares[shares.length - 1], Math.abs(value), Math.abs(next)));
      [value, slope, lastStep] = [next, nextSlope, step];
    }
    if (due(200 * each)) yield;
  }
  const peak = shares[shares.length - 1];
  if (!(peak > 0 && squares[0] > 0 && squares[2] < Infinity))
    throw new InputError(path, "is zero throughout, or beyond the range of numbers; check its values");
  const first = Math.max(squares[1] / squares[0], 1 / (breaks[breaks.length - 1] - breaks[0]) ** 2);
  const spread = Math.min(8 * first, Math.max(first / (isSmooth ? 1e4 : 30), (squares[2] / squares[1] || 0) - first));
  const band = { carrier: Math.sqrt(Math.max(0, first - spread / 2)), width: Math.sqrt(2 / spread) };
  return { ...pieces, ...band, isSmooth, rise: { times, shares: shares.map((share) => share / peak) } };
}

export async function waveformOf(spec: WaveformSpec, path: string, access: Access): Promise<Waveform> {
  const work = spec.type === "table" ? splined(...(await samplesOf(spec, path, access))) : piecesOf(spec, path);
  const isSmooth = spec.type === "gaussian" || spec.type === "ricker";
  const own = await inSlices(surveyed(await inSlices(work, access.signal), isSmooth, path), access.signal);
  return isSmooth ? { ...own, derivativeAt: derivativesOf(spec) } : own;
}

/** With its times multiplied by `pace`, and its values by `factor`. */
export function packWaveform({ period, breaks, coefficients }: Pieces, pace: number, factor = 1): Float64Array {
  const packed = new Float64Array(3 + breaks.length + coefficients.length);
  packed.set([period * pace, breaks.length]);
  packed.set(
    breaks.map((time) => time * pace),
    2,
  );
  packed[2 + breaks.length] = coefficients.length;
  for (let i = 0; i < coefficients.length; i++) packed[3 + breaks.length + i] = factor * coefficients[i];
  return packed;
}
