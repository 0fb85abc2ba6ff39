// A material over its whole range, as numbers and as figures.
import type { Figure } from "../core/figure.js";
import { brief } from "../core/schema.js";
import { convertLength, type LengthUnit } from "../core/units.js";
import type { Dispersion } from "./dispersion.js";

export interface Survey {
  /** nm, or µm for a material that reaches far into the infrared. */
  unit: LengthUnit;
  /** Whether the range spans so much that wavelengths belong on a logarithmic axis. */
  wide: boolean;
  /** Ascending, from one end of the range to the other. */
  wavelength: number[];
  n: number[];
  k: number[];
}

const GRID_POINTS = 600;
const MOST_POINTS = 6000;

/** Of each run of neighbours, those with the lowest and highest n and k, so that no narrow band is lost. */
function extremes(dispersion: Dispersion, wavelengths: Float64Array): number[] {
  const run = Math.ceil(wavelengths.length / (MOST_POINTS / 4));
  const kept = new Set([wavelengths[0], wavelengths[wavelengths.length - 1]]);
  for (let start = 0; start < wavelengths.length; start += run) {
    const near = wavelengths.subarray(start, start + run);
    const indices = Array.from(near, (wavelength) => dispersion.at(wavelength));
    for (const values of [indices.map(({ re }) => re), indices.map(({ im }) => im)]) {
      for (const extreme of [Math.min(...values), Math.max(...values)])
        kept.add(near[Math.max(values.indexOf(extreme), 0)]);
    }
  }
  return [...kept].sort((a, b) => a - b);
}

/** At the `nodes` of its tables, and on a grid too where the material is not `tabulated` throughout. */
export function survey(dispersion: Dispersion, nodes: readonly Float64Array[], tabulated: boolean): Survey {
  const { shortest, longest } = dispersion;
  const grid = Array.from(
    { length: tabulated ? 0 : GRID_POINTS },
    (_, i) => shortest * (longest / shortest) ** (i / GRID_POINTS),
  );
  const all = Float64Array.from([shortest, longest].concat(grid, ...nodes.map((list) => Array.from(list))))
    .sort()
    .filter((value, i, sorted) => value >= shortest && value <= longest && value !== sorted[i - 1]);
  const wavelengths = all.length > MOST_POINTS ? extremes(dispersion, all) : [...all];
  const indices = wavelengths.map((wavelength) => dispersion.at(wavelength));
  const unit = longest <= 10 ? "nm" : "um";
  return {
    unit,
    wide: longest > 20 * shortest,
    wavelength: wavelengths.map((wavelength) => brief(convertLength(wavelength, "um", unit), 15)),
    n: indices.map(({ re }) => re),
    k: indices.map(({ im }) => im),
  };
}

/** Whether values span so many decades that only a logarithmic axis shows them. */
export function spansDecades(values: readonly number[]): boolean {
  const lowest = Math.min(...values);
  return lowest > 0 && Math.max(...values) > 1000 * lowest;
}

export function surveyFigures(name: string, { unit, wide, wavelength, n, k }: Survey): Figure[] {
  const x = { label: "Wavelength in vacuum", unit: unit === "um" ? "µm" : unit, logarithmic: wide };
  const panel = (title: string, label: string, y: number[]): Figure => ({
    type: "lines",
    title,
    note: name,
    x,
    y: { label, logarithmic: spansDecades(y) },
    series: [{ label, x: wavelength, y }],
  });
  return [panel("Refractive index", "n", n), panel("Extinction coefficient", "k", k)];
}
