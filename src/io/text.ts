// The one place where a user's file becomes text.
import { isUtf8 } from "node:buffer";
import { constants, type FileHandle, open, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../core/errors.js";

const MEBIBYTE = 2 ** 20;
const LARGEST_FILE = 128 * MEBIBYTE;

// biome-ignore lint/suspicious/noControlCharactersInRegex: no text file holds these
const BINARY = /[\0-\x08\x0e-\x1f]/;

type Refusal = (reason: string, cause?: unknown) => InputError;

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

async function readBytes(file: string, refuse: Refusal): Promise<Buffer> {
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

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Unmarked UTF-16 shows by the zero half of its first character.
  if (second === 0) return "utf-16le";
  if (first === 0) return "utf-16be";
  const marked = first === 0xef && second === 0xbb && bytes[2] === 0xbf;
  return marked || isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  // Some Node versions read Windows-1252 as Latin-1, except when streaming.
  return new TextDecoder(encoding).decode(bytes, { stream: encoding === "windows-1252" });
}

/**
 * The text of a regular file in UTF-8, UTF-16 or Windows-1252, without a byte-order mark and with "\n" line ends.
 * `path` is the problem's key that named the file, for messages.
 */
export async function readText(file: string, path: string): Promise<string> {
  const refuse: Refusal = (reason, cause) =>
    new InputError(path, `the file ${JSON.stringify(file)} ${reason}`, cause === undefined ? undefined : { cause });
  const decoded = decode(await readBytes(file, refuse));
  // DOS programs end a file with Ctrl-Z.
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  if (BINARY.test(text)) throw refuse("is binary, not text; save or export it as plain text in UTF-8");
  if (text.trim() === "") throw refuse("is empty; check that it was saved");
  return text.replace(/\r\n?/g, "\n");
}
