// From a line to its cells. A CSV library would need the separator beforehand, and knows no aligned columns.
import { isNumber } from "./numbers.js";

/** " " stands for any run of white space. */
export const SEPARATORS = [";", "\t", "|", " ", ","] as const;

export type Separator = (typeof SEPARATORS)[number];

export const SEPARATOR_NAMES: Record<Separator, string> = {
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
  " ": "spaces",
  ",": "commas",
};

const MOST_COLUMNS = 200;
/** Copied in place of a literal, for the reason that `Line` is a class. */
const NO_CELLS: readonly string[] = [];

/** A mark must stand apart from the number before it: "5%" and "1.#INF" are not followed by comments. */
function withoutComment(text: string, separator: Separator): string {
  if (!/[#%!/;]/.test(text)) return text;
  const mark = separator === ";" ? /[\s;][#%!]|\s\/\/|\d[#!]\s/ : /[\s,|][#%!]|\s(?:\/\/|;)|\d[#!]\s|;(?:\s|$)/;
  const found = mark.exec(text);
  if (!found || text.slice(0, found.index).split('"').length % 2 === 0) return text;
  return text.slice(0, found.index + (/^\d/.test(found[0]) ? 1 : 0));
}

function splitQuoted(text: string, separator: Separator): string[] {
  const cells = NO_CELLS.slice();
  for (let start = 0; start <= text.length; ) {
    while (text[start] === " " || (separator === " " && text[start] === "\t")) start++;
    let close = text[start] === '"' ? text.indexOf('"', start + 1) : -1;
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    let end = Math.max(start, close);
    while (end < text.length && text[end] !== separator && !(separator === " " && text[end] === "\t")) end++;
    const cell = text.slice(start, end).trim();
    const quoted = close === start + cell.length - 1;
    if (cell !== "" || separator !== " ") cells.push(quoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell);
    start = end + 1;
  }
  return cells;
}

/** Trimmed and unquoted. */
export function splitCells(text: string, separator: Separator): string[] {
  if (text.includes('"')) return splitQuoted(text, separator);
  const cells = NO_CELLS.slice();
  // On a short line, `indexOf` is faster than `split`.
  const line = separator === " " && /[^\S ]/.test(text) ? text.replace(/\s/g, " ") : text;
  for (let start = 0, end = 0; end < line.length; start = end + 1) {
    if (separator === " ") while (start < line.length && line.charCodeAt(start) === 32) start++;
    end = line.indexOf(separator, start);
    if (end < 0) end = line.length;
    if (separator !== " ") cells.push(line.slice(start, end).trim());
    else if (end > start) cells.push(line.slice(start, end));
  }
  return cells;
}

/** The cells of a row, without a comment at its end. */
export function rowCells(text: string, separator: Separator): string[] {
  return splitCells(withoutComment(text, separator), separator);
}

/** A line with at least two numbers. */
export interface RowShape {
  separator: Separator;
  cells: readonly string[];
  /** The columns up to the last number. */
  width: number;
  /** The empty columns before the first cell. */
  margin: number;
  hasText: boolean;
}

/** By the first separator that leaves only numbers, or else the one that leaves the most. */
export function rowShape(text: string): RowShape | undefined {
  let best: RowShape | undefined;
  let most = 1;
  for (const separator of SEPARATORS) {
    const cells = rowCells(text, separator);
    if (cells.length < 2 || cells.length > MOST_COLUMNS) continue;
    const numeric = cells.map(isNumber);
    const count = numeric.filter(Boolean).length;
    const width = numeric.lastIndexOf(true) + 1;
    const hasText = cells.some((cell, i) => cell !== "" && !numeric[i]);
    const shape = { separator, cells, width, margin: cells.findIndex(Boolean), hasText };
    // Several tabs in a row only align the columns.
    const aligned = separator === "\t" && !hasText && count < width;
    if (count >= 2 && !hasText && !aligned) return shape;
    // A remark in a cell of its own may hold spaces and numbers.
    if (count > most && !(best && separator === " ")) [best, most] = [shape, count];
  }
  return best;
}
