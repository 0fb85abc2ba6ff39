// The first degree, the size of the cells, and the numbers of harmonics and of azimuthal orders for a tolerance.
import type { Sizing } from "../../geometry/cells/cell.js";
import { semiAxesOf } from "../../geometry/cells/shell.js";
import { norm, type Vector } from "../../geometry/direction.js";
import { displaced } from "../../geometry/frame.js";
import { isProfile, isSphereMap } from "../../geometry/solid-schema.js";
import type { Body } from "../bodies.js";
import { aimOf, type Scene } from "../parse.js";
import { depthOf, focalOf, majorAt } from "./domain.js";
import { isMaterial, type Layout } from "./meshing.js";

/** What the choice needs of each region: its largest |n|, and points on its surface in the domain's frame. */
export interface Survey {
  index: number;
  hull: readonly Vector[];
}

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

export function firstDegree(scene: Scene, isSolid: boolean): number {
  const digits = Math.round(-Math.log10(aimOf(scene)));
  return isSolid ? Math.max(3, Math.min(6, digits + 1)) : Math.max(4, Math.min(8, digits + 2));
}

/** The kh of a cell whose error is well below the tolerance: in the phase that a wave gains across it, and in its field. */
export function spanFor(degree: number, scene: Scene, isSolid: boolean): number {
  // Hexahedra are dear, so they get no margin.
  const aim = aimOf(scene) * (isSolid ? 30 : 1);
  const phase =
    ((2 * degree + 1) * (factorial(2 * degree) / factorial(degree)) ** 2 * (aim / 30)) ** (1 / (2 * degree + 1));
  const field = 4 * ((factorial(degree + 1) * aim) / 6) ** (1 / (degree + 1));
  return Math.min(degree, phase, scene.points.length > 0 ? 1.2 * field : Infinity);
}

/** The length over which a region's own values change. */
function grainOf({ shape, varying, density }: Body, { hull }: Survey): number {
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

/** Beyond this order, Bessel's functions of `size` have fallen by exp(−digits). */
function beyondTurning(size: number, digits: number): number {
  return size + Math.cbrt(size * digits ** 2);
}

/** The distance in μ from the boundary to the nearest singularity of the scattered field, roughly. */
export function singularDepth({ domain, regions, sources }: Layout, isSeparable: boolean, isSolid: boolean): number {
  const [gap, focal] = [-depthOf(domain, domain.held), focalOf(domain)];
  // Plane waves on a soft or hard body that is confocal make none. Other confocal bodies have them at the foci.
  const isBare = regions.every(({ boundary }) => boundary?.impedance.re === 0 && boundary.impedance.im === 0);
  const isSmooth = regions.every(({ shape }) => semiAxesOf(shape) ?? (isSolid && isSphereMap(shape)));
  const own = !isSeparable
    ? gap + (isSmooth ? 0.15 : 0)
    : isBare && sources.length === 0
      ? Infinity
      : -depthOf(domain, focal);
  // A source has its mirror image.
  return sources.reduce(
    (least, { place }) => Math.min(least, gap + Math.abs(depthOf(domain, majorAt(place, focal)) + gap)),
    Math.min(3, own),
  );
}

/** Past the waves' own, harmonics die out as exp(−n depth), and an error of the map must come back over it too. */
export function harmonicsFor(
  { domain }: Layout,
  index: number,
  k: number,
  digits: number,
  hasPoints: boolean,
  depth: number,
): number {
  const waves = Math.max(beyondTurning(k * domain.held * Math.min(index, 3), digits), k * domain.major);
  return 2 + Math.ceil(Math.hypot(waves, ((hasPoints ? 1 : 0.55) * digits) / depth));
}

/** About the axis: those in which the waves, whose places are in the domain's frame, still reach the bodies. */
export function ordersFor(
  { regions }: Layout,
  surveys: readonly Survey[],
  waves: readonly { type: string; place: Vector }[],
  k: number,
  digits: number,
): number {
  const rings = surveys
    .flatMap(({ hull }, i) => (regions[i].boundary || isMaterial(regions[i]) ? hull : []))
    .map(([x, y, z]) => [x, Math.hypot(y, z)]);
  const width = rings.reduce((most, [, rho]) => Math.max(most, rho), 0);
  const index = surveys.reduce((most, own) => Math.max(most, own.index), 1);
  const orderOf = ({ type, place: [x, y, z] }: (typeof waves)[number]): number => {
    const rho = Math.hypot(y, z);
    if (rho < 1e-14 * (type === "point" ? width : 1)) return 0;
    // A weak order may still strike a resonance of a dense body.
    if (type !== "point")
      return type === "plane"
        ? Math.max(beyondTurning(k * width * rho, digits), index > 1 ? k * width * Math.min(index, 2 * rho) : 0) + 2
        : 1;
    // Orders of a source die out as exp(−mα) on a ring, where cosh α − 1 is its squared distance over 2ρρ′.
    const excess = rings.reduce(
      (least, [at, own]) => Math.min(least, ((x - at) ** 2 + (rho - own) ** 2) / (2 * rho * own) || 0),
      Infinity,
    );
    return (
      Math.hypot(beyondTurning(k * Math.min(width, rho), digits), digits / Math.max(0.03, Math.acosh(1 + excess))) + 2
    );
  };
  return Math.ceil(waves.reduce((most, wave) => Math.max(most, orderOf(wave)), 0));
}
