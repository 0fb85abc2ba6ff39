// From the tables and formulas of a file to one dispersion.
import { squareRoot } from "../../core/complex.js";
import type { Sliced } from "../../io/slices.js";
import { type Curve, combine, type Dispersion } from "../dispersion.js";
import { firstTurn, PAUSE, type Rows, tableCurves } from "../table.js";
import type { Part, Table, TableAccount } from "./collector.js";
import type { Source } from "./source.js";

/** What the reader of a format finds. */
export interface Contents {
  format: string;
  /** The line to blame for a fault of the whole. */
  line: number;
  /** Each with the line that introduces it. A curve is a formula for n. */
  entries: { line: number; content: Table | Curve }[];
}

/** A dispersion, with an account of how its file was understood. */
export interface OpticalData extends Dispersion {
  format: string;
  /** False where n is a formula. */
  tabulated: boolean;
  tables: TableAccount[];
  /** The ascending wavelengths of each tabulated curve. */
  nodes: Float64Array[];
  notes: string[];
}

/** n + ik = √(ε₁ + iε₂) at each row, so that a table of ε is interpolated like one of n and k. */
function* indexRows(real: Rows<Part>, imaginary: Rows<Part> | undefined, source: Source): Sliced<Rows> {
  const valuesOf = (rows: Rows<Part> | undefined, part: Part): Float64Array | undefined =>
    rows?.columns.find(({ name }) => name === part)?.values;
  const [eps1 = [], eps2] = [valuesOf(real, "eps1"), valuesOf(imaginary, "eps2")];
  const { wavelengths, lineOf } = real;
  const n = new Float64Array(wavelengths.length);
  const k = new Float64Array(wavelengths.length);
  for (let row = 0; row < Math.max(wavelengths.length, imaginary?.wavelengths.length ?? 0); row++) {
    if (imaginary && imaginary.wavelengths[row] !== wavelengths[row]) {
      const line = row < imaginary.wavelengths.length ? imaginary.lineOf(row) : lineOf(row);
      throw source.refuse(line, "the rows of eps1 and eps2 differ from here on; give both at the same wavelengths");
    }
    if (!eps2 && eps1[row] < 0) throw source.refuse(lineOf(row), "eps1 is negative, but there is no eps2; add it");
    const { re, im } = squareRoot({ re: eps1[row], im: eps2?.[row] ?? 0 });
    n[row] = re;
    k[row] = im;
    if ((row & PAUSE) === 0) yield;
  }
  return {
    wavelengths,
    lineOf,
    columns: [
      { name: "n", values: n },
      { name: "k", values: k },
    ],
  };
}

export function* assemble({ format, line, entries }: Contents, source: Source): Sliced<OpticalData> {
  const { refuse } = source;
  const given = new Map<Part, Rows<Part> | undefined>();
  const curves: { n?: Curve; k?: Curve } = {};
  const tables: TableAccount[] = [];
  for (const { line, content } of entries) {
    const claim = (part: Part, rows?: Rows<Part>): void => {
      if (given.has(part)) throw refuse(line, `${part} is given a second time; keep one entry for it`);
      given.set(part, rows);
    };
    if ("account" in content) {
      for (const rows of content.parts) for (const { name } of rows.columns) claim(name, rows);
      tables.push(content.account);
    } else {
      claim("n");
      curves.n = content;
    }
  }
  const notes: string[] = [];
  const eps1 = given.get("eps1");
  const ofIndex = given.has("n") || given.has("k");
  if (ofIndex && (eps1 || given.has("eps2"))) {
    throw refuse(line, "the file has tables of both the index and the permittivity; keep n and k, or eps1 and eps2");
  }
  if (!given.has("n") && !eps1) {
    const [has, lacks] = ofIndex ? ["k", "n"] : ["eps2", "eps1"];
    throw refuse(
      entries[0].line,
      `the file gives ${has} but not ${lacks}; add a table or a formula for it, or use another file`,
    );
  }
  if (eps1) notes.push("n + ik is the square root of the permittivity at each row");
  if (!given.has("k") && !given.has("eps2")) notes.push("the file gives no absorption, so k = 0");
  const sets = eps1
    ? [yield* indexRows(eps1, given.get("eps2"), source)]
    : (new Set(given.values()) as Set<Rows | undefined>);
  const nodes: Float64Array[] = [];
  for (const rows of sets) {
    if (!rows) continue;
    const made = yield* tableCurves(rows, refuse);
    for (const [i, { name }] of rows.columns.entries()) curves[name] = made[i];
    nodes.push(made[0].nodes);
    const turn = yield* firstTurn(rows.wavelengths);
    if (turn >= 0) notes.push(`line ${rows.lineOf(turn)} is out of order; the rows were sorted`);
  }
  const { n, k } = curves as { n: Curve; k?: Curve };
  const dispersion = combine(n, k);
  if (k && dispersion.shortest > dispersion.longest) {
    const bands = `n covers ${n.shortest} to ${n.longest} µm and k ${k.shortest} to ${k.longest} µm`;
    throw refuse(line, `${bands}, with nothing in common; remove k, or use another file`);
  }
  return { ...dispersion, format, tabulated: tables.length === entries.length, tables, nodes, notes };
}
