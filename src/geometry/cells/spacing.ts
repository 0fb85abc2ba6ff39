// Where to cut an interval.
import { gradedSizes } from "./cell.js";

/** A cell may be longer than its neighbour by about this share. */
const SLOPE = 0.8;

/** From 0 to 1. `longest` has the length that a cell may have in each of so many equal parts. */
export function breaksFor(longest: readonly number[]): number[] {
  const step = 1 / longest.length;
  const lengths = [...longest];
  for (let i = 1; i < lengths.length; i++) lengths[i] = Math.min(lengths[i], lengths[i - 1] + SLOPE * step);
  for (let i = lengths.length - 2; i >= 0; i--) lengths[i] = Math.min(lengths[i], lengths[i + 1] + SLOPE * step);
  const total = lengths.reduce((sum, length) => sum + step / length, 0);
  const count = Math.ceil(total - 0.1) || 1;
  const breaks = [0];
  let passed = 0;
  for (const [i, length] of lengths.entries()) {
    for (
      let next = (breaks.length * total) / count;
      breaks.length < count && next < passed + step / length;
      next += total / count
    )
      breaks.push(i * step + (next - passed) * length);
    passed += step / length;
  }
  return [...breaks, 1];
}

/** Cuts the first interval, and the last, geometrically down to exp(−depth) of its length. */
export function gradeEnds(breaks: readonly number[], [atStart, atEnd]: readonly number[]): number[] {
  const own = breaks.length === 2 && atStart > 0 && atEnd > 0 ? [0, 0.5, 1] : breaks;
  const [first, last] = [own[1], 1 - own[own.length - 2]];
  const start = gradedSizes(atStart)
    .slice(1)
    .map((size) => size * first);
  const end = gradedSizes(atEnd)
    .slice(1)
    .map((size) => 1 - size * last);
  return [...own, ...start, ...end].sort((a, b) => a - b);
}
