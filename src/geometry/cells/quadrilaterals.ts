// Three curved quadrilaterals from each triangle, and the corners at which a field is singular.
import type { Complex } from "../../core/complex.js";
import { due, type Sliced } from "../../io/slices.js";
import type { Vector } from "../direction.js";
import { angleOf, between } from "./arcs.js";
import type { Arrangement } from "./arrangement.js";
import { BEYOND, type Cell, type Corner } from "./cell.js";
import type { Segment, Triangle, Triangulation } from "./triangles.js";

/** At a corner between indices alone the field keeps its slope, and so it does at a source in the medium. */
const MILD = 1.5;
/** Tangents come from differences, and are right to about this angle. */
const SMOOTH = 1e-4;

/** By vertex. `isStrong` says that jumps of the density may make corners as singular as an obstacle's. */
export function cornersOf({ pieces, marks }: Arrangement, isStrong: boolean): Map<number, Corner> {
  const meetings = new Map<number, { tangents: Complex[]; isOnAxis: boolean; walls: Set<number> }>();
  for (const { arc, from, to, ends, left, right } of pieces) {
    for (const [i, end] of ends.entries()) {
      const meeting = meetings.get(end) ?? { tangents: [], isOnAxis: false, walls: new Set() };
      meetings.set(end, meeting);
      const beyond = [left.beyond, right.beyond];
      if (beyond.includes(BEYOND.axis)) meeting.isOnAxis = true;
      else meeting.tangents.push(between({ re: 0, im: 0 }, arc.tangent(i === 0 ? from : to), i === 0 ? 1 : -1));
      for (const wall of beyond) if (wall >= 0) meeting.walls.add(wall);
    }
  }
  const corners = new Map<number, Corner>(marks.map((mark) => [mark, { exponent: 1, kink: 1 }]));
  for (const [vertex, { tangents, isOnAxis, walls }] of meetings) {
    const all = isOnAxis
      ? tangents.flatMap(({ re, im }) => [
          { re, im },
          { re, im: -im },
        ])
      : tangents;
    const kink = all.length === 2 && walls.size < 2 ? Math.PI - angleOf(all[0], all[1]) : all.length > 0 ? Math.PI : 0;
    // A wedge of the angle ω has the exponent π/ω, or half of that between unlike conditions.
    const exponent = walls.size > 0 || isStrong ? Math.PI / (Math.PI + kink) / Math.max(1, walls.size) : MILD;
    if (kink > SMOOTH) corners.set(vertex, { exponent, kink });
  }
  return corners;
}

/** How far a side lies from its chord at t, over t(1 − t). It runs from the point `start`. */
function bulgeOf({ arc, from, to, ends }: Segment, start: number): (t: number) => Complex {
  const [first, last] = ends[0] === start ? [from, to] : [to, from];
  const [a, b] = [arc.at(first), arc.at(last)];
  return (t) => {
    const [z, chord, weight] = [
      arc.at(first + t * (last - first)),
      between(a, b, t),
      t > 0 && t < 1 ? 1 / (t * (1 - t)) : 0,
    ];
    return { re: (z.re - chord.re) * weight, im: (z.im - chord.im) * weight };
  };
}

/** Of barycentric coordinates. The blending of Szabó and Babuška (1991) is as smooth as the sides. */
function curvedMap({ corners, sides }: Triangle, points: readonly Complex[]): (weights: readonly number[]) => Vector {
  const [a, b, c] = corners.map((corner) => points[corner]);
  const bulges = sides.map((side, i) => side && side.arc.points.length > 2 && bulgeOf(side, corners[i]));
  return (weights) => {
    let [x, y] = [
      weights[0] * a.re + weights[1] * b.re + weights[2] * c.re,
      weights[0] * a.im + weights[1] * b.im + weights[2] * c.im,
    ];
    for (let i = 0; i < 3; i++) {
      const [bulge, own, next] = [bulges[i], weights[i], weights[(i + 1) % 3]];
      if (!bulge) continue;
      const { re, im } = bulge((1 + next - own) / 2);
      [x, y] = [x + own * next * re, y + own * next * im];
    }
    return [x, y, 0];
  };
}

export function* quadrilateralsOf(
  { points, triangles }: Triangulation,
  corners: ReadonlyMap<number, Corner>,
): Sliced<Cell[]> {
  const cells: Cell[] = [];
  for (const triangle of triangles) {
    const { zone, sides } = triangle;
    const map = curvedMap(triangle, points);
    const beyond = sides.map((side) => (side ? (side.left === zone ? side.right : side.left).beyond : BEYOND.cell));
    for (const [i, vertex] of triangle.corners.entries()) {
      const weights = [0, 0, 0];
      cells.push({
        map: (u, v) => {
          weights[(i + 1) % 3] = u * (1 / 2 - v / 6);
          weights[(i + 2) % 3] = v * (1 / 2 - u / 6);
          weights[i] = 1 - (u + v) / 2 + (u * v) / 3;
          return map(weights);
        },
        holders: zone.holders,
        beyond: [beyond[(i + 2) % 3], BEYOND.cell, beyond[i], BEYOND.cell],
        corner: corners.get(vertex),
      });
    }
    if (due(5000)) yield;
  }
  return cells;
}
