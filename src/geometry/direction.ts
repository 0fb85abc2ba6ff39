// Directions on the sphere. Angles are in degrees.
import { radians } from "../core/units.js";

export type Vector = readonly [number, number, number];

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Exact at multiples of 90°, so that a wave along an axis is exactly along it. */
export function sineCosine(degrees: number): [sine: number, cosine: number] {
  const quarters = Math.round(degrees / 90);
  const rest = radians(degrees - 90 * quarters);
  const cycle = [Math.sin(rest), Math.cos(rest), -Math.sin(rest), -Math.cos(rest)];
  const turn = ((quarters % 4) + 4) % 4;
  return [cycle[turn], cycle[(turn + 1) % 4]];
}

/** The unit vectors r̂, θ̂ and φ̂ at polar angle θ and azimuth φ. */
export function sphericalBasis(theta: number, phi: number): Record<"radial" | "theta" | "phi", Vector> {
  const [sinTheta, cosTheta] = sineCosine(theta);
  const [sinPhi, cosPhi] = sineCosine(phi);
  return {
    radial: [sinTheta * cosPhi, sinTheta * sinPhi, cosTheta],
    theta: [cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta],
    phi: [-sinPhi, cosPhi, 0],
  };
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.hypot(a[0], a[1], a[2]);
}

export function scaled([x, y, z]: Vector, factor: number): Vector {
  return [x * factor, y * factor, z * factor];
}

export function vectorAt(values: ArrayLike<number>, at: number): Vector {
  return [values[at], values[at + 1], values[at + 2]];
}

/** The polar angle and the azimuth. */
export function anglesOf([x, y, z]: Vector): { theta: number; phi: number } {
  return { theta: (Math.atan2(Math.hypot(x, y), z) * 180) / Math.PI, phi: (Math.atan2(y + 0, x + 0) * 180) / Math.PI };
}
