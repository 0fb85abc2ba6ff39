// Tables as text. Each line is a row, a comment, or part of what precedes or follows a table; none is lost unseen.
import { show } from "../../core/schema.js";
import type { Sliced } from "../../io/slices.js";
import type { Text } from "../../io/text.js";
import type { Contents } from "./assemble.js";
import { Block } from "./block.js";
import { type RowShape, rowShape } from "./cells.js";
import { findHeader, type Header } from "./header.js";
import { columnsCure } from "./layout.js";
import { BEFORE_FIRST, isBlank, isComment, type Line, linesAhead, resemblesRow, walk } from "./lines.js";
import { bareCount, readPreamble } from "./preamble.js";
import { readSopra } from "./sopra.js";
import type { Source } from "./source.js";

const LONGEST_LEAD = 1000;
const MOST_NUMERIC_TITLES = 50;
const SAMPLED_ROWS = 200;
/** n and k, or ε₁ and ε₂. A third table can only repeat one of them. */
const MOST_TABLES = 2;

class Reader {
  private readonly blocks: Block[] = [];
  /** The comments and the text since the last row. */
  private lead: Line[] = [];
  private numericTitles = 0;
  /** The last comments between rows that were no header, without their digits: a program repeats them row by row. */
  private plainComments = "";

  constructor(
    private readonly text: Text,
    private readonly source: Source,
  ) {}

  visit(line: Line): Sliced<void> | undefined {
    const block: Block | undefined = this.blocks[this.blocks.length - 1];
    if (isBlank(line.text)) return undefined;
    if (isComment(line.text)) return this.hold(line);
    if (!block || this.lead.length > 0) return this.consider(line, block);
    const fault = block.add(line);
    if (!fault) return undefined;
    // A bare number may be the count of the next table; if none comes, it is refused later.
    if (resemblesRow(line.text, block.opening.shape.width) && bareCount(line, 0) === undefined) {
      throw this.source.refuse(line.number, fault);
    }
    return this.hold(line);
  }

  private hold(line: Line): undefined {
    const { lead } = this;
    // Of very many comments, the first and the last are enough.
    if (lead.push(line) <= LONGEST_LEAD) return;
    if (!lead.splice(LONGEST_LEAD / 4, LONGEST_LEAD / 2).every(({ text }) => isComment(text))) {
      const reason = `${LONGEST_LEAD} lines from here on hold no row of numbers`;
      throw this.source.refuse(
        lead[0].number,
        `${reason}; give a table of wavelength, n and k, and start other lines with "#"`,
      );
    }
  }

  /** Each such line costs a search for its header. */
  private holdNumeric(line: Line): undefined {
    if (++this.numericTitles <= MOST_NUMERIC_TITLES) return this.hold(line);
    const reason = `${MOST_NUMERIC_TITLES} lines up to here mix numbers with text, under no header that is understood`;
    throw this.source.refuse(line.number, `${reason}; start them with "#", or ${columnsCure(this.source, 3)}`);
  }

  private refuseText({ number, text }: Line, why: string): Error {
    return this.source.refuse(
      number,
      `${show(text.trim())} ${why}; correct it, or start it with "#" if it is a remark`,
    );
  }

  /** Whether a line with numbers is the first row of a table, and not a title or a count. */
  private startsTable(line: Line, shape: RowShape, header?: Header): boolean {
    const [next] = linesAhead(this.text, line, 1);
    const following = next && rowShape(next.text);
    if (following && bareCount(line, following.width - following.margin) !== undefined) return false;
    if (header?.aligned && header.complete) return true;
    if (shape.hasText) {
      const like = following?.separator === shape.separator && following.width === shape.width;
      const named = header !== undefined || (this.source.columns?.length ?? 0) >= shape.width;
      return like && named && following.hasText;
    }
    return !next || following !== undefined || resemblesRow(next.text, shape.width);
  }

  private *consider(line: Line, block?: Block): Sliced<void> {
    const { lead, source } = this;
    const shape = rowShape(line.text);
    yield;
    if (!shape) return this.hold(line);
    const comments = lead.map(({ text }) => text.slice(0, 200).replace(/\d{2,}/g, "")).join();
    const header = comments === this.plainComments ? undefined : yield* findHeader(lead, shape);
    // Between rows, only a full header starts another table.
    if (block && !header?.complete) {
      const stray = lead.find(({ text }) => !isComment(text));
      if (stray && !resemblesRow(line.text, shape.width)) return this.holdNumeric(line);
      if (stray) throw this.refuseText(stray, "stands between rows, and is neither a row nor a header");
      this.lead = [];
      this.plainComments = comments;
      this.visit(line);
      return;
    }
    if (!this.startsTable(line, shape, header)) return this.holdNumeric(line);
    const preamble = yield* readPreamble(lead, shape.width - shape.margin);
    // Above its header, the first table may have any title.
    const checkedFrom = block ? 0 : ((header?.complete ? header.line.number : preamble.columns?.line) ?? 0);
    for (const held of lead) {
      const isChecked =
        held.number > checkedFrom && held.number !== preamble.count?.line && held.number !== header?.unitRow;
      if (isChecked && resemblesRow(held.text, shape.width)) throw this.refuseText(held, "looks like a damaged row");
      yield;
    }
    if (this.blocks.length === MOST_TABLES) {
      throw source.refuse((header?.line ?? line).number, "a third table starts here; keep one of n and one of k");
    }
    if (block && preamble.units.length === 0) preamble.units = block.opening.preamble.units;
    const sample = [line, ...linesAhead(this.text, line, SAMPLED_ROWS)];
    const started = new Block({ lead, preamble, header, shape, sample }, source);
    this.blocks.push(started);
    this.lead = [];
    const fault = started.add(line);
    if (fault) throw source.refuse(line.number, fault);
  }

  /** What follows the last row may be a footer, but not the remains of a row or of a table. */
  private *checkEnd({ opening: { shape, preamble, header: above } }: Block): Sliced<void> {
    const { lead, source } = this;
    for (const line of lead) {
      if (resemblesRow(line.text, shape.width))
        throw this.refuseText(line, "looks like a row that is damaged or cut short");
      yield;
    }
    const header = yield* findHeader(
      lead.slice(-1).filter(({ text }) => !isComment(text)),
      shape,
    );
    const last = lead.at(-1);
    const isCutHeader = last && !isComment(last.text) && above?.line.text.startsWith(last.text);
    if (last && (isCutHeader || (header?.complete && header.aligned))) {
      throw source.refuse(last.number, "this header has no rows, so the file may be cut short; restore or remove them");
    }
    if (preamble.opened && !lead.some(({ text }) => /^\W*end of array/i.test(text))) {
      throw source.refuse(preamble.opened, 'no "End of array" follows, so the file may be cut short; restore it');
    }
  }

  *finish(): Sliced<Contents> {
    const { blocks, source } = this;
    const last = blocks.at(-1);
    if (!last) {
      const wanted = "give wavelength, n and k as columns, or a YAML file of refractiveindex.info";
      throw source.refuse(this.lead.at(-1)?.number ?? 1, `the file ends without a row of numbers; ${wanted}`);
    }
    yield* this.checkEnd(last);
    const entries: Contents["entries"] = [];
    for (const block of blocks) {
      const { header, sample } = block.opening;
      entries.push({ line: (header?.line ?? sample[0]).number, content: yield* block.finish(this.text) });
    }
    return { format: blocks[0].format, line: entries[0].line, entries };
  }
}

export function* readDelimited(text: Text, source: Source): Sliced<Contents> {
  const sopra = readSopra(text, source);
  if (sopra) return yield* sopra;
  const reader = new Reader(text, source);
  yield* walk(text, BEFORE_FIRST, source, (line) => reader.visit(line));
  return yield* reader.finish();
}
