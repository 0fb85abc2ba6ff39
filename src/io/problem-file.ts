// A problem written as JSON or YAML, turned into what `solve` takes.

import { dirname, resolve } from "node:path";
import { InputError } from "../core/errors.js";
import { show } from "../core/schema.js";
import { matchName } from "../core/spelling.js";
import { isHdf5 } from "./hdf5/tree.js";
import { readStart } from "./read.js";
import { readText } from "./text.js";

export interface ProblemFile {
  /** Not yet validated. */
  problem: object;
  /** The same, with its files named as they are written. */
  written: object;
  /** The absolute paths of the problem file and of every file that it names. */
  files: string[];
  /** As its author wrote it, unless it is a T-matrix. */
  text?: string;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function countKeys(value: unknown): number {
  if (!isObject(value)) return 0;
  const children = Object.values(value);
  return children.reduce((count, child) => count + countKeys(child), Array.isArray(value) ? 0 : children.length);
}

/** Plain JSON needs no YAML parser, which is slow to load and slow on long lists. Undefined for anything else. */
function parsePlainJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    // JSON.parse silently keeps the last of two equal keys. Outside strings, each key has one colon.
    const colons = text.replace(/"(?:[^"\\]|\\.)*"|[^:"]+/g, "").length;
    return colons === countKeys(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

async function parseAsYaml(text: string, file: string): Promise<unknown> {
  // YAML would take these for text, and complain of something else.
  const stray = /^[ \t]*(\/\/|\/\*|```)/m.exec(text);
  if (stray) {
    const line = text.slice(0, stray.index).split("\n").length;
    const cure = "remove the line, or start it with # to make it a comment";
    throw new InputError("", `${file}, line ${line}: "${stray[1]}" is neither JSON nor YAML; ${cure}`);
  }
  return (await import("./yaml.js")).parseYaml(text, file, "");
}

function mapFiles(value: unknown, locate: (file: string) => string, depth = 0): unknown {
  // No problem nests this deep, so the rest is left for validation to refuse.
  if (!isObject(value) || depth > 64) return value;
  if (Array.isArray(value)) return value.map((item) => mapFiles(item, locate, depth + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      key.toLowerCase() === "file" && typeof item === "string" && item !== ""
        ? locate(item)
        : mapFiles(item, locate, depth + 1),
    ]),
  );
}

/** Reads a problem, whatever the file's extension. Every `file` key in it is taken relative to the problem file. */
export async function readProblemFile(file: string): Promise<ProblemFile> {
  if (isHdf5(await readStart(file, "", 4096))) {
    const problem = { kind: "particle", tMatrix: { file } };
    return { problem, written: problem, files: [resolve(file)] };
  }
  const text = await readText(file, "");
  const written = parsePlainJson(text) ?? (await parseAsYaml(text, file));
  if (!isObject(written) || Array.isArray(written)) {
    throw new InputError("", `${file} holds ${show(written)}, not a problem; write keys such as "kind: particle"`);
  }
  const files = [resolve(file)];
  // `$schema` is for editors.
  const { $schema: _, ...own } = written as Record<string, unknown>;
  const problem = mapFiles(own, (named) => {
    const located = resolve(dirname(file), named);
    files.push(located);
    return located;
  });
  return { problem: problem as object, written: own, files, text };
}

/** The line of the key at a dotted `path`, as far as the text has it; undefined if it has none of it. */
async function lineAt(text: string, path: string): Promise<number | undefined> {
  const { value, lineOf } = (await import("./yaml.js")).parseYamlWithLines(text, "", "");
  const keys: (string | number)[] = [];
  let inner = value;
  for (const [, index, name] of path.matchAll(/\[(\d+)\]|([^.[]+)/g)) {
    if (!isObject(inner)) break;
    const typed = Object.keys(inner);
    // A wavelength in eV or in hertz is checked as an energy or a frequency.
    const stands = /^(energy|frequency)$/.test(name) ? matchName("wavelength", typed) : undefined;
    const key = index
      ? Number(index)
      : (matchName(name, typed) ?? typed.find((key) => /[.[]/.test(key) && `${path}.`.includes(`.${key}.`)) ?? stands);
    if (key === undefined) break;
    keys.push(key);
    inner = (inner as Record<string, unknown>)[key];
  }
  return keys.length > 0 ? lineOf(keys) : undefined;
}

/** Reads a problem for `use`, and adds the file and the line to the InputError that `use` may throw. */
export async function withProblemFile<Value>(
  file: string,
  use: (source: ProblemFile) => Promise<Value>,
): Promise<Value> {
  const source = await readProblemFile(file);
  try {
    return await use(source);
  } catch (error) {
    if (error instanceof InputError && source.text !== undefined) {
      // JSON may be longer than YAML's limits allow.
      const line = await lineAt(source.text, error.path).catch(() => undefined);
      if (line !== undefined) error.message += ` (${file}, line ${line})`;
    }
    throw error;
  }
}
