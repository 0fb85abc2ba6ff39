// The lines of a table, and what each looks like before any column is known.
import type { Sliced } from "../../io/slices.js";
import type { Text } from "../../io/text.js";
import { isNumber } from "./numbers.js";
import type { Source } from "./source.js";

/** A class, because V8 may move all objects of one literal to its old space, which slows a large file by a third. */
export class Line {
  constructor(
    /** From 1. */
    readonly number: number,
    /** As in the file. */
    readonly raw: string,
    /** Unwrapped, and cut off past the longest that a table may have. */
    readonly text: string,
    /** Which piece of the text holds it, and where the next line starts there. */
    readonly piece: number,
    readonly next: number,
  ) {}
}

export const BEFORE_FIRST = new Line(0, "", "", 0, 0);
const LONGEST_LINE = 20_000;
const MOST_LINES = 10_000_000;

export function lineAfter(text: Text, { number, piece, next }: Line): Line | undefined {
  for (; piece < text.length && next >= text[piece].length; piece++) next = 0;
  if (piece === text.length) return undefined;
  const lineBreak = text[piece].indexOf("\n", next);
  const end = lineBreak < 0 ? text[piece].length : lineBreak;
  const raw = text[piece].slice(next, end);
  let content = raw.length > LONGEST_LINE ? raw.slice(0, LONGEST_LINE) : raw;
  // Files joined end to end keep their byte-order marks.
  if (content.charCodeAt(0) === 0xfeff) content = content.slice(1);
  // A spreadsheet that held each row in one cell quotes it whole.
  if (content[0] === '"' && content.indexOf('"', 1) === content.length - 1) content = content.slice(1, -1);
  return new Line(number + 1, raw, content, piece, end + 1);
}

/** Each row but the last ends a line, or in quoted YAML has an escape for that. */
export function* mostRows(text: Text): Sliced<number> {
  let count = 1;
  for (const piece of text) {
    for (const mark of ["\n", "\\"]) {
      for (let at = piece.indexOf(mark); at >= 0; at = piece.indexOf(mark, at + 1)) count++;
    }
    yield;
  }
  return count;
}

export function isBlank(text: string): boolean {
  return !/[^\s,;|"]/.test(text);
}

// "#N/A" is a spreadsheet's cell, and ";400;1,5" a row whose first cell is empty.
const COMMENT =
  /^\s*"?(?:#(?!N\/A|NV|[A-Z/0]+[!?])#*|[%!]+|\/\/+|;(?!;{0,9}(?:[^;]*; ?"?[-+.,]?\d[^;\s]*(?:;|$)|"?[-+.,\d][^;\s]*;));*)/;

export function isComment(text: string): boolean {
  return COMMENT.test(text);
}

export function withoutCommentMark(text: string): string {
  return text.replace(COMMENT, (mark) => (mark.includes('"') ? '"' : ""));
}

/** Visits each line after `from`. Where a visit has more to do than a row's worth, it returns that work. */
export function* walk(
  text: Text,
  from: Line,
  source: Source,
  visit: (line: Line) => Sliced<void> | undefined,
  longestLine = LONGEST_LINE,
): Sliced<void> {
  let sincePause = 0;
  for (let line = lineAfter(text, from); line; line = lineAfter(text, line)) {
    if (line.number > MOST_LINES) throw source.refuse(line.number, `more than ${MOST_LINES} lines; keep fewer`);
    if (line.raw.length > longestLine && !isComment(line.text)) {
      throw source.refuse(line.number, `more than ${longestLine} characters; give each wavelength a line of its own`);
    }
    const work = visit(line);
    if (work) yield* work;
    sincePause += line.text.length + 1;
    if (sincePause < 4096) continue;
    sincePause = 0;
    yield;
  }
}

/** Up to `count` lines after `line` that are neither blank nor comments. It looks only so far. */
export function linesAhead(text: Text, line: Line, count: number): Line[] {
  const lines: Line[] = [];
  let looked = 0;
  for (let next = lineAfter(text, line); next && lines.length < count; next = lineAfter(text, next)) {
    looked += next.text.length + 1;
    if (looked > 2 * LONGEST_LINE) break;
    if (!isBlank(next.text) && !isComment(next.text)) lines.push(next);
  }
  return lines;
}

/** Whether a line that is not a row of `width` cells was probably meant as one. Such a line is never passed over. */
export function resemblesRow(text: string, width: number): boolean {
  if (isComment(text) || /^[^#%!]*\s=\s/.test(text)) return false;
  const tokens = text.split(/[\s,;|"]+/, 1000).filter(Boolean);
  const numbers = tokens.filter(isNumber).length;
  if (numbers === 0) return false;
  const numberLike = (token: string): boolean => /\d/.test(token) && token.replace(/\P{L}/gu, "").length <= 2;
  const mostly = 2 * tokens.filter(numberLike).length >= tokens.length;
  if (!numberLike(tokens[0]))
    return mostly && (numbers >= 2 || (width === 2 && tokens.length === 2 && /[\t,;]/.test(text)));
  return (
    mostly ||
    tokens.length === width ||
    (numbers >= 2 && numberLike(tokens[1])) ||
    /^[^\s,;|]+(?:[\t;|]|,\S)/.test(text.trim())
  );
}
