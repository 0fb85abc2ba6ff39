// From the kernel's lists to the fields that the user asked for. Each list goes by point, component and rising time.
import type { Vector } from "../geometry/direction.js";
import { type Frame, turnOut } from "../geometry/frame.js";
import { due, inParts, type Sliced } from "../io/slices.js";
import { onSite } from "./domain.js";
import { incidentAt, wavesOf } from "./drives.js";
import type { Plan } from "./plan.js";
import { heightAxis } from "./scene.js";
import { solvesTotal } from "./spectrum.js";

export const FIELDS = ["probes", "map", "farField", "magnetic", "velocity", "stress"] as const;
export type FieldName = (typeof FIELDS)[number];

/** The axes of each component of a stress. */
const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
] as const;

/** For sound the kernel gives the field that it solves for, and NaN inside an obstacle. */
function* completed(
  values: Float64Array,
  points: readonly Vector[],
  times: Float64Array,
  start: number,
  { scene, site }: Plan,
): Sliced<void> {
  const { outside, spec, dimension } = scene;
  const [waves, pace, isTotal] = [wavesOf(scene), outside.speed / site.major, solvesTotal(scene)];
  for (const [i, point] of points.entries()) {
    const isHidden = spec.domain.baffle && point[heightAxis(dimension)] < -1e-12 * site.major;
    const isHeld = Number.isNaN(values[i * times.length]);
    const hasIncident = isHeld || (isTotal && Math.hypot(...onSite(site, point)) < 1 - 1e-12);
    if (isHeld || isHidden) values.fill(0, i * times.length, (i + 1) * times.length);
    for (let j = 0; j < times.length && waves.length > 0 && !isHidden; j++) {
      const sign = Number(spec.outputs.total) - Number(hasIncident && (isHeld || times[j] >= start));
      // A point of a map may fall on the source.
      const incident = sign === 0 ? 0 : incidentAt(waves, point, times[j] / pace);
      if (Number.isFinite(incident)) values[i * times.length + j] += sign * incident;
      if (due(100)) yield;
    }
    if (due(300)) yield;
  }
}

/** Turns vectors, or with a `width` of 6 symmetric tensors, from a frame into the laboratory's. */
export function turnedOut(values: Float64Array, width: number, times: number, frame: Frame): Sliced<void> {
  const { axes } = frame;
  const turned = (own: number[]): readonly number[] =>
    width === 3
      ? turnOut(frame, [own[0], own[1], own[2]])
      : PAIRS.map(([i, j]) =>
          PAIRS.reduce(
            (sum, [a, b], k) => sum + own[k] * (axes[a][i] * axes[b][j] + (a === b ? 0 : axes[b][i] * axes[a][j])),
            0,
          ),
        );
  const own = Array<number>(width).fill(0);
  return inParts(values.length / width, 20 * width * width, (from, to) => {
    for (let at = from; at < to; at++) {
      const first = (at - (at % times)) * width + (at % times);
      for (let k = 0; k < width; k++) own[k] = values[first + k * times];
      const parts = turned(own);
      for (let k = 0; k < width; k++) values[first + k * times] = parts[k];
    }
  });
}

export function widthOf(physics: string, name: FieldName): number {
  return physics === "acoustic" ? 1 : name === "stress" ? 6 : 3;
}

/** In place. `start` is the time when the run began. */
export function* finishFields(lists: Record<FieldName, Float64Array>, start: number, plan: Plan): Sliced<void> {
  const { scene, site, listening } = plan;
  for (const name of FIELDS) {
    const [times, width] = [listening.inputs[name === "map" ? "mapTimes" : "times"], widthOf(scene.spec.physics, name)];
    if (lists[name].length === 0) continue;
    if (width > 1) yield* turnedOut(lists[name], width, times.length, site.frame);
    else if (name === "probes" || name === "map") yield* completed(lists[name], scene[name], times, start, plan);
  }
}
