// Nyström's method, for obstacles in the plane.

import type { Complex } from "../../core/complex.js";
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import type { Vector } from "../../geometry/direction.js";
import { type Frame, relativeTo } from "../../geometry/frame.js";
import { distanceTo, gapBetween, type Ring, ringOf, separation } from "../../geometry/loop-gaps.js";
import { type Loop, placeLoop, polylinesOf } from "../../geometry/loops.js";
import { loopsOf } from "../../geometry/placed.js";
import { inSlices, type Sliced } from "../../io/slices.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import type { MethodSpec } from "../schema.js";
import { layerEquationOf, type Part } from "./equation.js";
import { contactError, type Geometry, locate } from "./locate.js";
import { obstaclesOf, prepareLayers, type Rule } from "./solver.js";

export type NystromSpec = Extract<MethodSpec, { name: "nystrom" }>;

interface Curve extends Part, Ring {
  loop: Loop;
  /** To the nearest other curve. */
  gap: number;
}

/** A product takes a time in the square of this. */
const MOST_NODES = 60_000;
/** Relative to the smaller curve's radius. */
const TOUCHING = 1e-3;

const inSpace = ({ re, im }: Complex): Vector => [re, im, 0];

function* measureGaps(scene: Scene, frame: Frame, curves: Curve[]): Sliced<void> {
  for (const [i, curve] of curves.entries()) {
    const own = curve.loop.sides && (yield* gapBetween(curve, curve, 1e-9 * curve.radius));
    if (own) throw contactError(scene, frame, curve, curve, inSpace(own.near), "touches or crosses");
    for (const other of curves.slice(0, i)) {
      const range = Math.max(curve.radius, other.radius) / 2;
      if (separation(curve.centre, other.centre) > curve.radius + other.radius + range) continue;
      const gap = yield* gapBetween(curve, other, range);
      if (gap && gap.distance < TOUCHING * Math.min(curve.radius, other.radius))
        throw contactError(scene, frame, curve, other, inSpace(gap.near));
      for (const each of [curve, other]) each.gap = Math.min(each.gap, gap?.distance ?? each.gap);
    }
    yield;
  }
}

/** The nodes that a smooth curve, or each side, starts with. `clearance` is from other curves and from sources. */
function nodesFor({ loop }: Curve, k: number, digits: number, clearance: number): number[] {
  return polylinesOf(loop).map((line) => {
    // The length at the pace of its fastest part. Grading doubles that on a side.
    const pace = line.slice(1).reduce((most, z, j) => Math.max(most, separation(z, line[j])), 0) * (line.length - 1);
    const length = loop.sides ? 2 * pace : pace;
    // The weights for the logarithm must resolve the kernel times the density.
    const waves = (2 * k * length) / Math.PI;
    const least = loop.sides ? 8 : 32 + 2 * loop.harmonics.length;
    return Math.max(least + waves + 0.5 * digits * Math.cbrt(waves), (digits * length) / (2 * Math.PI * clearance));
  });
}

function packCurves(curves: readonly Curve[], counts: readonly number[][]): Float64Array {
  const record = (nodes: number, points: readonly Complex[]): number[] => [
    4 * Math.ceil(nodes / 4 - 1e-9),
    points.length,
    ...points.flatMap(({ re, im }) => [re, im]),
  ];
  return Float64Array.from(
    curves.flatMap(({ loop }, c) =>
      loop.sides
        ? [loop.sides.length, ...loop.sides.flatMap((side, i) => record(counts[c][i], side))]
        : [0, ...record(counts[c][0], loop.harmonics)],
    ),
  );
}

export async function prepareNystrom(scene: Scene, method: NystromSpec, run: Run, room: number): Promise<Prepared> {
  if (scene.dimension !== 2)
    throw new InputError("method.name", '"nystrom" takes curves in the plane; use "patches" in space');
  const { bodies, frame } = obstaclesOf(scene, "nystrom");
  const curves = bodies.flatMap((body) =>
    loopsOf(body).map((own): Curve => {
      if (own.sides && own.sides.flat().length - own.sides.length < 3)
        throw new InputError(`${body.path}.shape`, "encloses no area; give three distinct vertices or more");
      const loop = placeLoop(own, relativeTo(frame, body.frame));
      return { path: body.path, boundary: body.boundary, loop, ...ringOf(loop), gap: Number.POSITIVE_INFINITY };
    }),
  );
  const pieces = curves.reduce((sum, { loop }) => sum + (loop.sides?.length ?? 1), 0);
  if (12 * pieces > MOST_NODES)
    throw new InputError(
      "bodies",
      `have ${pieces} sides, over the limit of ${MOST_NODES / 12}; use fewer, curved ones`,
    );
  if (method.nodes !== undefined && method.nodes < 32 * pieces)
    throw new InputError(
      "method.nodes",
      `must be at least 32 for each smooth curve and each side, so ${32 * pieces} here`,
    );
  await inSlices(measureGaps(scene, frame, curves), run.signal);
  const geometry: Geometry = {
    frame,
    parts: curves,
    marks: curves.map(({ points }) => inSpace(points[0])),
    locator: "locateOnCurves",
    inputs: {
      curves: packCurves(
        curves,
        curves.map(({ loop }) => polylinesOf(loop).map(({ length }) => 4 * length)),
      ),
    },
  };
  const located = await locate(scene, geometry, run);
  const clearances = curves.map((curve) =>
    located.sources.reduce((least, [re, im]) => Math.min(least, distanceTo(curve, { re, im }) / 2), curve.gap),
  );
  const hasCorners = curves.some(({ loop }) => loop.sides);

  const ruleAt = (k: number): Rule => {
    const counts = curves.map((curve, c) => nodesFor(curve, k, -Math.log(aimOf(scene)), clearances[c]));
    const total = counts.flat().reduce((a, b) => a + b);
    const packedAt = (nodes: number): Float64Array =>
      packCurves(
        curves,
        counts.map((own) => own.map((count) => (count * nodes) / total)),
      );
    return {
      first: method.nodes ?? Math.ceil(total),
      isFixed: method.nodes !== undefined,
      highest: MOST_NODES,
      // Counts are multiples of 4, and every one of them must grow.
      leastGrowth: hasCorners ? 0.5 : 0.125,
      inputsAt: (nodes, earlier) => ({ curves: packedAt(nodes), earlier: packedAt(earlier) }),
      unknownsAt: (nodes) => nodes,
      bytesAt: (nodes) => 3000 * nodes,
    };
  };
  return prepareLayers(
    scene,
    method,
    geometry,
    located,
    {
      kernel: "harmonicCurves",
      key: "nodes",
      equation: layerEquationOf(method, !hasCorners),
      ruleAt,
      describe: (_, iterated) => ({ name: "nystrom", ...iterated }),
      weakness: "at corners, in narrow gaps and for sources near a curve",
    },
    run,
    room,
  );
}
