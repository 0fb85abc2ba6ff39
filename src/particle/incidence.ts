// Incident waves as the particle sees them.
import { dot, sphericalBasis } from "../geometry/direction.js";
import type { Particle } from "./parse.js";

/** For each wave: its angle to the particle's axis, and the share of its intensity polarised in their common plane. */
export function incidenceOnAxis({
  orientation,
  incidence,
}: Particle): Record<"cosines" | "sines" | "thetaShares", Float64Array> {
  const axis = sphericalBasis(orientation.beta, orientation.alpha).radial;
  const [cosines, sines, thetaShares] = [0, 1, 2].map(() => new Float64Array(incidence.length));
  incidence.forEach(({ theta, phi, polarization }, j) => {
    const basis = sphericalBasis(theta, phi);
    cosines[j] = dot(axis, basis.radial);
    sines[j] = Math.hypot(dot(axis, basis.theta), dot(axis, basis.phi));
    // Along the axis every polarisation gives the same.
    thetaShares[j] = sines[j] === 0 ? 1 : (dot(axis, basis[polarization]) / sines[j]) ** 2;
  });
  return { cosines, sines, thetaShares };
}
