// A harmonic result laid out for files: as tables and meshes, and with the unit of each key.
import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { type Annotation, type Mesh, partNames, partsOf, type Table } from "../core/result.js";
import { type FieldValue, type HarmonicPoint, type HarmonicResult, pointsOf, type Solution } from "./result.js";

type Row = Table["rows"][number];

export const HARMONIC_TABLES = ["spectrum", "farField", "monostatic", "nearField", "map", "surface"] as const;
export type HarmonicTable = (typeof HARMONIC_TABLES)[number];
type Detail = Exclude<HarmonicTable, "spectrum">;

/** Of each list, the table over wavenumbers has this many items. */
const MOST_ITEMS = 16;

export function areaUnit({ dimension, unit }: HarmonicResult, square = "^2"): string {
  return dimension === 3 ? unit + square : unit;
}

function componentsOf({ physics }: HarmonicResult, sound: string, light: string): string[] {
  return physics === "acoustic" ? [sound] : [..."xyz"].map((axis) => light + axis);
}

const flat = (value: FieldValue | Complex[][]): number[] => partsOf([value].flat(2) as Complex[]);

/** A solution's, or the monostatic, lists in dB by their names. */
export function levelsOf({
  targetStrength,
  radarCrossSection,
}: Pick<Solution, "targetStrength"> & { radarCrossSection?: object }): [string, (number | null)[]][] {
  if (targetStrength) return [["targetStrength", targetStrength]];
  return Object.entries(radarCrossSection ?? {}).map(([name, levels]) => [`radarCrossSection.${name}`, levels]);
}

/** The single numbers of a wavenumber. */
function scalarsOf(result: HarmonicResult, { solutions, monostatic }: HarmonicPoint): [string, number | null][] {
  const sizes = (name: string, values: readonly FieldValue[] = []): [string, number][] =>
    values.slice(0, MOST_ITEMS).map((value, i) => [`${name}[${i}].magnitude`, Math.hypot(...flat(value))]);
  const levels = (name: string, holder?: Parameters<typeof levelsOf>[0]): [string, number | null][] =>
    levelsOf(holder ?? {}).flatMap(([own, list]) =>
      list.slice(0, MOST_ITEMS).map((level, i): [string, number | null] => [`${name}.${own}[${i}] (dB)`, level]),
    );
  return [
    ...solutions
      .slice(0, MOST_ITEMS)
      .flatMap((solution, j) => [
        ...Object.entries(solution.crossSections ?? {}).map(([name, value]): [string, number] => [
          `solutions[${j}].${name} (${areaUnit(result)})`,
          value,
        ]),
        ...levels(`solutions[${j}]`, solution),
        ...sizes(`solutions[${j}].farField`, solution.farField),
        ...sizes(`solutions[${j}].nearField`, solution.nearField),
      ]),
    ...levels("monostatic", monostatic),
  ];
}

/** The columns and rows that one wavenumber adds to a table; undefined if it lacks that output. */
function detailOf(result: HarmonicResult, { solutions, monostatic }: HarmonicPoint, name: Detail): Table | undefined {
  const { unit, directions, surface } = result;
  const [angles, place] = [["theta (deg)", "phi (deg)"], [..."xyz"].map((axis) => `${axis} (${unit})`)];
  const decibels = (holder: Parameters<typeof levelsOf>[0]): string[] => levelsOf(holder).map(([own]) => `${own} (dB)`);
  const toward = (key: "farField" | "monostatic", i: number): Row => [
    directions?.[key]?.theta[i] ?? null,
    directions?.[key]?.phi[i] ?? null,
  ];
  const width = result.physics === "acoustic" ? 2 : 6;
  const slice = (values: ArrayLike<number>, size: number, i: number): number[] =>
    Array.from({ length: size }, (_, part) => values[size * i + part]);
  const farUnit = ` (${result.dimension === 3 ? unit : `${unit}^0.5`})`;
  if (name === "monostatic") {
    const header = [
      ...angles,
      ...partNames(width === 2 ? ["f"] : ["vv", "vh", "hv", "hh"], farUnit),
      ...decibels(monostatic ?? {}),
    ];
    return (
      monostatic && {
        header,
        rows: monostatic.amplitude.map((f, i) => [
          ...toward(name, i),
          ...flat(f),
          ...levelsOf(monostatic).map(([, list]) => list[i]),
        ]),
      }
    );
  }
  if (!solutions[0]?.[name]) return undefined;
  const field = partNames(componentsOf(result, "u", "E"));
  const headers = {
    farField: [...angles, ...partNames(componentsOf(result, "f", "f"), farUnit), ...decibels(solutions[0])],
    nearField: ["point", ...field],
    map: [...place, ...field],
    surface: [...place, ...partNames(componentsOf(result, "density", "J"))],
  };
  const rowsOf = (solution: Solution): Row[] | undefined => {
    const { farField, nearField, map, surface: density = [] } = solution;
    if (name === "farField")
      return farField?.map((f, i) => [
        ...toward(name, i),
        ...flat(f),
        ...levelsOf(solution).map(([, list]) => list[i]),
      ]);
    if (name === "nearField") return nearField?.map((u, p) => [p, ...flat(u)]);
    if (name === "surface")
      return Array.from({ length: density.length / width }, (_, p) => [
        ...slice(surface?.points ?? [], 3, p),
        ...slice(density, width, p),
      ]);
    return map?.x
      .flatMap((x) => map.y.flatMap((y) => map.z.map((z) => [x, y, z])))
      .map((point, p) => [...point, ...slice(map.field, width, p)]);
  };
  return {
    header: ["wave", ...headers[name]],
    rows: solutions.flatMap((solution, j) => rowsOf(solution)?.map((row) => [j, ...row]) ?? []),
  };
}

/** Without a name, the first output that is a list, or else the table over wavenumbers. */
export function tabulateHarmonic(result: HarmonicResult, name: HarmonicTable | undefined, path: string): Table {
  const points = pointsOf(result);
  const [first] = points;
  const has = (key: HarmonicTable): boolean =>
    key !== "spectrum" && !!(key === "monostatic" ? first.monostatic : first.solutions[0]?.[key]);
  const chosen = name ?? HARMONIC_TABLES.find(has) ?? "spectrum";
  if (chosen !== "spectrum" && !has(chosen))
    throw new InputError(path, `the result has no ${chosen}; ask for it under outputs`);
  const tables = points.map((point): Table => {
    if (chosen !== "spectrum") return detailOf(result, point, chosen) as Table;
    const scalars = scalarsOf(result, point);
    return { header: scalars.map(([heading]) => heading), rows: [scalars.map(([, value]) => value)] };
  });
  const spectral = [
    ...(result.frequencyUnit ? [`frequency (${result.frequencyUnit})`] : []),
    `wavenumber (1/${result.unit})`,
  ];
  return {
    header: [...spectral, ...tables[0].header, "error", "converged"],
    rows: points.flatMap(({ frequency, wavenumber, error, converged }, i) =>
      tables[i].rows.map((row) => [
        ...(frequency === undefined ? [] : [frequency]),
        wavenumber,
        ...row,
        error,
        converged,
      ]),
    ),
    main: tables[0].header[0] ?? "error",
  };
}

/** The surface if there is one, unless `name` asks for the map. */
export function meshOfHarmonic(result: HarmonicResult, name?: string): Mesh | undefined {
  const points = pointsOf(result);
  const fields = (label: string, valuesOf: (solution: Solution) => ArrayLike<number> | undefined): Mesh["fields"] =>
    points.flatMap(({ solutions }, i) =>
      solutions.map((solution, j) => ({
        name: `${label}_wave${j}${points.length > 1 ? `_k${i}` : ""}`,
        values: valuesOf(solution) ?? [],
      })),
    );
  if (result.surface && name !== "map")
    return { surface: result.surface, fields: fields("density", ({ surface }) => surface) };
  const grid = points[0].solutions[0]?.map;
  return grid && { grid, fields: fields("scattered", ({ map }) => map?.field) };
}

export function annotateHarmonic(result: HarmonicResult, path: string): Annotation {
  const key = path.replace(/^spectrum\./, "");
  const { unit, frequencyUnit, surface, physics } = result;
  const components = physics === "acoustic" ? [] : [3];
  const map = key === "solutions.map.field" && pointsOf(result)[0].solutions[0].map;
  if (map) return { complexShape: [map.x.length, map.y.length, map.z.length, ...components] };
  if (key === "solutions.surface" && surface) return { complexShape: [surface.rows, surface.columns, ...components] };
  const units: [RegExp, string | undefined][] = [
    [/^wavenumber$/, `1/${unit}`],
    [/^frequency$/, frequencyUnit],
    [/^directions\./, "deg"],
    [/targetStrength|radarCrossSection/, "dB"],
    [/crossSections/, areaUnit(result)],
    [/map\.[xyz]$|^surface\.points|^outline/, unit],
  ];
  return { unit: units.find(([pattern]) => pattern.test(key))?.[1] };
}
