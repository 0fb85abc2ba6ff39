// Which of the lines above the rows names their columns.
import type { Sliced } from "../../io/slices.js";
import { type RowShape, splitCells } from "./cells.js";
import { type Division, divisions, withoutEmptyEnd } from "./divisions.js";
import { type Heading, readHeading } from "./heading.js";
import { isComment, type Line, withoutCommentMark } from "./lines.js";
import { spectralUnit } from "./spectral-units.js";

export interface Header {
  line: Line;
  cells: readonly string[];
  headings: readonly Heading[];
  /** It has a heading for each column of the rows. */
  aligned: boolean;
  /** It names both a spectral column and an optical quantity. */
  complete: boolean;
  /** The line of a row of units that went into `cells`. */
  unitRow?: number;
  /** The line of another comment that reads as a different header. */
  rival?: number;
}

const LINES_SEARCHED = 40;
const LONGEST_HEADER = 4000;

/** "n and k" and "n, k vs wavelength" are titles: their words are not in the order of the columns. */
export const PROSE =
  /^(?:(?:and|und|et|of|for|the|with|as|&)$|(?:\S+ )?(?:vs\.?|versus|against)(?: |$))|\bfunction of\b/i;

const unbracketed = (text: string): string => text.replace(/^[([]|[)\]]$/g, "");
const isFiller = (cell: string): boolean =>
  /^(?:-*|–|1|a\.u\.|none|n\/?a|unitless|dimensionless)$/i.test(unbracketed(cell));

function headerOf(line: Line, { cells, likeRows }: Division, shape: RowShape): Header {
  const headings = cells.map(readHeading);
  const spectral = headings.some(({ role }) => role === "spectral");
  const optical = headings.some(({ role }) => role !== "spectral" && role !== "unknown" && role !== "error");
  const aligned = cells.length >= shape.width && (likeRows || cells.length <= shape.cells.findLastIndex(Boolean) + 1);
  return { line, cells, headings, aligned, complete: spectral && optical };
}

function known({ headings }: Header): number {
  return headings.filter(({ role }) => role !== "unknown").length;
}

/** Zero for a line that is no header. One that does not fit the rows counts only if it is clearly a header. */
function merit(header: Header | undefined, width: number): number {
  if (!header) return 0;
  if (header.aligned) return known(header) + (header.complete ? 2000 + (header.cells.length === width ? 500 : 0) : 0);
  return header.complete && 2 * known(header) > header.cells.length ? 1000 : 0;
}

/** "Column 2: n", a line for each. */
function listedHeader(lead: readonly Line[], shape: RowShape): Header | undefined {
  const cells: string[] = [];
  for (const line of lead) {
    const [, position, name] =
      /^\s*col(?:umn|\.)? ?(\d+) ?[:=-]\s*(.{1,120})$/i.exec(withoutCommentMark(line.text)) ?? [];
    if (Number(position) !== cells.length + 1) continue;
    cells.push(name);
    if (cells.length === shape.width) return headerOf(line, { cells }, shape);
  }
  return undefined;
}

/** Adds a row of units below the header to its headings; also a row of factors, which must not go unseen. */
function withUnitRow(header: Header, lead: readonly Line[], shape: RowShape): Header {
  const isUnit = (cell: string): boolean => spectralUnit(unbracketed(cell)) !== undefined;
  const isFactor = (cell: string): boolean => /^[([]?(?:[x×*] ?1|10\^|1e-?\d|%)/i.test(cell);
  for (const line of lead.filter(({ number }) => number > header.line.number).slice(0, 2)) {
    const bare = withoutCommentMark(line.text);
    for (const below of [
      splitCells(line.text, shape.separator),
      splitCells(bare, shape.separator),
      splitCells(bare, " "),
    ]) {
      if (withoutEmptyEnd(below, header.cells.length).length !== header.cells.length) continue;
      if (!below.some((cell) => isUnit(cell) || isFactor(cell)) || /^[#%!]/.test(below[0])) continue;
      const cells = header.cells.map((cell, i) => (isFiller(below[i]) ? cell : `${cell} (${unbracketed(below[i])})`));
      return { ...header, ...headerOf(header.line, { cells, likeRows: header.aligned }, shape), unitRow: line.number };
    }
  }
  return header;
}

/** A spreadsheet quotes a heading that holds a line break. */
function withWholeCells(lead: readonly Line[]): Line[] {
  const lines: Line[] = [];
  let open = false;
  for (const line of lead) {
    const odd = line.text.split('"').length % 2 === 0;
    const last = lines[lines.length - 1];
    if (open && line.text.includes('"')) lines[lines.length - 1] = { ...line, text: `${last.text} ${line.text}` };
    else lines.push(line);
    open = open && line.text.includes('"') ? !odd : odd && /(?:^|[,;\t])"[^"]*$/.test(line.text);
  }
  return lines;
}

function* bestDivision(line: Line, shape: RowShape): Sliced<Header | undefined> {
  let best: Header | undefined;
  for (const division of divisions(line, shape)) {
    const { cells } = division;
    yield;
    if (cells.length < 2 || cells.length > Math.max(shape.cells.length, shape.width + 20)) continue;
    if (cells.some((cell) => PROSE.test(cell))) continue;
    const header = headerOf(line, division, shape);
    if (merit(header, shape.width) > merit(best, shape.width)) best = header;
  }
  return best;
}

function disagree(one: Header, other: Header): boolean {
  return one.headings.some((heading, i) => {
    const rival = other.headings[i] ?? heading;
    if (heading.role === "unknown" || rival.role === "unknown") return false;
    if (heading.role !== "spectral" || rival.role !== "spectral") return heading.role !== rival.role;
    return heading.unit !== undefined && rival.unit !== undefined && heading.unit !== rival.unit;
  });
}

/** Among the lines that lead up to a row of this shape: the nearest full header, and a comment only if need be. */
export function* findHeader(lead: readonly Line[], shape: RowShape): Sliced<Header | undefined> {
  const near = withWholeCells(lead.slice(-LINES_SEARCHED).filter(({ text }) => text.length <= LONGEST_HEADER));
  const isFull = (header?: Header): boolean => header?.aligned === true && header.complete;
  let best = listedHeader(near, shape);
  for (const line of near.toReversed()) {
    const header = /\p{L}/u.test(line.text) ? yield* bestDivision(line, shape) : undefined;
    if (!header) continue;
    if (isFull(header) && !isComment(line.text)) return withUnitRow(header, near, shape);
    if (best && isFull(best)) best.rival ??= isFull(header) && disagree(best, header) ? line.number : undefined;
    else if (merit(header, shape.width) > merit(best, shape.width)) best = header;
  }
  return best && withUnitRow(best, near, shape);
}
