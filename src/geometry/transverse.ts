import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { dot, norm, type Vector } from "./direction.js";
import { displaced } from "./frame.js";

/** Vectors typed to six digits are transverse only so far. The rest is removed. */
const NEARLY_TRANSVERSE = 1e-5;

/** The real and imaginary `parts` of a polarization, without the little that rounding has left along a unit direction. */
export function transverseOf(parts: readonly Vector[], direction: Vector, path: string): Vector[] {
  const along = Math.hypot(...parts.map((part) => dot(part, direction))) / Math.hypot(...parts.map(norm));
  if (along > NEARLY_TRANSVERSE)
    throw new InputError(
      path,
      `is not transverse: ${brief(along)} of it lies along the direction; give one at right angles to it`,
    );
  return parts.map((part) => displaced(part, direction, -dot(part, direction)));
}
