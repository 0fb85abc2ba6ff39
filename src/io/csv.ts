import { stringify } from "csv-stringify/sync";
import type { Table } from "../core/result.js";

const ROWS_PER_PIECE = 1000;

/** A table as CSV, a piece at a time. Numbers have the shortest digits that read back exactly; null is empty. */
export function* csvPieces({ header, rows }: Table): Generator<string> {
  yield stringify([header]);
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    yield stringify(rows.slice(first, first + ROWS_PER_PIECE), { cast: { boolean: String } });
  }
}
