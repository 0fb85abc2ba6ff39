import type { Complex } from "../core/complex.js";
import { parseWith } from "../core/schema.js";
import { mediumIndices, refractiveIndices } from "../materials/material.js";
import { type ParticleSpec, particleSchema } from "./schema.js";

/** A checked problem, with its materials evaluated at each wavelength. */
export interface Particle extends Readonly<Omit<ParticleSpec, "material" | "medium" | "wavelength">> {
  readonly wavelengths: readonly number[];
  readonly indices: readonly Complex[];
  readonly mediumIndices: readonly number[];
  readonly warnings: readonly string[];
}

export async function parseParticle(problem: unknown): Promise<Particle> {
  const { material, medium, wavelength: wavelengths, ...spec } = parseWith(particleSchema, problem);
  const indices = await refractiveIndices(material, wavelengths, spec.unit, "material");
  const outside = medium
    ? await mediumIndices(medium, wavelengths, spec.unit)
    : { indices: wavelengths.map(() => 1), warnings: [] };
  return { ...spec, wavelengths, indices, mediumIndices: outside.indices, warnings: outside.warnings };
}
