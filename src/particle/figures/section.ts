// Where a plane across one of the laboratory's axes cuts a body of revolution.
//
// Let the plane be n·p = d, and the body's axis a, with c = n·a and s = √(1 − c²). Then w = (a − c n)/s and v = n × w
// span the plane. The ring of radius ρ at height h meets it at p = d n + t w ± q v, where
//     t = (h − d c)/s,    m = (d − h c)/s,    q = √(ρ² − m²),    if ρ ≥ |m|.
import type { Curve } from "../../core/figure.js";
import type { Outline } from "../result.js";

type Pair = [number, number];
type Meridian = Outline["meridians"][number];

/** Pieces in a stretch as long as the body's radius. */
const FINENESS = 100;
/** Below this s, the plane is taken to be across the axis. */
const LEAST_SINE = 1e-7;

function between([rho0, h0]: Pair, [rho1, h1]: Pair, share: number): Pair {
  return [rho0 + share * (rho1 - rho0), h0 + share * (h1 - h0)];
}

function circlesAt(meridian: Meridian, height: number): Curve[] {
  const radii = meridian.slice(1).flatMap((end, i) => {
    const share = (height - meridian[i][1]) / (end[1] - meridian[i][1]);
    return share >= 0 && share <= 1 ? [between(meridian[i], end, share)[0]] : [];
  });
  const angles = Array.from({ length: 2 * FINENESS + 1 }, (_, i) => (Math.PI * i) / FINENESS);
  return [...new Set(radii)].map((radius) => angles.map((at): Pair => [radius * Math.cos(at), radius * Math.sin(at)]));
}

/** Unbroken runs of (t, q), with q ≥ 0. */
function halfSection(meridian: Meridian, d: number, c: number, s: number): Pair[][] {
  const size = Math.max(...meridian.map((point) => Math.hypot(...point)));
  const place = ([rho, h]: Pair): Pair => [(h - d * c) / s, Math.sqrt(Math.max(0, rho ** 2 - ((d - h * c) / s) ** 2))];
  const runs: Pair[][] = [];
  let joined = false;
  for (let i = 1; i < meridian.length; i++) {
    const [start, end] = [meridian[i - 1], meridian[i]];
    // ρ s ± (d − h c) ≥ 0 are both linear along a piece of the meridian.
    let [from, to] = [0, 1];
    for (const sign of [1, -1]) {
      const [first, last] = [start, end].map(([rho, h]) => rho * s + sign * (d - h * c));
      if (first < 0 && last < 0) to = -1;
      else if (first < 0) from = Math.max(from, first / (first - last));
      else if (last < 0) to = Math.min(to, first / (first - last));
    }
    if (from < to) {
      const at = (share: number): Pair => place(between(start, end, from + share * (to - from)));
      const [[t0, q0], [t1, q1]] = [at(0), at(1)];
      const steps = Math.ceil((FINENESS * Math.hypot(t1 - t0, q1 - q0)) / size) + (to - from < 1 ? 8 : 0);
      if (!joined || from > 0) runs.push([at(0)]);
      // q is a square root at an end that was cut, so steps are finer there.
      for (let k = 1; k <= steps; k++) runs[runs.length - 1].push(at((1 - Math.cos((Math.PI * k) / steps)) / 2));
    }
    joined = from < to && to === 1;
  }
  return runs;
}

/** On the plane where coordinate number `normal` is `offset`, in the other two coordinates in their order. */
export function sectionOf({ axis, meridians }: Outline, normal: number, offset: number): Curve[] {
  const c = axis[normal];
  const inPlane = axis.filter((_, i) => i !== normal);
  const s = Math.hypot(...inPlane);
  if (s < LEAST_SINE) return meridians.flatMap((meridian) => circlesAt(meridian, offset * c));
  const [wx, wy] = inPlane.map((component) => component / s);
  return meridians
    .flatMap((meridian) => halfSection(meridian, offset, c, s))
    .flatMap((run) =>
      [1, -1].map((side) => run.map(([t, q]): Pair => [t * wx - side * q * wy, t * wy + side * q * wx])),
    );
}

/** Where the line along coordinate number `along`, through `point`, meets a surface. */
export function crossingsOf(outline: Outline, along: number, point: readonly number[]): number[] {
  const [normal, across] = [(along + 1) % 3, (along + 2) % 3];
  // Just beside the line, since curves end on the body's axis and its planes of symmetry.
  const level = point[across] + 1e-6 * Math.hypot(...outline.meridians[0][0]);
  return sectionOf(outline, normal, point[normal]).flatMap((curve) => {
    const points = curve.map(([first, second]): Pair => (along < across ? [first, second] : [second, first]));
    return points.slice(1).flatMap((end, i) => {
      const share = (level - points[i][1]) / (end[1] - points[i][1]);
      return share >= 0 && share < 1 ? [between(points[i], end, share)[0]] : [];
    });
  });
}
