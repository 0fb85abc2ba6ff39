// The figures of a transient result.
import { COORDINATES, pickSlice, sliceOf } from "../core/field-map.js";
import { convergenceFigure, type Figure, type FigureName, type FigureRequest, type Gallery } from "../core/figure.js";
import { brief } from "../core/schema.js";
import { FREQUENCY_UNITS, HERTZ_EXPONENT } from "../core/units.js";
import { checkTransientResult } from "./check-result.js";
import type { AnyTransientResult } from "./result.js";
import { parseTransientSpec } from "./schema.js";
import { frameOf, SECTIONS } from "./tables.js";
import { listsOf, partsOf, peakOf, symbolOf, TRACED, tracesIn } from "./traces.js";

const [MOST_TRACES, MOST_STILLS, MOST_FRAMES] = [8, 4, 60];
const TIME_UNITS = [
  ["s", 1],
  ["ms", 1e-3],
  ["µs", 1e-6],
  ["ns", 1e-9],
  ["ps", 1e-12],
] as const;
const NEEDS: Record<FigureName, string> = {
  spectrum: 'outputs.crossSections, or a problem at fixed frequencies; use "traces"',
  pattern: 'a problem at fixed frequencies; use "traces"',
  traces: "probes or farField under outputs",
  energy: "outputs: { energy: true }",
  map: "a field map; add outputs: { map: { x, z } } with two ranges",
  convergence: 'an error, and tolerance "none" estimates none; give a tolerance',
};

function timeUnitOf(times: readonly number[]): readonly [string, number] {
  const last = times.reduce((a, b) => Math.max(a, b));
  return TIME_UNITS.find(([, size]) => last === 0 || last >= 0.5 * size) ?? TIME_UNITS[4];
}

/** So many places, evenly from the first to the last. */
function spread(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, i) => Math.round((i * (length - 1)) / Math.max(1, count - 1)));
}

const doubtOf = ({ converged }: AnyTransientResult): string =>
  converged ? "" : converged === null ? "no error was estimated" : "NOT converged";
const fieldOf = ({ method, total }: AnyTransientResult): string =>
  !method.field ? "Field" : total ? "Total field" : "Scattered field";

function linesOf(
  result: AnyTransientResult,
  title: string,
  label: string,
  traces: readonly (readonly [string, readonly number[]])[],
): Figure {
  const [unit, size] = timeUnitOf(result.times);
  const x = result.times.map((time) => time / size);
  const note = [doubtOf(result), traces.length > MOST_TRACES && `${MOST_TRACES} of ${traces.length} traces`]
    .filter(Boolean)
    .join("; ");
  const series = spread(traces.length, MOST_TRACES).map((i) => ({ label: traces[i][0], x, y: traces[i][1] }));
  return { type: "lines", title, note, x: { label: "Time", unit }, y: { label }, series };
}

function traceFigures(result: AnyTransientResult): Figure[] {
  const { points, directions, dimension } = result;
  const titles = { probes: fieldOf(result), magnetic: "Magnetic field", velocity: "Velocity", stress: "Stress" };
  return TRACED.flatMap((name) => {
    const [traces, symbol] = [tracesIn(result, name), symbolOf(result, name)];
    const peaks = traces.map(({ values }) => peakOf(values));
    // Symmetry leaves many components zero.
    const least = result.physics === "acoustic" ? 0 : 1e-4 * peakOf(peaks);
    const named = traces.flatMap(({ place, part, values }, i): [string, readonly number[]][] => {
      const where = ((name === "farField" ? directions : points)?.[place] ?? [place]).map((x) => brief(x)).join(", ");
      return peaks[i] < least ? [] : [[`${part && `${symbol}${part} `}(${where})`, values]];
    });
    if (named.length === 0) return [];
    return name === "farField"
      ? linesOf(result, "Far field, at the retarded time", `${dimension === 3 ? "r" : "√r"} ${symbol}`, named)
      : linesOf(result, `${titles[name]} at the probes`, symbol, named);
  });
}

function spectrumFigures(result: AnyTransientResult): Figure[] {
  const { crossSections, unit } = result;
  if (!crossSections) return [];
  const x = crossSections.frequencies;
  const name = FREQUENCY_UNITS.findLast((own) => peakOf(x) >= 10 ** HERTZ_EXPONENT[own]) ?? "Hz";
  const size = 10 ** HERTZ_EXPONENT[name];
  const series = SECTIONS.map((key) => ({
    label: key[0].toUpperCase() + key.slice(1),
    x: x.map((f) => f / size),
    y: crossSections[key],
  }));
  return [
    {
      type: "lines",
      title: "Cross sections",
      note: doubtOf(result),
      x: { label: "Frequency", unit: name },
      y: { label: "Cross section", unit: `${unit}²` },
      series,
    },
  ];
}

/** All frames share one scale. Of a vector they show the strongest component. */
function mapFigures(result: AnyTransientResult, pick: (peaks: number[]) => number[]): Figure[] {
  const { map } = result;
  if (!map) return [];
  const { free, places } = sliceOf(map);
  const [slices, peaks, label] = partsOf(result, "map")
    .map((part, k) => {
      const own = map.times.map((_, frame) => {
        const field = frameOf(map, frame);
        return pickSlice({ ...map, field }, free, places, (first) => field[first + k] ?? Number.NaN);
      });
      return [own, own.map(peakOf), symbolOf(result, "map") + part] as const;
    })
    .reduce((a, b) => (peakOf(b[1]) > peakOf(a[1]) ? b : a));
  const swing = peaks.reduce((a, b) => Math.max(a, b)) || 1;
  const [unit, size] = timeUnitOf(map.times);
  const [x, y] = free.map((k) => ({ label: COORDINATES[k], unit: result.unit, values: map[COORDINATES[k]] }));
  return pick(peaks).map((frame): Figure => {
    const heading = {
      title: `${fieldOf(result)} at ${brief(map.times[frame] / size, 4)} ${unit}`,
      note: doubtOf(result),
    };
    if (!y)
      return {
        type: "lines",
        ...heading,
        x,
        y: { label, includes: [-swing, swing] },
        series: [{ label, x: x.values, y: slices[frame] }],
      };
    return {
      type: "map",
      ...heading,
      x,
      y,
      colour: { label, values: slices[frame], swing },
      toScale: true,
      outlines: result.outline,
    };
  });
}

/** Of the frames in which something is to be seen. */
function stills(peaks: readonly number[]): number[] {
  const most = peaks.reduce((a, b) => Math.max(a, b));
  const lively = peaks.flatMap((peak, frame) => (peak >= 0.15 * most ? [frame] : []));
  return spread(lively.length, MOST_STILLS).map((i) => lively[i]);
}

function obstacleAmong(present: Partial<Record<FigureName, unknown>>, name: FigureName): string | undefined {
  return present[name] ? undefined : `"${name}" needs ${NEEDS[name]}`;
}

/** Known from the problem alone. */
export function transientObstacle(problem: unknown, name: FigureName): string | undefined {
  const { outputs, tolerance } = parseTransientSpec(problem);
  return obstacleAmong(
    {
      ...outputs,
      spectrum: outputs.crossSections,
      traces: outputs.probes?.length || outputs.farField?.length,
      convergence: tolerance !== "none",
    },
    name,
  );
}

export async function transientGallery(
  value: unknown,
  { problem }: FigureRequest,
): Promise<Gallery<AnyTransientResult>> {
  const result = checkTransientResult(value);
  const { times, probes, farField, energy, map, refinement, error } = result;
  const tolerance = problem === undefined ? "none" : parseTransientSpec(problem).tolerance;
  const panels: Partial<Record<FigureName, () => Figure[]>> = {
    spectrum: () => spectrumFigures(result),
    traces: () => traceFigures(result),
    energy: () => [
      linesOf(result, "Energy", "Energy", [
        ["Inside the domain", energy?.inside ?? []],
        ["Radiated", energy?.radiated ?? []],
      ]),
    ],
    map: () => mapFigures(result, stills),
    convergence: () => [convergenceFigure("Convergence", "Resolution", refinement, tolerance)],
  };
  const present = {
    spectrum: result.crossSections,
    traces: probes?.length || farField?.length,
    energy,
    map,
    convergence: error !== null,
  };
  const main = (["spectrum", "traces", "energy", "map"] as const).filter((name) => present[name]);
  return {
    main: main.length > 0 ? main : ["convergence"],
    obstacle: (name) => obstacleAmong(present, name),
    panels: async (name) => panels[name]?.() ?? [],
    frames: () =>
      map && map.times.length > 1
        ? mapFigures(result, () => spread(map.times.length, MOST_FRAMES).sort((a, b) => map.times[a] - map.times[b]))
        : [],
    excerpt: (rows) => {
      if (times.length <= rows) return { result };
      const cut = <Value>(trace: readonly Value[]): Value[] => spread(times.length, rows).map((j) => trace[j]);
      const own = {
        times: cut(times),
        ...Object.fromEntries(TRACED.map((name) => [name, listsOf(result, name)?.map(cut)])),
        energy: energy && { inside: cut(energy.inside), radiated: cut(energy.radiated) },
      };
      return { result: { ...result, ...own }, note: `${rows} of ${times.length} times.` };
    },
  };
}
