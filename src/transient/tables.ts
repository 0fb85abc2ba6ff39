// A transient result laid out for files: as tables and grids, and with the unit of each key.
import { InputError } from "../core/errors.js";
import type { Annotation, Series, Table } from "../core/result.js";
import type { TransientResult } from "./result.js";

/** The first has all traces, as every kind's main table is named. */
export const TRANSIENT_TABLES = ["spectrum", "probes", "farField", "energy", "map"] as const;
export type TransientTable = (typeof TRANSIENT_TABLES)[number];

export function frameOf({ x, y, z, field }: NonNullable<TransientResult["map"]>, frame: number): ArrayLike<number> {
  const count = x.length * y.length * z.length;
  return field.slice(frame * count, (frame + 1) * count);
}

export function tabulateTransient(result: TransientResult, name: TransientTable | undefined, path: string): Table {
  const { times, probes = [], farField = [], energy, map, unit, error, converged } = result;
  if (name && name !== "spectrum" && !result[name])
    throw new InputError(path, `the result has no ${name}; ask for it under outputs`);
  const columns = Object.entries<(readonly [string, number[]])[]>({
    probes: probes.map((trace, i) => [`probe ${i}`, trace] as const),
    farField: farField.map((trace, i) => [`far field ${i}`, trace] as const),
    energy: Object.entries(energy ?? {}).map(([key, trace]) => [`energy ${key}`, trace] as const),
  }).flatMap(([key, own]) => (!name || name === "spectrum" || name === key ? own : []));
  if (map && (name === "map" || (!name && columns.length === 0))) {
    const points = map.x.flatMap((x) => map.y.flatMap((y) => map.z.map((z) => [x, y, z])));
    return {
      header: ["time (s)", ...[..."xyz"].map((axis) => `${axis} (${unit})`), "u", "error", "converged"],
      rows: map.times.flatMap((time, j) =>
        points.map((point, p) => [time, ...point, map.field[j * points.length + p], error, converged]),
      ),
      main: "u",
    };
  }
  return {
    header: ["time (s)", ...columns.map(([heading]) => heading), "error", "converged"],
    rows: times.map((time, j) => [time, ...columns.map(([, trace]) => trace[j]), error, converged]),
    main: columns[0]?.[0] ?? "error",
  };
}

export function seriesOfTransient({ map }: TransientResult): Series | undefined {
  return (
    map && {
      times: map.times,
      meshAt: (frame) => ({ grid: map, fields: [{ name: "u", values: frameOf(map, frame), isReal: true }] }),
    }
  );
}

export function annotateTransient({ map, modes, unit }: TransientResult, path: string): Annotation {
  if (path === "map.field" && map) return { shape: [map.times, map.x, map.y, map.z].map(({ length }) => length) };
  if (path === "modes.values" && modes) return { shape: [modes.values.length / modes.count, modes.count] };
  if (/times$|^method\.step$|^modes\.(from|step)$/.test(path)) return { unit: "s" };
  return /^(map\.[xyz]|points|outline|method\.domain\..*)$/.test(path) ? { unit } : {};
}
