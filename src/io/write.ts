// The one place where a file is written: whole or not at all.
import { realpathSync, type Stats, statSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { AbortError, ScatterwaveError } from "../core/errors.js";

export type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

export function statIfPresent(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** The system's words, without the name of our temporary file. */
export function reasonOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Renaming onto a symbolic link would replace the link instead of its file. */
export function targetOf(file: string): string {
  return statIfPresent(file) ? realpathSync(file) : resolve(file);
}

export function notWritten(file: string, cause: unknown): ScatterwaveError {
  return new ScatterwaveError("WRITE_FAILED", `${JSON.stringify(file)} was not written (${reasonOf(cause)})`, {
    cause,
  });
}

/** After a failure or a cancellation, an earlier file of that name is as it was. */
export async function writeWhole(file: string, content: Content, signal?: AbortSignal): Promise<void> {
  let temporary: string | undefined;
  try {
    const target = targetOf(file);
    const existing = statIfPresent(target);
    if (existing && !existing.isFile()) throw new Error("it is not a regular file");
    const name = join(dirname(target), `.scatterwave-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const handle = await open(name, "wx", existing?.mode);
    temporary = name;
    try {
      await writeFile(handle, content, { signal });
      await handle.datasync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (cause) {
    if (temporary) await rm(temporary, { force: true });
    if (cause instanceof ScatterwaveError) throw cause;
    throw signal?.aborted ? new AbortError(signal.reason) : notWritten(file, cause);
  }
}
