// The numbers of harmonics and of azimuthal orders for a tolerance.

import { isMaterial } from "../../elements/layout.js";
import type { Goal, Survey } from "../../elements/sizing.js";
import { semiAxesOf } from "../../geometry/cells/shell.js";
import type { Vector } from "../../geometry/direction.js";
import { isSphereMap } from "../../geometry/solid-schema.js";
import { aimOf, type Scene } from "../parse.js";
import { depthOf, focalOf, type Layout, majorAt } from "./domain.js";

export function goalOf(scene: Scene): Goal {
  return { aim: aimOf(scene), hasPoints: scene.points.length > 0 };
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
