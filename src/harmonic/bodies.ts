// A problem's bodies, checked against its physics.
import { type Complex, formatComplex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import type { Vector } from "../geometry/direction.js";
import { type Face, facesOf } from "../geometry/faces.js";
import { compose, eulerFrame, type Frame, LABORATORY } from "../geometry/frame.js";
import { type Loop, loopOf } from "../geometry/loops.js";
import type { Mesh } from "../geometry/mesh/load.js";
import { type CurveSpec, isCurve, type ShapeSpec, type SurfaceSpec } from "../geometry/solid-schema.js";
import type { Sliced } from "../io/slices.js";
import { constantIndex } from "../materials/material.js";
import type { HarmonicSpec } from "./schema.js";

export type Dimension = 2 | 3;

/** Hard is an impedance of 0. */
export type Boundary = { type: "soft" | "conductor" | "impedance"; impedance: Complex };

export interface Body {
  path: string;
  shape: ShapeSpec;
  mesh?: Mesh;
  frame: Frame;
  /** One of these two. */
  boundary?: Boundary;
  index?: Complex;
}

/** In two dimensions, z is 0. */
export function inSpace(vector: readonly number[], dimension: Dimension, path: string): Vector {
  if (vector.length === dimension) return [vector[0], vector[1], vector[2] ?? 0];
  throw new InputError(
    path,
    `has ${vector.length} coordinates, but the bodies are in ${dimension} dimensions; give ${dimension}`,
  );
}

/** The content of each body's file, if it has one. */
export type Meshes = readonly (Mesh | undefined)[];

/** Of a body in the plane, in its own frame. */
export function loopsOf({ shape, mesh }: Body): Loop[] {
  return mesh?.loops ?? [loopOf(shape as CurveSpec)];
}

/** Of a body in space, in its own frame. */
export function* shellsOf({ shape, mesh, path }: Body, accuracy: number): Sliced<Face[][]> {
  return mesh?.shells ?? [yield* facesOf(shape as SurfaceSpec, accuracy, `${path}.shape`)];
}

export function dimensionOf({ bodies, physics }: HarmonicSpec, meshes: Meshes): Dimension {
  const [dimension, ...others] = bodies.map(({ shape }, i) => (isCurve(shape) || meshes[i]?.loops.length ? 2 : 3));
  const odd = others.findIndex((other) => other !== dimension);
  if (odd >= 0)
    throw new InputError(
      `bodies[${odd + 1}].shape`,
      `is not in ${dimension} dimensions, as the first body is; use curves or solids, not both`,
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

export function bodiesOf(spec: HarmonicSpec, dimension: Dimension, meshes: Meshes): Body[] {
  return spec.bodies.map((body, i) => {
    const { shape, center, orientation, boundary, index, permittivity, gain } = body;
    const path = `bodies[${i}]`;
    const given = Object.entries({ boundary, index, permittivity }).flatMap(([key, value]) => (value ? [key] : []));
    if (given.length !== 1)
      throw new InputError(path, `give one of boundary, index or permittivity, got ${given.join(" and ") || "none"}`);
    if (orientation?.beta && dimension === 2)
      throw new InputError(`${path}.orientation.beta`, "would turn a curve out of its plane; use alpha alone");
    const placed = eulerFrame(orientation, center && inSpace(center, dimension, `${path}.center`));
    const mesh = meshes[i];
    const frame = mesh ? compose(placed, { ...LABORATORY, origin: mesh.origin }) : placed;
    if (boundary) return { path, shape, mesh, frame, boundary: boundaryOf(body, spec, `${path}.boundary`) };
    return {
      path,
      shape,
      mesh,
      frame,
      index: constantIndex(index ? { index, gain } : { permittivity: permittivity as Complex, gain }, path),
    };
  });
}
