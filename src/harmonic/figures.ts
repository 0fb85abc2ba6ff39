// The figures of a harmonic result.
import { InputError } from "../core/errors.js";
import { intensities, sliceOf } from "../core/field-map.js";
import {
  convergenceFigure,
  type Figure,
  type FigureName,
  type FigureRequest,
  type Gallery,
  isSteady,
  ONLY_FOR_PULSES,
  type Series,
  type SteadyFigure,
} from "../core/figure.js";
import { brief } from "../core/schema.js";
import { convertLength, FREQUENCY_UNITS, type FrequencyUnit, HERTZ_EXPONENT, timesPowerOfTen } from "../core/units.js";
import { checkHarmonicResult } from "./check-result.js";
import { type FieldValue, type HarmonicPoint, type HarmonicResult, pointsOf } from "./result.js";
import { parseHarmonicSpec } from "./schema.js";
import { areaUnit, levelsOf } from "./tables.js";
import type { Directions } from "./waves.js";

const MOST_WAVES = 6;
const NAMES: Record<string, string> = { targetStrength: "Target strength", radarCrossSection: "Radar cross section" };
const NEEDS = {
  spectrum: "several wavenumbers, and cross sections or far or near fields",
  pattern: "directions; add outputs: { farField: { theta: { from: 0, to: 360, count: 361 }, phi: 0 } }",
  map: "a field map; add outputs: { map: { x, z } } with two ranges",
  convergence: 'an error, and tolerance "none" estimates none; give a tolerance',
};

interface Subject {
  result: HarmonicResult;
  points: readonly HarmonicPoint[];
  /** The one wavenumber that patterns and maps show. */
  point: HarmonicPoint;
  waves: number[];
  note: string;
}

type Levels = { label: string; y: (number | null)[] };

function magnitude(value: FieldValue): number {
  return Math.hypot(...[value].flat().flatMap(({ re, im }) => [re, im]));
}

function pitchOf({ frequencyUnit, unit }: HarmonicResult, { frequency, wavenumber }: HarmonicPoint): string {
  if (frequency === undefined || !frequencyUnit) return `k = ${brief(wavenumber, 6)} /${unit}`;
  const inUnit = (to: FrequencyUnit): number =>
    timesPowerOfTen(frequency, HERTZ_EXPONENT[frequencyUnit] - HERTZ_EXPONENT[to]);
  const shown = FREQUENCY_UNITS.filter((to) => inUnit(to) >= 1).pop() ?? "Hz";
  return `${brief(inUnit(shown), 6)} ${shown}`;
}

/** Its levels if it has them, and otherwise 20 log |f|. A part that is zero by symmetry is left out. */
function patternsOf(
  { result, waves }: Subject,
  { solutions, monostatic }: HarmonicPoint,
): [title: string, key: "farField" | "monostatic", Levels[]][] {
  const unit = convertLength(1, result.unit, "m") ** ((result.dimension - 1) / 2);
  const bistatic = waves.flatMap((j): Levels[] => {
    const y = levelsOf(solutions[j])[0]?.[1] ?? solutions[j].farField?.map((f) => 20 * Math.log10(unit * magnitude(f)));
    return y ? [{ label: `Wave ${j}`, y }] : [];
  });
  const echoes = levelsOf(monostatic ?? {}).filter(([name]) => !name.endsWith("vh"));
  const peak = (levels: readonly (number | null)[]): number =>
    levels.reduce<number>((most, level) => Math.max(most, level ?? most), -1e9);
  const heard = echoes
    .filter(([, y]) => peak(y) > peak(echoes[0][1]) - 100)
    .map(([name, y]) => ({ label: name.split(".")[1]?.toUpperCase() ?? "Echo", y }));
  const nameOf = (name = ""): string => NAMES[name.split(".")[0]] ?? "Far field |f|²";
  const patterns: ReturnType<typeof patternsOf> = [
    [nameOf(levelsOf(solutions[0] ?? {})[0]?.[0]), "farField", bistatic],
    [`Monostatic ${nameOf(echoes[0]?.[0]).toLowerCase()}`, "monostatic", heard],
  ];
  return patterns.filter(([, , levels]) => levels.length > 0);
}

/** Polar along a cut, a map over a grid of angles, and otherwise by the directions' numbers. */
function patternFigures(
  title: string,
  note: string,
  unit: string,
  { theta, phi }: Directions,
  levels: Levels[],
  isFlat: boolean,
): Figure[] {
  const [thetas, phis] = [theta, phi].map((angles) => [...new Set(angles)]);
  const along = (x: readonly number[]): Series[] => levels.map((line) => ({ ...line, x }));
  const noted = (text: string): string => [text, note].filter(Boolean).join("; ");
  if (thetas.length === 1 && phis.length > 2)
    return [
      {
        type: "polar",
        title,
        note: noted(isFlat ? "against φ" : `against φ, at θ = ${brief(thetas[0], 6)}°`),
        unit,
        zero: "right",
        series: along(phi),
      },
    ];
  if (phis.length === 1 && thetas.length > 2)
    return [
      {
        type: "polar",
        title,
        note: noted(`against θ, at φ = ${brief(phis[0], 6)}°`),
        unit,
        zero: "up",
        series: along(theta),
      },
    ];
  const isGrid =
    thetas.length > 1 &&
    phis.length > 1 &&
    thetas.length * phis.length === theta.length &&
    phi.every((angle, i) => angle === phis[i % phis.length]);
  if (!isGrid)
    return [
      {
        type: "lines",
        title,
        note,
        x: { label: "Number of the direction" },
        y: { label: "Level", unit },
        series: along(theta.map((_, i) => i)),
      },
    ];
  return levels.map(({ label, y }) => {
    const values = y.map((level) => level ?? Number.NaN);
    const floor = y.reduce<number>((most, level) => Math.max(most, level ?? most), -1e9) - 60;
    const [x, up] = [
      { label: "θ", unit: "°", step: 30, values: thetas },
      { label: "φ", unit: "°", step: 30, values: phis },
    ];
    return { type: "map", title, note: noted(label), x, y: up, colour: { label: "Level", unit, values, floor } };
  });
}

function decibelUnit({ dimension }: HarmonicResult): string {
  return dimension === 3 ? "dB m²" : "dB m";
}

function spectrumFigures(subject: Subject): Figure[] {
  const { result, points, waves } = subject;
  const axis = result.frequencyUnit
    ? { label: "Frequency", unit: result.frequencyUnit }
    : { label: "Wavenumber", unit: `1/${result.unit}` };
  const along = {
    x: points.map(({ frequency, wavenumber }) => frequency ?? wavenumber),
    unconverged: points.map(({ converged }) => Number(converged === false)),
  };
  const [{ solutions }] = points;
  const figures: Figure[] = (solutions[0]?.crossSections ? waves : []).map((j) => ({
    type: "lines",
    title: `Cross sections for wave ${j}`,
    x: axis,
    y: { label: "Cross section", unit: areaUnit(result, "²"), includes: [0] },
    series: (["extinction", "scattering", "absorption"] as const).map((name) => ({
      ...along,
      label: name[0].toUpperCase() + name.slice(1),
      y: points.map((point) => point.solutions[j].crossSections?.[name] ?? null),
    })),
  }));
  const patterns = points.map((point) => patternsOf(subject, point));
  patterns[0].forEach(([title, key, levels], i) => {
    const [theta, phi] = [result.directions?.[key]?.theta[0], result.directions?.[key]?.phi[0]].map((angle) =>
      brief(angle ?? 0, 5),
    );
    const series = levels.map(({ label }) => ({
      ...along,
      label,
      y: patterns.map((own) => own[i][2].find((line) => line.label === label)?.y[0] ?? null),
    }));
    figures.push({
      type: "lines",
      title,
      note: `towards θ = ${theta}°, φ = ${phi}°`,
      x: axis,
      y: { label: "Level", unit: decibelUnit(result) },
      series,
    });
  });
  if (!solutions[0]?.nearField?.length) return figures;
  const series = waves.map((j) => ({
    ...along,
    label: `Wave ${j}`,
    y: points.map((point) => magnitude(point.solutions[j].nearField?.[0] as FieldValue)),
  }));
  return [
    ...figures,
    {
      type: "lines",
      title: "Scattered field at the first point",
      x: axis,
      y: { label: "Magnitude", includes: [0] },
      series,
    },
  ];
}

function mapFigures({ result, point, waves, note }: Subject): Figure[] {
  return waves.flatMap((j): Figure[] => {
    const { map } = point.solutions[j];
    if (!map) return [];
    const { free, places } = sliceOf(map);
    const values = intensities(map, free, places).map(Math.sqrt);
    const axes = (["x", "y", "z"] as const).map((key) => ({ label: key, unit: result.unit, values: map[key] }));
    const held = axes
      .slice(0, result.dimension)
      .flatMap(({ label, values }, k) =>
        free.includes(k) ? [] : [`${label} = ${brief(values[places[k]], 5)} ${result.unit}`],
      );
    const heading = {
      title: `Scattered field of wave ${j} at ${pitchOf(result, point)}`,
      note: [...held, note].filter(Boolean).join("; "),
    };
    const [x, y] = free.map((k) => axes[k]);
    const size = { label: result.physics === "acoustic" ? "Magnitude |u|" : "Magnitude |E|" };
    if (!y)
      return [
        {
          type: "lines",
          ...heading,
          x,
          y: { ...size, includes: [0] },
          series: [{ label: "Scattered field", x: x.values, y: values }],
        },
      ];
    // Near a source the field is singular, and would use up the colours.
    const sorted = values.toSorted();
    const logarithmic = sorted[sorted.length - 1] > 30 * sorted[sorted.length >> 1];
    return [
      {
        type: "map",
        ...heading,
        x,
        y,
        colour: { ...size, logarithmic, values, floor: logarithmic ? 1e-2 * sorted[sorted.length >> 1] : undefined },
        toScale: true,
        outlines: result.outline,
      },
    ];
  });
}

function worstConvergence({ result, points }: Subject, problem: unknown): Figure {
  const worst = points.reduce((a, b) => ((b.error ?? 0) > (a.error ?? 0) ? b : a));
  const tolerance = problem === undefined ? "none" : parseHarmonicSpec(problem).tolerance;
  return convergenceFigure(
    `Convergence at ${pitchOf(result, worst)}`,
    "degree" in result.method ? "Degree" : "Resolution",
    worst.refinement,
    tolerance,
  );
}

function obstacleAmong(present: Record<SteadyFigure, unknown>, name: FigureName): string | undefined {
  if (!isSteady(name)) return `"${name}" ${ONLY_FOR_PULSES}`;
  return present[name] ? undefined : `"${name}" needs ${NEEDS[name]}`;
}

/** Known from the problem alone. */
export function harmonicObstacle(problem: unknown, name: FigureName): string | undefined {
  const { outputs, tolerance, wavenumber, frequency } = parseHarmonicSpec(problem);
  const spectrum = [wavenumber ?? frequency].flat().length > 1;
  return obstacleAmong(
    { spectrum, pattern: outputs.farField ?? outputs.monostatic, map: outputs.map, convergence: tolerance !== "none" },
    name,
  );
}

export async function harmonicGallery(
  value: unknown,
  { problem, wave, wavelength }: FigureRequest,
): Promise<Gallery<HarmonicResult>> {
  const result = checkHarmonicResult(value);
  const points = pointsOf(result);
  const gap = ({ wavenumber }: HarmonicPoint): number =>
    wavelength === undefined ? -wavenumber : Math.abs((2 * Math.PI) / wavenumber - wavelength);
  const point = points.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  const count = point.solutions.length;
  if (wave !== undefined && wave >= count)
    throw new InputError("options.wave", `there is no wave ${wave}; the problem has ${count}`);
  const waves = wave === undefined ? [...point.solutions.keys()].slice(0, MOST_WAVES) : [wave];
  const doubt = point.converged === false ? "NOT converged" : point.converged === null && "no error was estimated";
  const note = [doubt, wave === undefined && count > MOST_WAVES && `${MOST_WAVES} of ${count} waves`]
    .filter(Boolean)
    .join("; ");
  const subject = { result, points, point, waves, note };

  const panels: Record<SteadyFigure, () => Figure[]> = {
    spectrum: () => spectrumFigures(subject),
    pattern: () =>
      patternsOf(subject, point).flatMap(([title, key, levels]) =>
        patternFigures(
          `${title} at ${pitchOf(result, point)}`,
          note,
          decibelUnit(result),
          result.directions?.[key] as Directions,
          levels,
          result.dimension === 2,
        ),
      ),
    map: () => mapFigures(subject),
    convergence: () => [worstConvergence(subject, problem)],
  };
  const directions = Math.max(0, ...Object.values(result.directions ?? {}).map(({ theta }) => theta.length));
  const present = {
    map: point.solutions[0]?.map,
    pattern: directions > 0,
    spectrum: points.length > 1 && panels.spectrum().length > 0,
    convergence: result.error !== null,
  };
  const main = (["map", "pattern", "spectrum"] as const).filter(
    (name) => present[name] && (name !== "pattern" || directions > 2 || !present.spectrum),
  );
  return {
    main: main.length > 0 ? main : ["convergence"],
    obstacle: (name) => obstacleAmong(present, name),
    panels: async (name) => panels[name as SteadyFigure](),
    excerpt: (rows) => {
      if (!result.spectrum || points.length <= rows) return { result };
      const spectrum = Array.from(
        { length: rows },
        (_, i) => points[Math.round((i * (points.length - 1)) / (rows - 1))],
      );
      return { result: { ...result, spectrum }, note: `${rows} of ${points.length} wavenumbers.` };
    },
  };
}
