// The YAML files of the refractiveindex.info database (Polyanskiy 2024). Only the entries under DATA give the index.
import { show, suggest } from "../core/schema.js";
import type { Sliced } from "../io/slices.js";
import { parseYamlWithLines } from "../io/yaml.js";
import type { Curve } from "./dispersion.js";
import { FORMULAS, type FormulaName, formulaCurve } from "./formulas.js";
import type { Refusal } from "./table.js";
import type { Contents } from "./tables/assemble.js";
import { formatCollector, type Table } from "./tables/collector.js";
import type { Quantity } from "./tables/heading.js";
import type { Source } from "./tables/source.js";
import { MICROMETRE } from "./tables/spectral-units.js";

const TABLES = new Map<string, Quantity[]>([
  ["tabulated nk", ["n", "k"]],
  ["tabulated n", ["n"]],
  ["tabulated k", ["k"]],
]);
const TYPES = [...TABLES.keys(), ...Object.keys(FORMULAS)];

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** One item of DATA. */
interface Entry {
  fields: Record<string, unknown>;
  lineOf(key: string, row?: number): number;
  refuse: Refusal;
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function parseNumbers(text: string, refuse: (reason: string) => Error): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    const value = Number(word);
    if (DECIMAL.test(word) && Number.isFinite(value)) return value;
    throw refuse(`${show(word)} is not a number; write numbers as 0.55 or 1.2e-3, with spaces between them`);
  });
}

function numbersAt({ fields, lineOf, refuse }: Entry, key: string): number[] {
  const value = fields[key];
  const words = Array.isArray(value) ? value : [value];
  if (!words.every((word) => typeof word === "string" || typeof word === "number")) {
    throw refuse(lineOf(key), `a formula needs "${key}:" followed by numbers`);
  }
  return parseNumbers(words.join(" "), (reason) => refuse(lineOf(key), reason));
}

function readFormula(entry: Entry, name: FormulaName): Curve {
  const { lineOf, refuse } = entry;
  const coefficients = numbersAt(entry, "coefficients");
  const { mostCoefficients } = FORMULAS[name];
  if (coefficients.length === 0 || coefficients.length > mostCoefficients) {
    const reason = `${name} takes 1 to ${mostCoefficients} coefficients, got ${coefficients.length}`;
    throw refuse(lineOf("coefficients"), `${reason}; check them and the formula's number`);
  }
  const rangeKey = "range" in entry.fields && !("wavelength_range" in entry.fields) ? "range" : "wavelength_range";
  const range = numbersAt(entry, rangeKey);
  const [shortest, longest] = range;
  if (range.length !== 2 || shortest <= 0 || shortest > longest) {
    const reason = `the range ${show(range)} must be two positive wavelengths in µm, the shorter first`;
    throw refuse(lineOf(rangeKey), reason);
  }
  return formulaCurve(name, coefficients, shortest, longest);
}

function* readTable(entry: Entry, quantities: readonly Quantity[], source: Source): Sliced<Table> {
  const { fields, lineOf, refuse } = entry;
  const layout = ["wavelength in µm", ...quantities].join(", ");
  const collector = formatCollector(lineOf("data"), quantities, { value: MICROMETRE, reason: "the format" }, source);
  // Only in a "|" block does each row keep a line of its own.
  const firstLine = lineOf("data", 0);
  const step = lineOf("data", 1) - firstLine;
  const data = typeof fields.data === "string" ? fields.data : "";
  let isEmpty = true;
  for (let start = 0, row = 0; start < data.length; row++) {
    const end = data.indexOf("\n", start) + 1 || data.length;
    const cells = data.slice(start, end).split("#", 1)[0].trim().split(/\s+/, 1000);
    start = end;
    if (row % 256 === 0) yield;
    if (cells[0] === "") continue;
    const line = firstLine + row * step;
    if (cells.length !== quantities.length + 1) {
      const cure = 'check the type, and keep each row on its own line under "data: |"';
      throw refuse(line, `expected ${quantities.length + 1} numbers (${layout}), got ${cells.length}; ${cure}`);
    }
    const fault = collector.add(cells, line);
    if (fault) throw refuse(line, fault);
    isEmpty = false;
  }
  if (isEmpty) throw refuse(lineOf("data"), `the table has no rows; give "data: |" and rows of ${layout}`);
  return collector.finish();
}

function* readEntry(entry: Entry, source: Source): Sliced<Table | Curve> {
  const { type } = entry.fields;
  if (type === "tabulated n2") {
    throw entry.refuse(entry.lineOf("type"), 'this is the nonlinear index n2; use a file from the "nk" folder');
  }
  if (typeof type !== "string" || !TYPES.includes(type)) {
    const fault = type === undefined ? 'an entry of DATA has no "type"' : `unknown type ${show(type)}`;
    throw entry.refuse(entry.lineOf("type"), `${fault}; ${suggest(type, TYPES)}`);
  }
  const quantities = TABLES.get(type);
  if (quantities) return yield* readTable(entry, quantities, source);
  const formula = `line ${entry.lineOf("type")} of ${source.name} is a formula`;
  if (source.columns) throw source.refuseHint("columns", `${formula}, which has no columns; leave this out`);
  if ((source.unit ?? MICROMETRE) !== MICROMETRE) {
    throw source.refuseHint("unit", `${formula}, whose coefficients are for µm; leave this out`);
  }
  return readFormula(entry, type as FormulaName);
}

export function* readDatabaseEntry(text: string, source: Source): Sliced<Contents> {
  const { refuse } = source;
  const yaml = parseYamlWithLines(text, source.name, source.path);
  const items = fieldsOf(yaml.value).DATA;
  const line = yaml.lineOf(["DATA"]);
  if (!Array.isArray(items) || items.length === 0) {
    throw refuse(line, 'expected a "DATA:" list; give a YAML file in the format of refractiveindex.info');
  }
  const entries: Contents["entries"] = [];
  // A third entry can only repeat n or k, and is refused for that.
  for (const [i, item] of items.slice(0, 3).entries()) {
    const lineOf = (key: string, row?: number): number => yaml.lineOf(["DATA", i, key], row);
    entries.push({
      line: lineOf("type"),
      content: yield* readEntry({ fields: fieldsOf(item), lineOf, refuse }, source),
    });
  }
  return { format: "refractiveindex.info YAML", line, entries };
}
