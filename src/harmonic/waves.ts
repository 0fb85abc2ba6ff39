// Incident waves and directions, in the laboratory's frame.

import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { anglesOf, norm, scaled, sphericalBasis, type Vector } from "../geometry/direction.js";
import { type Dimension, frameOf, inSpace } from "../geometry/placed.js";
import { transverseOf } from "../geometry/transverse.js";
import type { Sliced } from "../io/slices.js";
import type { Body } from "./bodies.js";
import type { AmplitudeFunction, DirectionsSpec, HarmonicSpec } from "./schema.js";

/** In the order of native/waves/incident.hpp. */
export const WAVE_TYPES = ["plane", "point", "magnetic-dipole", "electric-dipole"] as const;

export interface Wave {
  type: (typeof WAVE_TYPES)[number] | "vibration" | "volume";
  /** The direction of a plane wave, or the position of a source. */
  place: Vector;
  /** The real and imaginary parts of the polarisation or the moment. Sound has 1 in the first component. */
  strength: readonly [Vector, Vector];
  /** Of a vibration or a volume, which radiates with no incident field. */
  drive?: Drive;
}

export interface Drive {
  amplitude: Complex | AmplitudeFunction;
  /** The obstacle that vibrates, or the region that holds the source. */
  body: Body;
  /** Whether the amplitude is along `place`. */
  isDirected: boolean;
}

/** Each direction's angles, in degrees. In two dimensions θ is 90°. */
export interface Directions {
  theta: number[];
  phi: number[];
}

const MOST_DIRECTIONS = 1_000_000;
const ZERO: Vector = [0, 0, 0];
const UNIT_SOUND = [[1, 0, 0], ZERO] as const;

function unitOf(vector: readonly number[], dimension: Dimension, path: string): Vector {
  const direction = inSpace(vector, dimension, path);
  if (norm(direction) > 0) return scaled(direction, 1 / norm(direction));
  throw new InputError(path, "is zero, and so no direction");
}

function polarAngle<Angle>(theta: Angle | undefined, inPlane: Angle, dimension: Dimension, path: string): Angle {
  if ((theta === undefined) === (dimension === 2)) return theta ?? inPlane;
  throw new InputError(
    `${path}.theta`,
    dimension === 2 ? "two dimensions have only phi; remove it" : "missing; give the angle from z, in degrees",
  );
}

/** Ranges make a grid, with φ fastest. */
export function* directionsOf(
  spec: DirectionsSpec,
  dimension: Dimension,
  path: string,
): Sliced<Directions & { vectors: Vector[] }> {
  const found: Directions & { vectors: Vector[] } = { theta: [], phi: [], vectors: [] };
  const thetas = "phi" in spec ? polarAngle(spec.theta, [90], dimension, path) : [];
  const count = "phi" in spec ? thetas.length * spec.phi.length : spec.length;
  if (count > MOST_DIRECTIONS)
    throw new InputError(path, `has ${count} directions, over the limit of ${MOST_DIRECTIONS}; split it`);
  for (let i = 0; i < count; i++) {
    const given = "phi" in spec ? undefined : unitOf(spec[i], dimension, `${path}[${i}]`);
    const { theta, phi } =
      "phi" in spec
        ? { theta: thetas[Math.floor(i / spec.phi.length)], phi: spec.phi[i % spec.phi.length] }
        : anglesOf(given as Vector);
    found.theta.push(theta);
    found.phi.push(phi);
    found.vectors.push(given ?? sphericalBasis(theta, phi).radial);
    if (i % 512 === 0) yield;
  }
  return found;
}

function partsOf([x, y, z]: readonly Complex[], path: string): Wave["strength"] {
  const parts = [
    [x.re, y.re, z.re],
    [x.im, y.im, z.im],
  ] as const;
  if (parts.some((part) => norm(part) > 0)) return parts;
  throw new InputError(path, "is zero, and so no wave");
}

function planeWave(
  wave: Extract<HarmonicSpec["incident"][number], { type: "plane" }>,
  isLight: boolean,
  dimension: Dimension,
  path: string,
): Wave {
  const { direction, polarization } = wave;
  const given = "phi" in direction ? undefined : unitOf(direction, dimension, `${path}.direction`);
  const { theta, phi } =
    "phi" in direction
      ? { ...direction, theta: polarAngle(direction.theta, 90, dimension, `${path}.direction`) }
      : anglesOf(given as Vector);
  const basis = sphericalBasis(theta, phi);
  const place = given ?? basis.radial;
  if (isLight !== (polarization !== undefined)) {
    throw new InputError(
      `${path}.polarization`,
      isLight
        ? "missing; give E as [x, y, z], or theta or phi"
        : "sound has none; remove it, or add physics: electromagnetic",
    );
  }
  if (!polarization || typeof polarization === "string")
    return { type: "plane", place, strength: polarization ? [basis[polarization], ZERO] : UNIT_SOUND };
  const [re, im] = transverseOf(partsOf(polarization, `${path}.polarization`), place, `${path}.polarization`);
  return { type: "plane", place, strength: [re, im] };
}

function driven(
  wave: Extract<HarmonicSpec["incident"][number], { amplitude: unknown }>,
  bodies: readonly Body[],
  dimension: Dimension,
  path: string,
): Wave {
  const { type, amplitude } = wave;
  const silent = { type, place: ZERO, strength: [ZERO, ZERO] } as const;
  if (wave.type === "volume") {
    if (wave.shape.type === "mesh" || wave.shape.type === "voxels")
      throw new InputError(
        `${path}.shape.type`,
        "a source takes no file; use another shape, or a group of domain.mesh",
      );
    const body = { path, shape: wave.shape, frame: frameOf(wave, dimension, path) };
    return { ...silent, drive: { amplitude, body, isDirected: false } };
  }
  const body = bodies[wave.body];
  if (!body?.boundary)
    throw new InputError(
      `${path}.body`,
      `bodies[${wave.body}] is no obstacle; give the number of a body that has a boundary`,
    );
  if (!wave.direction) return { ...silent, drive: { amplitude, body, isDirected: false } };
  if (body.boundary.type === "soft")
    throw new InputError(
      `${path}.direction`,
      "on a soft body the amplitude is the field itself; remove it, or make the body hard",
    );
  return {
    ...silent,
    place: unitOf(wave.direction, dimension, `${path}.direction`),
    drive: { amplitude, body, isDirected: true },
  };
}

export function wavesOf({ incident, physics }: HarmonicSpec, bodies: readonly Body[], dimension: Dimension): Wave[] {
  const isLight = physics === "electromagnetic";
  return incident.map((wave, i) => {
    const path = `incident[${i}]`;
    if (wave.type === "plane") return planeWave(wave, isLight, dimension, path);
    if (!("moment" in wave) === isLight) {
      throw new InputError(
        `${path}.type`,
        `"${wave.type}" does not suit the physics, which is ${physics}; use ${isLight ? "a dipole" : "point"} or plane`,
      );
    }
    if ("amplitude" in wave) return driven(wave, bodies, dimension, path);
    const place = inSpace(wave.position, dimension, `${path}.position`);
    return {
      type: wave.type,
      place,
      strength: wave.type === "point" ? UNIT_SOUND : partsOf(wave.moment, `${path}.moment`),
    };
  });
}

/** What a radar or a sonar sends from a direction: one wave, or one along θ̂ and one along φ̂. */
export function wavesFrom(theta: number, phi: number, isLight: boolean): Wave[] {
  const basis = sphericalBasis(theta, phi);
  const strengths = isLight ? [basis.theta, basis.phi].map((e) => [e, ZERO] as const) : [UNIT_SOUND];
  return strengths.map((strength) => ({ type: "plane", place: scaled(basis.radial, -1), strength }));
}
