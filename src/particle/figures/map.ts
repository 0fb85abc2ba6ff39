// The intensity |E|² on a slice of a field map, with the particle's outline.
import { InputError } from "../../core/errors.js";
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

const COORDINATES = ["x", "y", "z"] as const;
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

/** The coordinates that vary in the figure, and the place along each of the others. */
function sliceOf(map: FieldMap): { free: number[]; places: number[] } {
  const grids = COORDINATES.map((key) => map[key]);
  const varying = [0, 1, 2].filter((k) => grids[k].some((value) => value !== grids[k][0]));
  // A volume is cut across the side with the fewest points; y if they tie, which keeps z in view.
  const across = [1, 0, 2].reduce((a, b) => (grids[b].length < grids[a].length ? b : a));
  const free = varying.length === 3 ? varying.filter((k) => k !== across) : varying.length > 0 ? varying : [0];
  const places = grids.map((grid, k) => {
    if (free.includes(k)) return 0;
    const [lowest, highest] = extremes(grid);
    const gap = (i: number): number => Math.abs(grid[i] - (lowest + highest) / 2);
    return grid.reduce((middle, _, i) => (gap(i) < gap(middle) ? i : middle), 0);
  });
  return { free, places };
}

/** With the first free coordinate slowest. */
function intensities(map: FieldMap, free: readonly number[], places: readonly number[]): Float64Array {
  const strides = [map.y.length * map.z.length, map.z.length, 1];
  const origin = places.reduce((sum, place, k) => sum + place * strides[k], 0);
  const [slow, fast = 1] = free.map((k) => map[COORDINATES[k]].length);
  const [slowStride, fastStride = 0] = free.map((k) => strides[k]);
  return new Float64Array(slow * fast).map((_, i) => {
    const first = 6 * (origin + Math.floor(i / fast) * slowStride + (i % fast) * fastStride);
    let sum = 0;
    // JSON writes null for what is not finite.
    for (let part = first; part < first + 6; part++) sum += (map.field[part] ?? Number.NaN) ** 2;
    return sum;
  });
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
