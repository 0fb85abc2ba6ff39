// A particle problem as the user writes it.
import { z } from "zod";
import { rangeOf } from "../core/range.js";
import { toleranceSchema } from "../core/result.js";
import { fields, listOf, numberBetween, oneOf, positiveNumber, variants, wholeNumber } from "../core/schema.js";
import { lengthUnitSchema } from "../core/units.js";
import { sphereSchema, spheroidSchema } from "../geometry/shapes.js";
import { materialSchema } from "../materials/material.js";

export const INTEGRANDS = ["stable", "textbook"] as const;
export const PRECISIONS = ["double", "double-double", "triple-double"] as const;

const ebcmSchema = fields({
  name: z.literal("ebcm"),
  integrands: oneOf(INTEGRANDS).optional(),
  precision: oneOf(["auto", ...PRECISIONS]).optional(),
  order: wholeNumber(1, 400).optional(),
  besselOrder: wholeNumber(2, 4000).optional(),
  nodes: wholeNumber(2, 4000).optional(),
  azimuthalOrder: wholeNumber(0, 400).optional(),
});

const mieSchema = fields({
  name: z.literal("mie"),
  precision: oneOf(["auto", "double", "double-double"]).optional(),
  order: wholeNumber(1, 100_000).optional(),
});

const polarAngle = numberBetween(0, 180);
const azimuth = numberBetween(-360, 360).default(0);

export const particleSchema = fields({
  kind: z.literal("particle"),
  unit: lengthUnitSchema.default("nm"),
  shape: variants("type", [sphereSchema, spheroidSchema]),
  material: materialSchema,
  medium: materialSchema.optional(),
  wavelength: rangeOf(positiveNumber),
  orientation: fields({ alpha: azimuth, beta: polarAngle.default(0) }).default({ alpha: 0, beta: 0 }),
  incidence: listOf(fields({ theta: polarAngle, phi: azimuth, polarization: oneOf(["theta", "phi"]) }), "waves", 10_000)
    .readonly()
    .default([]),
  tolerance: toleranceSchema.default(1e-8),
  method: variants("name", [ebcmSchema, mieSchema]).optional(),
});

/** Light on a particle. See docs/particle.md. */
export type ParticleProblem = z.input<typeof particleSchema>;

/** The same, checked and with its defaults. */
export type ParticleSpec = z.output<typeof particleSchema>;
export type MethodSpec = NonNullable<ParticleSpec["method"]>;
