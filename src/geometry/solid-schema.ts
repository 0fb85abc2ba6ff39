// The shapes of bodies that are maps of the sphere, and the circle.
import { z } from "zod";
import { coordinate, length } from "../core/quantities.js";
import { expected, fields, listOf, numberBetween, variants, wholeNumber } from "../core/schema.js";

const HIGHEST_DEGREE = 60;

const term = fields({
  l: wholeNumber(0, HIGHEST_DEGREE),
  m: wholeNumber(-HIGHEST_DEGREE, HIGHEST_DEGREE).default(0),
  value: coordinate,
}).refine(({ l, m }) => Math.abs(m) <= l, { path: ["m"], error: "must lie from -l to l" });
const terms = listOf(term, "terms { l, m, value }", 10_000).readonly().optional();
const notDeformation = expected("a number between -1 and 1");

export const solidSchema = variants("type", [
  fields({ type: z.literal("sphere"), radius: length }),
  fields({ type: z.literal("circle"), radius: length }),
  fields({ type: z.literal("spheroid"), a: length, c: length }),
  fields({
    type: z.literal("ellipsoid"),
    semiAxes: z.tuple([length, length, length], expected("three semi-axes")).readonly(),
  }),
  fields({
    type: z.literal("chebyshev"),
    radius: length,
    order: wholeNumber(1, 100),
    deformation: z.number(notDeformation).gt(-1, notDeformation).lt(1, notDeformation),
  }),
  fields({ type: z.literal("bean"), radius: length }),
  fields({ type: z.literal("peanut"), size: length, alpha: numberBetween(1e-3, 1e3) }),
  fields({ type: z.literal("ogive"), size: length }),
  fields({ type: z.literal("almond"), size: length }),
  fields({ type: z.literal("cone-sphere"), size: length }),
  fields({ type: z.literal("harmonics"), radius: terms, x: terms, y: terms, z: terms }),
  fields({
    type: z.literal("random"),
    radius: length,
    deviation: numberBetween(0, 1),
    exponent: numberBetween(0, 20).default(4),
    lowestDegree: wholeNumber(1, HIGHEST_DEGREE).default(2),
    highestDegree: wholeNumber(1, HIGHEST_DEGREE).default(8),
    seed: wholeNumber(0, 2 ** 32),
  }),
  fields({
    type: z.literal("map"),
    map: z.custom<(direction: [number, number, number]) => ArrayLike<number>>(
      (value) => typeof value === "function",
      expected("a function from a unit vector to a point (in a file, use harmonics)"),
    ),
  }),
]);

export type SolidSpec = z.output<typeof solidSchema>;
export type Term = z.output<typeof term>;
