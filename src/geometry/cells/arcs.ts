// Smooth arcs in the plane: the outlines of regions, and the meridians of bodies of revolution.
import type { Complex } from "../../core/complex.js";
import { compose, type Frame, LABORATORY, pointOut } from "../frame.js";
import { separation } from "../loop-gaps.js";
import { type Loop, pointOnSide, polylinesOf, seriesOf } from "../loops.js";
import { isSphereMap, type ShapeSpec, sectionOf } from "../solid-schema.js";
import { solidOf } from "../solids.js";
import { equalSteps } from "./cell.js";
import { quadricShell, semiAxesOf } from "./shell.js";

type Curve = (t: number) => Complex;

const STEP = 1e-6;

export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const wedge = (a: Complex, b: Complex): number => a.re * b.im - a.im * b.re;
export const inner = (a: Complex, b: Complex): number => a.re * b.re + a.im * b.im;
export const between = (a: Complex, b: Complex, t: number): Complex => ({
  re: a.re + t * (b.re - a.re),
  im: a.im + t * (b.im - a.im),
});
/** From 0 to π. */
export const angleOf = (a: Complex, b: Complex): number => Math.atan2(Math.abs(wedge(a, b)), inner(a, b));

/** Where `isPast` turns true. */
function bisect(from: number, to: number, isPast: (t: number) => boolean): number {
  let [low, high] = [from, to];
  for (let step = 0; step < 50; step++) {
    if (isPast((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return high;
}

/** For t from 0 to 1. */
export class Arc {
  /** At equal steps, which resolve it. */
  readonly points: Complex[];
  /** Of a circle around it. */
  readonly centre: Complex;
  readonly radius: number;
  /** Between these its height only rises or only falls. */
  private readonly turns: { t: number; height: number }[];

  constructor(
    readonly at: Curve,
    steps: number,
  ) {
    const places = equalSteps(steps);
    this.points = places.map(at);
    this.centre = between(this.points[0], this.points[steps], 0.5);
    this.radius = 1.05 * this.points.reduce((most, z) => Math.max(most, separation(z, this.centre)), 0);
    const rises = (t: number): boolean => this.tangent(t).im > 0;
    const senses = places.map(rises);
    const turns = places
      .slice(1)
      .flatMap((t, j) => (senses[j] === senses[j + 1] ? [] : [bisect(places[j], t, (s) => rises(s) !== senses[j])]));
    this.turns = [0, ...turns, 1].map((t) => ({ t, height: at(t).im }));
  }

  tangent(t: number): Complex {
    const [low, high] = [Math.max(0, t - STEP), Math.min(1, t + STEP)];
    return between({ re: 0, im: 0 }, minus(this.at(high), this.at(low)), 1 / (high - low));
  }

  /** The t of the nearest point, if `z` is close to the arc. */
  foot(z: Complex): number {
    const { points } = this;
    const nearest = points.reduce(
      (best, point, j) => (separation(point, z) < separation(points[best], z) ? j : best),
      0,
    );
    let t = nearest / (points.length - 1);
    for (let step = 0; step < 8; step++) {
      const tangent = this.tangent(t);
      t = Math.min(1, Math.max(0, t + inner(minus(z, this.at(t)), tangent) / inner(tangent, tangent)));
    }
    return t;
  }

  /** How often it crosses the ray from `z` towards +x. */
  crossings(z: Complex): number {
    return this.turns.slice(1).filter((to, i) => {
      const from = this.turns[i];
      if (from.height > z.im === to.height > z.im) return false;
      if (Math.abs(z.re - this.centre.re) > this.radius) return this.centre.re > z.re;
      return this.at(bisect(from.t, to.t, (t) => this.at(t).im > z.im === to.height > z.im)).re > z.re;
    }).length;
  }
}

/** A closed outline, or one that ends on the x axis with `z` above it. */
export function encloses(outline: readonly Arc[], z: Complex): boolean {
  return outline.reduce((count, arc) => count + arc.crossings(z), 0) % 2 === 1;
}

export function straightArc(from: Complex, to: Complex): Arc {
  return new Arc((t) => between(from, to, t), 1);
}

export function arcsOfLoop(loop: Loop): Arc[] {
  if (loop.sides)
    return loop.sides.map((side) =>
      side.length === 2 ? straightArc(side[0], side[1]) : new Arc((t) => pointOnSide(side, t), 16),
    );
  const at = seriesOf(loop.harmonics);
  return [0, 1].map((half) => new Arc((t) => at(Math.PI * (half + t)), polylinesOf(loop)[0].length >> 1));
}

/** Of a body of revolution about x, as x + iρ. */
export function meridianOf(shape: ShapeSpec, frame: Frame, path: string): Arc[] {
  const flat = (own: Frame, point: readonly [number, number, number]): Complex => {
    const [x, y, z] = pointOut(own, point);
    return { re: x, im: Math.hypot(y, z) };
  };
  const section = sectionOf(shape);
  if (section) {
    return section.flatMap((from, i) => {
      const to = section[(i + 1) % section.length];
      const isSide = from[0] + to[0] > 0 && (from[0] !== to[0] || from[1] !== to[1]);
      return isSide ? [straightArc(flat(frame, [from[0], 0, from[1]]), flat(frame, [to[0], 0, to[1]]))] : [];
    });
  }
  if (!isSphereMap(shape)) return [];
  // An ellipsoid's axis of revolution need not be its own z.
  const semiAxes = semiAxesOf(shape);
  const shell = semiAxes && quadricShell(frame, semiAxes);
  if (shell)
    return [new Arc((t) => flat(LABORATORY, shell.pointAt([Math.cos(Math.PI * t), Math.sin(Math.PI * t), 0])), 64)];
  const { map, frame: own, joints, tips } = solidOf(shape, path);
  const placed = compose(frame, own);
  const breaks = [0, ...(joints.length > 0 ? joints : [Math.PI / 2]), Math.PI];
  const steps = 32 * (shape.type === "chebyshev" ? shape.order + 1 : shape.type === "harmonics" ? 30 : 2);
  return breaks.slice(1).map((to, i) => {
    const from = breaks[i];
    // The map crowds its points towards a tip, as the square of the angle.
    const share = (t: number): number =>
      tips.includes(from) ? Math.sqrt(t) : tips.includes(to) ? 1 - Math.sqrt(1 - t) : t;
    return new Arc((t) => flat(placed, map(from + (to - from) * share(Math.min(1, Math.max(0, t))), 0)), steps);
  });
}
