// All that a sweep's results depend on: its problem and the contents of the files that it names.

import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { InputError, ScatterwaveError } from "../core/errors.js";
import type { Kind } from "../core/kind.js";
import type { Files, Run } from "../core/options.js";
import type { Plan } from "../core/result.js";
import { isRecord } from "../core/spelling.js";
import { LARGEST_FILE, readBytes } from "../io/read.js";
import { kindOf } from "../solve.js";
import { Grid } from "./grid.js";

export interface Definition {
  /** As written, with its sweep. */
  problem: object;
  /** By their names as written. No point reads any other. */
  files: Files;
  grid: Grid;
  kind: Kind;
}

const MOST_PROBES = 64;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A copy that every machine and every later run will see alike. */
function plainCopy(problem: unknown): object {
  const refuse = (what: string): InputError =>
    new InputError("", `a sweep's problem must be plain data, and this one holds ${what}`);
  const check = (key: string, value: unknown): unknown => {
    if (typeof value === "function") throw refuse(`a function at "${key}"`);
    if (typeof value === "number" && !Number.isFinite(value)) throw refuse(`${value} at "${key}"`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  try {
    return JSON.parse(JSON.stringify(problem ?? null, check));
  } catch (error) {
    throw error instanceof InputError ? error : refuse("a circular reference or a BigInt");
  }
}

/** Each file's name, and the key that first names it. */
function namedFiles(value: unknown, path: string, isName: boolean, found: Map<string, string>): Map<string, string> {
  if (typeof value === "string" && isName && value !== "" && !found.has(value)) found.set(value, path);
  if (Array.isArray(value))
    for (const item of value) if (typeof item !== "number") namedFiles(item, path, isName, found);
  for (const [key, inner] of isRecord(value) ? Object.entries(value) : []) {
    namedFiles(inner, path ? `${path}.${key}` : key, /(^|\.)file$/i.test(key.trim()), found);
  }
  return found;
}

export async function definitionOf(problem: object, files: Files): Promise<Definition> {
  const kind = await kindOf(problem);
  return { problem, files, kind, grid: new Grid(problem) };
}

/** Reads each file once, from a folder or from what is given, so that one which changes meanwhile cannot mix results. */
export async function loadDefinition(written: unknown, from: string | Files = "."): Promise<Definition> {
  const files = new Map<string, Uint8Array>();
  const definition = await definitionOf(plainCopy(written), files);
  for (const [name, path] of namedFiles(definition.problem, "", false, new Map())) {
    const bytes =
      typeof from === "string"
        ? readBytes(resolve(from, name), path, LARGEST_FILE)
        : readBytes(name, path, LARGEST_FILE, from);
    files.set(name, await bytes);
  }
  return definition;
}

function sorted(_: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** Equal for equal sweeps. The order of keys counts only in `sweep`, where it numbers the points. */
export function fingerprintOf(problem: object, hashes: Record<string, string>): string {
  const paths = new Grid(problem).axes.map(({ path }) => path);
  return sha256(JSON.stringify([problem, paths, hashes], sorted));
}

export function hashesOf(files: Files): Record<string, string> {
  return Object.fromEntries([...files].map(([name, bytes]) => [name, sha256(bytes)]));
}

/**
 * The plan of a valid point. A fault that points all over the grid share, such as a path that does not exist, is the
 * sweep's own and is thrown. Other faults belong to their points.
 */
export async function probe({ grid, kind, files }: Definition, run: Run): Promise<Plan & { point?: number }> {
  const count = Math.min(MOST_PROBES, Math.max(...grid.axes.map(({ values }) => values.length)));
  const spread = (length: number, i: number): number =>
    length <= count ? i % length : Math.round((i * (length - 1)) / (count - 1));
  const points =
    grid.total <= MOST_PROBES
      ? Array.from({ length: grid.total }, (_, point) => point)
      : Array.from({ length: count }, (_, i) => grid.pointAt(grid.axes.map(({ values }) => spread(values.length, i))));
  const faults: ScatterwaveError[] = [];
  for (const [i, problem] of grid.problemsOf(points).entries()) {
    try {
      return { ...(await kind.check(problem, { ...run, files })), point: points[i] };
    } catch (error) {
      if (!(error instanceof ScatterwaveError) || error.code === "CANCELLED") throw error;
      faults.push(error);
    }
  }
  const [first] = faults;
  if (!(first instanceof InputError) || faults.some(({ message }) => message !== first.message)) {
    return {
      lines: [],
      warnings: [`none of the ${points.length} points tried is valid; point ${points[0]}: ${first.message}`],
    };
  }
  const plain = (path: string): string => `${path.toLowerCase().replace(/\[(\d+)\]/g, ".$1")}.`;
  const axis =
    /: unknown key/.test(first.message) && grid.axes.find(({ path }) => plain(path).startsWith(plain(first.path)));
  throw axis ? new InputError(`sweep.${axis.path}`, `there is no such path (${first.message})`) : first;
}
