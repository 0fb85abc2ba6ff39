// One table of delimited text: the lines that lead up to it, then its rows.
import { show } from "../../core/schema.js";
import type { Sliced } from "../../io/slices.js";
import type { Text } from "../../io/text.js";
import { type RowShape, rowCells, SEPARATOR_NAMES } from "./cells.js";
import { Collector, type Table } from "./collector.js";
import { type Header, PROSE } from "./header.js";
import type { Heading } from "./heading.js";
import { columnsCure, type Evidence, GIVEN } from "./layout.js";
import { type Line, withoutCommentMark } from "./lines.js";
import { decimalMarkOf, isNumber } from "./numbers.js";
import { checkConvention, checkOneRun } from "./plausibility.js";
import type { Preamble } from "./preamble.js";
import type { Source } from "./source.js";
import { MICROMETRE } from "./spectral-units.js";

export interface Opening {
  lead: readonly Line[];
  preamble: Preamble;
  header?: Header;
  shape: RowShape;
  /** The first row, and those that follow it closely. */
  sample: readonly Line[];
}

const BY_CONVENTION = "the usual order, as there is no header";

const isLnk = ({ name }: Source): boolean => /\.lnk$/i.test(name);
const skipped = (count: number): Heading[] => Array(count).fill({ role: "unknown" });

function mismatch(named: string, { shape, sample }: Opening): string {
  const hint = shape.separator === "," ? " (with decimal commas, separate the cells by semicolons)" : "";
  return `${named}, but line ${sample[0].number} has ${shape.width}${hint}`;
}

/** Wavelength, n, k: taken only where the user gave the unit, and nothing in the file speaks against it. */
function conventionalHeadings({ lead, preamble, shape, sample }: Opening, source: Source): Heading[] {
  const { separator, width, margin } = shape;
  const refuse = (line: number, reason: string): Error => {
    const unit =
      source.unit || isLnk(source) || preamble.units.length > 0
        ? ""
        : `add ${source.spell("unit", "nm")} (or um, eV, cm^-1, THz, ...) and `;
    return source.refuse(line, `${reason}; ${unit}${columnsCure(source, width - margin)}`);
  };
  const above = lead.findLast(({ text }) => /\p{L}/u.test(text));
  // Words between single spaces are a title, unless they are as short as symbols.
  const divider = above?.text.split(" ").every(({ length }) => length <= 3) ? / / : /[\t;|]|,(?! )| {2}/;
  const cells = above && !above.text.includes("=") ? withoutCommentMark(above.text).split(divider) : [];
  if (
    above &&
    cells.filter((cell) => cell.trim() !== "").length === width - margin &&
    !cells.some((cell) => PROSE.test(cell))
  ) {
    throw refuse(above.number, `the headings ${show(above.text)} are not understood`);
  }
  const first = sample[0].number;
  if ((!source.unit && !isLnk(source)) || width - margin > 3)
    throw refuse(first, `no header names the ${width - margin} columns`);
  if (preamble.otherQuantity && !isLnk(source)) {
    throw refuse(
      preamble.otherQuantity,
      "this line suggests that the columns are not n and k, and no header names them",
    );
  }
  if (separator === "," && !sample.some(({ text }) => /[."]/.test(text))) {
    throw refuse(first, "its commas could be decimal marks, and no header names the columns");
  }
  const usual: Heading[] = [{ role: "spectral" }, { role: "n" }, { role: "k" }];
  return [...skipped(margin), ...usual.slice(0, width - margin)];
}

function headingsOf(opening: Opening, source: Source): Evidence["headings"] {
  const { preamble, header, shape } = opening;
  const { width, margin } = shape;
  const { columns } = source;
  if (columns) {
    const value = columns.length === width - margin ? [...skipped(margin), ...columns] : columns;
    if (value.length >= width && value.slice(width).every(({ role }) => role === "unknown"))
      return { value, reason: GIVEN };
    // Of tables side by side, the second may start lower.
    if (value.length === shape.cells.length) return { value, reason: GIVEN };
    const reason = mismatch(`${columns.length} columns of ${source.name} are named`, opening);
    throw source.refuseHint("columns", `${reason}; name each one, with "skip" for those to leave out`);
  }
  const refuse = (line: number, count: number): Error =>
    source.refuse(
      line,
      `${mismatch(`this line names ${count} columns`, opening)}; correct the file, or ${columnsCure(source, width)}`,
    );
  if (preamble.columns) {
    const { value, line } = preamble.columns;
    if (value.length !== width) throw refuse(line, value.length);
    return { value, reason: `line ${line}` };
  }
  if (!header) return { value: conventionalHeadings(opening, source), reason: BY_CONVENTION };
  if (!header.aligned) throw refuse(header.line.number, header.cells.length);
  if (header.rival) {
    const reason = `this line and line ${header.rival} name the columns differently`;
    throw source.refuse(header.line.number, `${reason}; remove one, or ${columnsCure(source, width)}`);
  }
  const value = [...header.headings];
  // A unit from the user marks a first column of any name.
  const isUnmarked = value[margin].role === "unknown" && !value.some(({ role }) => role === "spectral");
  if (source.unit && isUnmarked && isNumber(shape.cells[margin])) value[margin] = { role: "spectral" };
  return { value, reason: `the header on line ${header.line.number}` };
}

export class Block {
  readonly format: string;
  private readonly collector: Collector;
  private readonly evidence: Evidence;
  /** The last cell of the latest rows, to tell whether the file stops in the middle of a number. */
  private readonly endings: string[] = [];
  private rows = 0;
  private last: Line;

  constructor(
    readonly opening: Opening,
    private readonly source: Source,
  ) {
    const { preamble, header, shape, sample } = opening;
    [this.last] = sample;
    const sampled = sample.map(({ text }) => rowCells(text, shape.separator));
    this.evidence = {
      line: (header?.line ?? sample[0]).number,
      headings: headingsOf(opening, source),
      header: header?.aligned ? header : undefined,
      remarks: header?.cells.flatMap((_, i) => (sampled.some((cells) => /^[-+.,]*\d/.test(cells[i] ?? "")) ? [] : [i])),
      statedUnits: preamble.units,
      usualUnit: isLnk(source) ? { value: MICROMETRE, reason: "the extension .lnk" } : undefined,
    };
    const { value: headings } = this.evidence.headings;
    const isNamed = (_: string, i: number): boolean => (headings[i]?.role ?? "unknown") !== "unknown";
    const mark = decimalMarkOf(sampled.flatMap((cells) => cells.filter(isNamed)));
    this.collector = new Collector(this.evidence, source, mark);
    this.format =
      preamble.format ??
      `text with ${SEPARATOR_NAMES[shape.separator]} between cells${mark === "," ? " and decimal commas" : ""}`;
  }

  private widthFault(cells: readonly string[]): string | undefined {
    const { separator, width } = this.opening.shape;
    const named = this.evidence.headings.value.length;
    // Past the named columns there may be a remark, but nothing that could be the rest of a number.
    let spare = false;
    for (let i = named; i < cells.length && !spare; i++) spare = separator === " " || /^[-+.ed]*\d/i.test(cells[i]);
    if (!spare && (cells.length >= width || this.collector.isRagged)) return undefined;
    const cure = spare ? 'put "#" before a remark, and check the separators' : "the row may be cut short";
    return `expected ${spare ? named : width} cells, got ${cells.length}; ${cure}`;
  }

  /** Stores a row, or returns what is wrong with it. */
  add(line: Line): string | undefined {
    const { separator, width } = this.opening.shape;
    let cells = rowCells(line.text, separator);
    if (separator === "\t" && (cells.length !== width || cells.includes(""))) {
      // A row typed by hand into a table with tabs.
      const spaced = rowCells(line.text, " ");
      if (spaced.length === this.evidence.headings.value.length && spaced.every(isNumber)) cells = spaced;
    }
    const fault = this.widthFault(cells) ?? this.collector.add(cells, line.number);
    if (fault) return fault;
    this.endings[this.rows++ % 64] = cells[cells.length - 1];
    this.last = line;
    return undefined;
  }

  /** Rows that a program wrote end alike, so a shorter end without a line break is a cut. */
  private isCut(text: Text): boolean {
    const { endings, rows, last, opening } = this;
    const final = endings[(rows - 1) % 64];
    const piece = text[last.piece];
    if (last.next <= piece.length || !piece.endsWith(final) || !this.collector.uses(opening.shape.width - 1))
      return false;
    const tail = (cell: string): number => cell.length - cell.search(/[.,]|$/);
    const others = endings.toSpliced((rows - 1) % 64, 1);
    const enough = others.every((cell) => /[ed]/i.test(cell)) && /[.,]/.test(final) ? 2 : 20;
    return (
      others.length >= enough && others.every((cell) => tail(cell) === tail(others[0])) && tail(final) < tail(others[0])
    );
  }

  *finish(text: Text): Sliced<Table> {
    const { source, opening } = this;
    const table = this.collector.finish(opening.preamble.count);
    if (this.isCut(text)) {
      const reason = "the file stops in a number that is shorter than those above it, so it may be cut short";
      throw source.refuse(this.last.number, `${reason}; restore it, or end the line with a line break if it is whole`);
    }
    for (const rows of table.parts) yield* checkOneRun(rows, source);
    if (this.evidence.headings.reason === BY_CONVENTION && !isLnk(source))
      yield* checkConvention(table.parts[0], source);
    return table;
  }
}
