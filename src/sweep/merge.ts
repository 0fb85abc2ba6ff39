// Joins the folders of a sweep's shards.
import { AbortError } from "../core/errors.js";
import { batchOf } from "./batch.js";
import { Folder, type Notify } from "./folder.js";
import { Ledger } from "./ledger.js";
import { folderError, linesOf, openStored, recordsIn } from "./stored.js";

/** Adds to `out` the points that it lacks, and gives what it then holds. The shards are only read. */
export async function merge(
  shards: readonly string[],
  out: string,
  notify: Notify,
  signal: AbortSignal,
): Promise<Ledger> {
  const parts = [];
  for (const shard of shards) parts.push(await openStored(shard));
  const [first] = parts;
  const stranger = parts.find(({ fingerprint }) => fingerprint !== first.fingerprint);
  if (stranger)
    throw folderError(
      stranger.folder,
      `holds another problem's results than ${JSON.stringify(first.folder)}; leave one out`,
    );

  const { problem, files } = first.manifest;
  const ledger = new Ledger(first.grid.total);
  const folder = await Folder.open(out, { problem, files }, ledger, notify);
  try {
    for (const part of parts) {
      for await (const lines of linesOf(part)) {
        if (signal.aborted) throw new AbortError(signal.reason);
        await folder.append(ledger.enter(batchOf(recordsIn(lines))));
      }
    }
  } finally {
    await folder.close();
  }
  return ledger;
}
