// The one place where a user's file is opened.

import { constants, type FileHandle, open, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../core/errors.js";
import type { Files } from "../core/options.js";

export const MEBIBYTE = 2 ** 20;
/** Of any format: Node reads no more at once. */
export const LARGEST_FILE = 2000 * MEBIBYTE;

/** `path` is the problem's key that named the file. */
export function fileError(file: string, path: string, reason: string, cause?: unknown): InputError {
  return new InputError(
    path,
    `the file ${JSON.stringify(file)} ${reason}`,
    cause === undefined ? undefined : { cause },
  );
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

async function withFile<Value>(
  file: string,
  path: string,
  read: (handle: FileHandle, size: number) => Promise<Value>,
): Promise<Value> {
  let handle: FileHandle | undefined;
  try {
    const stats = await stat(file);
    if (!stats.isFile()) {
      throw fileError(file, path, `is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}; give a regular file`);
    }
    // Without O_NONBLOCK, a pipe put there since the check would hang the open.
    handle = await open(file, constants.O_RDONLY | constants.O_NONBLOCK);
    return await read(handle, stats.size);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(file, path, whyUnreadable(error as NodeJS.ErrnoException, file), error);
  } finally {
    await handle?.close();
  }
}

/** All of a regular file of at most `limit` bytes; or, given `files`, what they have under its name. */
export async function readBytes(file: string, path: string, limit: number, files?: Files): Promise<Uint8Array> {
  const checkSize = (size: number): void => {
    if (size <= limit) return;
    const reason = `holds ${Math.ceil(size / MEBIBYTE)} MiB, over the limit of ${limit / MEBIBYTE} MiB`;
    throw fileError(file, path, `${reason}; keep only the part you need`);
  };
  if (!files) {
    return withFile(file, path, (handle, size) => {
      checkSize(size);
      return handle.readFile();
    });
  }
  const bytes = files.get(file);
  if (!bytes) throw fileError(file, path, "did not come with the sweep or in options.files, and no other is opened");
  checkSize(bytes.length);
  return bytes;
}

/** Up to `length` bytes, by which to recognise a format. */
export function readStart(file: string, path: string, length: number): Promise<Buffer> {
  return withFile(file, path, async (handle) => {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  });
}
