import Papa from "papaparse";
import type { Table } from "../core/result.js";

/** A spreadsheet would run a text that starts so; it gets a quote in front. Numbers are left alone. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const ROWS_PER_PIECE = 1000;

export function csvLines(rows: Table["rows"]): string {
  return `${Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA })}\n`;
}

/** A table as CSV, a piece at a time. Numbers have the shortest digits that read back exactly; null is empty. */
export function* csvPieces({ header, rows }: Table): Generator<string> {
  yield csvLines([header]);
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    yield csvLines(rows.slice(first, first + ROWS_PER_PIECE));
  }
}
