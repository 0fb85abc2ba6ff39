// The method "polar": a medium in the plane, in angular modes about one centre.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { norm, scaled, type Vector } from "../../geometry/direction.js";
import { displaced, LABORATORY } from "../../geometry/frame.js";
import { inSpace } from "../../geometry/placed.js";
import { isProfile } from "../../geometry/solid-schema.js";
import { inSlices } from "../../io/slices.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import { MOST_MODES, type PolarSpec } from "../schema.js";
import { type Region, regionsOf, shifted, sizeOf, unionOf } from "./regions.js";
import { type Discretisation, prepareVolume, type Rule } from "./solver.js";

/** Whether the bodies are round, about one centre. No circle then crosses a jump, and the modes converge fast. */
export function isRadial({ bodies }: Scene): boolean {
  return bodies.every(
    ({ shape, frame }) =>
      (shape.type === "circle" || isProfile(shape)) && norm(displaced(frame.origin, bodies[0].frame.origin, -1)) === 0,
  );
}

/** The middle of the medium, or the centre of a body that is near it. */
function centreOf(regions: readonly Region[]): Vector {
  const bounds = unionOf(regions.map((region) => region.bounds));
  const middle = scaled(displaced(...bounds), 0.5);
  const near = regions.find(
    ({ frame }) => norm(displaced(frame.origin, middle, -1)) < 0.05 * Math.max(...sizeOf(bounds)),
  );
  return near?.frame.origin ?? middle;
}

/** The length over which a region's own values change. */
function grainOf({ body: { shape, varying }, bounds }: Region): number {
  if (shape.type === "gaussian") return shape.width;
  if (shape.type === "bump") return (shape.radius - shape.plateau) / 6;
  return varying ? Math.max(...sizeOf(bounds)) / 8 : Infinity;
}

export async function preparePolar(scene: Scene, method: PolarSpec, run: Run, room: number): Promise<Prepared> {
  if (scene.dimension !== 2 || scene.bodies.some(({ voxels }) => voxels))
    throw new InputError(
      "method.name",
      '"polar" takes shapes and profiles in the plane; use "fft" in space, and for voxels',
    );
  const placed = await inSlices(regionsOf(scene, LABORATORY, "polar"), run.signal);
  const origin = method.center ? inSpace(method.center, 2, "method.center") : centreOf(placed);
  const regions = shifted(placed, origin);
  const aim = aimOf(scene);
  const digits = -Math.log(aim);
  const radius = regions.reduce(
    (most, { frame, bounds }) => Math.max(most, norm(frame.origin) + Math.max(...sizeOf(bounds)) / 2),
    0,
  );
  const grain = regions.reduce((least, region) => Math.min(least, grainOf(region)), Infinity);
  const isCrossed = regions.some(
    ({ shell, body, frame }) => shell && (body.shape.type !== "circle" || norm(frame.origin) > 0),
  );
  const isRough = scene.bodies.some(({ shape, varying }) => varying ?? shape.type === "bump");
  const corners = regions.reduce((count, { shell }) => count + (shell?.faces.length ?? 0), 0);
  const base = method.order ?? Math.min(20, Math.round(6 + 0.5 * digits));

  const ruleAt = (_: number, inside: number): Rule => {
    // A profile is only sampled, so even the first modes must resolve it.
    const offset = regions.reduce((most, region) => Math.max(most, norm(region.frame.origin) / grainOf(region)), 0);
    const first = Math.ceil(
      Math.max(inside * radius + Math.cbrt(inside * radius * digits ** 2), Math.sqrt(digits) * offset) +
        (isCrossed ? 16 : 4),
    );
    // Chebyshev's interpolant of exp(ikr) has the error `aim` over this length.
    const longest = Math.min((((4 * base) / Math.E) * aim ** (1 / base)) / inside, 2 * grain);
    const nodesAt = (modes: number): number =>
      (base + 4) * (radius / longest + 2 * corners + digits / 2) + (isCrossed ? 4 * modes : 0);
    return {
      first,
      leastGrowth: isCrossed ? 0.4 : 0.25,
      leastOrder: 2,
      isErratic: isCrossed || isRough,
      sureOrder: scene.points.length > 0 || isRough ? 2 : 3,
      unknownsAt: (modes) => (2 * modes + 1) * nodesAt(modes),
      bytesAt: (modes) => 16 * (modes + 1) * nodesAt(modes) * (2 * (base + 9) + 2 * 40),
      levelAt: (modes, rung) => ({
        inputs: {
          modes,
          order: base + 2 * Math.min(rung, 2),
          longest: isRough ? longest * Math.min(1, first / modes) : longest,
          radialAccuracy: Math.max(1e-13, 0.1 * aim),
          corrected: Number(method.correction),
        },
        spacingFor: (bounds) => ({ step: Math.max(...sizeOf(bounds)) / Math.min(2000, 32 + 4 * modes), margin: 12 }),
      }),
    };
  };
  const grid: Discretisation = {
    kernel: "harmonicPolar",
    key: "modes",
    fixed: method.modes,
    most: MOST_MODES,
    ruleAt,
    describe: (modes, solve) => ({
      name: "polar",
      modes,
      center: origin.slice(0, 2),
      ...solve,
    }),
  };
  return prepareVolume(scene, method, { ...LABORATORY, origin }, regions, grid, run, room);
}
