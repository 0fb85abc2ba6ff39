// Which figures a particle's result has.
import { InputError } from "../../core/errors.js";
import {
  type Figure,
  type FigureName,
  type FigureRequest,
  type Gallery,
  isSteady,
  ONLY_FOR_PULSES,
  type SteadyFigure,
} from "../../core/figure.js";
import { inSlices } from "../../io/slices.js";
import { checkResult } from "../check-result.js";
import type { AnyParticleResult } from "../result.js";
import { parseParticleSpec } from "../schema.js";
import { isImported } from "../solve.js";
import { parseImportedSpec } from "../tmat/schema.js";
import { convergenceFigures } from "./convergence.js";
import { mapFigures } from "./map.js";
import { patternFigures } from "./pattern.js";
import { spectrumFigures } from "./spectrum.js";
import { best, type Point, type Result, type Subject, spread } from "./subject.js";

const PANELS: Record<SteadyFigure, (subject: Subject) => Figure[] | Promise<Figure[]>> = {
  spectrum: spectrumFigures,
  pattern: patternFigures,
  map: mapFigures,
  convergence: convergenceFigures,
};

const NEEDS = {
  pattern: "a scattering matrix; add outputs: { scatteringMatrix: { angles: { from: 0, to: 180, count: 181 } } }",
  map: "a field map; add incidence, and outputs: { map: { x, z } } with two ranges",
  convergence: 'an error, and tolerance "none" estimates none; give a tolerance',
};

function obstacleAmong(present: Record<keyof typeof NEEDS, unknown>, name: FigureName): string | undefined {
  if (!isSteady(name)) return `"${name}" ${ONLY_FOR_PULSES}`;
  return name === "spectrum" || present[name] ? undefined : `"${name}" needs ${NEEDS[name]}`;
}

function parseSpec(problem: unknown): NonNullable<Subject["spec"]> {
  return isImported(problem) ? parseImportedSpec(problem) : parseParticleSpec(problem);
}

/** Known from the problem alone. */
export function particleObstacle(problem: unknown, name: FigureName): string | undefined {
  const { outputs, tolerance } = parseSpec(problem);
  return obstacleAmong(
    { pattern: outputs.scatteringMatrix, map: outputs.map, convergence: tolerance !== "none" },
    name,
  );
}

function specOf(problem: unknown, { unit, spectrum }: Result): Subject["spec"] {
  const spec = parseSpec(problem);
  if (spec.unit === unit && spec.incidence.length === spectrum[0].fixed.length) return spec;
  throw new InputError("options.problem", "it has another unit or other waves; give this result's own problem");
}

function checkChoices({ result: { spectrum, unit }, wave, wavelength }: Subject): void {
  const waves = spectrum[0].fixed.length;
  if (wave !== undefined && wave >= waves) {
    const cure = waves === 0 ? "the problem has no incidence" : `give 0 to ${waves - 1}`;
    throw new InputError("options.wave", `there is no wave ${wave}; ${cure}`);
  }
  if (wavelength === undefined) return;
  const [lowest, highest] = [-1, 1].map((sign) => best(spectrum, (point) => sign * point.wavelength).wavelength);
  // A little room for a rounded value; much more means another unit.
  if (wavelength < 0.99 * lowest || wavelength > 1.01 * highest)
    throw new InputError("options.wavelength", `${wavelength} is outside the result's ${lowest} to ${highest} ${unit}`);
}

function excerptOf(result: Result, rows: number): { result: Result; note?: string } {
  const { spectrum } = result;
  if (spectrum.length <= rows) return { result };
  const peak = best(spectrum, ({ average, converged }) => (converged === false ? 0 : (average.extinction ?? 0)));
  const kept = new Set<Point>([...spread(spectrum, rows), peak, best(spectrum, ({ error }) => error ?? 0)]);
  return {
    result: { ...result, spectrum: spectrum.filter((point) => kept.has(point)) },
    note: `${kept.size} of ${spectrum.length} wavelengths, with those of the highest extinction and the worst error.`,
  };
}

export async function particleGallery(
  value: unknown,
  { problem, ...request }: FigureRequest,
): Promise<Gallery<AnyParticleResult>> {
  const result = await inSlices(checkResult(value), request.signal);
  const subject = { ...request, result, spec: problem === undefined ? undefined : specOf(problem, result) };
  checkChoices(subject);
  const { spectrum, error } = result;
  const pattern = spectrum.find(({ scatteringMatrix }) => scatteringMatrix)?.scatteringMatrix;
  const map = spectrum.some(({ fixed }) => fixed[request.wave ?? 0]?.map);
  const main: FigureName[] = map ? ["map"] : [];
  // Two angles, the default, make no pattern.
  if (pattern && pattern.angles?.length > 2) main.push("pattern");
  if (main.length === 0 || spectrum.length > 1) main.push("spectrum");
  const solved = spectrum.some(({ average }) => average.extinction !== null);
  return {
    main,
    obstacle: (name) => {
      const obstacle = obstacleAmong({ pattern, map, convergence: error !== null }, name);
      return obstacle && !solved ? `"${name}" has nothing to show, as no wavelength has a correct digit` : obstacle;
    },
    panels: async (name) => PANELS[name as SteadyFigure](subject),
    excerpt: (rows) => excerptOf(result, rows) as { result: AnyParticleResult; note?: string },
  };
}
