// A particle problem as the user writes it.
import { z } from "zod";
import { energy, frequency, frequencyUnitSchema, length, lengthUnitSchema, wavelength } from "../core/quantities.js";
import { rangeOf } from "../core/range.js";
import { toleranceSchema } from "../core/result.js";
import { fields, listOf, oneOf, variants, wholeNumber } from "../core/schema.js";
import { parseAsTyped, respell } from "../core/spelling.js";
import { parseInSlices } from "../io/long-lists.js";
import { materialSchema } from "../materials/material.js";
import { distributionSchema } from "./ensemble/schema.js";
import { incidenceSchema, orientationSchema, outputsSchema } from "./outputs-schema.js";
import { shapeSchema } from "./shape-schema.js";
import { withOwnSpectralKey } from "./spectral-axis.js";

export const INTEGRANDS = ["stable", "textbook"] as const;
export const PRECISIONS = ["double", "double-double", "triple-double"] as const;

const methodSchema = z.lazy(() =>
  variants("name", [
    fields({
      name: z.literal("ebcm"),
      integrands: oneOf(INTEGRANDS).optional(),
      precision: oneOf(["auto", ...PRECISIONS]).optional(),
      order: wholeNumber(1, 320).optional(),
      besselOrder: wholeNumber(2, 4000).optional(),
      nodes: wholeNumber(2, 4000).optional(),
      azimuthalOrder: wholeNumber(0, 320).optional(),
    }),
    fields({
      name: z.literal("mie"),
      precision: oneOf(["auto", "double", "double-double"]).optional(),
      order: wholeNumber(1, 100_000).optional(),
    }),
  ]),
);

export const particleSchema = fields({
  kind: z.literal("particle", { error: 'give "particle"' }),
  unit: lengthUnitSchema.default("nm"),
  shape: shapeSchema,
  material: materialSchema,
  coatings: listOf(fields({ thickness: length, material: materialSchema }), "coatings", 10_000)
    .readonly()
    .default([]),
  medium: materialSchema.optional(),
  wavelength: rangeOf(wavelength).optional(),
  energy: rangeOf(energy).optional(),
  frequency: rangeOf(frequency).optional(),
  frequencyUnit: frequencyUnitSchema.default("GHz"),
  distribution: distributionSchema.default({}),
  orientation: orientationSchema.optional(),
  incidence: incidenceSchema.default([]),
  outputs: outputsSchema.default({ lidar: false, surface: false }),
  tolerance: toleranceSchema.default(1e-8),
  method: methodSchema.optional(),
});

/** Light on a particle. See docs/particle.md. */
export type ParticleProblem = z.input<typeof particleSchema>;

/** The same, checked and with its defaults. */
export type ParticleSpec = z.output<typeof particleSchema>;
export type MethodSpec = NonNullable<ParticleSpec["method"]>;

export function parseParticleSpec(problem: unknown): ParticleSpec {
  return parseAsTyped(particleSchema, problem, (typed) => respell(particleSchema, withOwnSpectralKey(typed)));
}

/** The same, without holding up the event loop over long lists. */
export function readParticleSpec(problem: unknown, signal?: AbortSignal): ParticleSpec | Promise<ParticleSpec> {
  return parseInSlices(particleSchema, problem, signal, withOwnSpectralKey);
}
