// The YAML files of the refractiveindex.info database (Polyanskiy 2024). Only the entries under DATA give the index.
import { InputError } from "../core/errors.js";
import { show, suggest } from "../core/schema.js";
import { parseYamlWithLines } from "../io/yaml.js";
import { type Curve, combine, type Dispersion } from "./dispersion.js";
import { FORMULAS, type FormulaName, formulaCurve } from "./formulas.js";
import { type Column, type Refusal, tableCurve } from "./table.js";

type Quantity = Column["name"];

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

function readTable({ fields: { data }, lineOf, refuse }: Entry, quantities: readonly Quantity[]): [Quantity, Curve][] {
  const layout = ["wavelength in µm", ...quantities].join(", ");
  const columns: number[][] = [[], ...quantities.map(() => [])];
  const textRows: number[] = [];
  (typeof data === "string" ? data : "").split("\n").forEach((text, row) => {
    const refuseRow = (reason: string): Error => refuse(lineOf("data", row), reason);
    const numbers = parseNumbers(text.split("#", 1)[0], refuseRow);
    if (numbers.length === 0) return;
    if (numbers.length !== columns.length) {
      const cure = 'check the type, and keep each row on its own line under "data: |"';
      throw refuseRow(`expected ${columns.length} numbers (${layout}), got ${numbers.length}; ${cure}`);
    }
    for (const [i, column] of columns.entries()) column.push(numbers[i]);
    textRows.push(row);
  });
  if (textRows.length === 0)
    throw refuse(lineOf("data"), `the table has no rows; give "data: |" and rows of ${layout}`);
  const rows = { wavelengths: columns[0], lineOf: (row: number): number => lineOf("data", textRows[row]) };
  return quantities.map((name, i) => [name, tableCurve({ name, values: columns[i + 1], ...rows }, refuse)]);
}

function readEntry(entry: Entry): [Quantity, Curve][] {
  const { type } = entry.fields;
  if (type === "tabulated n2") {
    throw entry.refuse(entry.lineOf("type"), 'this is the nonlinear index n2; use a file from the "nk" folder');
  }
  if (typeof type !== "string" || !TYPES.includes(type)) {
    const fault = type === undefined ? 'an entry of DATA has no "type"' : `unknown type ${show(type)}`;
    throw entry.refuse(entry.lineOf("type"), `${fault}; ${suggest(type, TYPES)}`);
  }
  const quantities = TABLES.get(type);
  return quantities ? readTable(entry, quantities) : [["n", readFormula(entry, type as FormulaName)]];
}

export function parseDatabaseEntry(text: string, file: string, path: string): Dispersion {
  const yaml = parseYamlWithLines(text, file, path);
  const refuse: Refusal = (line, reason) => new InputError(path, `${file}, line ${line}: ${reason}`);
  const items = fieldsOf(yaml.value).DATA;
  const dataLine = yaml.lineOf(["DATA"]);
  if (!Array.isArray(items) || items.length === 0) {
    throw refuse(dataLine, 'expected a "DATA:" list; give a YAML file in the format of refractiveindex.info');
  }
  const curves: Partial<Record<Quantity, Curve>> = {};
  items.forEach((item, i) => {
    const lineOf = (key: string, row?: number): number => yaml.lineOf(["DATA", i, key], row);
    for (const [name, curve] of readEntry({ fields: fieldsOf(item), lineOf, refuse })) {
      if (curves[name]) throw refuse(lineOf("type"), `${name} is given a second time; keep one entry for it`);
      curves[name] = curve;
    }
  });
  const { n, k } = curves;
  if (!n) throw refuse(dataLine, 'the file gives k but not n; add a "tabulated n" or a formula, or use another file');
  const dispersion = combine(n, k);
  if (k && dispersion.shortest > dispersion.longest) {
    const bands = `n covers ${n.shortest} to ${n.longest} µm and k ${k.shortest} to ${k.longest} µm`;
    throw refuse(dataLine, `${bands}, with nothing in common; remove k, or use another file`);
  }
  return dispersion;
}
