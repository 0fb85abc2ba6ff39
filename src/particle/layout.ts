// The linear outputs of one particle, as one flat list of numbers. Ensembles add such lists before anything is derived.
import { due, inParts, type Sliced } from "../io/slices.js";
import type { OutputsSpec } from "./outputs-schema.js";

/** All but the first are those of native/tmatrix/request.hpp, in its order. C is the mean scattering cross section. */
export const OUTPUTS = [
  "area", // the reference of the efficiencies
  "averageExtinction",
  "averageScattering",
  "fixedExtinction", // for each wave, and then for a radar's H and V
  "fixedScattering",
  "amplitude", // for each pair of directions: Re and Im of S11, S12, S21, S22
  "coherence", // for each pair: the 16 numbers of ⟨S_i S_j*⟩, as phase-matrix.ts reads them
  "forwardAmplitude", // the same two for a radar
  "backwardCoherence",
  "scatteringMatrix", // for each angle: C times F11, F22, F33, F44, F12, F34
  "asymmetry", // C g, and C
  "backscatter", // C times F11 and F22 at 180°
  "meanE2", // for each wave
  "meanE4",
  "nearField", // for each wave and point: Re and Im of Ex, Ey, Ez
  "map",
  "expansion", // for each degree: C times α1, α2, α3, α4, β1, β2. Only its length depends on the particle
] as const;

export type Output = (typeof OUTPUTS)[number];

export const INDEX = Object.fromEntries(OUTPUTS.map((name, i) => [name, i])) as Record<Output, number>;

export interface Sample {
  values: Float64Array;
  /** For each output, the absolute error of any of its values. */
  errors: number[];
  /** The imaginary counterpart of the mean extinction, in which narrow resonances show from afar. */
  dispersion: number;
}

function largestOf(values: Float64Array, from: number, to: number): number {
  let largest = 0;
  for (let i = from; i < to; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

function addScaled(sum: Float64Array, weight: number, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) sum[i] += weight * values[i];
}

export class Layout {
  /** Where each output starts. The last runs to the end of a sample. */
  readonly starts = [0];

  constructor(
    readonly outputs: OutputsSpec,
    readonly waves: number,
  ) {
    const {
      efficiency,
      radar,
      amplitude = [],
      phaseMatrix = [],
      scatteringMatrix,
      lidar,
      surface,
      nearField = [],
      map,
    } = outputs;
    const fixed = waves + (radar ? 2 : 0);
    const mapPoints = map ? map.x.length * map.y.length * map.z.length : 0;
    const lengths: Record<Exclude<Output, "expansion">, number> = {
      area: efficiency ? 1 : 0,
      averageExtinction: 1,
      averageScattering: 1,
      fixedExtinction: fixed,
      fixedScattering: fixed,
      amplitude: 8 * amplitude.length,
      coherence: 16 * phaseMatrix.length,
      forwardAmplitude: radar ? 8 : 0,
      backwardCoherence: radar ? 16 : 0,
      scatteringMatrix: 6 * (scatteringMatrix?.angles.length ?? 0),
      asymmetry: scatteringMatrix ? 2 : 0,
      backscatter: lidar ? 2 : 0,
      meanE2: surface ? fixed : 0,
      meanE4: surface ? fixed : 0,
      nearField: 6 * fixed * nearField.length,
      map: 6 * fixed * mapPoints,
    };
    for (const name of OUTPUTS) if (name !== "expansion") this.starts.push(this.starts[INDEX[name]] + lengths[name]);
  }

  /** Without the expansion. */
  get length(): number {
    return this.starts[INDEX.expansion];
  }

  of(values: Float64Array, output: Output): Float64Array {
    return values.subarray(this.starts[INDEX[output]], this.starts[INDEX[output] + 1]);
  }

  /** The largest magnitude in each output. */
  sizes(values: Float64Array): number[] {
    return this.starts.map((start, output) => largestOf(values, start, this.starts[output + 1] ?? values.length));
  }

  /** The same, for a sample that may be long. */
  *measure(values: Float64Array): Sliced<number[]> {
    if (values.length < 10_000) {
      if (due(300 + 3 * values.length)) yield;
      return this.sizes(values);
    }
    const sizes = this.starts.map(() => 0);
    for (const [output, name] of OUTPUTS.entries()) {
      const own = this.of(values, name);
      yield* inParts(own.length, 3, (from, to) => {
        sizes[output] = Math.max(sizes[output], largestOf(own, from, to));
      });
    }
    return sizes;
  }
}

/** The worst ratio; infinite if any is not a number. */
export function relativeError(errors: readonly number[], sizes: readonly number[]): number {
  let worst = 0;
  for (let i = 0; i < errors.length; i++)
    if (errors[i] !== 0 || Number.isNaN(sizes[i])) worst = Math.max(worst, errors[i] / sizes[i]);
  return Number.isNaN(worst) ? Number.POSITIVE_INFINITY : worst;
}

/** The sum of samples with weights. Their errors add in magnitude. */
export function* combine(samples: readonly Sample[], weights: readonly number[]): Sliced<Sample> {
  const values = new Float64Array(samples.reduce((longest, sample) => Math.max(longest, sample.values.length), 0));
  const errors = OUTPUTS.map(() => 0);
  let dispersion = 0;
  for (let j = 0; j < samples.length; j++) {
    const [sample, weight] = [samples[j], weights[j]];
    dispersion += weight * sample.dispersion;
    addScaled(values, weight, sample.values);
    for (let i = 0; i < errors.length; i++) errors[i] += Math.abs(weight) * sample.errors[i];
    if (due(50 + 2 * values.length)) yield;
  }
  return { values, errors, dispersion };
}
