// The intensity |E|² on a slice of a field map, with the particle's outline.

import { InputError } from "../../core/errors.js";
import { COORDINATES, intensities, sliceOf } from "../../core/field-map.js";
import type { Axis, Figure } from "../../core/figure.js";
import { brief } from "../../core/schema.js";
import type { FieldMap } from "../result.js";
import { extremes } from "./columns.js";
import { crossingsOf, sectionOf } from "./section.js";
import {
  best,
  describeWave,
  doubtOf,
  lengthSymbol,
  lightOf,
  nearest,
  noteOf,
  type Point,
  type Subject,
  spread,
  wavesShown,
} from "./subject.js";

/** Above this ratio of the highest intensity to the lowest, the scale is logarithmic. */
const MOST_LINEAR = 30;
/** A metal's inside is so dark that it would use up the colours. */
const DEEPEST = 1e-5;
/** More outlines would hide the field. */
const MOST_SURFACES = 12;

function checkMap({ result }: Subject, point: Point, wave: number): FieldMap {
  const map = point.fixed[wave].map as FieldMap;
  const refuse = (key: string, what: string): InputError =>
    new InputError(`result.spectrum[${result.spectrum.indexOf(point)}].fixed[${wave}].map.${key}`, `expected ${what}`);
  for (const key of COORDINATES) {
    if (!Array.isArray(map[key]) || map[key].length === 0 || !map[key].every(Number.isFinite))
      throw refuse(key, "a list of numbers");
  }
  const numbers = 6 * map.x.length * map.y.length * map.z.length;
  if (map.field?.length !== numbers) throw refuse("field", `a list of ${numbers} numbers, six for each point`);
  return map;
}

function mapFigure(subject: Subject, point: Point, wave: number, omission?: string): Figure {
  const { result, spec } = subject;
  const map = checkMap(subject, point, wave);
  const { free, places } = sliceOf(map);
  const through = COORDINATES.map((key, k) => map[key][places[k]]);
  const held = [0, 1, 2].filter((k) => !free.includes(k));
  const unit = lengthSymbol(result);
  const values = intensities(map, free, places);
  const [lowest, highest] = extremes(values);
  // Fields scale with a Jones vector, and only the problem tells whether there was one.
  const relative = typeof spec?.incidence[wave].polarization === "string";
  const intensity: Axis = {
    label: relative ? "Intensity |E|²/|E₀|²" : "Intensity |E|²",
    logarithmic: highest > MOST_LINEAR * lowest,
  };
  const surfaces = result.outline?.meridians ?? [];
  const outline = result.outline && { ...result.outline, meridians: spread(surfaces, MOST_SURFACES) };
  const title = `Near field of wave ${wave} at ${lightOf(result, point)}`;
  const note = noteOf(
    doubtOf(point),
    held.map((k) => `${COORDINATES[k]} = ${brief(through[k], 5)} ${unit}`).join(", "),
    describeWave(subject, wave),
    omission,
    surfaces.length > MOST_SURFACES && `${MOST_SURFACES} of ${surfaces.length} surfaces`,
  );
  const [x, y] = free.map((k) => ({ label: COORDINATES[k], unit, values: map[COORDINATES[k]] }));
  if (!y) {
    const series = [{ label: "Total field", x: x.values, y: values }];
    const boundaries = outline && { label: "Surface", x: crossingsOf(outline, free[0], through) };
    return { type: "lines", title, note, x, y: { ...intensity, includes: [0] }, series, boundaries };
  }
  const floor = DEEPEST * highest;
  return {
    type: "map",
    title,
    note: noteOf(note, lowest < floor && `black is ${floor.toExponential(1)} or less`),
    x,
    y,
    colour: { ...intensity, values, floor },
    toScale: true,
    outlines: outline && sectionOf(outline, held[0], through[held[0]]),
  };
}

/** For each wave, at the wavelength asked for, or else where its extinction is highest. */
export function mapFigures(subject: Subject): Figure[] {
  const { result, wavelength } = subject;
  const { waves, omission } = wavesShown(subject);
  return waves.flatMap((wave) => {
    const points = result.spectrum.filter(({ fixed }) => fixed[wave].map);
    if (points.length === 0) return [];
    const trusted = points.filter(({ converged }) => converged !== false);
    const point =
      wavelength === undefined
        ? best(trusted.length > 0 ? trusted : points, ({ fixed }) => fixed[wave].extinction ?? 0)
        : nearest(points, wavelength);
    const { length } = result.spectrum;
    return [mapFigure(subject, point, wave, noteOf(omission, length > 1 && `one of ${length} wavelengths`))];
  });
}
