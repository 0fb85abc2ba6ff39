// The YAML files of the refractiveindex.info database (Polyanskiy 2024). Only the entries under DATA give the index.
import { InputError } from "../core/errors.js";
import { show, suggest } from "../core/schema.js";
import type { Sliced } from "../io/slices.js";
import type { Text } from "../io/text.js";
import { parseYamlWithLines, type YamlFile } from "../io/yaml.js";
import type { Curve } from "./dispersion.js";
import { FORMULAS, type FormulaName, formulaCurve } from "./formulas.js";
import type { Refusal } from "./table.js";
import { type Abridged, abridge, MARK } from "./tables/abridge.js";
import type { Contents } from "./tables/assemble.js";
import { splitCells } from "./tables/cells.js";
import { formatCollector, type Table } from "./tables/collector.js";
import type { Quantity } from "./tables/heading.js";
import { type Line, lineAfter } from "./tables/lines.js";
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
  text: Text;
  runOf: Abridged["runOf"];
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
  const { fields, lineOf, refuse, text, runOf } = entry;
  const layout = ["wavelength in µm", ...quantities].join(", ");
  const collector = formatCollector(lineOf("data"), quantities, { value: MICROMETRE, reason: "the format" }, source);
  let isEmpty = true;
  const add = (row: string, line: number): void => {
    const cells = splitCells(row, " ");
    if (cells.length === 0) return;
    if (cells.length !== quantities.length + 1) {
      const cure = 'check the type, and keep each row on its own line under "data: |"';
      throw refuse(line, `expected ${quantities.length + 1} numbers (${layout}), got ${cells.length}; ${cure}`);
    }
    const fault = collector.add(cells, line);
    if (fault) throw refuse(line, fault);
    isEmpty = false;
  };
  // Only in a "|" block does each row keep a line of its own.
  let line = lineOf("data", 0);
  const step = Math.sign(lineOf("data", 1) - line);
  for (const row of (typeof fields.data === "string" ? fields.data : "").split("\n")) {
    const run = runOf(row);
    if (!run) add(row.split("#", 1)[0], line);
    for (let i = 0, at = run?.after; run && i < run.count; i++) {
      at = lineAfter(text, at as Line) as Line;
      add(at.raw, at.number);
      if (i % 256 === 0) yield;
    }
    line += step * (run?.count ?? 1);
    yield;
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

function parseAbridged({ yaml, lineOf }: Abridged, text: Text, { name, path }: Source): YamlFile {
  try {
    const parsed = parseYamlWithLines(yaml, name, path);
    return { value: parsed.value, lineOf: (keys, row) => lineOf(parsed.lineOf(keys, row)) };
  } catch (error) {
    // The whole text fails in the same way, and with the right line.
    if (error instanceof InputError && yaml.includes(MARK)) parseYamlWithLines(text.join(""), name, path);
    throw error;
  }
}

export function* readDatabaseEntry(text: Text, source: Source): Sliced<Contents> {
  const { refuse } = source;
  const abridged = yield* abridge(text, source);
  const yaml = parseAbridged(abridged, text, source);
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
      content: yield* readEntry({ fields: fieldsOf(item), lineOf, refuse, text, runOf: abridged.runOf }, source),
    });
  }
  return { format: "refractiveindex.info YAML", line, entries };
}
