// A file to be written is checked before the work that fills it.
import { accessSync, constants, type Stats, statSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { InputError } from "../core/errors.js";
import { expected } from "../core/schema.js";
import { reasonOf, statIfPresent, targetOf } from "./write.js";

function isSameFile(stats: Stats, file: string): boolean {
  try {
    const other = statSync(file);
    return other.dev === stats.dev && other.ino === stats.ino;
  } catch {
    return false;
  }
}

function objectionTo(file: string, inputs: readonly string[], coming?: string): string | undefined {
  const folder = dirname(targetOf(file));
  if (coming !== undefined && folder === resolve(coming) && !statIfPresent(folder)) return undefined;
  if (!statIfPresent(folder)?.isDirectory()) return `needs the folder ${folder}, which does not exist; create it`;
  accessSync(folder, constants.W_OK);
  const existing = statIfPresent(file);
  if (!existing) return undefined;
  if (!existing.isFile()) return "is not a regular file; choose another name";
  if (inputs.some((input) => isSameFile(existing, input))) return "is an input of this problem; choose another name";
  accessSync(file, constants.W_OK);
  return undefined;
}

/**
 * The first of `extensions` that `file` ends in, in any letter case. It refuses any other file, one that could not be
 * written, and one of `inputs`. `path` is the flag or the argument that named it, and `coming` a folder that will be made first.
 */
export function checkDestination<Extension extends string>(
  file: string,
  path: string,
  extensions: readonly Extension[],
  inputs: readonly string[] = [],
  coming?: string,
): Extension {
  if (typeof file !== "string") throw new InputError(path, expected("a file name").error({ input: file }));
  const refuse = (reason: string): InputError => new InputError(path, `${JSON.stringify(file)} ${reason}`);
  const extension = extensions.find((ending) => file.toLowerCase().endsWith(ending));
  if (!extension) {
    const fault = extname(file) === "" ? "has no extension" : `has the unknown extension "${extname(file)}"`;
    throw refuse(`${fault}; end it in ${extensions.map((ending) => `"${ending}"`).join(" or ")}`);
  }
  let objection: string | undefined;
  try {
    objection = objectionTo(file, inputs, coming);
  } catch (error) {
    objection = `cannot be written (${reasonOf(error)}); choose another place`;
  }
  if (objection) throw refuse(objection);
  return extension;
}
