// From a sample's flat numbers to the outputs of a result.

import type { Complex } from "../core/complex.js";
import { listInJson } from "../core/result.js";
import { inParts, listed, type Sliced } from "../io/slices.js";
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

/** Lists that may be long are handed out empty. Each of these fills one. */
export type Fillings = Sliced<unknown>[];

function later<Item>(fillings: Fillings, count: number, nanoseconds: number, make: (i: number) => Item): Item[] {
  const list: Item[] = [];
  fillings.push(listed(count, nanoseconds, make, list));
  return list;
}

function complexAt(values: Float64Array, i: number, factor = 1): Complex {
  return { re: values[2 * i] * factor + 0, im: values[2 * i + 1] * factor + 0 };
}

/** Splits rows of six into columns. */
function columns<Name extends string>(
  values: Float64Array,
  names: readonly Name[],
  divisor: number,
  fillings: Fillings,
): Record<Name, number[]> {
  const column = (offset: number): number[] =>
    later(fillings, values.length / 6, 30, (i) => ratio(values[6 * i + offset], divisor));
  return Object.fromEntries(names.map((name, offset) => [name, column(offset)])) as Record<Name, number[]>;
}

function* addFields({ layout, amplitudes }: Reading, values: Float64Array, fixed: FixedResult[]): Sliced<void> {
  const { surface, nearField, map } = layout.outputs;
  for (const [j, wave] of fixed.entries()) {
    const amplitude = amplitudes[j];
    const ofWave = (output: "nearField" | "map", points: number): Float64Array =>
      layout.of(values, output).subarray(6 * points * j, 6 * points * (j + 1));
    if (surface) wave.surface = { meanE2: layout.of(values, "meanE2")[j], meanE4: layout.of(values, "meanE4")[j] };
    if (nearField) {
      const e = ofWave("nearField", nearField.length);
      wave.nearField = yield* listed(nearField.length, 500, (p): [Complex, Complex, Complex] => [
        complexAt(e, 3 * p, amplitude),
        complexAt(e, 3 * p + 1, amplitude),
        complexAt(e, 3 * p + 2, amplitude),
      ]);
    }
    if (map) {
      const e = ofWave("map", map.x.length * map.y.length * map.z.length);
      const field = new Float64Array(e.length);
      yield* inParts(e.length, 10, (from, to) => {
        for (let i = from; i < to; i++) field[i] = e[i] * amplitude;
      });
      wave.map = { ...map, field: listInJson(field) };
    }
  }
}

function scatteringMatrixOf(
  layout: Layout,
  values: Float64Array,
  { extinction, scattering }: CrossSections,
  fillings: Fillings,
): ScatteringMatrix {
  const { angles = [], expansion } = layout.outputs.scatteringMatrix ?? {};
  const [weighted, total] = layout.of(values, "asymmetry");
  return {
    angles: angles.slice(),
    ...columns(layout.of(values, "scatteringMatrix"), ["f11", "f22", "f33", "f44", "f12", "f34"], total, fillings),
    asymmetry: ratio(weighted, total),
    albedo: ratio(scattering, extinction),
    ...(expansion && {
      expansion: columns(
        layout.of(values, "expansion"),
        ["alpha1", "alpha2", "alpha3", "alpha4", "beta1", "beta2"],
        total,
        fillings,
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

/** They are complete once the `fillings` that this adds have run. */
export function readOutputs(reading: Reading, values: Float64Array, fillings: Fillings): Outputs {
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
  if (outputs.scatteringMatrix) read.scatteringMatrix = scatteringMatrixOf(layout, values, average, fillings);
  if (outputs.lidar) read.lidar = lidarOf(layout.of(values, "backscatter"), average.extinction);
  if (outputs.amplitude) {
    const s = layout.of(values, "amplitude");
    read.amplitude = later(fillings, s.length / 8, 700, (p) => [
      [complexAt(s, 4 * p), complexAt(s, 4 * p + 1)],
      [complexAt(s, 4 * p + 2), complexAt(s, 4 * p + 3)],
    ]);
  }
  if (outputs.phaseMatrix) {
    const products = layout.of(values, "coherence");
    read.phaseMatrix = later(fillings, products.length / 16, 3000, (p) =>
      phaseMatrix(products.subarray(16 * p, 16 * p + 16)),
    );
  }
  if (outputs.surface || outputs.nearField || outputs.map) fillings.push(addFields(reading, values, fixed));
  return read;
}
