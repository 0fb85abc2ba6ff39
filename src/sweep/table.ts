// A sweep's folder as one table, in the order of its points: a row for each point, or for each row of its result.
import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Table } from "../core/result.js";
import { csvLines } from "../io/csv.js";
import type { Dataset } from "../io/hdf5/tree.js";
import { writeWhole } from "../io/write.js";
import { tabulate } from "../present.js";
import type { SweepPoint } from "./batch.js";
import { type Parameter, parametersOf } from "./parameters.js";
import { linesOf, RESULTS, type Stored } from "./stored.js";

type Row = Table["rows"][number];

const ROWS_AT_A_TIME = 1000;

/** "average.extinction (nm^2)" in its two parts. */
export function splitHeading(heading: string): [name: string, unit?: string] {
  const [, name = heading, unit] = /^(.*) \((.*)\)$/.exec(heading) ?? [];
  return [name, unit];
}

/** Undefined for a point with no numbers at all. */
export function tableOf({ result, error }: SweepPoint): Table | undefined {
  const best = result ?? error?.result;
  return best && tabulate(best, "spectrum");
}

/** Where each point's line is, and the columns that any of them has. Only this is held in memory. */
class Index {
  readonly offsets: Float64Array;
  readonly lengths: Uint32Array;
  readonly header: string[];
  rows = 0;

  constructor(
    readonly stored: Stored,
    readonly parameters: readonly Parameter[],
  ) {
    this.offsets = new Float64Array(stored.grid.total);
    this.lengths = new Uint32Array(stored.grid.total);
    this.header = ["point", ...this.parameters.map(({ name, unit }) => (unit ? `${name} (${unit})` : name))];
  }

  async build(signal: AbortSignal): Promise<void> {
    // Points finish in any order, so the columns are put in the order of the points that first have them.
    const firstSeen = new Map<string, [point: number, column: number]>();
    for await (const lines of linesOf(this.stored)) {
      signal.throwIfAborted();
      for (const { offset, bytes, record } of lines) {
        if (!record || this.lengths[record.point] > 0) continue;
        [this.offsets[record.point], this.lengths[record.point]] = [offset, bytes.length];
        const table = tableOf(record);
        this.rows += table?.rows.length ?? 1;
        table?.header.forEach((heading, column) => {
          if (record.point < (firstSeen.get(heading)?.[0] ?? Number.POSITIVE_INFINITY))
            firstSeen.set(heading, [record.point, column]);
        });
      }
    }
    const headings = [...firstSeen].sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1]).map(([heading]) => heading);
    this.header.push(
      ...new Set([...headings, "converged", "failure"].filter((heading) => !this.header.includes(heading))),
    );
  }

  private rowsOf(record: SweepPoint): Row[] {
    const { point, error } = record;
    const { header, rows } = tableOf(record) ?? { header: ["converged"], rows: [[false]] };
    const own = [point, ...this.parameters.map(({ values }, axis) => values[this.stored.grid.placeOn(axis, point)])];
    const sources = this.header.slice(own.length, -1).map((heading) => header.indexOf(heading));
    return rows.map((row) => [...own, ...sources.map((column) => row[column] ?? null), error?.message ?? null]);
  }

  async *pieces(signal: AbortSignal): AsyncGenerator<Row[]> {
    if (this.rows === 0) return;
    const descriptor = openSync(join(this.stored.folder, RESULTS), "r");
    try {
      let rows: Row[] = [];
      for (const [point, length] of this.lengths.entries()) {
        if (length === 0) continue;
        const bytes = Buffer.allocUnsafe(length);
        // An asynchronous read of each line would take ten times as long.
        readSync(descriptor, bytes, 0, length, this.offsets[point]);
        for (const row of this.rowsOf(JSON.parse(bytes.toString()))) rows.push(row);
        if (rows.length < ROWS_AT_A_TIME) continue;
        yield rows;
        rows = [];
        await setImmediate(undefined, { signal });
      }
      if (rows.length > 0) yield rows;
    } finally {
      closeSync(descriptor);
    }
  }
}

async function* csvOf(index: Index, signal: AbortSignal): AsyncGenerator<string> {
  yield csvLines([index.header]);
  for await (const rows of index.pieces(signal)) yield csvLines(rows);
}

/** A dataset for each column. One that has any text is all text. */
async function columnsOf(index: Index, signal: AbortSignal): Promise<Record<string, Dataset>> {
  const numbers = index.header.map(() => new Float64Array(index.rows).fill(Number.NaN));
  const texts: (string[] | undefined)[] = index.header.map((heading) =>
    heading === "failure" ? new Array(index.rows).fill("") : undefined,
  );
  let at = 0;
  for await (const rows of index.pieces(signal)) {
    for (const row of rows) {
      row.forEach((cell, column) => {
        if (typeof cell !== "string") numbers[column][at] = Number(cell ?? Number.NaN);
        else {
          texts[column] ??= new Array(index.rows).fill("");
          texts[column][at] = cell;
        }
      });
      at++;
    }
  }
  const names = index.header.map((heading) => splitHeading(heading));
  return Object.fromEntries(
    names.map(([name, unit], column) => {
      const values = texts[column] ?? numbers[column];
      const type = texts[column] ? "text" : name === "point" ? "integer" : "real";
      // A swept unit gives one quantity several columns.
      const isShared = names.some(([other, its]) => other === name && its && unit && its !== unit);
      return [
        isShared ? `${name} in ${unit?.replaceAll("/", " per ")}` : name,
        { type, shape: [index.rows], values, attributes: unit ? { unit } : undefined },
      ];
    }),
  );
}

/** `file` ends in .csv, or else is HDF5. */
export async function exportTable(stored: Stored, file: string, signal: AbortSignal): Promise<void> {
  const index = new Index(stored, await parametersOf(stored.grid));
  await index.build(signal);
  if (/\.csv$/i.test(file)) return writeWhole(file, csvOf(index, signal), signal);
  const { writeHdf5 } = await import("../io/hdf5/session.js");
  const attributes = { format: 1, kind: "sweep", problem: JSON.stringify(stored.manifest.problem) };
  return writeHdf5(file, { attributes, children: await columnsOf(index, signal) }, signal);
}
