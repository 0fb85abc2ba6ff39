// A sweep from start to end: here or through a queue, into a folder or not.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { resolve } from "node:path";
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { show } from "../core/schema.js";
import type { Batch } from "./batch.js";
import { type Definition, fingerprintOf, hashesOf, probe, sha256 } from "./definition.js";
import { Folder, type Notify } from "./folder.js";
import { backlogOf, Ledger, type Shard, WHOLE } from "./ledger.js";
import { solveLocally } from "./local.js";

export interface SweepRun extends Run {
  out?: string;
  shard?: Shard;
  redis?: string;
  notify: Notify;
}

/** "i/n". Arrays of jobs count from 0 or from 1, so both are taken: n/n is 0/n. */
export function parseShard(text: unknown, path: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(String(text))?.slice(1).map(Number) ?? [0, 0];
  if (count >= 1 && index <= count) return { index: index % count, count };
  throw new InputError(path, `expected i/n, with i from 1 to n or from 0 to n - 1, got ${show(text)}`);
}

export function ledgerOf({ grid }: Definition, { shard }: SweepRun): Ledger {
  return new Ledger(grid.total, shard);
}

/** The points that `ledger` lacks, as they finish. Each is entered, and stored, before it is given. */
export async function* runSweep(definition: Definition, ledger: Ledger, run: SweepRun): AsyncGenerator<Batch> {
  const { grid, kind, problem } = definition;
  const { out, redis, notify, shard = WHOLE } = run;
  const { point, warnings } = await probe(definition, run);
  if (point === undefined) warnings.forEach(notify);
  const link =
    redis === undefined ? undefined : await (await import("./queue/link.js")).connect(redis, notify, run.signal);
  let folder: Folder | undefined;
  try {
    const subject = { problem: problem as Record<string, unknown>, files: hashesOf(definition.files) };
    folder = out === undefined ? undefined : await Folder.open(out, subject, ledger, notify);
    run.onProgress?.({ done: ledger.done, total: ledger.total });
    if (ledger.done === ledger.total) return;

    const wanted = (point: number): boolean => ledger.owns(point) && !ledger.has(point);
    const backlog = backlogOf(grid.total, ledger.total - ledger.done, grid.orderWith(kind.sharedKeys), wanted);
    // The same command finds again what workers finished while it was away.
    const name = (): string =>
      sha256(
        JSON.stringify([
          fingerprintOf(problem, subject.files),
          shard,
          hostname(),
          out === undefined ? randomUUID() : resolve(out),
        ]),
      ).slice(0, 32);
    const batches = link
      ? (await import("./queue/submit.js")).solveRemotely(link, name(), definition, backlog, ledger, run)
      : solveLocally(definition, backlog, run);
    for await (const batch of batches) {
      const fresh = ledger.enter(batch);
      await folder?.append(fresh);
      run.onProgress?.({ done: ledger.done, total: ledger.total });
      yield fresh;
    }
  } finally {
    link?.close();
    await folder?.close();
  }
}
