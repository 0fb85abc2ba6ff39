// The one place where a user's file becomes text.
import { isUtf8 } from "node:buffer";
import { constants, type FileHandle, open, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../core/errors.js";
import { inSlices, type Sliced } from "./slices.js";

const MEBIBYTE = 2 ** 20;
const LARGEST_FILE = 128 * MEBIBYTE;
const PIECE = MEBIBYTE / 16;

// biome-ignore lint/suspicious/noControlCharactersInRegex: no text file holds these
const BINARY = /[\0-\x08\x0e-\x1f]/;

type Refusal = (reason: string, cause?: unknown) => InputError;

function refusalOf(file: string, path: string): Refusal {
  return (reason, cause) =>
    new InputError(path, `the file ${JSON.stringify(file)} ${reason}`, cause === undefined ? undefined : { cause });
}

function whyUnreadable(error: NodeJS.ErrnoException, file: string): string {
  switch (error.code) {
    case "ENOENT":
    case "ENOTDIR":
      return `does not exist${resolve(file) === file ? "" : ` (looked for ${resolve(file)})`}; check its name and folder`;
    case "EACCES":
    case "EPERM":
      return "may not be read; check its permissions";
    default:
      return `cannot be read (${error.code}); check its name and folder`;
  }
}

/** The bytes of a regular file. `path` is the problem's key that named it, for messages. */
export async function readBytes(file: string, path: string): Promise<Uint8Array> {
  const refuse = refusalOf(file, path);
  let handle: FileHandle | undefined;
  try {
    const stats = await stat(file);
    if (!stats.isFile()) {
      throw refuse(`is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}; give a regular file`);
    }
    if (stats.size > LARGEST_FILE) {
      const size = Math.ceil(stats.size / MEBIBYTE);
      throw refuse(`holds ${size} MiB, over the limit of ${LARGEST_FILE / MEBIBYTE} MiB; keep only the part you need`);
    }
    // Without O_NONBLOCK, a pipe put there since the check would hang the open.
    handle = await open(file, constants.O_RDONLY | constants.O_NONBLOCK);
    return await handle.readFile();
  } catch (error) {
    throw error instanceof InputError ? error : refuse(whyUnreadable(error as NodeJS.ErrnoException, file), error);
  } finally {
    await handle?.close();
  }
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Unmarked UTF-16 shows by the zero half of its first character.
  if (second === 0) return "utf-16le";
  if (first === 0) return "utf-16be";
  const marked = first === 0xef && second === 0xbb && bytes[2] === 0xbf;
  return marked || isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function* decodedPieces(bytes: Uint8Array): Generator<string> {
  // Only when streaming does every Node version tell Windows-1252 from Latin-1.
  const decoder = new TextDecoder(encodingOf(bytes));
  for (let start = 0; start < bytes.length; start += PIECE) {
    yield decoder.decode(bytes.subarray(start, start + PIECE), { stream: true });
  }
  yield decoder.decode();
}

function* decode(bytes: Uint8Array, refuse: Refusal): Sliced<string> {
  const pieces: string[] = [];
  let held = "";
  for (const decoded of decodedPieces(bytes)) {
    // A "\r" may be half of a line end, and DOS programs end a file with Ctrl-Z: what follows decides.
    const whole = held + decoded;
    held = whole.endsWith("\r") || whole.endsWith("\x1a") ? whole.slice(-1) : "";
    const piece = whole.slice(0, whole.length - held.length);
    if (BINARY.test(piece)) throw refuse("is binary, not text; save or export it as plain text in UTF-8");
    pieces.push(piece.includes("\r") ? piece.split(/\r\n?/).join("\n") : piece);
    yield;
  }
  if (!pieces.some((piece) => /\S/.test(piece))) throw refuse("is empty; check that it was saved");
  if (held === "\r") pieces.push("\n");
  return pieces.join("");
}

/** UTF-8, UTF-16 or Windows-1252 as text without a byte-order mark and with "\n" line ends. */
export function decodeText(bytes: Uint8Array, file: string, path: string, signal?: AbortSignal): Promise<string> {
  return inSlices(decode(bytes, refusalOf(file, path)), signal);
}

/** A user's text without the characters that could steer a terminal or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

/** The text of a regular file. `path` is the problem's key that named the file, for messages. */
export async function readText(file: string, path: string, signal?: AbortSignal): Promise<string> {
  return decodeText(await readBytes(file, path), file, path, signal);
}
