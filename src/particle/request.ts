// Waves, orientations and outputs, packed for native/addon/particle_inputs.cpp.
import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { showBytes } from "../core/memory.js";
import { radians } from "../core/units.js";
import { sphericalBasis } from "../geometry/direction.js";
import { due, type Sliced } from "../io/slices.js";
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

const NONE = new Float64Array();

function listOrNone(list?: readonly number[]): Float64Array {
  return list ? new Float64Array(list) : NONE;
}

/** `width` numbers for each item. */
function* packed<Item>(
  items: readonly Item[],
  width: number,
  numbersOf: (item: Item) => readonly number[],
): Sliced<Float64Array> {
  if (items.length === 0) return NONE;
  const numbers = new Float64Array(width * items.length);
  for (let i = 0; i < items.length; i++) {
    numbers.set(numbersOf(items[i]), width * i);
    if (due(1000)) yield;
  }
  return numbers;
}

function* orientationInputs({ orientation, distribution }: RequestSpec): Sliced<KernelInputs> {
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
    axes: yield* packed(axes, 3, ({ alpha = 0, beta }) => sphericalBasis(beta, alpha).radial),
    axisWeights: yield* packed(axes, 1, ({ weight }) => [weight / total]),
    cones: yield* packed(cones, 1, ({ beta }) => [radians(beta)]),
    coneWeights: yield* packed(cones, 1, ({ weight }) => [weight / total]),
    cantingMean: radians(mean),
    cantingDeviation: radians(deviation),
  };
}

function* directionInputs({
  incidence,
  outputs: { amplitude = [], phaseMatrix = [], radar },
}: RequestSpec): Sliced<KernelInputs> {
  type Direction = { theta: number; phi: number };
  // The kernel illuminates the particle once from each distinct direction. Many small maps, as a large one holds up
  // the event loop whenever it grows.
  const known: Map<string, number>[] = [];
  const directions: Direction[] = [];
  const indexOf = (direction: Direction): number => {
    const key = `${direction.theta} ${direction.phi}`;
    const shelf =
      (1e6 * (direction.theta + Math.SQRT2 * direction.phi)) & (amplitude.length + phaseMatrix.length > 1000 ? 255 : 0);
    known[shelf] ??= new Map();
    if (!known[shelf].has(key)) known[shelf].set(key, directions.push(direction) - 1);
    return known[shelf].get(key) as number;
  };
  const pairs = (list: NonNullable<OutputsSpec["amplitude"]>): Sliced<Float64Array> =>
    packed(list, 2, ({ incident, scattered }) => [indexOf(incident), indexOf(scattered)]);
  const beam = { theta: 90 - (radar?.elevation ?? 0), phi: 0 };
  const waves = radar
    ? [...incidence, { ...beam, polarization: "phi" } as const, { ...beam, polarization: "theta" } as const]
    : incidence;
  return {
    waves: yield* packed<WaveSpec>(waves, 5, (wave) => [indexOf(wave), ...jonesOf(wave.polarization).unit]),
    amplitude: yield* pairs(amplitude),
    coherence: yield* pairs(phaseMatrix),
    forwardAmplitude: radar ? yield* pairs([{ incident: beam, scattered: beam }]) : NONE,
    backwardCoherence: radar
      ? yield* pairs([{ incident: beam, scattered: { theta: 180 - beam.theta, phi: 180 } }])
      : NONE,
    directions: yield* packed(directions, 9, (direction) => {
      const { radial, theta, phi } = sphericalBasis(direction.theta, direction.phi);
      return [...radial, ...theta, ...phi];
    }),
  };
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

export function* requestOf(spec: RequestSpec, wavelengths: number, ensemble: boolean): Sliced<Request> {
  const { outputs, incidence } = spec;
  checkFields(spec, ensemble);
  const reading = readingOf(
    outputs,
    incidence.map(({ polarization }) => jonesOf(polarization).amplitude),
  );
  const numbers = reading.layout.length * wavelengths;
  if (numbers > MOST_NUMBERS) {
    const path = reading.layout.length > 2 + 2 * incidence.length ? "outputs" : "incidence";
    throw new InputError(
      path,
      `the result would hold ${numbers} numbers, beyond ${MOST_NUMBERS}, and need over ${showBytes(8 * numbers)} of memory; split the problem`,
    );
  }
  const inputs = {
    ...(yield* orientationInputs(spec)),
    ...(yield* directionInputs(spec)),
    scatteringMatrix: Number(!!outputs.scatteringMatrix),
    angles: listOrNone(outputs.scatteringMatrix?.angles),
    expansion: Number(!!outputs.scatteringMatrix?.expansion),
    backscatter: Number(outputs.lidar),
    surface: Number(outputs.surface),
    nearField: outputs.nearField ? yield* packed(outputs.nearField, 3, (point) => point) : NONE,
    mapX: listOrNone(outputs.map?.x),
    mapY: listOrNone(outputs.map?.y),
    mapZ: listOrNone(outputs.map?.z),
  };
  return { ...reading, inputs };
}
