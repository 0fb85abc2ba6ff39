// Outlines that cross, meet or coincide, cut into the pieces that part one zone from another.
import type { Complex } from "../../core/complex.js";
import { due, type Sliced } from "../../io/slices.js";
import { separation } from "../loop-gaps.js";
import { type Arc, between, minus, wedge } from "./arcs.js";
import { BEYOND } from "./cell.js";

/** Like zones are the same object. Only one whose `beyond` is a cell gets cells. */
export interface Zone {
  holders: readonly number[];
  beyond: number;
}

export interface Piece {
  arc: Arc;
  from: number;
  to: number;
  /** Numbers of vertices. */
  ends: [number, number];
  left: Zone;
  right: Zone;
}

export interface Arrangement {
  vertices: Complex[];
  pieces: Piece[];
  /** The vertices of the points that were asked for. */
  marks: number[];
}

export interface Drawing {
  outlines: readonly (readonly Arc[])[];
  /** Points that must be vertices. */
  marks: readonly Complex[];
  size: number;
  zoneAt(z: Complex): Zone;
  crossesItself(outline: number, near: Complex): Error;
}

/** Of the drawing's size: what is one point, and how far beside an arc its zones are read. */
const [COINCIDENT, BESIDE] = [1e-9, 3e-8];

/** The parameters on both arcs of the places where they cross at an angle. */
function* crossingsOf(a: Arc, b: Arc, tolerance: number): Sliced<[number, number][]> {
  const found: [number, number][] = [];
  const [m, n] = [a.points.length - 1, b.points.length - 1];
  for (let i = 0; i < m; i++) {
    const along = minus(a.points[i + 1], a.points[i]);
    if (separation(a.points[i], b.centre) > b.radius + Math.hypot(along.re, along.im)) continue;
    if (due(30 * n)) yield;
    for (let j = 0; j < n; j++) {
      const [other, gap] = [minus(b.points[j + 1], b.points[j]), minus(b.points[j], a.points[i])];
      let [s, t] = [wedge(gap, other) / wedge(along, other), wedge(gap, along) / wedge(along, other)];
      if (!(Math.abs(s - 0.5) < 0.7 && Math.abs(t - 0.5) < 0.7)) continue;
      [s, t] = [(i + s) / m, (j + t) / n];
      let sine = 0;
      for (let step = 0; step < 12; step++) {
        [s, t] = [s, t].map((x) => Math.min(1, Math.max(0, x || 0)));
        const [u, v, miss] = [a.tangent(s), b.tangent(t), minus(b.at(t), a.at(s))];
        sine = wedge(u, v) / (Math.hypot(u.re, u.im) * Math.hypot(v.re, v.im));
        [s, t] = [s + wedge(miss, v) / wedge(u, v), t + wedge(miss, u) / wedge(u, v)];
      }
      if (Math.abs(sine) > 1e-3 && s > 0 && s < 1 && t > 0 && t < 1 && separation(a.at(s), b.at(t)) < tolerance)
        found.push([s, t]);
    }
  }
  return found;
}

/** For each arc, where another crosses it or ends on it. */
function* cutsOf(drawing: Drawing, tolerance: number): Sliced<Map<Arc, number[]>> {
  const all = drawing.outlines.flatMap((arcs, outline) => arcs.map((arc) => ({ arc, outline })));
  const cuts = new Map(all.map(({ arc }): [Arc, number[]] => [arc, [0, 1]]));
  const cut = (arc: Arc, t: number): boolean => {
    const own = cuts.get(arc) as number[];
    return own.every((known) => separation(arc.at(known), arc.at(t)) > tolerance) && own.push(t) > 0;
  };
  const cutAt = (arc: Arc, z: Complex): boolean => {
    const t = separation(z, arc.centre) < arc.radius + tolerance ? arc.foot(z) : 0;
    return separation(arc.at(t), z) <= tolerance && cut(arc, t);
  };
  for (const [i, { arc, outline }] of all.entries()) {
    for (const mark of drawing.marks) cutAt(arc, mark);
    for (const other of all.slice(0, i)) {
      if (due(50)) yield;
      if (separation(arc.centre, other.arc.centre) > arc.radius + other.arc.radius) continue;
      const meetings = [0, 1].flatMap((end) => [cutAt(arc, other.arc.at(end)), cutAt(other.arc, arc.at(end))]);
      for (const [s, t] of yield* crossingsOf(arc, other.arc, tolerance)) meetings.push(cut(arc, s), cut(other.arc, t));
      if (outline === other.outline && meetings.includes(true))
        throw drawing.crossesItself(outline, arc.at(cuts.get(arc)?.[2] ?? 0));
      if (due(20_000)) yield;
    }
  }
  return cuts;
}

export function* arrange(drawing: Drawing): Sliced<Arrangement> {
  const tolerance = COINCIDENT * drawing.size;
  const vertices: Complex[] = [];
  const vertexAt = (z: Complex): number => {
    const known = vertices.findIndex((other) => separation(z, other) <= 2 * tolerance);
    return known >= 0 ? known : vertices.push(z) - 1;
  };
  const pieces: Piece[] = [];
  for (const [arc, cuts] of yield* cutsOf(drawing, tolerance)) {
    cuts.sort((a, b) => a - b);
    for (const [i, to] of cuts.slice(1).entries()) {
      yield;
      const from = cuts[i];
      const t = from + 0.382 * (to - from);
      const [z, { re, im }] = [arc.at(t), arc.tangent(t)];
      const [left, right] = [1, -1].map((side) =>
        drawing.zoneAt(
          between(z, { re: z.re - im, im: z.im + re }, (side * BESIDE * drawing.size) / Math.hypot(re, im)),
        ),
      );
      if (left === right || (left.beyond !== BEYOND.cell && right.beyond !== BEYOND.cell)) continue;
      const ends: Piece["ends"] = [vertexAt(arc.at(from)), vertexAt(arc.at(to))];
      const isTwin = (other: Piece): boolean =>
        other.arc !== arc &&
        ends.every((end) => other.ends.includes(end)) &&
        separation(other.arc.at(other.arc.foot(z)), z) <= 2 * tolerance;
      if (ends[0] !== ends[1] && !pieces.some(isTwin)) pieces.push({ arc, from, to, ends, left, right });
    }
  }
  return { marks: drawing.marks.map(vertexAt), vertices, pieces };
}
