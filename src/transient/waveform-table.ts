// The samples of a tabulated waveform, from the problem or from a file of two columns.
import { InputError } from "../core/errors.js";
import type { Access } from "../core/options.js";
import { timeExponentOf } from "../core/quantities.js";
import { show } from "../core/schema.js";
import { fileError, readBytes } from "../io/read.js";
import { due, inSlices, type Sliced } from "../io/slices.js";
import { decodeText, LARGEST_TEXT, printable, type Text } from "../io/text.js";
import { rowCells, rowShape, type Separator } from "../materials/tables/cells.js";
import { BEFORE_FIRST, isBlank, isComment, type Line, lineAfter } from "../materials/tables/lines.js";
import { type DecimalMark, decimalMarkOf, isNumber, parseNumber } from "../materials/tables/numbers.js";
import { MOST_SAMPLES, type WaveformSpec } from "./schema.js";

type Samples = [times: readonly number[], values: readonly number[]];
type Refusal = (row: number | undefined, reason: string) => InputError;

/** The rows from which the decimal mark is told. */
const FIRST_ROWS = 200;

function checked([times, values]: Samples, scale: number, refuse: Refusal): Samples {
  if (times.length < 4)
    throw refuse(undefined, `has ${times.length} samples; give at least 4, each a time and a value`);
  const row = times.findIndex((time, i) => i > 0 && !(time > times[i - 1]));
  if (row >= 0)
    throw refuse(
      row,
      `the time ${times[row]} does not come after ${times[row - 1]}; sort the samples, and keep one for each time`,
    );
  return [times.map((time) => time * scale), values];
}

/** What the line above the rows says: whether the time comes second, and its unit in seconds. */
function headingOf(header: string, separator: Separator): { isSwapped: boolean; unit?: number } {
  const cells = rowCells(header, separator).filter(Boolean);
  // Only a word after the first, or in brackets, is a unit.
  const exponentIn = (cell: string): number | undefined =>
    cell
      .split(/[^\p{L}]+/u)
      .slice(1)
      .map(timeExponentOf)
      .find((own) => own !== undefined);
  const isName = (cell: string): boolean => /^\W*(t|time|zeit|temps|tiempo)(?!\p{L})/iu.test(cell);
  const column = cells.findIndex(isName);
  const isSwapped = cells.length === 2 && column === 1;
  const own = cells.slice(Math.max(0, column)).slice(0, cells.length > 2 && column >= 0 ? 2 : 1);
  const exponent = exponentIn(own.join(" "));
  return { isSwapped, unit: exponent === undefined ? undefined : 10 ** exponent };
}

/** Titles and a header may stand above the rows, and remarks beside them. */
function* rowsOf(
  text: Text,
  refuse: (line: Line, reason: string) => InputError,
): Sliced<{ lines: Line[]; cells: string[][]; unit?: number }> {
  const [lines, cells]: [Line[], string[][]] = [[], []];
  let separator: Separator | undefined;
  let header = "";
  for (let line = lineAfter(text, BEFORE_FIRST); line; line = lineAfter(text, line)) {
    if (due(2000)) yield;
    if (isBlank(line.text)) continue;
    const isRemark = isComment(line.text);
    const shape = separator || isRemark ? undefined : rowShape(line.text);
    if (shape && isNumber(shape.cells[shape.margin])) separator = shape.separator;
    if (!separator) header = line.text.replace(/^[\s#%!;]+/, "").slice(0, 1000);
    if (!separator || isRemark) continue;
    const own = rowCells(line.text, separator).filter(Boolean);
    if (own.length < 2 || own.slice(2).some((cell) => isNumber(cell)))
      throw refuse(line, `expected a time and a value, got ${show(printable(line.text))}; keep two columns`);
    if (lines.push(line) > MOST_SAMPLES) throw refuse(line, `more than ${MOST_SAMPLES} samples; keep fewer`);
    cells.push(own.slice(0, 2));
  }
  if (!separator) return { lines, cells };
  const { isSwapped, unit } = headingOf(header, separator);
  return { lines, cells: isSwapped ? cells.map(([value, time]) => [time, value]) : cells, unit };
}

function* parsed(text: Text, scale: number, file: string, path: string): Sliced<Samples> {
  const refuse = (line: Line | undefined, reason: string): InputError =>
    fileError(file, path, line ? `has a fault in line ${line.number}: ${reason}` : reason);
  const { lines, cells, unit = 1 } = yield* rowsOf(text, refuse);
  const mark: DecimalMark = decimalMarkOf([...cells.slice(0, FIRST_ROWS), ...cells.slice(-FIRST_ROWS)].flat());
  const columns: number[][] = [[], []];
  for (const [row, own] of cells.entries()) {
    for (const [column, cell] of own.entries()) {
      const value = parseNumber(cell, mark);
      if (!Number.isFinite(value)) throw refuse(lines[row], `${show(printable(cell))} is not a number`);
      columns[column].push(value);
    }
    if (due(300)) yield;
  }
  return checked([columns[0], columns[1]], scale === 1 ? unit : scale, (row, reason) =>
    refuse(lines[row ?? -1], reason),
  );
}

export async function samplesOf(
  { times, values, file, scale }: Extract<WaveformSpec, { type: "table" }>,
  path: string,
  { files, signal }: Access,
): Promise<Samples> {
  if (file && (times || values))
    throw new InputError(`${path}.file`, "times or values are given too; remove them, or the file");
  if (file) {
    const key = `${path}.file`;
    const text = await decodeText(await readBytes(file, key, LARGEST_TEXT, files), file, key, signal);
    return inSlices(parsed(text, scale, file, key), signal);
  }
  if (!times || !values)
    throw new InputError(`${path}.${times ? "values" : "times"}`, "missing; give times and values, or a file");
  if (times.length !== values.length)
    throw new InputError(`${path}.values`, `has ${values.length} numbers for ${times.length} times; give one for each`);
  return checked(
    [times, values],
    scale,
    (row, reason) => new InputError(`${path}.times${row === undefined ? "" : `[${row}]`}`, reason),
  );
}
