// Closed surfaces as curved quadrilaterals, as native/patches/panel.hpp takes them.
import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import type { Sliced } from "../io/slices.js";
import { norm, scaled, type Vector } from "./direction.js";
import { displaced, pointOut } from "./frame.js";
import { type Loop, pointOnSide, seriesOf } from "./loops.js";
import type { SurfaceSpec } from "./solid-schema.js";
import { type Solid, solidOf } from "./solids.js";

export interface Face {
  /** A square table at the extrema of Chebyshev's polynomials, with v fastest. ∂u × ∂v points out of the body. */
  samples: Vector[];
  /** The sum of those of `SIDES` that are an edge or a tip. */
  sharp: number;
}

export const SIDES = { lowU: 1, highU: 2, lowV: 4, highV: 8 } as const;

/** Over [0, 1]². */
export type FaceMap = (u: number, v: number) => Vector;

const COUNT = 21;
const MOST_FACES = 3000;

/** On [0, 1], ascending. */
export function chebyshevExtrema(count: number): number[] {
  return Array.from({ length: count }, (_, j) => (1 + Math.sin((Math.PI * (2 * j - count + 1)) / (2 * count - 2))) / 2);
}

export function sampleFace(map: FaceMap, count: number, sharp: number): Face {
  const at = chebyshevExtrema(count);
  return {
    samples: Array.from({ length: count * count }, (_, i) => map(at[Math.floor(i / count)], at[i % count])),
    sharp,
  };
}

/** The lines of a face's table along u, or along v. */
export function linesOf({ samples }: Face, axis: number): Vector[][] {
  const count = Math.sqrt(samples.length);
  return Array.from({ length: count }, (_, line) =>
    Array.from({ length: count }, (_, j) => samples[axis === 0 ? j * count + line : line * count + j]),
  );
}

/** The length of its longest line along u, and along v. */
export function sidesOf(face: Face): number[] {
  const lengthOf = (line: Vector[]): number =>
    line.slice(1).reduce((sum, p, j) => sum + norm(displaced(p, line[j], -1)), 0);
  return [0, 1].map((axis) => Math.max(...linesOf(face, axis).map(lengthOf)));
}

/** The largest of the last two Chebyshev terms along an axis. */
function tailOf(face: Face, axis: number): number {
  const last = COUNT - 1;
  const term = (line: Vector[], m: number): Vector =>
    line.reduce<Vector>(
      (sum, p, j) => displaced(sum, p, ((j % last === 0 ? 1 : 2) * Math.cos((Math.PI * m * j) / last)) / last),
      [0, 0, 0],
    );
  return Math.max(...linesOf(face, axis).flatMap((line) => [norm(term(line, last)), norm(term(line, last - 1))]));
}

/** Halves each map until its series fits it within `accuracy` of the body's size. */
function* fitted(maps: [FaceMap, sharp: number][], accuracy: number, path: string): Sliced<Face[]> {
  const size = Math.max(...maps.flatMap(([map]) => [norm(map(0.5, 0.5)), norm(map(0, 0))]));
  const faces: Face[] = [];
  for (let next = maps.pop(); next; next = maps.pop()) {
    const [map, sharp] = next;
    const face = sampleFace(map, COUNT, sharp);
    yield;
    const tails = [tailOf(face, 0), tailOf(face, 1)];
    const axis = Number(tails[1] > tails[0]);
    if (tails[axis] <= Math.max(accuracy, 1e-14) * size) faces.push(face);
    else
      for (const half of [0, 1]) {
        const part: FaceMap = (u, v) => (axis === 0 ? map((u + half) / 2, v) : map(u, (v + half) / 2));
        maps.push([part, sharp & ~((half === 0 ? 2 : 1) << (2 * axis))]);
      }
    if (faces.length + maps.length > MOST_FACES)
      throw new InputError(
        path,
        `is not smooth enough for ${MOST_FACES} faces; round its edges and tips, or give a mesh`,
      );
    yield;
  }
  return faces;
}

/** Of the cube [−1, 1]³. */
function cubeFaces(stretch: (t: number) => number): FaceMap[] {
  return [0, 1, 2, 3, 4, 5].map((face) => (u, v) => {
    const sign = face < 3 ? 1 : -1;
    const own = [sign, stretch(2 * u - 1), sign * stretch(2 * v - 1)];
    return [own[(6 - face) % 3], own[(7 - face) % 3], own[(8 - face) % 3]];
  });
}

/** A smooth body takes the cube's faces at equal angles, and a tipped one quarters of its bands. */
function solidMaps({ map, frame, joints, tips }: Solid): [FaceMap, number][] {
  const at = (theta: number, phi: number): Vector => pointOut(frame, map(theta, phi));
  if (tips.length === 0) {
    const toward = ([x, y, z]: Vector): Vector => at(Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x));
    return cubeFaces((t) => Math.tan((Math.PI * t) / 4)).map((face) => [(u, v) => toward(face(u, v)), 0]);
  }
  const breaks = [0, ...(joints.length > 0 ? joints : [Math.PI / 2]), Math.PI];
  return breaks
    .slice(1)
    .flatMap((to, i) =>
      [0, 1, 2, 3].map((quarter): [FaceMap, number] => [
        (u, v) => at(breaks[i] + u * (to - breaks[i]), ((quarter + v) * Math.PI) / 2),
        (tips.includes(breaks[i]) ? SIDES.lowU : 0) + (tips.includes(to) ? SIDES.highU : 0),
      ]),
    );
}

/** Each end is a square, with four faces between that and the rim. */
function cylinderMaps(radius: number, height: number): [FaceMap, number][] {
  const inner = 0.4 * radius;
  const turned = ([x, y, z]: Vector, quarters: number): Vector =>
    quarters === 0 ? [x, y, z] : turned([-y, x, z], quarters - 1);
  const rim = (v: number, z: number): Vector => [
    radius * Math.cos((Math.PI * (v - 0.5)) / 2),
    radius * Math.sin((Math.PI * (v - 0.5)) / 2),
    z,
  ];
  const top: [FaceMap, number][] = [[(u, v) => [inner * (2 * u - 1), inner * (2 * v - 1), height / 2], 0]];
  const wall: [FaceMap, number][] = [];
  for (const quarter of [0, 1, 2, 3]) {
    const ring: FaceMap = (u, v) =>
      displaced(scaled(rim(v, height / 2), u), [inner, inner * (2 * v - 1), height / 2], 1 - u);
    top.push([(u, v) => turned(ring(u, v), quarter), SIDES.highU]);
    wall.push([(u, v) => turned(rim(v, height * (0.5 - u)), quarter), SIDES.lowU + SIDES.highU]);
  }
  const bottom = top.map(([map, sharp]): [FaceMap, number] => [(u, v) => scaled(map(u, 1 - v), -1), sharp]);
  return [...top, ...wall, ...bottom];
}

export function* facesOf(shape: SurfaceSpec, accuracy: number, path: string): Sliced<Face[]> {
  if (shape.type === "cylinder") return yield* fitted(cylinderMaps(shape.radius, shape.height), accuracy, path);
  if (shape.type !== "box") return yield* fitted(solidMaps(solidOf(shape, path)), accuracy, path);
  const stretched = ([x, y, z]: Vector): Vector =>
    scaled([x * shape.size[0], y * shape.size[1], z * shape.size[2]], 0.5);
  return cubeFaces((t) => t).map((face) => sampleFace((u, v) => stretched(face(u, v)), 2, 15));
}

/** The wall of a prism on a curve, from z = −`half` to `half`, with u along the curve. */
export function* wallOf(loop: Loop, half: number, accuracy: number, path: string): Sliced<Face[]> {
  const wall =
    (curve: (u: number) => Complex): FaceMap =>
    (u, v) => {
      const { re, im } = curve(u);
      return [re, im, half * (2 * v - 1)];
    };
  if (loop.sides)
    return loop.sides.map((side) =>
      sampleFace(
        wall((u) => pointOnSide(side, u)),
        side.length,
        SIDES.lowU + SIDES.highU,
      ),
    );
  const at = seriesOf(loop.harmonics);
  const halves = [0, 1].map((part): [FaceMap, number] => [wall((u) => at(Math.PI * (part + u))), 0]);
  return yield* fitted(halves, accuracy, path);
}
