// What a mesh must follow: some regions inside an artificial boundary.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import type { Vector } from "../geometry/direction.js";
import { type Frame, pointOut } from "../geometry/frame.js";
import type { Placed } from "../geometry/placed.js";

/** An obstacle, a material or a source. Here it only matters which keys it has. */
export interface Region extends Placed {
  boundary?: unknown;
  index?: unknown;
  varying?: unknown;
  density?: unknown;
}

/** An ellipse or a prolate spheroid, whose major axis is its frame's x. */
export interface Oval {
  frame: Frame;
  major: number;
  minor: number;
}

export interface Domain extends Oval {
  /** The major semi-axis of the confocal surface that just holds everything. */
  held: number;
  /** Whether everything is a body of revolution about that x. */
  revolves: boolean;
}

/** Everything is in the domain's frame. */
export interface Layout<Own extends Region = Region> {
  dimension: 2 | 3;
  domain: Domain;
  regions: readonly Own[];
  /** The point sources, about an axis in the plane of the mesh. */
  sources: readonly { path: string; place: Vector }[];
  /** The number of a plane wall through the centre, if there is one: y = 0 in the plane, and x = 0 in space. */
  baffle?: number;
}

export function isMaterial({ index, varying }: Region): boolean {
  return Boolean(index ?? varying);
}

export function describePlace({ dimension, domain }: Layout, point: Vector): string {
  const digits = pointOut(domain.frame, point).map((x) => (Math.abs(x) < 1e-9 * domain.major ? 0 : brief(x, 4)));
  return `[${digits.slice(0, dimension).join(", ")}]`;
}

/** Of the regions that a place lies in, those that count there: an obstacle, or else the last material and the sources. */
export function visibleOf(holders: readonly number[], regions: readonly Region[]): number[] {
  const [obstacle, second] = holders.filter((i) => regions[i].boundary);
  if (second !== undefined)
    throw new InputError(regions[second].path, `overlaps ${regions[obstacle].path}, and both are obstacles; part them`);
  const material = holders.findLast((i) => isMaterial(regions[i]));
  return obstacle === undefined ? holders.filter((i) => i === material || !isMaterial(regions[i])) : [obstacle];
}
