// The one place where a user's file becomes text.
import { isAscii } from "node:buffer";
import type { InputError } from "../core/errors.js";
import { fileError, MEBIBYTE, readBytes } from "./read.js";
import { inSlices, type Sliced } from "./slices.js";

export const LARGEST_TEXT = 128 * MEBIBYTE;
const PIECE = MEBIBYTE / 4;

// biome-ignore lint/suspicious/noControlCharactersInRegex: no text file holds these
const BINARY = /[\0-\x08\x0e-\x1f]/;

/** Text in pieces that each end with a whole line, and with "\n" line ends. Joining a large file would stall. */
export type Text = readonly string[];

type Refusal = (reason: string) => InputError;

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Unmarked UTF-16 shows by the zero half of its first character.
  if (second === 0) return "utf-16le";
  if (first === 0) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

function* decodeAs(encoding: string, fatal: boolean, bytes: Uint8Array, refuse: Refusal): Sliced<Text> {
  const decoder = new TextDecoder(encoding, { fatal });
  const pieces: string[] = [];
  let unfinished = "";
  let held = "";
  let isEmpty = true;
  for (let start = 0; start < bytes.length; start += PIECE) {
    const slice = Buffer.from(bytes.buffer, bytes.byteOffset + start, Math.min(PIECE, bytes.length - start));
    // Plain ASCII is far quicker without the decoder, which must not be left in the middle of a character.
    const isPlain = !encoding.startsWith("utf-16") && isAscii(bytes.subarray(Math.max(start - 1, 0), start + PIECE));
    // Only when streaming does every Node version tell Windows-1252 from Latin-1.
    const decoded = held + (isPlain ? slice.toString("latin1") : decoder.decode(slice, { stream: true }));
    // A "\r" may be half of a line end, and DOS programs end a file with Ctrl-Z: what follows decides.
    held = decoded.endsWith("\r") || decoded.endsWith("\x1a") ? decoded.slice(-1) : "";
    const content = decoded.slice(0, decoded.length - held.length);
    if (BINARY.test(content)) throw refuse("is binary, not text; save or export it as plain text in UTF-8");
    isEmpty &&= !/\S/.test(content);
    const piece = content.includes("\r") ? content.split(/\r\n?/).join("\n") : content;
    const end = piece.lastIndexOf("\n") + 1;
    if (end > 0) {
      // The line that spans two pieces becomes one of its own, so that the rest need not be copied.
      const first = unfinished === "" ? 0 : piece.indexOf("\n") + 1;
      pieces.push(unfinished + piece.slice(0, first), piece.slice(first, end));
      unfinished = "";
    }
    unfinished += piece.slice(end);
    yield;
  }
  unfinished += decoder.decode();
  if (isEmpty) throw refuse("is empty; check that it was saved");
  return [...pieces, held === "\r" ? `${unfinished}\n` : unfinished].filter(Boolean);
}

function* decode(bytes: Uint8Array, refuse: Refusal): Sliced<Text> {
  const encoding = markedEncoding(bytes);
  try {
    return yield* decodeAs(encoding ?? "utf-8", encoding === undefined, bytes, refuse);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    return yield* decodeAs("windows-1252", false, bytes, refuse);
  }
}

/** UTF-8, UTF-16 or Windows-1252 as text, without a byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string, path: string, signal?: AbortSignal): Promise<Text> {
  const refuse: Refusal = (reason) => fileError(file, path, reason);
  return inSlices(decode(bytes, refuse), signal);
}

/** A user's text without the characters that could steer a terminal or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

/** The text of a regular file. `path` is the problem's key that named it, for messages. */
export async function readText(file: string, path: string, signal?: AbortSignal): Promise<string> {
  return (await decodeText(await readBytes(file, path, LARGEST_TEXT), file, path, signal)).join("");
}
