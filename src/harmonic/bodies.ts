// A problem's bodies, checked against its physics.

import { type Complex, formatComplex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { isRecord } from "../core/spelling.js";
import { compose, LABORATORY } from "../geometry/frame.js";
import { type Dimension, frameOf, type Placed } from "../geometry/placed.js";
import { isCurve, isProfile } from "../geometry/solid-schema.js";
import { densityFault } from "../materials/contrast.js";
import { constantIndex } from "../materials/material.js";
import type { Voxels } from "../materials/voxels.js";
import type { HarmonicSpec, MaterialFunction } from "./schema.js";

/** Hard is an impedance of 0. */
export type Boundary = { type: "soft" | "conductor" | "impedance"; impedance: Complex };

export interface Body extends Placed {
  /** One of these four. */
  boundary?: Boundary;
  index?: Complex;
  varying?: { key: "index" | "permittivity"; at: MaterialFunction; gain: boolean };
  voxels?: Voxels;
  /** Of a material, over that of its surroundings. */
  density?: Complex | MaterialFunction;
  gain?: boolean;
}

/** The content of each body's file, if it has one. */
export type Contents = readonly Pick<Body, "mesh" | "voxels">[];

/** Profiles suit either dimension, so the first vector tells; or failing that, whether anything leaves the plane. */
function impliedDimension({ bodies, incident, outputs }: HarmonicSpec): Dimension {
  const waves = incident
    .slice(0, 1)
    .map((wave) => ("position" in wave ? wave.position : "shape" in wave ? wave.center : wave.direction));
  const lists = [outputs.nearField, outputs.farField, outputs.monostatic].map((own) =>
    Array.isArray(own) ? own[0] : own,
  );
  const hints: unknown[] = [...bodies.map(({ center }) => center), ...waves, ...lists];
  const vector = hints.find((hint) => Array.isArray(hint));
  if (vector) return vector.length as Dimension;
  return hints.some((hint) => isRecord(hint) && hint.theta !== undefined) || outputs.map?.z.some(Boolean) ? 3 : 2;
}

/** `meshed` is that of the domain's mesh. */
export function dimensionOf(spec: HarmonicSpec, contents: Contents, meshed?: Dimension): Dimension {
  const { bodies, incident, physics } = spec;
  const shapes = [
    ...bodies.map(({ shape }, i) => ({ shape, path: `bodies[${i}]`, ...contents[i] })),
    ...incident.flatMap((wave, i) => (wave.type === "volume" ? [{ shape: wave.shape, path: `incident[${i}]` }] : [])),
  ];
  if (shapes.length === 0) throw new InputError("bodies", "give at least one body");
  const owns = shapes.map(({ shape, mesh, voxels }: Pick<Body, "shape" | "mesh" | "voxels">) =>
    isProfile(shape) || shape.type === "group"
      ? meshed
      : (voxels?.dimension ?? (isCurve(shape) || mesh?.loops.length ? 2 : 3)),
  );
  const dimension = meshed ?? owns.find(Boolean) ?? impliedDimension(spec);
  const odd = owns.findIndex((own) => own && own !== dimension);
  if (odd >= 0)
    throw new InputError(
      `${shapes[odd].path}.shape`,
      `is not in ${dimension} dimensions, as the ${meshed ? "domain's mesh" : "first body"} is; use curves or solids, not both`,
    );
  if (dimension === 2 && physics === "electromagnetic") {
    throw new InputError(
      "physics",
      "in two dimensions the polarisations separate; use acoustic, with a soft boundary for E along the axis and a hard one for H",
    );
  }
  return dimension;
}

function boundaryOf(
  { boundary, gain }: HarmonicSpec["bodies"][number],
  { physics }: HarmonicSpec,
  path: string,
): Boundary {
  if ((boundary === "conductor") !== (physics === "electromagnetic")) {
    const cure =
      boundary === "conductor" ? "add physics: electromagnetic, or use soft, hard or { impedance }" : "use conductor";
    throw new InputError(path, `does not suit the physics, which is ${physics}; ${cure}`);
  }
  if (typeof boundary !== "object")
    return {
      type: boundary === "soft" || boundary === "conductor" ? boundary : "impedance",
      impedance: { re: 0, im: 0 },
    };
  if (boundary.impedance.re >= 0 || gain) return { type: "impedance", ...boundary };
  throw new InputError(
    `${path}.impedance`,
    `${formatComplex(boundary.impedance)} has a negative real part, which amplifies (here ∂u/∂n + iμu = 0, with n out of the body and the time factor exp(-iωt)); flip its sign, or add gain: true`,
  );
}

export function bodiesOf(spec: HarmonicSpec, dimension: Dimension, contents: Contents): Body[] {
  return spec.bodies.map((body, i) => {
    const { shape, boundary, permittivity, density, gain } = body;
    const index = body.index ?? (density && !permittivity && !boundary ? { re: 1, im: 0 } : undefined);
    const path = `bodies[${i}]`;
    const given = Object.entries({ boundary, index, permittivity }).flatMap(([key, value]) => (value ? [key] : []));
    const { mesh, voxels } = contents[i];
    if (voxels && given.length > 0)
      throw new InputError(`${path}.${given[0]}`, "the voxels hold the material; remove it");
    if (isProfile(shape) && (boundary || [index, permittivity, density].some((own) => typeof own === "function")))
      throw new InputError(
        `${path}.${given[0]}`,
        `a ${shape.type} is a smooth medium; give its index or permittivity at the centre, as a number`,
      );
    if (given.length !== 1 && !voxels)
      throw new InputError(path, `give one of boundary, index or permittivity, got ${given.join(" and ") || "none"}`);
    if (boundary && density)
      throw new InputError(`${path}.density`, "an obstacle has none; remove it, or the boundary");
    const fault = typeof density === "object" && densityFault(density, gain);
    if (fault) throw new InputError(`${path}.density`, `${formatComplex(density)} ${fault}`);
    const placed = frameOf(body, dimension, path);
    const frame = mesh ? compose(placed, { ...LABORATORY, origin: mesh.origin }) : placed;
    if (boundary) return { path, shape, mesh, frame, boundary: boundaryOf(body, spec, `${path}.boundary`) };
    const [key, value] = index ? (["index", index] as const) : (["permittivity", permittivity] as const);
    if (!value) return { path, shape, frame, voxels };
    if (typeof value === "function")
      return { path, shape, mesh, frame, density, gain, varying: { key, at: value, gain } };
    return {
      path,
      shape,
      mesh,
      frame,
      density,
      gain,
      index: constantIndex(index ? { index: value, gain } : { permittivity: value, gain }, path),
    };
  });
}
