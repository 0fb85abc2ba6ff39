// The media and the sources, in each cell or at each point of its rule.

import { add, type Complex, divide, multiply, scale } from "../../core/complex.js";
import { InputError } from "../../core/errors.js";
import { brief, show } from "../../core/schema.js";
import { isMaterial } from "../../elements/layout.js";
import type { Cell } from "../../geometry/cells/cell.js";
import { scaled, type Vector, vectorAt } from "../../geometry/direction.js";
import { displaced, pointOut, turnOut } from "../../geometry/frame.js";
import { shareAt } from "../../geometry/smooth-media.js";
import { isProfile } from "../../geometry/solid-schema.js";
import { inParts, type Sliced } from "../../io/slices.js";
import { densityFault, materialFault } from "../../materials/contrast.js";
import type { KernelInputs } from "../../native/addon.js";
import type { Body } from "../bodies.js";
import type { AmplitudeFunction } from "../schema.js";
import type { Drive } from "../waves.js";
import type { Layout } from "./domain.js";

/** As native/addon/fem.cpp gives them. */
export type SamplePoints = Record<"cells" | "walls", Float64Array>;

const [ZERO, ONE] = [0, 1].map((re): Complex => ({ re, im: 0 }));
const NOWHERE: Vector = [0, 0, 0];

/** Whether a value differs between the points of one cell. */
export function needsPoints(regions: readonly Body[], drives: readonly Drive[]): boolean {
  return (
    regions.some(({ shape, varying, density }) => isProfile(shape) || varying || typeof density === "function") ||
    drives.some(({ amplitude }) => typeof amplitude === "function")
  );
}

/** A user's number, or their function's at a point in the domain's frame. */
function givenAt(
  given: Complex | AmplitudeFunction,
  path: string,
  { domain, dimension }: Layout,
  point: Vector,
  normal: Vector,
  faultOf: (value: Complex) => string | undefined,
): Complex {
  if (typeof given !== "function") return given;
  const position = pointOut(domain.frame, point).slice(0, dimension);
  const refuse = (reason: string, cause?: unknown): InputError =>
    new InputError(path, `at [${position.map((x) => brief(x, 6)).join(", ")}] the function ${reason}`, { cause });
  let value: ReturnType<AmplitudeFunction>;
  try {
    value = given([...position], turnOut(domain.frame, normal).slice(0, dimension));
  } catch (cause) {
    throw refuse(`throws ${show(String(cause))}`, cause);
  }
  const own =
    typeof value === "number"
      ? { re: value, im: 0 }
      : { re: typeof value?.re === "number" ? value.re : Number.NaN, im: Number(value?.im ?? 0) };
  const fault = Math.abs(own.re) + Math.abs(own.im) < 1e50 ? faultOf(own) : "is not a finite number";
  if (fault) throw refuse(`gives ${show(value)}, which ${fault}`);
  return own;
}

/** n² and the density of one material. */
export function materialAt(
  { path, index, varying, density = ONE, gain = false }: Body,
  layout: Layout,
  point: Vector,
): [square: Complex, density: Complex] {
  const key = varying?.key ?? "index";
  const own = givenAt(varying?.at ?? index ?? ONE, `${path}.${key}`, layout, point, NOWHERE, ({ re, im }) =>
    materialFault(key, re, im, gain),
  );
  return [
    key === "index" ? multiply(own, own) : own,
    givenAt(density, `${path}.density`, layout, point, NOWHERE, (value) => densityFault(value, gain)),
  ];
}

/** Of all materials: a profile moves from what lies before it towards its own. */
export function mediumAt(
  layout: Layout,
  profiles: readonly number[],
  holders: readonly number[],
  point: Vector,
): [square: Complex, density: Complex] {
  const { regions } = layout;
  const solid = holders.find((i) => isMaterial(regions[i])) ?? -1;
  let medium = solid < 0 ? [ONE, ONE] : materialAt(regions[solid], layout, point);
  for (const i of profiles) {
    const { shape } = regions[i];
    if (i < solid || !isProfile(shape)) continue;
    const [share, own] = [shareAt(shape, regions[i].frame, point), materialAt(regions[i], layout, point)];
    medium = medium.map((value, part) => add(value, scale(add(own[part], scale(value, -1)), share)));
  }
  return [medium[0], medium[1]];
}

export function profilesOf({ regions }: Layout): number[] {
  return regions.flatMap((region, i) => (isProfile(region.shape) && isMaterial(region) ? [i] : []));
}

/** Lists of complex values, for each of `pieces` or for each of their points. */
function* sampled(
  lists: number,
  pieces: number,
  points: Float64Array | undefined,
  width: number,
  valuesAt: (piece: number, point: Vector, normal: Vector) => Complex[],
): Sliced<Float64Array[]> {
  const count = points ? points.length / width : pieces;
  const all = Array.from({ length: lists }, () => new Float64Array(2 * count));
  yield* inParts(count, 1000, (from, to) => {
    for (let i = from; i < to; i++) {
      const [point, normal] = [
        points ? vectorAt(points, width * i) : NOWHERE,
        points && width > 3 ? vectorAt(points, width * i + 3) : NOWHERE,
      ];
      for (const [list, { re, im }] of valuesAt(Math.floor((i * pieces) / count), point, normal).entries())
        all[list].set([re, im], 2 * i);
    }
  });
  return all;
}

/** The equation is ∇·(∇u/ρ) + k²n²u/ρ = −f. Each drive has the number of its wave and of its region. */
export function* coefficientsOf(
  layout: Layout,
  cells: readonly Cell[],
  drives: readonly (Drive & { wave: number; region: number })[],
  points?: SamplePoints,
): Sliced<KernelInputs> {
  const profiles = profilesOf(layout);
  const [stiffness, mass] = yield* sampled(2, cells.length, points?.cells, 3, (cell, point) => {
    const [square, density] = mediumAt(layout, profiles, cells[cell].holders, point);
    return [divide(ONE, density), divide(square, density)];
  });
  const inputs: KernelInputs = { stiffness, mass };
  const walls = drives.length > 0 ? cells.flatMap(({ beyond }) => beyond.filter((own) => own >= 0)) : [];
  for (const { wave, region, amplitude } of drives) {
    const own = layout.regions[region];
    const valueAt = (share: number, point: Vector, normal: Vector): Complex[] => [
      share === 0
        ? ZERO
        : scale(
            givenAt(amplitude, `incident[${wave}].amplitude`, layout, point, normal, () => undefined),
            share,
          ),
    ];
    [inputs[`drive${wave}`]] = yield* own.boundary
      ? sampled(1, walls.length, points?.walls, 6, (face, point, normal) =>
          valueAt(Number(walls[face] === region), point, normal),
        )
      : sampled(1, cells.length, points?.cells, 3, (cell, point) =>
          valueAt(
            isProfile(own.shape) ? shareAt(own.shape, own.frame, point) : Number(cells[cell].holders.includes(region)),
            point,
            NOWHERE,
          ),
        );
  }
  const kinds = drives.flatMap(({ wave, body, isDirected }) => [wave, body.boundary ? 1 + Number(isDirected) : 0]);
  return { ...inputs, drives: Float64Array.from(kinds) };
}

/** The largest |n| of a region, from a first look at its function between `hull` and its middle. */
export function indexOf(region: Body, layout: Layout, hull: readonly Vector[]): number {
  if (!region.varying) return region.index ? Math.hypot(region.index.re, region.index.im) : 1;
  const few = hull.filter((_, i) => i % Math.ceil(hull.length / 60) === 0);
  const middle = few.reduce((sum, point) => displaced(sum, point, 1 / few.length), NOWHERE);
  const squares = few.flatMap((point) =>
    [0, 0.3, 0.6, 0.9].map((share) => {
      try {
        return materialAt(region, layout, displaced(scaled(middle, 1 - share), point, share))[0];
      } catch {
        // The point may lie outside the body. Those inside are checked when they are sampled.
        return ONE;
      }
    }),
  );
  return Math.sqrt(Math.max(1, ...squares.map(({ re, im }) => Math.hypot(re, im))));
}
