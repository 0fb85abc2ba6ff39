// Signs in the numbers themselves that a table is not what it was taken for.
import type { Sliced } from "../../io/slices.js";
import { firstRow, firstTurn, type Rows } from "../table.js";
import type { Part } from "./collector.js";
import { columnsCure } from "./layout.js";
import type { Source } from "./source.js";

/** Rows that start over after a gap are another ray, sample or quantity. Sorted together, the two would zigzag. */
export function* checkOneRun({ wavelengths, lineOf }: Rows<Part>, source: Source): Sliced<void> {
  const turn = yield* firstTurn(wavelengths);
  if (turn < 2 || lineOf(turn) - lineOf(turn - 1) <= lineOf(turn - 1) - lineOf(turn - 2)) return;
  const [first, last] = [wavelengths[0], wavelengths[turn - 1]];
  const isBetween = (row: number): boolean => row >= turn && (wavelengths[row] - first) * (wavelengths[row] - last) < 0;
  if ((yield* firstRow(wavelengths.length, isBetween)) < 0) return;
  const reason = "after a gap, the rows go over the same wavelengths again, like a second table";
  throw source.refuse(lineOf(turn), `${reason}; give it a header, remove it, or sort the two together`);
}

/** For columns that were taken as wavelength, n and k only because that is the usual order. */
export function* checkConvention({ wavelengths, columns, lineOf }: Rows<Part>, source: Source): Sliced<void> {
  const cure = `no header names the columns; ${columnsCure(source, columns.length + 1)}`;
  const negative = yield* firstRow(wavelengths.length, (row) => columns[0].values[row] < 0);
  if (negative >= 0)
    throw source.refuse(lineOf(negative), `the second column is negative, so it is not n, and ${cure}`);
  const turn = yield* firstTurn(wavelengths);
  if (turn >= 0) throw source.refuse(lineOf(turn), `the first column neither rises nor falls throughout, and ${cure}`);
}
