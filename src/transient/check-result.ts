// Whether a value is a transient result, as far as files, figures and `extrapolate` read it.
import { z } from "zod";
import { toleranceSchema } from "../core/result.js";
import {
  expected,
  finiteNumber,
  flag,
  numberBetween,
  oneOf,
  parseWith,
  positiveNumber,
  wholeNumber,
} from "../core/schema.js";
import { LENGTH_UNITS } from "../core/units.js";
import { MOST_HARMONICS } from "./method-schema.js";
import type { AnyTransientResult } from "./result.js";
import { PHYSICS } from "./schema.js";

export function checkTransientResult(value: unknown): AnyTransientResult {
  const list = z.custom((items) => Array.isArray(items) || items instanceof Float64Array, expected("a list"));
  const lists = z.array(list, expected("a list of lists")).optional();
  const set = z.object({
    degree: wholeNumber(0, MOST_HARMONICS),
    orders: wholeNumber(0, MOST_HARMONICS),
    terms: z.array(wholeNumber(0, 2 * MOST_HARMONICS), expected("a list")).optional(),
    values: list,
  });
  const triple = <Item extends z.ZodType>(item: Item) => z.tuple([item, item, item], expected("three items"));
  const schema = z.object({
    format: z.literal(1, expected("1, the format of this version")),
    kind: oneOf(["transient"]),
    physics: oneOf(PHYSICS),
    dimension: z.literal([2, 3], expected("2 or 3")),
    unit: oneOf(LENGTH_UNITS),
    method: z.object(
      { name: z.string(expected("a name")), domain: z.object({ radius: positiveNumber, center: list }) },
      expected("{ name, ... }"),
    ),
    warnings: list,
    refinement: list,
    times: list,
    probes: lists,
    farField: lists,
    magnetic: lists,
    velocity: lists,
    stress: lists,
    crossSections: z.object({ frequencies: list, extinction: list, scattering: list, absorption: list }).optional(),
    energy: z.object({ inside: list, radiated: list }).optional(),
    map: z.object({ x: list, y: list, z: list, times: list, field: list }).optional(),
    modes: set
      .extend({
        from: finiteNumber,
        step: positiveNumber,
        count: wholeNumber(24, 1e9),
        speed: positiveNumber,
        shear: numberBetween(1e-9, 1).optional(),
        axes: triple(triple(finiteNumber)),
        sines: flag,
        even: flag,
        tolerance: toleranceSchema,
        check: set.optional(),
      })
      .optional(),
  });
  parseWith(schema, value, "result");
  return value as AnyTransientResult;
}
