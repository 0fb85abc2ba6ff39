// The span of an axis, and its ticks.
import type { Axis } from "../../core/figure.js";
import { d3 } from "./libraries.js";
import { raised, widthOf } from "./text.js";

export type Span = [lowest: number, highest: number];

export interface Scale {
  type: "linear" | "log";
  domain: Span;
  /** The text of each tick; a minor tick has none. */
  ticks: Map<number, string>;
}

/** Anything smaller counts as zero: ticks near it would underflow. */
const TINY = 1e-250;

export function isDrawable(value: number | null, { logarithmic }: Partial<Axis>): value is number {
  return value !== null && Number.isFinite(value) && !(logarithmic && value < TINY);
}

/** Of the values that the axis can show. With none, any span will do. */
export function spanOf(lists: readonly ArrayLike<number | null>[], axis: Partial<Axis>): Span {
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!isDrawable(value, axis)) continue;
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
  }
  if (lowest > highest) return axis.logarithmic ? [1, 10] : [0, 1];
  // Rounding noise on a constant is not worth an axis.
  if (highest - lowest > 1e-12 * Math.abs(highest) + (axis.logarithmic ? 0 : TINY)) return [lowest, highest];
  if (axis.logarithmic) return [lowest / 3, highest * 3];
  const room = Math.abs(highest) > TINY ? Math.abs(highest) / 10 : 1;
  return [lowest - room, highest + room];
}

function exponentOf(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

function powerOfTen(exponent: number, factor = 1): number {
  return Number(`${factor}e${exponent}`);
}

function linearTicks([lowest, highest]: Span, count: number, step?: number): Scale["ticks"] {
  const stepped = step && (highest - lowest) / step >= 3 && (highest - lowest) / step <= 12;
  const values = stepped
    ? d3.range(Math.ceil(lowest / step), Math.floor(highest / step) + 1).map((i) => i * step)
    : d3.ticks(lowest, highest, count);
  const exponent = exponentOf(d3.max(values, Math.abs) ?? 0);
  const shift = exponent >= 5 || exponent <= -4 ? exponent : 0;
  const shown = values.map((value) => Number((value / powerOfTen(shift)).toPrecision(14)));
  const decimals = d3.max(shown, (value) => String(value).split(".")[1]?.length ?? 0);
  const textOf = (value: number): string =>
    value === 0 ? "0" : value.toFixed(decimals).replace("-", "−") + (shift ? `×10${raised(shift)}` : "");
  return new Map(values.map((value, i) => [value, textOf(shown[i])]));
}

function logarithmicTicks([lowest, highest]: Span, count: number): Scale["ticks"] {
  const decades = Math.log10(highest) - Math.log10(lowest);
  if (decades < 1) return linearTicks([lowest, highest], count);
  const stride = Math.ceil(decades / (1.5 * count));
  const plain = lowest >= 1e-3 && highest < 1e5;
  const ticks: Scale["ticks"] = new Map();
  for (let exponent = exponentOf(lowest); exponent <= exponentOf(highest); exponent++) {
    for (let factor = 1; factor <= (decades <= 7 ? 9 : 1); factor++) {
      const value = powerOfTen(exponent, factor);
      if (value < lowest || value > highest) continue;
      const named = factor === 1 ? exponent % stride === 0 : decades < 2.1 && (factor === 2 || factor === 5);
      const text = plain ? String(value) : `${factor === 1 ? "" : `${factor}×`}10${raised(exponent)}`;
      if (named || decades <= 40) ticks.set(value, named ? text : "");
    }
  }
  return ticks;
}

/** With about `count` named ticks. */
export function scaleOf(axis: Partial<Axis>, domain: Span, count: number): Scale {
  return axis.logarithmic
    ? { type: "log", domain, ticks: logarithmicTicks(domain, count) }
    : { type: "linear", domain, ticks: linearTicks(domain, count, axis.step) };
}

/** For a horizontal axis so wide: as many named ticks as fit side by side. */
export function scaleAcross(axis: Partial<Axis>, domain: Span, width: number): Scale {
  for (let count = Math.max(1, Math.round(width / 70)); ; count--) {
    const scale = scaleOf(axis, domain, count);
    const texts = [...scale.ticks.values()].filter(Boolean);
    const widest = Math.max(...texts.map((text) => widthOf(text)));
    if (count === 1 || texts.length * (widest + 10) <= width) return scale;
  }
}

/** With room between the data and the frame. An axis that comes near zero starts there. */
export function padded([lowest, highest]: Span, { logarithmic }: Partial<Axis>, share: number): Span {
  if (logarithmic) {
    const room = highest ** share / lowest ** share;
    return [lowest / room, highest * room];
  }
  const room = share * (highest - lowest);
  const nearZero = lowest > -1e-6 * highest && lowest < Math.min(0.25 * highest, 4 * room);
  return [nearZero ? 0 : lowest - room, highest + room];
}

/** The coordinate in which the axis is even, and its inverse. */
export function warpOf({ logarithmic }: Partial<Axis>): Record<"forward" | "back", (value: number) => number> {
  return logarithmic ? { forward: Math.log, back: Math.exp } : { forward: Number, back: Number };
}
