// The file named by --out: checked before the solve, then written whole or not at all.
import { accessSync, constants, realpathSync, type Stats, statSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../core/errors.js";

function statIfPresent(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** The system's words, without the name of our temporary file. */
function reasonOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Renaming onto a symbolic link would replace the link instead of its file. */
function targetOf(file: string): string {
  return statIfPresent(file) ? realpathSync(file) : resolve(file);
}

function isSameFile(stats: Stats, file: string): boolean {
  try {
    const other = statSync(file);
    return other.dev === stats.dev && other.ino === stats.ino;
  } catch {
    return false;
  }
}

function objectionTo(file: string, inputs: readonly string[]): string | undefined {
  const extension = extname(file);
  if (extension.toLowerCase() !== ".csv") {
    const fault = extension === "" ? "has no extension" : `has the unknown extension "${extension}"`;
    return `${fault}; end it in ".csv", or use --json and redirect the output`;
  }
  const folder = dirname(targetOf(file));
  if (!statIfPresent(folder)?.isDirectory()) return `needs the folder ${folder}, which does not exist; create it`;
  accessSync(folder, constants.W_OK);
  const existing = statIfPresent(file);
  if (!existing) return undefined;
  if (!existing.isFile()) return "is not a regular file; choose another name";
  if (inputs.some((input) => isSameFile(existing, input))) return "is an input of this problem; choose another name";
  accessSync(file, constants.W_OK);
  return undefined;
}

/** Refuses a file that could not be written, or that is one of `inputs`. */
export function checkOutFile(file: string, inputs: readonly string[]): void {
  let objection: string | undefined;
  try {
    objection = objectionTo(file, inputs);
  } catch (error) {
    objection = `cannot be written (${reasonOf(error)}); choose another place`;
  }
  if (objection) throw new InputError("--out", `${JSON.stringify(file)} ${objection}`);
}

/** After a failure or a cancellation, an earlier file of that name is as it was. */
export async function writeOutFile(file: string, pieces: Iterable<string>, signal: AbortSignal): Promise<void> {
  const target = targetOf(file);
  const temporary = join(dirname(target), `.scatterwave-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    const handle = await open(temporary, "wx", statIfPresent(target)?.mode);
    try {
      await writeFile(handle, pieces, { signal });
      await handle.datasync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (cause) {
    await rm(temporary, { force: true });
    throw new Error(`--out: ${JSON.stringify(file)} was not written (${reasonOf(cause)})`, { cause });
  }
}
