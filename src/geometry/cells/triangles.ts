// Delaunay refinement (Ruppert 1995) of curved pieces, with many points added in each round.
import type Delaunator from "delaunator";
import type { Complex } from "../../core/complex.js";
import { due, type Sliced } from "../../io/slices.js";
import type { Vector } from "../direction.js";
import { separation } from "../loop-gaps.js";
import { angleOf, between, inner, minus, wedge } from "./arcs.js";
import type { Arrangement, Piece, Zone } from "./arrangement.js";
import { BEYOND, equalSteps, type Sizing } from "./cell.js";

/** A part of a piece, which is one side of a triangle. */
export interface Segment extends Piece {
  whole: Piece;
  /** The greatest angle between it and its chord. */
  bend: number;
}

export interface Triangle {
  /** Anticlockwise. */
  corners: number[];
  /** From each corner to the next, where that is a segment. */
  sides: (Segment | undefined)[];
  zone: Zone;
}

export interface Triangulation {
  points: Complex[];
  triangles: Triangle[];
}

const MOST_POINTS = 8000;
const MOST_BEND = 0.4;
/** The circumradius over the shortest side: no angle is then below 23°. */
const SKINNY = 1.28;
/** Of the size of the whole. */
const SHORTEST = 1e-7;

const inSpace = ({ re, im }: Complex): Vector => [re, im, 0];
const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 20 + Math.max(a, b);

function circumcentre(a: Complex, b: Complex, c: Complex): Complex {
  const [u, v] = [minus(b, a), minus(c, a)];
  const [p, q] = [u, v].map((side) => inner(side, side) / (2 * wedge(u, v)));
  return { re: a.re + v.im * p - u.im * q, im: a.im + u.re * q - v.re * p };
}

class Refinement {
  readonly points: Complex[];
  private readonly segments = new Map<number, Segment>();
  /** The piece that each later point lies on. */
  private readonly homes = new Map<number, Piece>();

  constructor(
    private readonly arrangement: Arrangement,
    private readonly sizing: Sizing,
    private readonly size: number,
    private readonly refuse: (near: Complex) => Error,
  ) {
    // Far corners keep every segment off the hull.
    const far = [0, 1, 2, 3].map((i) => ({ re: (i & 1 ? 4 : -4.1) * size, im: (i & 2 ? 4.2 : -4.3) * size }));
    this.points = [...arrangement.vertices, ...far];
  }

  private addPoint(z: Complex): number {
    if (this.points.length >= MOST_POINTS) throw this.refuse(z);
    return this.points.push(z) - 1;
  }

  /** A triangle makes three cells, each of half its length. */
  private longestAt({ left, right }: Piece, z: Complex): number {
    const live = [left, right].filter(({ beyond }) => beyond === BEYOND.cell);
    const isSurface = [left, right].every(({ beyond }) => beyond >= BEYOND.cell);
    return (
      2 *
      Math.min(
        isSurface ? this.sizing.onSurface(inSpace(z)) : Infinity,
        ...live.map(({ holders }) => this.sizing.within(holders, inSpace(z))),
      )
    );
  }

  /** Cuts a part of a piece at these shares of its parameter. */
  private cut(part: Piece, whole: Piece, shares: readonly number[]): Segment[] {
    const places = shares.map((share) => part.from + share * (part.to - part.from));
    const ends = [part.ends[0], ...places.slice(1, -1).map((t) => this.addPoint(part.arc.at(t))), part.ends[1]];
    for (const point of ends.slice(1, -1)) this.homes.set(point, whole);
    return places.slice(1).map((to, i) => {
      const chord = minus(this.points[ends[i + 1]], this.points[ends[i]]);
      if (Math.hypot(chord.re, chord.im) < SHORTEST * this.size) throw this.refuse(this.points[ends[i]]);
      const bend = Math.max(...equalSteps(4, places[i], to).map((t) => angleOf(chord, part.arc.tangent(t))));
      return { ...whole, whole, from: places[i], to, ends: [ends[i], ends[i + 1]], bend };
    });
  }

  /** Beside a vertex at a power of two from it, so that pieces which meet at a small angle stop cutting each other. */
  private halve(segment: Segment): Segment[] {
    const [first, second] = segment.ends.map((end) => end < this.arrangement.vertices.length);
    const length = separation(this.points[segment.ends[0]], this.points[segment.ends[1]]);
    const share = first === second ? 0.5 : 2 ** Math.round(Math.log2(length / 2)) / length;
    return this.cut(segment, segment.whole, [0, first ? share : 1 - share, 1]);
  }

  private keep(segments: Segment[]): void {
    for (let next = segments.pop(); next; next = segments.pop()) {
      const [a, b] = next.ends.map((end) => this.points[end]);
      const isFit =
        next.bend <= MOST_BEND &&
        separation(a, b) <= 1.1 * this.longestAt(next, next.arc.at((next.from + next.to) / 2));
      if (isFit && !this.segments.has(keyOf(...next.ends))) this.segments.set(keyOf(...next.ends), next);
      else segments.push(...this.halve(next));
    }
  }

  *start(): Sliced<void> {
    for (const piece of this.arrangement.pieces) {
      const { arc, from, to } = piece;
      const line = equalSteps(16, from, to).map(arc.at);
      const length = line.slice(1).reduce((sum, z, j) => sum + separation(z, line[j]), 0);
      const longest = Math.max(...line.map((z) => this.longestAt(piece, z)));
      const count = Math.ceil(
        Math.min(MOST_POINTS, Math.max(length / longest, ((to - from) * arc.points.length) / 17)),
      );
      for (const segment of this.cut(piece, piece, equalSteps(count))) {
        this.keep([segment]);
        yield;
      }
    }
  }

  /** The triangles in zones that get cells; or else the segments that are no side of a triangle. */
  private *label({
    triangles: corners,
    halfedges,
  }: Delaunator<ArrayLike<number>>): Sliced<{ triangles: Triangle[]; missing: Segment[] }> {
    const { points, segments } = this;
    const unseen = new Set(segments.values());
    const sides: (Segment | undefined)[] = [];
    const zones = new Map<number, Zone>();
    const next = (edge: number): number => edge - (edge % 3) + ((edge + 1) % 3);
    for (let edge = 0; edge < corners.length; edge++) {
      if (due(100)) yield;
      const segment = segments.get(keyOf(corners[edge], corners[next(edge)]));
      sides.push(segment);
      if (!segment) continue;
      unseen.delete(segment);
      // Delaunator's triangles run clockwise.
      const zone = segment.ends[0] === corners[edge] ? segment.right : segment.left;
      if (zone.beyond === BEYOND.cell) zones.set(edge - (edge % 3), zone);
    }
    const triangles: Triangle[] = [];
    for (const [first, zone] of unseen.size > 0 ? [] : zones) {
      const edges = [first, first + 1, first + 2];
      for (const edge of edges.filter((own) => !sides[own])) {
        const other = halfedges[edge] - (halfedges[edge] % 3);
        if (halfedges[edge] < 0 || (zones.get(other) ?? zone) !== zone) throw this.refuse(points[corners[edge]]);
        zones.set(other, zone);
      }
      triangles.push({
        zone,
        corners: [0, 2, 1].map((i) => corners[first + i]),
        sides: [2, 1, 0].map((i) => sides[first + i]),
      });
      if (due(1000)) yield;
    }
    return { triangles, missing: [...unseen] };
  }

  /** Its segments that bend so far as to fold it. */
  private folding({ corners, sides }: Triangle): Segment[] {
    return sides.flatMap((side, i) => {
      if (!side) return [];
      const [a, b, c] = [0, 1, 2].map((step) => this.points[corners[(i + step) % 3]]);
      return Math.min(angleOf(minus(b, a), minus(c, a)), angleOf(minus(a, b), minus(c, b))) < 2.2 * side.bend
        ? [side]
        : [];
    });
  }

  /** Whether two points lie on pieces that meet at a small angle, which no refinement could widen. */
  private spanWedge(a: number, b: number): boolean {
    const [first, second] = [this.homes.get(a), this.homes.get(b)];
    const isApex = (end: number): boolean =>
      Boolean(second?.ends.includes(end)) &&
      angleOf(minus(this.points[a], this.points[end]), minus(this.points[b], this.points[end])) < 0.7;
    return first !== second && Boolean(first?.ends.some(isApex));
  }

  /** Adds the centres of triangles that are large or skinny, and returns the segments that stood in their way. */
  private *improve(triangles: readonly Triangle[]): Sliced<Segment[]> {
    const { points } = this;
    const faults: { centre: Complex; radius: number; middle: Complex; zone: Zone }[] = [];
    for (const { corners, zone } of triangles) {
      const [a, b, c] = corners.map((corner) => points[corner]);
      const [centre, middle] = [circumcentre(a, b, c), between(between(a, b, 0.5), c, 1 / 3)];
      const [radius, lengths] = [separation(centre, a), [separation(a, b), separation(b, c), separation(c, a)]];
      const shortest = lengths.indexOf(Math.min(...lengths));
      const isSkinny =
        radius > SKINNY * lengths[shortest] && !this.spanWedge(corners[shortest], corners[(shortest + 1) % 3]);
      if (isSkinny || Math.max(...lengths) > 2.6 * this.sizing.within(zone.holders, inSpace(middle)))
        faults.push({ centre, radius, middle, zone });
      if (due(2000)) yield;
    }
    const [blocking, segments, known] = [[] as Segment[], [...this.segments.values()], points.length];
    for (const { centre, radius, middle, zone } of faults.sort((a, b) => b.radius - a.radius)) {
      if (due(30 * (segments.length + points.length - known))) yield;
      if (points.slice(known).some((z) => separation(z, centre) < radius)) continue;
      const inTheWay = segments.filter(({ ends, left, right }) => {
        const [a, b] = [points[ends[0]], points[ends[1]]];
        const sideOf = (z: Complex): boolean => wedge(minus(b, a), minus(z, a)) > 0;
        if ((sideOf(middle) ? left : right) !== zone) return false;
        const path = minus(centre, middle);
        const isCrossed =
          sideOf(middle) !== sideOf(centre) && wedge(path, minus(a, middle)) * wedge(path, minus(b, middle)) <= 0;
        return isCrossed || inner(minus(a, centre), minus(b, centre)) < 0;
      });
      if (inTheWay.length > 0) blocking.push(...inTheWay);
      else this.addPoint(centre);
    }
    return blocking;
  }

  *finish(Triangulator: typeof Delaunator): Sliced<Triangle[]> {
    for (;;) {
      const known = this.points.length;
      const { triangles, missing } = yield* this.label(
        Triangulator.from(
          this.points,
          ({ re }) => re,
          ({ im }) => im,
        ),
      );
      const blocking = missing.length > 0 ? missing : yield* this.improve(triangles);
      const isSettled = blocking.length === 0 && this.points.length === known;
      for (const segment of new Set(isSettled ? triangles.flatMap((triangle) => this.folding(triangle)) : blocking)) {
        this.segments.delete(keyOf(...segment.ends));
        this.keep(this.halve(segment));
        if (due(30_000)) yield;
      }
      if (this.points.length === known) return triangles;
      yield;
    }
  }
}

/** Everything lies within `size` of the origin. `refuse` is for a place that would need too many triangles. */
export function* triangulate(
  Triangulator: typeof Delaunator,
  arrangement: Arrangement,
  sizing: Sizing,
  size: number,
  refuse: (near: Complex) => Error,
): Sliced<Triangulation> {
  const refinement = new Refinement(arrangement, sizing, size, refuse);
  yield* refinement.start();
  return { triangles: yield* refinement.finish(Triangulator), points: refinement.points };
}
