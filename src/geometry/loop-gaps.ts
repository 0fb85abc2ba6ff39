// How near curves in the plane come to each other, and to themselves.
import type { Complex } from "../core/complex.js";
import { due, type Sliced } from "../io/slices.js";
import { type Loop, polylinesOf } from "./loops.js";

export interface Gap {
  distance: number;
  near: Complex;
}

/** A loop as straight segments, with the centre and the radius of a circle around it. */
export interface Ring {
  points: Complex[];
  centre: Complex;
  radius: number;
}

export function separation(a: Complex, b: Complex): number {
  return Math.sqrt((a.re - b.re) ** 2 + (a.im - b.im) ** 2);
}

export function ringOf(loop: Loop): Ring {
  const points = polylinesOf(loop).flatMap((line) => line.slice(1));
  const middle = (part: keyof Complex): number =>
    [Math.min, Math.max].reduce(
      (sum, pick) => sum + points.reduce((end, z) => pick(end, z[part]), points[0][part]) / 2,
      0,
    );
  const centre = { re: middle("re"), im: middle("im") };
  return { points, centre, radius: points.reduce((most, z) => Math.max(most, separation(z, centre)), 0) };
}

function toSegment(z: Complex, a: Complex, b: Complex): Gap {
  const [x, y] = [b.re - a.re, b.im - a.im];
  const t = Math.max(0, Math.min(1, ((z.re - a.re) * x + (z.im - a.im) * y) / (x * x + y * y)));
  return { distance: separation(z, { re: a.re + t * x, im: a.im + t * y }), near: z };
}

function nearer(a: Gap, b: Gap): Gap {
  return b.distance < a.distance ? b : a;
}

function between(a: Complex, b: Complex, c: Complex, d: Complex): Gap {
  const side = (from: Complex, to: Complex, z: Complex): number =>
    (to.re - from.re) * (z.im - from.im) - (to.im - from.im) * (z.re - from.re);
  const [atA, atB] = [side(c, d, a), side(c, d, b)];
  const t = atA / (atA - atB);
  const crossing = { re: a.re + t * (b.re - a.re), im: a.im + t * (b.im - a.im) };
  const ends = [toSegment(a, c, d), toSegment(b, c, d), toSegment(c, a, b), toSegment(d, a, b)];
  return (atA * atB < 0 ? [...ends, toSegment(crossing, c, d)] : ends).reduce(nearer);
}

export function distanceTo({ points }: Ring, z: Complex): number {
  return points.reduce(
    (least, a, i) => Math.min(least, toSegment(z, a, points[(i + 1) % points.length]).distance),
    Number.POSITIVE_INFINITY,
  );
}

/** The least gap, if it is below `range`. Within one ring, segments that follow each other do not count. */
export function* gapBetween(first: Ring, second: Ring, range: number): Sliced<Gap | undefined> {
  let least: Gap | undefined;
  const [own, other] = [first.points, second.points];
  for (const [i, a] of own.entries()) {
    const b = own[(i + 1) % own.length];
    const reach = separation(a, b) + (least?.distance ?? range);
    if (separation(a, second.centre) > second.radius + reach) continue;
    const [from, to] = first === second ? [i + 2, other.length - Number(i === 0)] : [0, other.length];
    for (let j = from; j < to; j++) {
      const [c, d] = [other[j], other[(j + 1) % other.length]];
      if (separation(a, c) > reach + separation(c, d)) continue;
      const gap = between(a, b, c, d);
      if (gap.distance < (least?.distance ?? range)) least = gap;
    }
    if (due(20 * other.length)) yield;
  }
  return least;
}
