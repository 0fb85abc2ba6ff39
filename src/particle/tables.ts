// A particle's result laid out for files: as tables, and with the unit of each key.

import { InputError } from "../core/errors.js";
import { type Annotation, type Mesh, partNames, partsOf, type Table } from "../core/result.js";
import { QUANTITIES, RADAR_UNITS, scalarsOf } from "./present.js";
import type { AnyParticleResult, ImportedPoint } from "./result.js";

type Point = ImportedPoint<number | null>;
type Row = Table["rows"][number];

export const PARTICLE_TABLES = [
  "spectrum",
  "scatteringMatrix",
  "amplitude",
  "phaseMatrix",
  "nearField",
  "map",
] as const;
export type ParticleTable = (typeof PARTICLE_TABLES)[number];

function spectrumTable({ spectrum, unit, frequencyUnit }: AnyParticleResult): Table {
  const points: readonly Point[] = spectrum;
  const groups = ["average", ...points[0].fixed.map((_, j) => `fixed[${j}]`)];
  // A wavelength with no result has none of the optional outputs.
  const scalars = scalarsOf(points.find(({ average }) => average.extinction !== null) ?? points[0], unit);
  return {
    header: [
      `wavelength (${unit})`,
      ...(points[0].frequency === undefined ? [] : ["frequency"]),
      ...(points[0].energy === undefined ? [] : ["energy (eV)"]),
      "n",
      "k",
      ...groups.flatMap((group) => QUANTITIES.map((name) => `${group}.${name} (${unit}^2)`)),
      ...scalars.map(([name, own]) => (own ? `${name} (${own})` : name)),
      "error",
      "converged",
      // Programs find the first one by its bare name, so the one with a unit comes as well.
      ...(frequencyUnit ? [`frequency (${frequencyUnit})`] : []),
    ],
    main: `average.extinction (${unit}^2)`,
    rows: points.map((point) => {
      const { wavelength, frequency, energy, index, average, fixed, error, converged } = point;
      const row: Row = [wavelength];
      if (frequency !== undefined) row.push(frequency);
      if (energy !== undefined) row.push(energy);
      row.push(index?.re ?? null, index?.im ?? null);
      for (const { extinction, scattering, absorption } of [average, ...fixed])
        row.push(extinction, scattering, absorption);
      const own = scalars.length > 0 ? scalarsOf(point, unit) : [];
      for (let i = 0; i < scalars.length; i++) row.push(own[i]?.[2] ?? null);
      row.push(error, converged);
      if (frequencyUnit) row.push(frequency ?? null);
      return row;
    }),
  };
}

const FIELD = partNames(["Ex", "Ey", "Ez"]);
const SIX = ["f11", "f22", "f33", "f44", "f12", "f34"] as const;
const SIXTEEN = [1, 2, 3, 4].flatMap((row) => [1, 2, 3, 4].map((column) => `${row}${column}`));

/** The columns and rows that one wavelength adds to a table; undefined if it lacks that output. */
const DETAILS: Record<Exclude<ParticleTable, "spectrum">, (point: Point, unit: string) => Table | undefined> = {
  scatteringMatrix: ({ scatteringMatrix: f }) =>
    f && {
      header: ["angle (deg)", ...(f.matrix ? SIXTEEN.map((name) => `f${name}`) : SIX)],
      rows: f.angles.map((angle, j) => [angle, ...(f.matrix?.[j].flat() ?? SIX.map((name) => f[name][j]))]),
    },
  amplitude: ({ amplitude }, unit) =>
    amplitude && {
      header: ["pair", ...partNames(["S11", "S12", "S21", "S22"], ` (${unit})`)],
      rows: amplitude.map((s, j) => [j, ...partsOf(s.flat())]),
    },
  phaseMatrix: ({ phaseMatrix }, unit) =>
    phaseMatrix && {
      header: ["pair", ...SIXTEEN.map((name) => `Z${name} (${unit}^2)`)],
      rows: phaseMatrix.map((z, j) => [j, ...z.flat()]),
    },
  nearField: ({ fixed }) =>
    fixed[0]?.nearField && {
      header: ["wave", "point", ...FIELD],
      rows: fixed.flatMap(({ nearField = [] }, j) => nearField.map((e, p) => [j, p, ...partsOf(e)])),
    },
  map: ({ fixed }, unit) =>
    fixed[0]?.map && {
      header: ["wave", ...["x", "y", "z"].map((axis) => `${axis} (${unit})`), ...FIELD],
      rows: fixed.flatMap(({ map }, j) => {
        const points = map?.x.flatMap((x) => map.y.flatMap((y) => map.z.map((z) => [x, y, z]))) ?? [];
        return points.map((place, p) => [j, ...place, ...(map?.field.slice(6 * p, 6 * p + 6) ?? [])]);
      }),
    },
};

/** `path` is the flag or the option that named the table. */
export function tabulateParticle(result: AnyParticleResult, name: ParticleTable, path: string): Table {
  if (name === "spectrum") return spectrumTable(result);
  const points: readonly Point[] = result.spectrum;
  let header: string[] | undefined;
  const rows = points.flatMap((point) => {
    const own = DETAILS[name](point, result.unit);
    header ??= own?.header;
    return own?.rows.map((row) => [point.wavelength, ...row, point.error, point.converged]) ?? [];
  });
  if (!header) throw new InputError(path, `the result has no ${name}; ask for it under outputs`);
  return { header: [`wavelength (${result.unit})`, ...header, "error", "converged"], rows };
}

export function annotateParticle({ unit, frequencyUnit, spectrum }: AnyParticleResult, path: string): Annotation {
  const key = path.replace(/^spectrum\./, "");
  if (key.startsWith("radar.")) return { unit: RADAR_UNITS[key.slice(6) as keyof typeof RADAR_UNITS] };
  if (/^(wavelength|amplitude|fixed\.map\.[xyz]|outline\.meridians)$/.test(key)) return { unit };
  if (/^((average|fixed)\.(extinction|scattering|absorption)|phaseMatrix|efficiency\.area)$/.test(key))
    return { unit: `${unit}^2` };
  if (key === "fixed.map.field") {
    const map = (spectrum as readonly Point[]).find(({ fixed }) => fixed[0]?.map)?.fixed[0].map;
    return { complexShape: map && [map.x.length, map.y.length, map.z.length, 3] };
  }
  const units: Record<string, string | undefined> = {
    frequency: frequencyUnit,
    energy: "eV",
    concentration: "m^-3",
    "scatteringMatrix.angles": "deg",
    "lidar.backscatter": `${unit}^2/sr`,
    "lidar.ratio": "sr",
  };
  return { unit: units[key] };
}

export function meshOfParticle({ spectrum }: AnyParticleResult): Mesh | undefined {
  const maps = (spectrum as readonly Point[]).flatMap(({ fixed }, i) =>
    fixed.flatMap(({ map }, j) =>
      map ? [{ name: `E_wave${j}${spectrum.length > 1 ? `_wavelength${i}` : ""}`, map }] : [],
    ),
  );
  return maps[0] && { grid: maps[0].map, fields: maps.map(({ name, map }) => ({ name, values: map.field })) };
}
