// Waves, orientations and outputs, packed for native/addon/particle_inputs.cpp.
import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { radians } from "../core/units.js";
import { sphericalBasis } from "../geometry/direction.js";
import type { KernelInputs } from "../native/addon.js";
import { Layout } from "./layout.js";
import type { OutputsSpec, WaveSpec } from "./outputs-schema.js";
import type { ParticleSpec } from "./schema.js";

export type RequestSpec = Pick<ParticleSpec, "orientation" | "incidence" | "outputs" | "distribution">;

/** All that is needed to read a sample. */
export interface Reading {
  layout: Layout;
  /** Of each wave. The kernel takes unit waves, and fields scale with these. */
  amplitudes: readonly number[];
  /** How much deriving the results from a sample can magnify its relative error. */
  magnification: number;
}

export interface Request extends Reading {
  inputs: KernelInputs;
}

/** Beyond this the result alone would exhaust Node's heap. */
const MOST_NUMBERS = 3e7;

const HALF = Math.SQRT1_2;
const NAMED_POLARIZATIONS = {
  theta: [1, 0, 0, 0],
  phi: [0, 0, 1, 0],
  left: [HALF, 0, 0, HALF],
  right: [HALF, 0, 0, -HALF],
};

function jonesOf(polarization: WaveSpec["polarization"]): { unit: number[]; amplitude: number } {
  if (typeof polarization === "string") return { unit: NAMED_POLARIZATIONS[polarization], amplitude: 1 };
  const parts = polarization.flatMap(({ re, im }: Complex) => [re, im]);
  const amplitude = Math.hypot(...parts);
  return { unit: parts.map((part) => part / amplitude), amplitude };
}

function orientationInputs({ orientation, distribution }: RequestSpec): KernelInputs {
  const spread = distribution.orientation;
  if (spread && orientation) throw new InputError("orientation", "distribution.orientation is given too; remove one");
  let rows: readonly { alpha?: number; beta: number; weight: number }[] = [];
  let [mean, deviation] = [0, 0];
  if (!spread) rows = [{ alpha: 0, beta: 0, ...orientation, weight: 1 }];
  else if (spread.type === "table") rows = spread.axes;
  else if (spread.type === "uniform") deviation = Number.POSITIVE_INFINITY;
  // A narrower Gaussian changes nothing that a double can show.
  else if (spread.deviation < 1e-9) rows = [{ beta: spread.mean, weight: 1 }];
  else [mean, deviation] = [spread.mean, spread.deviation];

  const total = rows.reduce((sum, { weight }) => sum + weight, 0);
  const axes = rows.filter(({ alpha }) => alpha !== undefined);
  const cones = rows.filter(({ alpha }) => alpha === undefined);
  return {
    axes: new Float64Array(axes.flatMap(({ alpha = 0, beta }) => sphericalBasis(beta, alpha).radial)),
    axisWeights: new Float64Array(axes.map(({ weight }) => weight / total)),
    cones: new Float64Array(cones.map(({ beta }) => radians(beta))),
    coneWeights: new Float64Array(cones.map(({ weight }) => weight / total)),
    cantingMean: radians(mean),
    cantingDeviation: radians(deviation),
  };
}

function directionInputs({
  incidence,
  outputs: { amplitude = [], phaseMatrix = [], radar },
}: RequestSpec): KernelInputs {
  // The kernel illuminates the particle once from each distinct direction.
  const known = new Map<string, number>();
  const directions: number[] = [];
  const indexOf = ({ theta, phi }: { theta: number; phi: number }): number => {
    const key = `${theta} ${phi}`;
    if (!known.has(key)) {
      known.set(key, known.size);
      directions.push(...Object.values(sphericalBasis(theta, phi)).flat());
    }
    return known.get(key) as number;
  };
  const pairs = (list: NonNullable<OutputsSpec["amplitude"]>): Float64Array =>
    new Float64Array(list.flatMap(({ incident, scattered }) => [indexOf(incident), indexOf(scattered)]));
  const beam = { theta: 90 - (radar?.elevation ?? 0), phi: 0 };
  const waves = radar
    ? [...incidence, { ...beam, polarization: "phi" } as const, { ...beam, polarization: "theta" } as const]
    : incidence;
  return {
    waves: new Float64Array(waves.flatMap((wave) => [indexOf(wave), ...jonesOf(wave.polarization).unit])),
    amplitude: pairs(amplitude),
    coherence: pairs(phaseMatrix),
    forwardAmplitude: pairs(radar ? [{ incident: beam, scattered: beam }] : []),
    backwardCoherence: pairs(radar ? [{ incident: beam, scattered: { theta: 180 - beam.theta, phi: 180 } }] : []),
    directions: new Float64Array(directions),
  };
}

function mapPoints(map: OutputsSpec["map"]): Float64Array {
  if (!map) return new Float64Array();
  const points = new Float64Array(3 * map.x.length * map.y.length * map.z.length);
  let at = 0;
  for (const x of map.x) for (const y of map.y) for (const z of map.z) points.set([x, y, z], 3 * at++);
  return points;
}

function checkFields({ outputs, incidence, distribution }: RequestSpec, ensemble: boolean): void {
  const wanted = (["surface", "nearField", "map"] as const).find((name) => outputs[name]);
  if (!wanted) return;
  if (incidence.length === 0) throw new InputError(`outputs.${wanted}`, "fields need a wave; add incidence");
  if (ensemble || distribution.orientation)
    throw new InputError(`outputs.${wanted}`, "fields belong to one particle; remove distribution");
}

export function readingOf(outputs: OutputsSpec, amplitudes: readonly number[]): Reading {
  const { phaseMatrix, radar, lidar, scatteringMatrix, efficiency, nearField, map } = outputs;
  const ratios = phaseMatrix || radar || lidar ? 4 : scatteringMatrix || efficiency ? 2 : 1;
  const unequal = (nearField || map) && amplitudes.length > 0 ? Math.max(...amplitudes) / Math.min(...amplitudes) : 1;
  return { layout: new Layout(outputs, amplitudes.length), amplitudes, magnification: Math.max(ratios, unequal) };
}

export function requestOf(spec: RequestSpec, wavelengths: number, ensemble: boolean): Request {
  const { outputs, incidence } = spec;
  checkFields(spec, ensemble);
  const reading = readingOf(
    outputs,
    incidence.map(({ polarization }) => jonesOf(polarization).amplitude),
  );
  const numbers = reading.layout.length * wavelengths;
  if (numbers > MOST_NUMBERS) {
    const path = reading.layout.length > 2 + 2 * incidence.length ? "outputs" : "incidence";
    throw new InputError(path, `the result would hold ${numbers} numbers, beyond ${MOST_NUMBERS}; split the problem`);
  }
  const inputs = {
    ...orientationInputs(spec),
    ...directionInputs(spec),
    scatteringMatrix: Number(!!outputs.scatteringMatrix),
    angles: new Float64Array(outputs.scatteringMatrix?.angles ?? []),
    expansion: Number(!!outputs.scatteringMatrix?.expansion),
    backscatter: Number(outputs.lidar),
    surface: Number(outputs.surface),
    nearField: new Float64Array(outputs.nearField?.flat() ?? []),
    map: mapPoints(outputs.map),
  };
  return { ...reading, inputs };
}
