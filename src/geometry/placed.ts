// A shape where a problem has put it.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { inSlices, listed, type Sliced } from "../io/slices.js";
import type { Vector } from "./direction.js";
import { type Face, facesOf } from "./faces.js";
import { eulerFrame, type Frame, pointOut } from "./frame.js";
import { type Loop, loopOf } from "./loops.js";
import type { Mesh } from "./mesh/load.js";
import { type CurveSpec, isSphereMap, type ShapeSpec, type SurfaceSpec } from "./solid-schema.js";
import { solidOf } from "./solids.js";
import { tabulateSolid } from "./surface-table.js";
import { survey } from "./survey.js";

export type Dimension = 2 | 3;

export interface Placed {
  path: string;
  shape: ShapeSpec;
  mesh?: Mesh;
  frame: Frame;
}

export interface Placement {
  center?: readonly number[];
  orientation?: Record<"alpha" | "beta" | "gamma", number>;
}

/** A source this near a surface, relative to the body's size, is on it. */
export const TOUCHING = 1e-9;

/** `source` is the path of a point source. */
export function liesOnSurface(source: string, body: string): InputError {
  return new InputError(`${source}.position`, `lies on the surface of ${body}; move it inside or outside`);
}

/** In two dimensions, z is 0. */
export function inSpace(vector: readonly number[], dimension: Dimension, path: string): Vector {
  if (vector.length === dimension) return [vector[0], vector[1], vector[2] ?? 0];
  throw new InputError(
    path,
    `has ${vector.length} coordinates, but the bodies are in ${dimension} dimensions; give ${dimension}`,
  );
}

export function frameOf({ center, orientation }: Placement, dimension: Dimension, path: string): Frame {
  if (orientation?.beta && dimension === 2)
    throw new InputError(`${path}.orientation.beta`, "would turn a curve out of its plane; use alpha alone");
  return eulerFrame(orientation, center && inSpace(center, dimension, `${path}.center`));
}

/** Of a body in the plane, in its own frame. */
export function loopsOf({ shape, mesh }: Placed): Loop[] {
  return mesh?.loops ?? [loopOf(shape as CurveSpec)];
}

/** Of a body in space, in its own frame. */
export function* shellsOf({ shape, mesh, path }: Placed, accuracy: number): Sliced<Face[][]> {
  return mesh?.shells ?? [yield* facesOf(shape as SurfaceSpec, accuracy, `${path}.shape`)];
}

/** Each corner [radius, z] at these angles about the frame's z. */
export function ringsOf(
  section: readonly (readonly number[])[],
  frame: Frame,
  angles: readonly number[],
): Sliced<Vector[][]> {
  return listed(section.length, 200 * angles.length, (i) =>
    angles.map((phi) => pointOut(frame, [section[i][0] * Math.cos(phi), section[i][0] * Math.sin(phi), section[i][1]])),
  );
}

/** A user's own surface may fold, or face inward. */
export async function checkSurfaces(bodies: readonly Placed[], run: Run): Promise<void> {
  for (const { shape, path } of bodies) {
    const solid = isSphereMap(shape) ? solidOf(shape, `${path}.shape`) : undefined;
    if (solid?.isArbitrary)
      await survey(await inSlices(tabulateSolid(solid, 1e-8, `${path}.shape`), run.signal), true, `${path}.shape`, run);
  }
}
