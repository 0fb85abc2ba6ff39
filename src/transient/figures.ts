// The figures of a transient result.
import { COORDINATES, pickSlice, sliceOf } from "../core/field-map.js";
import { convergenceFigure, type Figure, type FigureName, type FigureRequest, type Gallery } from "../core/figure.js";
import { brief } from "../core/schema.js";
import { checkTransientResult } from "./check-result.js";
import type { TransientResult } from "./result.js";
import { parseTransientSpec } from "./schema.js";
import { frameOf } from "./tables.js";

const [MOST_TRACES, MOST_STILLS, MOST_FRAMES] = [8, 4, 60];
const TIME_UNITS = [
  ["s", 1],
  ["ms", 1e-3],
  ["µs", 1e-6],
  ["ns", 1e-9],
  ["ps", 1e-12],
] as const;
const NEEDS: Record<FigureName, string> = {
  spectrum: 'a problem at fixed frequencies; use "traces"',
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

const doubtOf = ({ converged }: TransientResult): string =>
  converged ? "" : converged === null ? "no error was estimated" : "NOT converged";
const fieldOf = ({ method, total }: TransientResult): string =>
  !method.field ? "Field" : total ? "Total field" : "Scattered field";

function linesOf(
  result: TransientResult,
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

function traceFigures(result: TransientResult): Figure[] {
  const { probes, points, farField, directions, dimension } = result;
  const named = (traces: number[][], places: number[][] = []): [string, number[]][] =>
    traces.map((trace, i) => [`(${(places[i] ?? [i]).map((x) => brief(x)).join(", ")})`, trace]);
  return [
    ...(probes?.length ? [linesOf(result, `${fieldOf(result)} at the probes`, "u", named(probes, points))] : []),
    ...(farField?.length
      ? [
          linesOf(
            result,
            "Far field, at the retarded time",
            dimension === 3 ? "r u" : "√r u",
            named(farField, directions),
          ),
        ]
      : []),
  ];
}

/** All frames share one scale. */
function mapFigures(result: TransientResult, pick: (peaks: number[]) => number[]): Figure[] {
  const { map } = result;
  if (!map) return [];
  const { free, places } = sliceOf(map);
  const slices = map.times.map((_, frame) => pickSlice({ ...map, field: frameOf(map, frame) }, free, places));
  const peaks = slices.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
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
        y: { label: "u", includes: [-swing, swing] },
        series: [{ label: "u", x: x.values, y: slices[frame] }],
      };
    return {
      type: "map",
      ...heading,
      x,
      y,
      colour: { label: "u", values: slices[frame], swing },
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
    { ...outputs, traces: outputs.probes?.length || outputs.farField?.length, convergence: tolerance !== "none" },
    name,
  );
}

export async function transientGallery(value: unknown, { problem }: FigureRequest): Promise<Gallery<TransientResult>> {
  const result = checkTransientResult(value);
  const { times, probes, farField, energy, map, refinement, error } = result;
  const tolerance = problem === undefined ? "none" : parseTransientSpec(problem).tolerance;
  const panels: Partial<Record<FigureName, () => Figure[]>> = {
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
  const present = { traces: probes?.length || farField?.length, energy, map, convergence: error !== null };
  const main = (["traces", "energy", "map"] as const).filter((name) => present[name]);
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
      const cut = (trace: readonly number[]): number[] => spread(times.length, rows).map((j) => trace[j]);
      const own = {
        times: cut(times),
        probes: probes?.map(cut),
        farField: farField?.map(cut),
        energy: energy && { inside: cut(energy.inside), radiated: cut(energy.radiated) },
      };
      return { result: { ...result, ...own }, note: `${rows} of ${times.length} times.` };
    },
  };
}
