// The first degree, and the size of the cells, for a tolerance.
import type { Sizing } from "../geometry/cells/cell.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import type { Layout, Region } from "./layout.js";

/** What the choice needs of each region: its largest |n|, and points on its surface in the domain's frame. */
export interface Survey {
  index: number;
  hull: readonly Vector[];
}

/** The error that is wanted, and whether also in the field at points. */
export interface Goal {
  aim: number;
  hasPoints: boolean;
}

export const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

export function firstDegree(aim: number, isSolid: boolean): number {
  const digits = Math.round(-Math.log10(aim));
  return isSolid ? Math.max(3, Math.min(6, digits + 1)) : Math.max(4, Math.min(8, digits + 2));
}

/** The kh of a cell whose error is well below the tolerance: in the phase that a wave gains across it, and in its field. */
export function spanFor(degree: number, { aim: wanted, hasPoints }: Goal, isSolid: boolean): number {
  // Hexahedra are dear, so they get no margin.
  const aim = wanted * (isSolid ? 30 : 1);
  const phase =
    ((2 * degree + 1) * (factorial(2 * degree) / factorial(degree)) ** 2 * (aim / 30)) ** (1 / (2 * degree + 1));
  const field = 4 * ((factorial(degree + 1) * aim) / 6) ** (1 / (degree + 1));
  return Math.min(degree, phase, hasPoints ? 1.2 * field : Infinity);
}

/** The length over which a region's own values change. */
function grainOf({ shape, varying, density }: Region, { hull }: Survey): number {
  if (shape.type === "gaussian") return shape.width;
  if (shape.type === "bump") return (shape.radius - shape.plateau) / 4;
  const isSampled = (varying ?? typeof density === "function") && hull.length > 0;
  return isSampled
    ? hull.reduce((most, point) => Math.max(most, norm(displaced(point, hull[0], -1))), 0) / 2
    : Infinity;
}

export function sizingFor(
  { regions, sources, domain }: Layout,
  surveys: readonly Survey[],
  k: number,
  span: number,
): Sizing {
  const inWaves = (index: number): number => Math.min(span / (k * index), (domain.major * span) / 4);
  const sizes = regions.map((region, i) =>
    Math.min(inWaves(Math.max(1, surveys[i].index)), (grainOf(region, surveys[i]) * span) / 4),
  );
  const profiles = regions.flatMap(({ shape, frame: { origin } }, i) =>
    isProfile(shape) ? [{ size: sizes[i], origin, core: shape.type === "bump" ? shape.radius : 2 * shape.width }] : [],
  );
  return {
    within: (holders, point) =>
      profiles.reduce(
        (least, { size, origin, core }) =>
          Math.min(least, size + (point ? 0.4 * Math.max(0, norm(displaced(point, origin, -1)) - core) : 0)),
        holders.reduce((least, i) => Math.min(least, sizes[i]), inWaves(1)),
      ),
    // The scattered field is singular at a source's mirror image.
    onSurface: (point) =>
      sources.reduce((least, { place }) => Math.min(least, (norm(displaced(point, place, -1)) * span) / 4), Infinity),
  };
}
