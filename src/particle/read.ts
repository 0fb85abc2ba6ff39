// From a sample's flat numbers to the outputs of a result.
import type { Complex } from "../core/complex.js";
import { INDEX, type Layout } from "./layout.js";
import { phaseMatrix } from "./phase-matrix.js";
import type { Reading } from "./request.js";
import type { CrossSections, FixedResult, LidarVariables, ScatteringMatrix, SpectrumPoint } from "./result.js";

export type Outputs = Omit<SpectrumPoint, "wavelength" | "frequency" | "index" | "error" | "converged" | "radar">;

/** A particle that matches its medium has no ratios: they are given as 0. */
function ratio(a: number, b: number): number {
  return b === 0 ? 0 : a / b + 0;
}

function crossSections(extinction: number, scattering: number): CrossSections {
  return { extinction, scattering, absorption: extinction - scattering };
}

function pieces(values: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: values.length / width }, (_, i) => values.subarray(i * width, (i + 1) * width));
}

function complexAt(values: Float64Array, i: number, factor = 1): Complex {
  return { re: values[2 * i] * factor + 0, im: values[2 * i + 1] * factor + 0 };
}

/** JSON.stringify would otherwise write an object with a key for each index. */
function listInJson(values: Float64Array): Float64Array {
  return Object.defineProperty(values, "toJSON", { value: () => Array.from(values) });
}

/** Splits rows of six into columns. */
function columns<Name extends string>(
  values: Float64Array,
  names: readonly Name[],
  divisor: number,
): Record<Name, number[]> {
  const column = (offset: number): number[] =>
    Array.from({ length: values.length / 6 }, (_, i) => ratio(values[6 * i + offset], divisor));
  return Object.fromEntries(names.map((name, offset) => [name, column(offset)])) as Record<Name, number[]>;
}

function addFields({ layout, amplitudes }: Reading, values: Float64Array, fixed: FixedResult[]): void {
  const { surface, nearField, map } = layout.outputs;
  fixed.forEach((wave, j) => {
    const ofWave = (output: "nearField" | "map", points: number): Float64Array =>
      layout.of(values, output).subarray(6 * points * j, 6 * points * (j + 1));
    if (surface) wave.surface = { meanE2: layout.of(values, "meanE2")[j], meanE4: layout.of(values, "meanE4")[j] };
    if (nearField) {
      wave.nearField = pieces(ofWave("nearField", nearField.length), 6).map((e) => [
        complexAt(e, 0, amplitudes[j]),
        complexAt(e, 1, amplitudes[j]),
        complexAt(e, 2, amplitudes[j]),
      ]);
    }
    if (map)
      wave.map = {
        ...map,
        field: listInJson(
          ofWave("map", map.x.length * map.y.length * map.z.length).map((value) => value * amplitudes[j]),
        ),
      };
  });
}

function scatteringMatrixOf(
  layout: Layout,
  values: Float64Array,
  { extinction, scattering }: CrossSections,
): ScatteringMatrix {
  const { angles = [], expansion } = layout.outputs.scatteringMatrix ?? {};
  const [weighted, total] = layout.of(values, "asymmetry");
  return {
    angles: [...angles],
    ...columns(layout.of(values, "scatteringMatrix"), ["f11", "f22", "f33", "f44", "f12", "f34"], total),
    asymmetry: ratio(weighted, total),
    albedo: ratio(scattering, extinction),
    ...(expansion && {
      expansion: columns(
        layout.of(values, "expansion"),
        ["alpha1", "alpha2", "alpha3", "alpha4", "beta1", "beta2"],
        total,
      ),
    }),
  };
}

function lidarOf([f11, f22]: Float64Array, extinction: number): LidarVariables {
  const backscatter = f11 / (4 * Math.PI);
  return {
    backscatter,
    ratio: ratio(extinction, backscatter),
    depolarization: Math.max(0, ratio(f11 - f22, f11 + f22)),
  };
}

export function readOutputs(reading: Reading, values: Float64Array): Outputs {
  const { layout } = reading;
  const { starts, outputs } = layout;
  const average = crossSections(values[starts[INDEX.averageExtinction]], values[starts[INDEX.averageScattering]]);
  const fixed: FixedResult[] = [];
  for (let j = 0; j < layout.waves; j++) {
    fixed.push(crossSections(values[starts[INDEX.fixedExtinction] + j], values[starts[INDEX.fixedScattering] + j]));
  }
  const read: Outputs = { average, fixed };
  if (outputs.efficiency) {
    const area = values[starts[INDEX.area]];
    const over = ({ extinction, scattering }: CrossSections): CrossSections =>
      crossSections(extinction / area, scattering / area);
    read.efficiency = {
      reference: outputs.efficiency,
      area,
      average: over(average),
      fixed: fixed.map(over),
      albedo: ratio(average.scattering, average.extinction),
    };
  }
  if (outputs.scatteringMatrix) read.scatteringMatrix = scatteringMatrixOf(layout, values, average);
  if (outputs.lidar) read.lidar = lidarOf(layout.of(values, "backscatter"), average.extinction);
  if (outputs.amplitude) {
    read.amplitude = pieces(layout.of(values, "amplitude"), 8).map((s) =>
      [0, 2].map((row) => [complexAt(s, row), complexAt(s, row + 1)]),
    );
  }
  if (outputs.phaseMatrix) read.phaseMatrix = pieces(layout.of(values, "coherence"), 16).map(phaseMatrix);
  if (outputs.surface || outputs.nearField || outputs.map) addFields(reading, values, fixed);
  return read;
}
