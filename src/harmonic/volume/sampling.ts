// The values of functions and of images, on lattices in the solver's frame.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { brief, show } from "../../core/schema.js";
import type { Vector } from "../../geometry/direction.js";
import { type Frame, pointOut } from "../../geometry/frame.js";
import { fading } from "../../geometry/smooth-media.js";
import { inParts, inSlices } from "../../io/slices.js";
import { Contrasts, materialFault } from "../../materials/contrast.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import type { Body } from "../bodies.js";
import type { Scene } from "../parse.js";
import { packVectors } from "../request.js";
import { type Bounds, packRegions, type Region, sampledBodies, unionOf } from "./regions.js";

/** Points at whole multiples of `step`. A function is kept for `margin` steps beyond its body, and then fades. */
export interface Spacing {
  step: number;
  margin: number;
  /** The points of the solver's own grid along each axis, beyond which none is wanted. */
  counts?: readonly number[];
}

interface Lattice {
  record: number[];
  contrasts: Contrasts;
}

export interface Sampled {
  inputs: KernelInputs;
  /** The largest |n|. */
  index: number;
  absorbs: boolean;
}

/** Stencils are eight points wide. */
const LEAST_MARGIN = 4;

/** The number of the first point that lies inside one of the regions, or −1. */
export async function firstHeld(
  scene: Scene,
  regions: readonly Region[],
  points: readonly Vector[],
  run: Run,
): Promise<number> {
  const inputs = await inSlices(packRegions(scene, regions), run.signal);
  inputs.points = await inSlices(
    packVectors(points, (point) => point),
    run.signal,
  );
  return (await runKernel<"point">("firstHeld", inputs, run)).point[0];
}

async function sampleFunction(
  scene: Scene,
  frame: Frame,
  regions: readonly Region[],
  spacing: Spacing,
  run: Run,
): Promise<Lattice> {
  const { path, varying } = regions[0].body;
  const { key, at, gain } = varying as NonNullable<Body["varying"]>;
  const { step, counts: grid } = spacing;
  const margin = Math.max(LEAST_MARGIN, spacing.margin);
  const [low, high] = unionOf(regions.map(({ bounds }) => bounds)).map((end) => end.map((x) => x / step));
  const [xs, ys, zs] = [0, 1, 2].map((axis) => {
    if (axis >= scene.dimension) return [{ place: 0, weight: 1 }];
    const half = Math.max(LEAST_MARGIN, (grid?.[axis] ?? Infinity) / 2);
    const first = Math.max(-half, Math.floor(low[axis]) - 2 * margin);
    return Array.from({ length: Math.min(half, Math.ceil(high[axis]) + 2 * margin) + 1 - first }, (_, j) => ({
      place: (first + j) * step,
      weight: fading(Math.max(low[axis] - first - j, first + j - high[axis]) / margin - 1),
    }));
  });

  const position = (point: Vector): number[] => pointOut(frame, point).slice(0, scene.dimension);
  const refuse = (point: Vector, reason: string, cause?: unknown): InputError =>
    new InputError(
      `${path}.${key}`,
      `at [${position(point)
        .map((x) => brief(x, 6))
        .join(", ")}] the function ${reason}`,
      { cause },
    );
  const valueAt = (point: Vector): ReturnType<typeof at> => {
    try {
      return at(position(point));
    } catch (cause) {
      throw refuse(point, `throws ${show(String(cause))}; it is also called somewhat outside its shape`, cause);
    }
  };
  const partsOf = (value: ReturnType<typeof at>): [re: number, im: number] =>
    typeof value === "number"
      ? [value, 0]
      : typeof value?.re === "number"
        ? [value.re, Number(value.im ?? 0)]
        : [Number.NaN, 0];

  const contrasts = new Contrasts(xs.length * ys.length * zs.length);
  const doubtful: Vector[] = [];
  const sample = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const [x, y, z] = [
        xs[Math.floor(i / (ys.length * zs.length))],
        ys[Math.floor(i / zs.length) % ys.length],
        zs[i % zs.length],
      ];
      const point: Vector = [x.place, y.place, z.place];
      const [re, im] = partsOf(valueAt(point));
      const isNear = point.every((own, axis) => own >= low[axis] * step && own <= high[axis] * step);
      if (isNear && materialFault(key, re, im, gain)) doubtful.push(point);
      // Outside its shape any value will do, and 0 continues a square root that has run out.
      const isKnown = Math.abs(re) + Math.abs(im) < 1e50;
      contrasts.set(i, key, isKnown ? re : 0, isKnown ? im : 0, x.weight * y.weight * z.weight);
    }
  };
  await inSlices(inParts(contrasts.parts.length / 2, 500, sample), run.signal);
  const bad = doubtful.length > 0 ? doubtful[await firstHeld(scene, regions, doubtful, run)] : undefined;
  if (bad)
    throw refuse(bad, `gives ${show(valueAt(bad))}, which ${materialFault(key, ...partsOf(valueAt(bad)), gain)}`);
  return {
    record: [xs.length, ys.length, zs.length, xs[0].place, ys[0].place, zs[0].place, step, step, step],
    contrasts,
  };
}

/** Of the regions, which are given in `frame`. An image must lie along its axes. */
export async function sampleRegions(
  scene: Scene,
  frame: Frame,
  regions: readonly Region[],
  spacingFor: (bounds: Bounds) => Spacing,
  run: Run,
): Promise<Sampled> {
  const lattices: Lattice[] = [];
  for (const body of sampledBodies(regions)) {
    const own = regions.filter((region) => region.body === body);
    const bounds = unionOf(own.map((region) => region.bounds));
    const { voxels } = body;
    const first = voxels?.spacing.map((size, axis) => bounds[0][axis] + size / 2) ?? [];
    lattices.push(
      voxels
        ? { record: [...voxels.counts, ...first, ...voxels.spacing], contrasts: voxels.contrasts }
        : await sampleFunction(scene, frame, own, spacingFor(bounds), run),
    );
  }
  const all = [
    ...lattices.map(({ contrasts }) => contrasts),
    ...scene.bodies.flatMap(({ index }) =>
      index ? [{ index: Math.hypot(index.re, index.im), absorbs: index.re * index.im !== 0 }] : [],
    ),
  ];
  return {
    inputs: {
      lattices: Float64Array.from(lattices.flatMap(({ record }) => record)),
      ...Object.fromEntries(lattices.map(({ contrasts }, i) => [`samples${i}`, contrasts.parts])),
    },
    index: Math.max(1, ...all.map(({ index }) => index)),
    absorbs: all.some(({ absorbs }) => absorbs),
  };
}
