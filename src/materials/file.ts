import { readText } from "../io/text.js";
import type { Dispersion } from "./dispersion.js";
import { parseDatabaseEntry } from "./refractiveindex-info.js";

/** The optical constants in a user's file. The format is told by the content, never by the extension. */
export async function readDispersion(file: string, path: string): Promise<Dispersion> {
  return parseDatabaseEntry(await readText(file, path), file, path);
}
