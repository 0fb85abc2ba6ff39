// scatterwave material FILE_OR_NAME
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../core/errors.js";
import { labelled } from "../core/result.js";
import { brief, show, suggest } from "../core/schema.js";
import { checkDestination } from "../io/destination.js";
import { printable } from "../io/text.js";
import { readDispersion } from "../materials/file.js";
import { materialSchema } from "../materials/material.js";
import { MATERIAL_NAMES, NAMED_MATERIALS } from "../materials/named.js";
import { type Survey, spansDecades, survey, surveyFigures } from "../materials/survey.js";
import type { OpticalData } from "../materials/tables/assemble.js";
import type { TableAccount } from "../materials/tables/collector.js";
import { interruptibly } from "./interrupt.js";
import { print } from "./print.js";
import { textPlot } from "./text-plot.js";

export interface MaterialFlags {
  unit?: string;
  /** Separated by commas. */
  columns?: string;
  plot?: string;
  json?: boolean;
}

const VALUES_SHOWN = 5;

/** A built-in name comes before a file of that name, as in a problem; "./gold" is the file. */
async function load(fileOrName: string, { unit, columns }: MaterialFlags): Promise<OpticalData> {
  const { data: name } = materialSchema.safeParse(fileOrName.toLowerCase());
  if (typeof name === "string") {
    if ((unit ?? columns) !== undefined) {
      throw new InputError(unit === undefined ? "--columns" : "--unit", `describes a file, not ${name}; remove it`);
    }
    return { ...NAMED_MATERIALS[name], format: "a built-in model", tabulated: false, tables: [], nodes: [], notes: [] };
  }
  if (/^\p{L}+$/u.test(fileOrName) && !existsSync(fileOrName)) {
    throw new InputError(
      "",
      `${show(fileOrName)} is neither a file nor a material; ${suggest(fileOrName, MATERIAL_NAMES)}`,
    );
  }
  return readDispersion(fileOrName, "", { unit, columns: columns?.split(",") });
}

function describeTable({ rows, firstLine, lastLine, columns, columnsFrom }: TableAccount): string[] {
  const described = columns.map(({ heading, meaning, unit }, i) => {
    const what = meaning === "skip" ? "not used" : unit ? `${meaning} in ${unit}` : meaning;
    return labelled(`  Column ${i + 1}`, heading ? `${what}, headed ${show(heading)}` : what);
  });
  const unitsFrom = new Set(columns.flatMap(({ unitFrom }) => unitFrom ?? []));
  return [
    labelled("Table", `${rows} ${rows === 1 ? "row" : "rows"}, on lines ${firstLine} to ${lastLine}`),
    ...described,
    labelled("  Names from", columnsFrom),
    labelled("  Unit from", [...unitsFrom].join(" and ")),
  ];
}

function faults({ wavelength, n, k, unit }: Survey): string[] {
  const where = (isAtFault: (i: number) => boolean, what: string): string[] => {
    const first = wavelength.findIndex((_, i) => isAtFault(i));
    return first < 0 ? [] : [`${what}, first at ${brief(wavelength[first], 6)} ${unit}; a problem is refused there`];
  };
  return [
    ...where((i) => !(n[i] >= 0 && n[i] < Number.POSITIVE_INFINITY), "n is negative or has no value"),
    ...where((i) => k[i] < 0, "k is negative, which needs gain: true"),
  ];
}

function summary(name: string, data: OpticalData, values: Survey, notes: readonly string[]): string[] {
  const { wavelength, n, k, unit, wide } = values;
  const last = wavelength.length - 1;
  const shown = new Set(Array.from({ length: VALUES_SHOWN }, (_, i) => Math.round((i * last) / (VALUES_SHOWN - 1))));
  const row = (...cells: string[]): string => cells.map((cell) => cell.padStart(17)).join("");
  const x = { label: `wavelength in ${unit}`, values: wavelength, logarithmic: wide };
  const plots = Object.entries({ n, k })
    .filter(([, y]) => y.some((value) => Number.isFinite(value) && value !== y[0]))
    .flatMap(([label, y]) => ["", ...textPlot(x, { label, values: y, logarithmic: spansDecades(y) })]);
  return [
    labelled("Material", name),
    labelled("Format", data.format),
    ...data.tables.flatMap(describeTable),
    labelled("Range", `${brief(wavelength[0], 7)} to ${brief(wavelength[last], 7)} ${unit}`),
    ...notes.map((note) => labelled("Note", note)),
    "",
    row(`wavelength (${unit})`, "n", "k"),
    ...[...shown].map((i) => row(...[wavelength, n, k].map((column) => String(brief(column[i], 7))))),
    ...plots,
  ];
}

export async function material(fileOrName: string, flags: MaterialFlags): Promise<void> {
  const { plot, json } = flags;
  if (plot !== undefined) checkDestination(plot, "--plot", [".svg", ".png"], [fileOrName]);
  const data = await load(fileOrName, flags);
  const values = survey(data, data.nodes, data.tabulated);
  const notes = [...data.notes, ...faults(values)];
  if (json) {
    const { unit, wavelength, n, k } = values;
    const range = { from: wavelength[0], to: wavelength.at(-1) };
    const account = { format: 1, material: fileOrName, layout: data.format, tables: data.tables, notes };
    const text = JSON.stringify({ ...account, unit, range, wavelength, n, k });
    await print([`${printable(text)}\n`]);
  } else await print([`${summary(fileOrName, data, values, notes).map(printable).join("\n")}\n`]);
  if (plot === undefined) return;
  const { writeFigures } = await import("../plot/write.js");
  await interruptibly((signal) => writeFigures(surveyFigures(printable(basename(fileOrName)), values), plot, signal));
  if (!json) await print([`\n${printable(labelled("Wrote", plot))}\n`]);
}
