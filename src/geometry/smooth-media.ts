// Shapes with no surface, which fade from their centre.
import { norm, type Vector } from "./direction.js";
import { displaced, type Frame } from "./frame.js";
import type { ProfileSpec } from "./solid-schema.js";

/** From 1 at 0 to 0 at 1, with every derivative zero at both. */
export function fading(x: number): number {
  return x <= 0 ? 1 : x >= 1 ? 0 : Math.exp((2 * Math.exp(-1 / x)) / (x - 1));
}

/** Beyond it a Gaussian is negligible, even as a phase across itself. */
export const TAIL = 1e-3;

export function reachOf(shape: ProfileSpec, aim: number): number {
  return shape.type === "bump" ? shape.radius : shape.width * Math.sqrt(-Math.log(TAIL * aim));
}

/** It is 1 at the centre. */
export function shareAt(shape: ProfileSpec, { origin }: Frame, point: Vector): number {
  const r = norm(displaced(point, origin, -1));
  return shape.type === "gaussian"
    ? Math.exp(-((r / shape.width) ** 2))
    : fading((r - shape.plateau) / (shape.radius - shape.plateau));
}
