// The ways in which a line may divide into headings.
import { type RowShape, type Separator, splitCells } from "./cells.js";
import { readHeading } from "./heading.js";
import { isComment, type Line, withoutCommentMark } from "./lines.js";
import { spectralUnit } from "./spectral-units.js";
import { isPhrase } from "./vocabulary.js";

const MOST_WORDS = 100;

const isUnknown = (cell: string): boolean => readHeading(cell).role === "unknown";

/** Headings that only spaces divide, though "Photon energy (eV)" holds some too. */
function splitWords(text: string, width: number): string[] {
  const words = text.trim().split(/\s+/, MOST_WORDS);
  const cells: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const length = [3, 2].find((count) => i + count <= words.length && isPhrase(words.slice(i, i + count).join(" ")));
    const word = words.slice(i, i + (length ?? 1)).join(" ");
    i += (length ?? 1) - 1;
    const last = cells.at(-1) ?? "";
    const continues =
      /^(?:[([/]|in$|en$|-1$)/i.test(word) ||
      /(?:[([][^)\]]*|\/)$/.test(last) ||
      (spectralUnit(word) !== undefined && (/(?: in| en|,)$/i.test(last) || lacksUnit(last)));
    if (last !== "" && continues) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  // Only while there are too many: a name in an unknown language before its unit, and "Refractive index n".
  for (let i = cells.length - 1; i > 0 && cells.length > width; i--) {
    const { role } = readHeading(cells[i]);
    const sameThing = role !== "unknown" && isPhrase(cells[i - 1]) && readHeading(cells[i - 1]).role === role;
    if (sameThing || (role === "spectral" && isUnknown(cells[i - 1])))
      cells.splice(i - 1, 2, `${cells[i - 1]} ${cells[i]}`);
  }
  return cells;
}

function lacksUnit(cell: string): boolean {
  const heading = readHeading(cell);
  return heading.role === "spectral" && !heading.unit;
}

export function withoutEmptyEnd(cells: string[], width: number): string[] {
  while (cells.length > width && cells[cells.length - 1] === "") cells.pop();
  return cells;
}

/** "Wavelength, nm, n, k" has three headings. */
function withUnitsJoined(cells: readonly string[]): string[] {
  const i = cells.findIndex((cell, i) => i > 0 && spectralUnit(cell) && lacksUnit(cells[i - 1]));
  return i < 0 ? [] : cells.toSpliced(i - 1, 2, `${cells[i - 1]}, ${cells[i]}`);
}

export interface Division {
  cells: readonly string[];
  /** By the separator of the rows, which may then leave out their last cells. */
  likeRows?: boolean;
}

/** The ways to divide a line, the likeliest first. A comment need not share the separator of the rows. */
export function* divisions({ text }: Line, { separator, width, margin }: RowShape): Generator<Division> {
  const bare = withoutCommentMark(text);
  // Its first cell may be empty, rather than a comment mark.
  if (separator === ";" && text.startsWith(";") && margin > 0) yield { cells: splitCells(text, ";"), likeRows: true };
  for (const content of new Set([bare, bare.slice(bare.search(/[:=][^:=]*$/) + 1)])) {
    const marks = [...new Set<Separator>([separator, "\t", ";", ",", "|"])].filter((mark) => mark !== " ");
    let isDivided = false;
    for (const mark of marks) {
      const cells = withoutEmptyEnd(splitCells(content, mark), width);
      const filled = cells.filter(Boolean);
      yield { cells, likeRows: mark === separator };
      if (mark === ",") yield { cells: withUnitsJoined(cells) };
      if (mark !== separator || isComment(text)) yield { cells: [...Array(margin).fill(""), ...filled] };
      isDivided = filled.length >= width - margin;
      if (isDivided) break;
    }
    // Where separators give each column its heading, a space is part of one: "log n" is not n.
    if (isDivided) continue;
    if (content.includes('"')) yield { cells: splitCells(content, " ") };
    const spaced = content.trim().split(/\s{2,}|\t/);
    yield { cells: spaced };
    if (spaced.length !== width) yield { cells: splitWords(content, width) };
  }
}
