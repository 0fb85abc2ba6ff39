// From the cells of each row to numbers, for one table of a file.
import { show } from "../../core/schema.js";
import type { Rows } from "../table.js";
import type { Quantity } from "./heading.js";
import { type Evidence, GIVEN, type Group, groupsOf } from "./layout.js";
import { type DecimalMark, isAmbiguous, parseNumber } from "./numbers.js";
import type { Stated } from "./preamble.js";
import type { Source } from "./source.js";

const MOST_ROWS = 4_000_000;

export type Part = "n" | "k" | "eps1" | "eps2";

/** How one table was understood. */
export interface TableAccount {
  firstLine: number;
  lastLine: number;
  rows: number;
  /** `meaning` is "skip" for a column that is not used. */
  columns: { heading?: string; meaning: string; unit?: string; unitFrom?: string }[];
  columnsFrom: string;
}

export interface Table {
  account: TableAccount;
  parts: Rows<Part>[];
}

/** part = offset + sign × value */
const MEANING: Record<Quantity, [part: Part, offset: number, sign: number]> = {
  n: ["n", 0, 1],
  k: ["k", 0, 1],
  eps1: ["eps1", 0, 1],
  eps2: ["eps2", 0, 1],
  "n-1": ["n", 1, 1],
  "eps1-1": ["eps1", 1, 1],
  delta: ["n", 1, -1],
  beta: ["k", 0, 1],
};

interface Store extends Group {
  count: number;
  wavelengths: Float64Array;
  lines: Float64Array;
  columns: { name: Part; column: number; offset: number; sign: number; values: Float64Array }[];
  /** A spectral value such as "1,250", and the largest that is not: only among hundreds is it a thousand. */
  ambiguous?: Stated<string>;
  largestPlain: number;
}

export class Collector {
  private readonly stores: Store[];
  private rows = 0;

  constructor(
    private readonly evidence: Evidence,
    private readonly source: Source,
    private readonly mark: DecimalMark = ".",
  ) {
    // All at once, since copying a list as it grows would stall.
    const capacity = Math.min(source.mostRows, MOST_ROWS + 1);
    this.stores = groupsOf(evidence, source).map((group) => ({
      ...group,
      count: 0,
      largestPlain: 0,
      wavelengths: new Float64Array(capacity),
      lines: new Float64Array(capacity),
      columns: group.values.map(({ column, quantity }) => {
        const [name, offset, sign] = MEANING[quantity];
        return { name, column, offset, sign, values: new Float64Array(capacity) };
      }),
    }));
  }

  uses(column: number): boolean {
    return this.stores.some(({ axis, values }) => axis === column || values.some((value) => value.column === column));
  }

  /** Of tables side by side, one may end before the other. */
  get isRagged(): boolean {
    return this.stores.length > 1;
  }

  private fault(cell: string | undefined, column: number): string {
    if (!cell) return `column ${column + 1} has no value; fill it in, or remove the row`;
    const example = `0${this.mark}55 or 1${this.mark}2e-3`;
    const cure = parseNumber(cell, this.mark === "." ? "," : ".")
      ? `the other rows have a decimal ${this.mark === "." ? "point" : "comma"}, so write it like ${example}`
      : `write it like ${example}, or remove the row`;
    return `${show(cell)} is not a number; ${cure}`;
  }

  /** Stores a row, or returns what is wrong with it. */
  add(cells: readonly string[], line: number): string | undefined {
    const { mark } = this;
    for (const store of this.stores) {
      const { axis, columns, wavelengths } = store;
      const cell = cells[axis];
      if (!cell && this.isRagged && !cells[axis + 1]) continue;
      const unit = store.unit.value;
      const spectral = cell ? parseNumber(cell, mark, unit.exponent) : Number.NaN;
      if (Number.isNaN(spectral)) return this.fault(cell, axis);
      // Written by position, so that a row which fails halfway leaves nothing behind.
      const row = store.count;
      for (const { column, offset, sign, values } of columns) {
        const text = cells[column];
        const value = text && !isAmbiguous(text, mark) ? parseNumber(text, mark) : Number.NaN;
        if (Number.isNaN(value)) return this.fault(text, column);
        values[row] = offset + sign * value;
      }
      const wavelength = unit.wavelength(spectral);
      if (!(wavelength > 0 && wavelength < Number.POSITIVE_INFINITY)) {
        throw this.source.refuse(
          line,
          `the ${unit.kind} ${cell} must be positive; remove the row, or check the columns`,
        );
      }
      if (isAmbiguous(cell, mark)) store.ambiguous ??= { value: cell, line };
      else if (spectral > store.largestPlain) store.largestPlain = spectral;
      wavelengths[row] = wavelength;
      store.lines[row] = line;
      store.count++;
    }
    if (++this.rows > MOST_ROWS) throw this.source.refuse(line, `more than ${MOST_ROWS} rows; keep fewer`);
    return undefined;
  }

  /** `count` is the number of rows that the file announces. */
  finish(count?: Stated<number>): Table {
    const { evidence, source, rows } = this;
    if (count && count.value !== rows) {
      const cause = count.value > rows ? "the file may be cut short" : "rows may have been added";
      const reason = `this line announces ${count.value} rows, but the table has ${rows}: ${cause}`;
      throw source.refuse(count.line, `${reason}; restore the file, or correct this line`);
    }
    const columns: TableAccount["columns"] = evidence.headings.value.map((_, i) => ({
      heading: evidence.header?.cells[i],
      meaning: "skip",
    }));
    for (const { axis, unit, values, ambiguous, largestPlain, count: filled } of this.stores) {
      if (ambiguous && largestPlain < 100 * 10 ** unit.value.exponent) {
        const reason = `${show(ambiguous.value)} could hold a decimal mark or a thousands separator`;
        throw source.refuse(ambiguous.line, `${reason}; use one decimal mark throughout, and no separator`);
      }
      if (filled === 0) throw source.refuse(evidence.line, `column ${axis + 1} is empty; fill it in, or remove it`);
      Object.assign(columns[axis], { meaning: unit.value.kind, unit: unit.value.name, unitFrom: unit.reason });
      for (const { column, quantity } of values) columns[column].meaning = quantity;
    }
    const parts = this.stores.map(({ wavelengths, columns, lines, count: filled }) => ({
      wavelengths: wavelengths.subarray(0, filled),
      columns: columns.map(({ name, values }) => ({ name, values: values.subarray(0, filled) })),
      lineOf: (row: number): number => lines[row],
    }));
    const firstLine = Math.min(...parts.map(({ lineOf }) => lineOf(0)));
    const lastLine = Math.max(...parts.map(({ lineOf, wavelengths }) => lineOf(wavelengths.length - 1)));
    return { account: { firstLine, lastLine, rows, columns, columnsFrom: evidence.headings.reason }, parts };
  }
}

/** For a format that fixes its columns and unit. The user's hints override both. */
export function formatCollector(
  line: number,
  roles: readonly Quantity[],
  usualUnit: Evidence["usualUnit"],
  source: Source,
): Collector {
  const { columns } = source;
  if (columns && columns.length !== roles.length + 1) {
    const reason = `${columns.length} names are given, but the table on line ${line} of ${source.name} has ${roles.length + 1} columns`;
    throw source.refuseHint("columns", `${reason}; name each one, or leave this out`);
  }
  const headings: Evidence["headings"] = columns
    ? { value: columns, reason: GIVEN }
    : { value: [{ role: "spectral" }, ...roles.map((role) => ({ role }))], reason: "the format" };
  return new Collector({ line, headings, statedUnits: [], usualUnit }, source);
}
