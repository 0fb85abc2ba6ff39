// Whether a value is a harmonic result, as far as files and figures read it.
import { z } from "zod";
import { expected, finiteNumber, oneOf, parseWith } from "../core/schema.js";
import { LENGTH_UNITS } from "../core/units.js";
import type { HarmonicResult } from "./result.js";

export function checkHarmonicResult(value: unknown): HarmonicResult {
  const list = z.custom((items) => Array.isArray(items) || items instanceof Float64Array, expected("a list"));
  const solution = z.object({
    farField: list.optional(),
    nearField: list.optional(),
    map: z.object({ x: list, y: list, z: list, field: list }).optional(),
  });
  const point = z.object({
    wavenumber: finiteNumber,
    refinement: list,
    solutions: z.array(solution, expected("a list of solutions")),
  });
  const header = z.object({
    format: z.literal(1, expected("1, the format of this version")),
    physics: oneOf(["acoustic", "electromagnetic"]),
    unit: oneOf(LENGTH_UNITS),
    method: z.object({ name: z.string(expected("a name")) }, expected("{ name, ... }")),
    warnings: list,
    spectrum: z.array(point).min(1).optional(),
  });
  if (!parseWith(header, value, "result").spectrum) parseWith(point, value, "result");
  return value as HarmonicResult;
}
