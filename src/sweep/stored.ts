// Reads a sweep's folder: `sweep.json` says what it is of, and `results.jsonl` has a line for each point.
import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../core/errors.js";
import { show } from "../core/schema.js";
import { isRecord } from "../core/spelling.js";
import { reasonOf } from "../io/write.js";
import type { SweepPoint } from "./batch.js";
import { fingerprintOf } from "./definition.js";
import { Grid } from "./grid.js";

export const MANIFEST = "sweep.json";
export const RESULTS = "results.jsonl";

const manifestSchema = z.object({
  format: z.literal(1),
  kind: z.literal("sweep"),
  /** Of the package that began it. */
  version: z.string(),
  points: z.number(),
  problem: z.record(z.string(), z.unknown()),
  /** The SHA-256 of each file that the problem names. */
  files: z.record(z.string(), z.string()),
});

export type Manifest = z.output<typeof manifestSchema>;

export interface Stored {
  folder: string;
  manifest: Manifest;
  fingerprint: string;
  grid: Grid;
}

export function folderError(folder: string, reason: string): InputError {
  return new InputError("", `the folder ${JSON.stringify(folder)} ${reason}`);
}

/** Undefined if the folder has no manifest. */
export async function readManifest(folder: string): Promise<Stored | undefined> {
  let written: unknown;
  try {
    written = JSON.parse(await readFile(join(folder, MANIFEST), "utf8"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    if (!(error instanceof SyntaxError)) throw folderError(folder, `cannot be read (${reasonOf(error)})`);
  }
  if (isRecord(written) && written.kind === "sweep" && written.format !== 1) {
    throw folderError(
      folder,
      `is in format ${show(written.format)}, and this release reads format 1; upgrade scatterwave`,
    );
  }
  const { data: manifest } = manifestSchema.safeParse(written);
  if (!manifest)
    throw folderError(
      folder,
      `has a ${MANIFEST} that is damaged, or not a sweep's; restore it, or choose another folder`,
    );
  return {
    folder,
    manifest,
    fingerprint: fingerprintOf(manifest.problem, manifest.files),
    grid: new Grid(manifest.problem),
  };
}

export async function openStored(folder: string): Promise<Stored> {
  const stored = await readManifest(folder);
  if (!stored) throw folderError(folder, `has no ${MANIFEST}; give a folder that "scatterwave sweep" wrote`);
  return stored;
}

export interface Line {
  offset: number;
  /** With its line feed. */
  bytes: Buffer;
  /** Absent if the line is damaged. */
  record?: SweepPoint;
}

function recordOf(bytes: Buffer, points: number): SweepPoint | undefined {
  try {
    const record: SweepPoint = JSON.parse(bytes.toString());
    const { point, parameters, result, error } = record;
    const whole = isRecord(parameters) && (isRecord(result) || typeof error?.code === "string");
    return whole && Number.isInteger(point) && point >= 0 && point < points ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Some lines at a time. A last one without its line feed is torn, or still being written, and is left out. */
export async function* linesOf({ folder, grid }: Stored): AsyncGenerator<Line[]> {
  let offset = 0;
  let unfinished: Buffer[] = [];
  try {
    for await (const piece of createReadStream(join(folder, RESULTS), {
      highWaterMark: 1 << 18,
    }) as AsyncIterable<Buffer>) {
      const lines: Line[] = [];
      let start = 0;
      for (let end = piece.indexOf(10) + 1; end > 0; start = end, end = piece.indexOf(10, end) + 1) {
        const bytes =
          unfinished.length > 0 ? Buffer.concat([...unfinished, piece.subarray(0, end)]) : piece.subarray(start, end);
        unfinished = [];
        lines.push({ offset, bytes, record: recordOf(bytes, grid.total) });
        offset += bytes.length;
      }
      if (start < piece.length) unfinished.push(piece.subarray(start));
      yield lines;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT")
      throw folderError(folder, `cannot be read (${reasonOf(error)})`);
  }
}

export function recordsIn(lines: readonly Line[]): SweepPoint[] {
  return lines.flatMap(({ record }) => record ?? []);
}
