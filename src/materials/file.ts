// A user's file of optical constants: bytes, then text, then a dispersion.
import { unlessAborted } from "../core/abort-listener.js";
import type { Access } from "../core/options.js";
import { readBytes } from "../io/read.js";
import { inSlices } from "../io/slices.js";
import { decodeText, LARGEST_TEXT, type Text } from "../io/text.js";
import type { TableHints } from "./schema.js";
import { assemble, type OpticalData } from "./tables/assemble.js";
import { readDelimited } from "./tables/delimited.js";
import { mostRows } from "./tables/lines.js";
import { sourceOf } from "./tables/source.js";

const DATA_KEY = /(?:^|[{,])\s*["']?$/;
const LIST_FOLLOWS = /^DATA["']?\s*:(?:\s|#.*(?:\n|$))*(?:-\s|[[&*!]|$)/;

/** Whether the text has a key DATA that holds a list, in YAML or JSON. */
function isDatabaseEntry(pieces: Text): boolean {
  // The key stands before any table, so the opening is enough.
  const text = pieces.slice(0, 8).join("");
  for (let at = text.indexOf("DATA"), tries = 0; at >= 0 && tries < 100; at = text.indexOf("DATA", at + 1), tries++) {
    const before = text.slice(Math.max(0, at - 80), at).split("\n");
    if (DATA_KEY.test(before[before.length - 1]) && LIST_FOLLOWS.test(text.slice(at, at + 4096))) return true;
  }
  return false;
}

/**
 * The optical constants in `text`: a function of its arguments alone. The content tells the format; `name` is for
 * messages, except that ".lnk" stands for µm, n and k. `path` is the key that named the file, such as
 * "material.file", or "" where the hints are flags of the command line.
 */
export async function parseDispersion(
  text: Text,
  name: string,
  path: string,
  hints: TableHints = {},
  signal?: AbortSignal,
): Promise<OpticalData> {
  const source = sourceOf(name, path, hints, await inSlices(mostRows(text), signal));
  const read = isDatabaseEntry(text) ? (await import("./refractiveindex-info.js")).readDatabaseEntry : readDelimited;
  return inSlices(assemble(await inSlices(read(text, source), signal), source), signal);
}

/** A sweep asks for the same file at every point. */
const parsed = new WeakMap<Uint8Array, Map<string, Promise<OpticalData>>>();

export async function readDispersion(
  file: string,
  path: string,
  hints: TableHints = {},
  { signal, files }: Access = {},
): Promise<OpticalData> {
  const bytes = await readBytes(file, path, LARGEST_TEXT, files);
  const parse = async (signal?: AbortSignal): Promise<OpticalData> =>
    parseDispersion(await decodeText(bytes, file, path, signal), file, path, hints, signal);
  if (!files) return parse(signal);
  const known = parsed.get(bytes) ?? new Map<string, Promise<OpticalData>>();
  const key = JSON.stringify([path, hints.unit, hints.columns]);
  // Without the signal, since other points wait for it too.
  const data = known.get(key) ?? parse();
  parsed.set(bytes, known.set(key, data));
  return unlessAborted(data, signal);
}
