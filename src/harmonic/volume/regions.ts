// A scene's materials as native/media takes them.

import { InputError } from "../../core/errors.js";
import type { Vector } from "../../geometry/direction.js";
import { type Face, wallOf } from "../../geometry/faces.js";
import { type Frame, frameIn, pointOut } from "../../geometry/frame.js";
import { polylinesOf } from "../../geometry/loops.js";
import { loopsOf, shellsOf } from "../../geometry/placed.js";
import { reachOf } from "../../geometry/smooth-media.js";
import { isProfile, type ShapeSpec } from "../../geometry/solid-schema.js";
import { due, type Sliced } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import type { Body } from "../bodies.js";
import { aimOf, type Scene } from "../parse.js";

/** The least and the greatest coordinate along each axis. */
export type Bounds = [low: Vector, high: Vector];

/** One closed surface in its body's frame. A profile has none. */
interface Shell {
  faces: Face[];
  /** As in native/media/solid.hpp: the form, and its half-lengths. */
  form: number[];
}

export interface Region {
  body: Body;
  shell?: Shell;
  /** In the solver's frame. */
  frame: Frame;
  bounds: Bounds;
}

const FILLINGS = { uniform: 0, varying: 1, voxels: 2, gaussian: 3, bump: 4 };
/** Samples of a face lie inside its true bounds by less than this share of its size. */
const BULGE = 0.004;

const perAxis = (make: (axis: number) => number): Vector => [make(0), make(1), make(2)];

export function unionOf(all: readonly Bounds[]): Bounds {
  return all.reduce(([low, high], [a, b]) => [
    perAxis((i) => Math.min(low[i], a[i])),
    perAxis((i) => Math.max(high[i], b[i])),
  ]);
}

export function sizeOf([low, high]: Bounds): Vector {
  return perAxis((i) => high[i] - low[i]);
}

/** Of the surfaces, relative to their size. */
export function accuracyOf(scene: Scene): number {
  return Math.max(3e-15, 1e-5 * Math.min(1e-3, aimOf(scene)));
}

function formOf(shape: ShapeSpec): number[] {
  switch (shape.type) {
    case "sphere":
      return [1, shape.radius, shape.radius, shape.radius];
    case "circle":
      return [1, shape.radius, shape.radius, Infinity];
    case "spheroid":
      return [1, shape.a, shape.a, shape.c];
    case "ellipsoid":
    case "ellipse":
      return [1, ...perAxis((i) => shape.semiAxes[i] ?? Infinity)];
    case "box":
      return [2, ...perAxis((i) => (shape.size[i] ?? Infinity) / 2)];
    case "cylinder":
      return [3, shape.radius, shape.radius, shape.height / 2];
    default:
      return [0, 0, 0, 0];
  }
}

function* shellsFor(body: Body, scene: Scene): Sliced<Shell[]> {
  const form = formOf(body.shape);
  if (scene.dimension === 3) return (yield* shellsOf(body, accuracyOf(scene))).map((faces) => ({ faces, form }));
  const shells: Shell[] = [];
  for (const loop of loopsOf(body)) {
    const size = polylinesOf(loop)
      .flat()
      .reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
    shells.push({ faces: yield* wallOf(loop, size, accuracyOf(scene), `${body.path}.shape`), form });
  }
  return shells;
}

function* boundsOf({ faces, form: [form, ...half] }: Shell, frame: Frame): Sliced<Bounds> {
  if (form > 0) {
    const reach = perAxis((i) => {
      const [x, y, z] = frame.axes.map((axis, j) => (half[j] === Infinity ? 0 : Math.abs(axis[i]) * half[j]));
      return [Math.hypot(x, y, z), x + y + z, Math.hypot(x, y) + z][form - 1];
    });
    return [perAxis((i) => frame.origin[i] - reach[i]), perAxis((i) => frame.origin[i] + reach[i])];
  }
  const all: Bounds[] = [];
  for (const { samples } of faces) {
    const [low, high] = unionOf(samples.map((sample) => pointOut(frame, sample)).map((point) => [point, point]));
    const slack = samples.length === 4 ? 0 : BULGE * Math.max(...sizeOf([low, high])) * (441 / samples.length);
    all.push([perAxis((i) => low[i] - slack), perAxis((i) => high[i] + slack)]);
    if (due(300 * samples.length)) yield;
  }
  return unionOf(all);
}

/** With their bounds along the axes of `outer`. */
export function* regionsOf(scene: Scene, outer: Frame, name: string): Sliced<Region[]> {
  if (scene.isLight || scene.bodies.some(({ boundary }) => boundary))
    throw new InputError("method.name", `"${name}" takes sound in bodies that have an index or a permittivity`);
  const known = new Map<unknown, Shell[]>();
  const regions: Region[] = [];
  const flat = (bounds: Bounds): Bounds =>
    scene.dimension === 3 ? bounds : (bounds.map(([x, y]): Vector => [x, y, 0]) as Bounds);
  for (const body of scene.bodies) {
    const { shape, voxels } = body;
    const frame = frameIn(outer, body.frame);
    if (isProfile(shape)) {
      const reach = reachOf(shape, aimOf(scene));
      regions.push({
        body,
        frame,
        bounds: flat([perAxis((i) => frame.origin[i] - reach), perAxis((i) => frame.origin[i] + reach)]),
      });
      continue;
    }
    const size = voxels?.counts.slice(0, scene.dimension).map((count, i) => count * voxels.spacing[i]);
    const solid: Body = size ? { ...body, shape: { type: "box", size } } : body;
    const key = shape.type === "map" ? shape.map : JSON.stringify(solid.shape);
    const shells = known.get(key) ?? (yield* shellsFor(solid, scene));
    known.set(key, shells);
    for (const shell of shells) regions.push({ body, shell, frame, bounds: flat(yield* boundsOf(shell, frame)) });
  }
  return regions;
}

/** As seen from `origin`. */
export function shifted(regions: readonly Region[], origin: Vector): Region[] {
  const moved = (point: Vector): Vector => perAxis((i) => point[i] - origin[i]);
  return regions.map(({ frame, bounds: [low, high], ...rest }) => ({
    ...rest,
    frame: { ...frame, origin: moved(frame.origin) },
    bounds: [moved(low), moved(high)],
  }));
}

/** Those with values of their own, in the order of their lattices. */
export function sampledBodies(regions: readonly Region[]): Body[] {
  return [...new Set(regions.map(({ body }) => body).filter(({ varying, voxels }) => varying ?? voxels))];
}

/** All but the lattices. */
export function* packRegions(scene: Scene, regions: readonly Region[]): Sliced<KernelInputs> {
  const shells = new Map([...new Set(regions.flatMap(({ shell }) => shell ?? []))].map((shell, i) => [shell, i]));
  const faces: number[] = [];
  for (const [shell, i] of shells) {
    for (const { sharp, samples } of shell.faces) {
      faces.push(i, sharp, Math.sqrt(samples.length), ...samples.flat());
      if (due(300 * samples.length)) yield;
    }
  }
  const sampled = sampledBodies(regions);
  const record = ({ body, shell, frame, bounds }: Region): number[] => {
    const { shape, index: { re, im } = { re: 1, im: 0 } } = body;
    const filling = isProfile(shape) ? shape.type : body.varying ? "varying" : body.voxels ? "voxels" : "uniform";
    const widths =
      shape.type === "gaussian" ? [shape.width, 0] : shape.type === "bump" ? [shape.radius, shape.plateau] : [0, 0];
    const numbers = [shell ? (shells.get(shell) as number) : 0, sampled.indexOf(body)];
    return [
      FILLINGS[filling],
      ...numbers,
      1 - re * re + im * im,
      -2 * re * im,
      ...widths,
      ...frame.origin,
      ...frame.axes.flat(),
      ...bounds.flat(),
    ];
  };
  const solids = regions.filter(({ shell }) => shell).map(({ bounds }) => bounds);
  return {
    dimension: scene.dimension,
    accuracy: accuracyOf(scene),
    contact: 30 * accuracyOf(scene) * Math.max(...sizeOf(unionOf(solids.length > 0 ? solids : [regions[0].bounds]))),
    faces: Float64Array.from(faces),
    solids: Float64Array.from([...shells.keys()].flatMap(({ form }) => form)),
    regions: Float64Array.from(regions.flatMap(record)),
    lattices: new Float64Array(),
  };
}
