// What a tmat.h5 file says of a particle beside its matrices, in version 1 of the format.
import { type Complex, multiply } from "../../core/complex.js";
import { packageVersion } from "../../core/package.js";
import { radians } from "../../core/units.js";
import { type Dataset, dataset, type Group } from "../../io/hdf5/tree.js";
import type { MaterialSpec } from "../../materials/material.js";
import type { Particle } from "../parse.js";
import type { ParticleMethod } from "../result.js";
import type { ParticleSpec } from "../schema.js";
import { modeCount, modesGroup } from "./modes.js";

const CHUNK_BYTES = 2 ** 20;

export interface Labels {
  name?: string;
  description?: string;
}

/** A scalar if it is the same at every wavelength. */
function complexDataset(values: readonly Complex[]): Dataset {
  const constant = values.every(({ re, im }) => re === values[0].re && im === values[0].im);
  const kept = constant ? values.slice(0, 1) : values;
  return {
    type: "complex",
    shape: constant ? [] : [kept.length],
    values: new Float64Array(kept.flatMap(({ re, im }) => [re, im])),
  };
}

function materialGroup(spec: MaterialSpec | undefined, indices: readonly Complex[]): Group {
  return {
    attributes: { name: spec === undefined ? "vacuum" : typeof spec === "string" ? spec : "custom" },
    children: {
      relative_permittivity: complexDataset(indices.map((index) => multiply(index, index))),
      relative_permeability: complexDataset([{ re: 1, im: 0 }]),
    },
  };
}

function geometryGroup(
  shape: string,
  lengths: Record<string, number | number[]>,
  { unit, orientation }: ParticleSpec,
): Group {
  const sizes = Object.entries(lengths).map(([name, value]) => [name, dataset("real", value, unit)]);
  const turned = orientation?.beta && dataset("real", [orientation.alpha, orientation.beta, 0].map(radians), "rad");
  return { attributes: { shape, unit }, children: { ...Object.fromEntries(sizes), euler_angles: turned || undefined } };
}

/** A coated sphere is a scatterer for each layer, from the inside out. */
function scatterers(spec: ParticleSpec, { family, indices, coatings }: Particle): Group["children"] {
  const { lengths, scale } = family.at();
  const scaled = lengths.map((length) => length * scale);
  const [a, c] = scaled;
  const geometry = family.round
    ? geometryGroup("sphere", { radius: a }, spec)
    : family.form === "spheroid"
      ? geometryGroup("spheroid", { radiusxy: a, radiusz: c }, spec)
      : family.form === "cylinder"
        ? geometryGroup("cylinder", { radius: a, height: 2 * c }, spec)
        : geometryGroup("r(theta) = sum of cosine_series[j] cos(j theta)", { cosine_series: scaled }, spec);
  const core = { children: { geometry, material: materialGroup(spec.material, indices) } };
  if (coatings.length === 0) return { scatterer: core };
  let radius = a;
  const shells = coatings.map(({ thickness, indices }, i): [string, Group] => {
    radius += thickness;
    const children = {
      geometry: geometryGroup("sphere", { radius }, spec),
      material: materialGroup(spec.coatings[i].material, indices),
    };
    return [`scatterer_${i + 1}`, { attributes: { description: `the shell around scatterer_${i}` }, children }];
  });
  return { scatterer_0: core, ...Object.fromEntries(shells) };
}

function keywordsOf({ orientation }: ParticleSpec, particle: Particle): string {
  const { family, coatings } = particle;
  const indices = [particle, ...coatings].flatMap((layer) => layer.indices);
  const upright = family.round || !orientation?.beta;
  const mirrored = family.form !== "profile" || family.at().lengths.every((term, j) => j % 2 === 0 || term === 0);
  const holds = {
    czinfinity: upright,
    mirrorxyz: upright && mirrored,
    passive: indices.every(({ im }) => im >= 0),
    lossless: indices.every(({ re, im }) => re * im === 0),
    reciprocal: true,
  };
  return Object.entries(holds)
    .flatMap(([keyword, held]) => (held ? [keyword] : []))
    .join(", ");
}

/** The file with /tmatrix still to be filled, and without /computation. */
export function particleGroup(spec: ParticleSpec, particle: Particle, order: number, labels: Labels): Group {
  const size = modeCount(order);
  const { name = spec.shape.type, description = `The T-matrix of a ${spec.shape.type}` } = labels;
  const chunks = [1, Math.min(size, Math.ceil(CHUNK_BYTES / (16 * size))), size];
  return {
    attributes: { name, description, keywords: keywordsOf(spec, particle), storage_format_version: "v1" },
    children: {
      tmatrix: { type: "complex", shape: [particle.wavelengths.length, size, size], chunks },
      vacuum_wavelength: dataset("real", particle.wavelengths, spec.unit),
      modes: modesGroup(order),
      embedding: materialGroup(
        spec.medium,
        particle.mediumIndices.map((re) => ({ re, im: 0 })),
      ),
      ...scatterers(spec, particle),
    },
  };
}

/** `errors` are NaN under `tolerance: none`. */
export function computationGroup(problem: unknown, method: ParticleMethod, errors: Record<string, number[]>): Group {
  const parameters = Object.entries(method).map(([name, value]): [string, Dataset] => [
    name,
    typeof value === "string" ? { type: "text", shape: [], values: [value] } : dataset("integer", value),
  ]);
  const estimates = Object.entries(errors).map(([name, values]) => [name, dataset("real", values)]);
  const words = method.name === "mie" ? "Mie theory" : "EBCM, extended boundary condition method";
  return {
    attributes: {
      name: "scatterwave",
      method: words,
      software: `scatterwave=${packageVersion()}`,
      keywords: "semi-analytical",
    },
    children: {
      method_parameters: { children: Object.fromEntries([...parameters, ...estimates]) },
      files: { children: { "problem.json": { type: "text", shape: [], values: [JSON.stringify(problem)] } } },
    },
  };
}
