// The incident wave. For a vector field it is a sum of rays, as in native/transient/ray.hpp.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { cross, dot, norm, scaled, type Vector } from "../geometry/direction.js";
import { displaced, LABORATORY } from "../geometry/frame.js";
import { type Dimension, inSpace } from "../geometry/placed.js";
import { transverseOf } from "../geometry/transverse.js";
import type { Surroundings } from "./physics.js";
import type { TransientSpec } from "./schema.js";
import { type Waveform, waveformOf } from "./waveform.js";

type IncidentSpec = NonNullable<TransientSpec["incident"]>;

/** `factor` times the scalar wave's derivatives along each of `slopes`, and of this `order` in time. */
export interface Term {
  factor: Vector;
  slopes: readonly Vector[];
  order: number;
}

export interface Ray {
  speed: number;
  terms: readonly Term[];
}

export interface Wave {
  isPoint: boolean;
  /** Its direction, or its position. */
  place: Vector;
  amplitude: number;
  waveform: Waveform;
  /** Of its front. */
  speed: number;
  rays: readonly Ray[];
  /** Its polarization or its moment. */
  bearing?: Vector;
}

export function unitVectorOf(vector: readonly number[], dimension: Dimension, path: string): Vector {
  const own = inSpace(vector, dimension, path);
  if (!(norm(own) > 0)) throw new InputError(path, "is zero; give a direction");
  return scaled(own, 1 / norm(own));
}

const { axes: AXES } = LABORATORY;
const gradient = (order: number, ...more: Vector[]): Term[] =>
  AXES.map((axis) => ({ factor: axis, slopes: [axis, ...more], order }));
const curl = (p: Vector): Term[] => AXES.map((axis) => ({ factor: cross(axis, p), slopes: [axis], order: 0 }));
/** Away from its source the scalar wave's Laplacian is its second derivative in time over c². */
const curlCurl = (p: Vector, speed: number, order: number): Term[] => [
  ...gradient(order, p),
  { factor: scaled(p, -1 / speed ** 2), slopes: [], order: order + 2 },
];

/** Stokes's solution: 4πρ u = grad div(F W_p/r) − curl curl(F W_s/r), where W is the waveform integrated twice. */
function raysOfForce(force: Vector, { speed, shear, metres, modulus }: Surroundings): Ray[] {
  const own = scaled(force, speed ** 2 / (4 * Math.PI * modulus * metres ** 2));
  return [
    { speed, terms: gradient(-2, own) },
    { speed: speed * shear, terms: curlCurl(scaled(own, -1), speed * shear, -2) },
  ];
}

/** A moment tensor is the force −M·∇δ. */
function raysOfTensor(rows: readonly (readonly number[])[], outside: Surroundings): Ray[] {
  const size = Math.max(...rows.flat().map(Math.abs));
  if (!(size > 0)) throw new InputError("incident.moment", "is zero; give the tensor");
  if (rows.some((row, i) => row.some((own, j) => Math.abs(own - rows[j][i]) > 1e-9 * size)))
    throw new InputError("incident.moment", "is not symmetric; for a torque use the type shear-point");
  const columns = rows.map(([x, y, z]) => raysOfForce(scaled([x, y, z], -1 / outside.metres), outside));
  return columns[0].map(({ speed }, wave) => ({
    speed,
    terms: columns.flatMap((own, k) => own[wave].terms.map((term) => ({ ...term, slopes: [...term.slopes, AXES[k]] }))),
  }));
}

function bearingOf(incident: IncidentSpec, isLight: boolean, direction: Vector): Vector | undefined {
  if (incident.type === "moment-tensor") return undefined;
  const [key, given] =
    incident.type === "plane"
      ? ["polarization", incident.polarization]
      : incident.type === "force"
        ? ["force", incident.force]
        : ["moment", incident.moment];
  const path = `incident.${key}`;
  if (!given && isLight) throw new InputError(path, "missing; give E as [x, y, z], at right angles to the direction");
  const own = given && inSpace(given, 3, path);
  if (own && !(norm(own) > 0)) throw new InputError(path, "is zero; give a vector");
  return own && incident.type === "plane" ? transverseOf([own], direction, path)[0] : own;
}

function raysOf(incident: IncidentSpec, place: Vector, bearing: Vector | undefined, outside: Surroundings): Ray[] {
  const [speed, slow, p] = [outside.speed, outside.speed * outside.shear, bearing ?? place];
  switch (incident.type) {
    case "plane":
      return [{ speed: bearing ? slow : speed, terms: [{ factor: p, slopes: [], order: 0 }] }];
    case "point":
      return [{ speed, terms: bearing ? gradient(0, bearing) : gradient(0) }];
    case "magnetic-dipole":
    case "shear-point":
      return [{ speed: slow, terms: curl(p) }];
    case "electric-dipole":
      return [{ speed, terms: curlCurl(p, speed, 0) }];
    case "force":
      return raysOfForce(p, outside);
    case "moment-tensor":
      return raysOfTensor(incident.moment, outside);
  }
}

export async function waveOf(
  { incident, domain, physics }: TransientSpec,
  dimension: Dimension,
  outside: Surroundings,
  run: Run,
): Promise<Wave | undefined> {
  if (!incident) return undefined;
  const isPoint = incident.type !== "plane";
  if (isPoint && dimension === 2)
    throw new InputError(
      "incident.type",
      "a point source's wave is known only in space; use a volume source in the plane",
    );
  const place = isPoint
    ? inSpace(incident.position, dimension, "incident.position")
    : unitVectorOf(incident.direction, dimension, "incident.direction");
  if (isPoint && domain.baffle && place[2] < 0)
    throw new InputError("incident.position", "lies behind the baffle; move it to z ≥ 0");
  const bearing = bearingOf(incident, physics === "electromagnetic", place);
  const rays = physics === "acoustic" ? [] : raysOf(incident, place, bearing, outside);
  return {
    isPoint,
    place,
    amplitude: incident.amplitude,
    waveform: await waveformOf(incident.waveform, "incident.waveform", run),
    speed: rays[0]?.speed ?? outside.speed,
    rays,
    bearing,
  };
}

/** The length by which it lags its waveform at a point. */
export function pathTo({ isPoint, place }: Wave, point: Vector): number {
  return isPoint ? norm(displaced(point, place, -1)) : dot(place, point);
}
