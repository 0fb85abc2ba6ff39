// Sweeps in the API. Their code loads on first use.

import { z } from "zod";
import type { KindName } from "../core/kind.js";
import { parseOptions, type SolveOptions } from "../core/options.js";
import type { Range } from "../core/range.js";
import { expected, parseWith } from "../core/schema.js";
import type { ImportedProblem } from "../particle/tmat/schema.js";
import type { Problem } from "../solve.js";
import type { VectorTransientResult } from "../transient/result.js";
import type { VectorTransientProblem } from "../transient/schema.js";
import type { SweepPoint } from "./batch.js";

export type { SweepPoint };

/** A swept key may be left out of the problem itself. */
export type SweepProblem<Name extends KindName = KindName> = (Partial<Problem<Name>> | Partial<ImportedProblem>) & {
  kind: Name;
  /** Dotted paths, such as "shape.c", and their values. The last path runs fastest. */
  sweep: Record<string, Range | readonly unknown[]>;
};

/** `onProgress` counts points. */
export interface SweepOptions extends SolveOptions {
  /** A folder in which each point is stored as it finishes. Those that it holds already are not solved, nor given. */
  out?: string;
  /** "i/n": only every n-th point. */
  shard?: string;
  /** The URL of a Redis that `scatterwave worker` serves. */
  redis?: string;
  /** Hears of what is worth a line in a log, such as a lost connection. */
  onNotice?: (notice: string) => void;
}

function folderName(): z.ZodString {
  return z.string(expected("a folder")).min(1, expected("a folder"));
}

/** Solves every point of a sweep, and gives each as it finishes. A point that fails has `error`, and the rest go on. */
export function sweep<Name extends KindName>(
  problem: SweepProblem<Name>,
  options?: SweepOptions,
): AsyncGenerator<SweepPoint<Name>, void>;
export function sweep(
  problem: Partial<VectorTransientProblem> &
    Pick<VectorTransientProblem, "kind" | "physics"> &
    Pick<SweepProblem, "sweep">,
  options?: SweepOptions,
): AsyncGenerator<SweepPoint<"transient", VectorTransientResult>, void>;
export async function* sweep(problem: unknown, options: SweepOptions = {}): AsyncGenerator<unknown, void> {
  const ownOptions = z.looseObject(
    {
      out: folderName().optional(),
      shard: z.unknown().optional(),
      redis: z.string({ error: "expected a URL, as text" }).optional(),
      onNotice: z
        .custom<(notice: string) => void>((value) => typeof value === "function", expected("a function"))
        .optional(),
    },
    { error: "expected an object" },
  );
  const { out, shard, redis, onNotice = () => {}, ...rest } = parseWith(ownOptions, options, "options");
  const [{ loadDefinition }, { ledgerOf, parseShard, runSweep }] = await Promise.all([
    import("./definition.js"),
    import("./run.js"),
  ]);
  const own = {
    out,
    redis,
    notify: onNotice,
    shard: shard === undefined ? undefined : parseShard(shard, "options.shard"),
  };
  const run = { ...parseOptions(rest), ...own };
  const definition = await loadDefinition(problem, run.files);
  for await (const batch of runSweep(definition, ledgerOf(definition, run), run)) yield* batch.records();
}

/** The points in a sweep's folder, each once, in the order in which they finished. A run may still be writing it. */
export async function* readSweep(folder: string): AsyncGenerator<SweepPoint, void> {
  const [{ linesOf, openStored, recordsIn }, { batchOf }, { Ledger }] = await Promise.all([
    import("./stored.js"),
    import("./batch.js"),
    import("./ledger.js"),
  ]);
  const stored = await openStored(parseWith(folderName(), folder, "folder"));
  const seen = new Ledger(stored.grid.total);
  for await (const lines of linesOf(stored)) yield* seen.enter(batchOf(recordsIn(lines))).records();
}
