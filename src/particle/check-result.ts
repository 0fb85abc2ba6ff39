// Whether a value is a particle's result, as far as files, figures and reports read it.
import { z } from "zod";
import { InputError } from "../core/errors.js";
import { expected, finiteNumber, oneOf, parseWith, show } from "../core/schema.js";
import { LENGTH_UNITS } from "../core/units.js";
import type { Sliced } from "../io/slices.js";
import type { Point, Result } from "./figures/subject.js";
import { RADAR_UNITS } from "./present.js";

const headerSchema = z.object({
  format: z.literal(1, expected("1, the format of this version")),
  unit: oneOf(LENGTH_UNITS),
  frequencyUnit: z.string(expected("a unit")).optional(),
  converged: z.boolean(expected("true, false or null")).nullable(),
  error: finiteNumber.nullable(),
  method: z.object({ name: z.string(expected("a name")) }, expected("{ name, ... }")),
  warnings: z.array(z.string(expected("text")), expected("a list of warnings")),
  outline: z
    .object({
      axis: z.tuple([finiteNumber, finiteNumber, finiteNumber]),
      meridians: z.array(z.array(z.tuple([finiteNumber, finiteNumber]))),
    })
    .optional(),
  spectrum: z.custom((list) => Array.isArray(list) && list.length > 0, expected("a list of wavelengths' results")),
});

// Points are checked by hand, since a schema would take seconds over a million of them.

const RADAR = Object.keys(RADAR_UNITS);

function isValue(value: unknown): boolean {
  return value === null || typeof value === "number";
}

function absentOrHolds(group: object | undefined, keys: readonly string[]): boolean {
  return group === undefined || keys.every((key) => isValue((group as Record<string, unknown> | null)?.[key]));
}

function areCrossSections(sections: Point["average"] | undefined): boolean {
  return isValue(sections?.extinction) && isValue(sections?.scattering) && isValue(sections?.absorption);
}

function isWave(wave: Point["fixed"][number]): boolean {
  return areCrossSections(wave) && absentOrHolds(wave.surface, ["meanE2", "meanE4"]);
}

function faultOf(point: Point, waves: number | undefined): keyof Point | undefined {
  if (!Number.isFinite(point?.wavelength)) return "wavelength";
  const { index, error, average, fixed, efficiency } = point;
  if (!absentOrHolds(index, ["re", "im"])) return "index";
  if (!isValue(error)) return "error";
  if (!areCrossSections(average)) return "average";
  if (!Array.isArray(fixed) || fixed.length !== waves || !fixed.every(isWave)) return "fixed";
  if (!absentOrHolds(efficiency, ["area", "albedo"]) || (efficiency && !areCrossSections(efficiency.average)))
    return "efficiency";
  if (!absentOrHolds(point.scatteringMatrix, ["asymmetry", "albedo"])) return "scatteringMatrix";
  if (!absentOrHolds(point.lidar, ["backscatter", "ratio", "depolarization"])) return "lidar";
  return absentOrHolds(point.radar, RADAR) ? undefined : "radar";
}

export function* checkResult(value: unknown): Sliced<Result> {
  parseWith(headerSchema, value, "result");
  const { spectrum } = value as Result;
  for (let i = 0; i < spectrum.length; i++) {
    const key = faultOf(spectrum[i], spectrum[0]?.fixed?.length);
    if (i % 1024 === 0) yield;
    if (key)
      throw new InputError(`result.spectrum[${i}].${key}`, `${show(spectrum[i]?.[key])} is not what solve gives`);
  }
  return value as Result;
}
