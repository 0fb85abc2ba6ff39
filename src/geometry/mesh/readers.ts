// Lines and numbers in turn, from text or from bytes. Neither trusts a count, so a false one allocates nothing.
import type { InputError } from "../../core/errors.js";
import { show } from "../../core/schema.js";
import { printable, type Text } from "../../io/text.js";
import type { Refusal } from "./soup.js";

export interface Reader {
  /** The next that is not blank, trimmed; undefined at the end. */
  line(): string | undefined;
  /** In a binary file: of 4 bytes, of the file's size for counts, and a double. */
  integer(): number;
  count(): number;
  real(): number;
  /** With the place. */
  fail(reason: string): InputError;
}

const CUT_SHORT = "it ends too soon, so it is cut short or its header claims too much; export it again";

export class TextReader implements Reader {
  private piece = 0;
  private at = 0;
  private lines = 0;
  private words: string[] = [];

  constructor(
    private readonly text: Text,
    private readonly refuse: Refusal,
  ) {}

  fail(reason: string): InputError {
    return this.refuse(`cannot be read at line ${this.lines}: ${reason}`);
  }

  line(): string | undefined {
    this.words = [];
    while (this.piece < this.text.length) {
      const piece = this.text[this.piece];
      const end = piece.indexOf("\n", this.at) + 1 || piece.length;
      const line = piece.slice(this.at, end).trim();
      [this.piece, this.at] = end < piece.length ? [this.piece, end] : [this.piece + 1, 0];
      this.lines++;
      if (line !== "") return line;
    }
    return undefined;
  }

  /** Some programs write a decimal comma, or Fortran's D. */
  parse(word: string | undefined): number {
    const value = Number(word) || Number(word?.replace(",", ".").replace(/d/i, "e"));
    if (Number.isFinite(value)) return value;
    if (word === undefined) throw this.fail(this.piece < this.text.length ? "a number is missing" : CUT_SHORT);
    throw this.fail(
      word.startsWith("$")
        ? "the section holds fewer items than its header claims"
        : `${printable(show(word))} is not a number`,
    );
  }

  real(): number {
    if (this.words.length === 0) {
      const line = this.line();
      if (line === undefined) throw this.fail(CUT_SHORT);
      this.words = line.split(/\s+/).reverse();
    }
    return this.parse(this.words.pop());
  }

  integer(): number {
    const value = this.real();
    if (!Number.isInteger(value)) throw this.fail(`${value} is not a whole number`);
    return value;
  }

  count(): number {
    return this.integer();
  }
}

export class ByteReader implements Reader {
  at = 0;
  isLittleEndian = true;
  countBytes = 4;
  private readonly bytes: Buffer;
  private readonly view: DataView;

  constructor(
    { buffer, byteOffset, byteLength }: Uint8Array,
    private readonly refuse: Refusal,
  ) {
    this.bytes = Buffer.from(buffer, byteOffset, byteLength);
    this.view = new DataView(buffer, byteOffset, byteLength);
  }

  fail(reason: string): InputError {
    return this.refuse(`cannot be read at byte ${this.at}: ${reason}`);
  }

  line(): string | undefined {
    while (this.at < this.bytes.length) {
      const end = this.bytes.indexOf(10, this.at) + 1 || this.bytes.length;
      const line = this.bytes.toString("latin1", Math.max(this.at, end - 200), end).trim();
      this.at = end;
      if (line !== "") return line;
    }
    return undefined;
  }

  private take(size: number): number {
    if (this.at + size > this.bytes.length) throw this.fail(CUT_SHORT);
    this.at += size;
    return this.at - size;
  }

  integer(): number {
    return this.view.getInt32(this.take(4), this.isLittleEndian);
  }

  count(): number {
    return this.countBytes === 4 ? this.integer() : Number(this.view.getBigUint64(this.take(8), this.isLittleEndian));
  }

  real(): number {
    return this.view.getFloat64(this.take(8), this.isLittleEndian);
  }

  single(): number {
    return this.view.getFloat32(this.take(4), this.isLittleEndian);
  }
}
