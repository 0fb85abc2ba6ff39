// Incident waves, orientations and outputs: all that can change while a T-matrix stays the same.

import { z } from "zod";
import { complexSchema } from "../core/complex.js";
import { angleBetween, coordinate } from "../core/quantities.js";
import { rangeOf } from "../core/range.js";
import { expected, fields, flag, listOf, oneOf, positiveNumber } from "../core/schema.js";
import { spelled } from "../core/spelling.js";

export const polarAngle = angleBetween(0, 180);
export const azimuth = angleBetween(-360, 360);

const direction = { theta: polarAngle, phi: azimuth.default(0) };

export const orientationSchema = fields({ alpha: azimuth.default(0), beta: polarAngle.default(0) });

// These two are built on first use, which keeps the start-up of a plain spectrum short.

export const incidenceSchema = z.lazy(() => {
  const jonesVector = z
    .tuple([complexSchema, complexSchema], expected("two complex numbers, [Eθ, Eφ]"))
    .refine((e) => e.some(({ re, im }) => re !== 0 || im !== 0), "the Jones vector is zero; give [Eθ, Eφ]");

  const polarization = z.union(
    [oneOf(["theta", "phi", "left", "right"]), jonesVector.readonly()],
    expected("theta, phi, left, right or a Jones vector [Eθ, Eφ]"),
  );

  return listOf(fields({ ...direction, polarization }), "waves", 10_000).readonly();
});

export const outputsSchema = z.lazy(() => {
  const pairs = listOf(
    fields({ incident: fields(direction), scattered: fields(direction) }),
    "pairs of directions",
    1_000_000,
  ).readonly();
  const point = z.tuple([coordinate, coordinate, coordinate], expected("a point, [x, y, z]")).readonly();
  const radar = fields({ elevation: angleBetween(-90, 90).default(0), dielectricFactor: positiveNumber.default(0.93) });
  const axis = rangeOf(coordinate).default([0]);

  return fields({
    efficiency: z
      .union([flag, oneOf(["equalArea", "equalVolume"])], expected("true, equalArea or equalVolume"))
      .transform((value) => (value === true ? "equalArea" : value || undefined))
      .optional(),
    scatteringMatrix: fields({
      angles: rangeOf(polarAngle).default([0, 180]),
      expansion: flag.default(false),
    }).optional(),
    lidar: flag.default(false),
    amplitude: pairs.optional(),
    phaseMatrix: pairs.optional(),
    radar: spelled(
      z.preprocess((value) => (value === true ? {} : value || undefined), radar.optional()),
      { forms: z.union([flag, radar]) },
    ).optional() as z.ZodOptional<z.ZodType<RadarSpec | undefined, boolean | Partial<RadarSpec>>>,
    surface: flag.default(false),
    nearField: listOf(point, "points", 1_000_000).readonly().optional(),
    map: fields({ x: axis, y: axis, z: axis }).optional(),
  });
});

export interface RadarSpec {
  /** Of the beam above the horizontal, in degrees. */
  elevation: number;
  /** |K|² in the definition of reflectivity. */
  dielectricFactor: number;
}

export type OutputsSpec = z.output<typeof outputsSchema>;
export type WaveSpec = z.output<typeof incidenceSchema>[number];
