// A transient result laid out for files: as tables and grids, and with the unit of each key.
import { InputError } from "../core/errors.js";
import type { Annotation, Series, Table } from "../core/result.js";
import type { AnyTransientResult } from "./result.js";
import { headingOf, partsOf, symbolOf, TRACED, tracesIn } from "./traces.js";

/** The first has all traces, as every kind's main table is named. */
export const TRANSIENT_TABLES = [
  "spectrum",
  "probes",
  "farField",
  "magnetic",
  "velocity",
  "stress",
  "energy",
  "map",
  "crossSections",
] as const;
export type TransientTable = (typeof TRANSIENT_TABLES)[number];

export const SECTIONS = ["extinction", "scattering", "absorption"] as const;

export function frameOf({ times, field }: NonNullable<AnyTransientResult["map"]>, frame: number): ArrayLike<number> {
  const count = field.length / times.length;
  return field.slice(frame * count, (frame + 1) * count);
}

export function tabulateTransient(result: AnyTransientResult, name: TransientTable | undefined, path: string): Table {
  const { times, energy, map, crossSections, unit, error, converged } = result;
  if (name && name !== "spectrum" && !(name in result && result[name as keyof typeof result]))
    throw new InputError(path, `the result has no ${name}; ask for it under outputs`);
  const isWanted = (key: TransientTable): boolean => !name || name === "spectrum" || name === key;
  const columns = [
    ...TRACED.filter(isWanted).flatMap((key) =>
      tracesIn(result, key).map((trace) => [headingOf(result, key, trace), trace.values] as const),
    ),
    ...Object.entries((isWanted("energy") && energy) || {}).map(([key, trace]) => [`energy ${key}`, trace] as const),
  ];
  if (crossSections && (name === "crossSections" || (name !== "map" && columns.length === 0))) {
    return {
      header: ["frequency (Hz)", ...SECTIONS.map((key) => `${key} (${unit}^2)`), "error", "converged"],
      rows: crossSections.frequencies.map((frequency, i) => [
        frequency,
        ...SECTIONS.map((key) => crossSections[key][i]),
        error,
        converged,
      ]),
      main: `extinction (${unit}^2)`,
    };
  }
  if (map && (name === "map" || (!name && columns.length === 0))) {
    const points = map.x.flatMap((x) => map.y.flatMap((y) => map.z.map((z) => [x, y, z])));
    const parts = partsOf(result, "map").map((part) => symbolOf(result, "map") + part);
    return {
      header: ["time (s)", ...[..."xyz"].map((axis) => `${axis} (${unit})`), ...parts, "error", "converged"],
      rows: map.times.flatMap((time, j) =>
        points.map((point, p) => [
          time,
          ...point,
          ...parts.map((_, k) => map.field[(j * points.length + p) * parts.length + k]),
          error,
          converged,
        ]),
      ),
      main: parts[0],
    };
  }
  return {
    header: ["time (s)", ...columns.map(([heading]) => heading), "error", "converged"],
    rows: times.map((time, j) => [time, ...columns.map(([, trace]) => trace[j]), error, converged]),
    main: columns[0]?.[0] ?? "error",
  };
}

export function seriesOfTransient(result: AnyTransientResult): Series | undefined {
  const { map } = result;
  return (
    map && {
      times: map.times,
      meshAt: (frame) => ({
        grid: map,
        fields: [{ name: symbolOf(result, "map"), values: frameOf(map, frame), isReal: true }],
      }),
    }
  );
}

export function annotateTransient({ map, modes, unit, physics }: AnyTransientResult, path: string): Annotation {
  if (path === "map.field" && map)
    return {
      shape: [...[map.times, map.x, map.y, map.z].map(({ length }) => length), ...(physics === "acoustic" ? [] : [3])],
    };
  if (path.startsWith("crossSections.")) return { unit: path.endsWith("frequencies") ? "Hz" : `${unit}^2` };
  if (path === "modes.values" && modes) return { shape: [modes.values.length / modes.count, modes.count] };
  if (/times$|^method\.step$|^modes\.(from|step)$/.test(path)) return { unit: "s" };
  return /^(map\.[xyz]|points|outline|method\.domain\..*)$/.test(path) ? { unit } : {};
}
