import { z } from "zod";
import { angleBetween, length, lengthOrZero } from "../../core/quantities.js";
import { expected, fields, listOf, numberBetween, oneOf, positiveNumber, variants } from "../../core/schema.js";
import { azimuth, polarAngle } from "../outputs-schema.js";
import { SIZE_KEYS } from "../shape-schema.js";

// These schemas are built on first use: most problems have no distribution, and building them slows start-up.

const MOST_ROWS = 1_000_000;

const notNegative = expected("a number, 0 or more");
const weight = z.number(notNegative).min(0, notNegative);

/** The keys of each law, for a size or an aspect ratio. */
function laws(value: z.ZodNumber, valueOrZero: z.ZodNumber) {
  const notSpread = expected("a factor from 1.000001 to 10");
  const weights = listOf(weight, "weights", MOST_ROWS).readonly();

  const limits = { from: valueOrZero.default(0), to: value.optional() };
  const lognormal = {
    type: z.literal("lognormal"),
    median: value,
    geometricDeviation: z.number(notSpread).min(1.000001, notSpread).max(10, notSpread),
    ...limits,
  };
  const gamma = { type: z.literal("gamma"), mu: numberBetween(-10, 1e6), slope: positiveNumber, ...limits };
  const powerLaw = {
    type: z.literal("power-law"),
    exponent: numberBetween(-50, 50),
    from: value,
    to: value,
  };
  const table = { type: z.literal("table"), values: listOf(value, "values", MOST_ROWS).readonly(), weights };
  const histogram = { type: z.literal("histogram"), edges: listOf(valueOrZero, "edges", 10_001).readonly(), weights };

  return { limits, lognormal, gamma, powerLaw, table, histogram };
}

export const sizeKeySchema = oneOf(SIZE_KEYS);

export const sizeDistributionSchema = z.lazy(() => {
  const { limits, lognormal, gamma, powerLaw, table, histogram } = laws(length, lengthOrZero);
  // Which size is meant, and how many particles there are in a cubic metre.
  const counted = { of: sizeKeySchema.optional(), concentration: positiveNumber.optional() };
  return variants("type", [
    fields({ ...lognormal, ...counted }),
    fields({ ...gamma, intercept: positiveNumber.optional(), ...counted }),
    fields({
      type: z.literal("normalized-gamma"),
      mu: numberBetween(-3, 1e6),
      median: length,
      intercept: positiveNumber,
      ...limits,
      of: counted.of,
    }),
    fields({ ...powerLaw, ...counted }),
    fields({ ...table, ...counted }),
    fields({ ...histogram, ...counted }),
  ]);
});

const aspectRatioSchema = z.lazy(() => {
  const { lognormal, gamma, powerLaw, table, histogram } = laws(positiveNumber, weight);
  return variants("type", [fields(lognormal), fields(gamma), fields(powerLaw), fields(table), fields(histogram)]);
});

export const orientationDistributionSchema = z.lazy(() =>
  variants("type", [
    fields({ type: z.literal("uniform") }),
    fields({ type: z.literal("gaussian"), deviation: angleBetween(0, 1e4), mean: polarAngle.default(0) }),
    fields({
      type: z.literal("table"),
      axes: listOf(
        fields({ alpha: azimuth.optional(), beta: polarAngle, weight: positiveNumber.default(1) }),
        "axes",
        100_000,
      )
        .min(1, "give at least one axis")
        .readonly(),
    }),
  ]),
);

export const distributionSchema = fields({
  size: sizeDistributionSchema.optional(),
  aspectRatio: aspectRatioSchema.optional(),
  orientation: orientationDistributionSchema.optional(),
});

export type SizeDistribution = z.input<typeof sizeDistributionSchema>;
export type SizeDistributionSpec = z.output<typeof sizeDistributionSchema>;
export type OrientationDistributionSpec = z.output<typeof orientationDistributionSchema>;
