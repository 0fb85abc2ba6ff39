// Writes a sweep's folder. One run holds it at a time, and each point is in it at most once.
import { type FileHandle, mkdir, open } from "node:fs/promises";
import { join } from "node:path";
import { packageVersion } from "../core/package.js";
import { notWritten, reasonOf, statIfPresent, writeWhole } from "../io/write.js";
import { loadAddon } from "../native/index.js";
import { type Batch, batchOf } from "./batch.js";
import { fingerprintOf } from "./definition.js";
import { Ledger } from "./ledger.js";
import {
  folderError,
  type Line,
  linesOf,
  MANIFEST,
  type Manifest,
  RESULTS,
  readManifest,
  recordsIn,
  type Stored,
} from "./stored.js";

/** The most milliseconds of results that a power cut may cost. */
const SYNC_INTERVAL = 5000;

export type Notify = (notice: string) => void;
export type Subject = Pick<Manifest, "problem" | "files">;

/** The system drops the lock when its holder ends in any way, so a killed run never blocks the next. */
async function lock(folder: string, notify: Notify): Promise<FileHandle> {
  let handle: FileHandle;
  try {
    await mkdir(folder, { recursive: true });
    handle = await open(join(folder, "sweep.lock"), "a");
  } catch (error) {
    throw folderError(folder, `cannot be written (${reasonOf(error)}); choose another`);
  }
  try {
    const outcome = loadAddon().lock(handle.fd);
    if (outcome === "taken")
      throw folderError(
        folder,
        "is being written by another run; wait for it, or give each run or shard a folder of its own",
      );
    if (outcome === "unsupported")
      notify(`the file system of ${folder} has no locks; make sure that no other run writes there`);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** Refuses a folder that is another sweep's. */
async function claimed(folder: string, { problem, files }: Subject): Promise<Stored | undefined> {
  if (statIfPresent(folder)?.isDirectory() === false) throw folderError(folder, "is a file; choose another name");
  const stored = await readManifest(folder);
  if (!stored && statIfPresent(join(folder, RESULTS))?.size) {
    throw folderError(folder, `holds a ${RESULTS} of unknown origin, without a ${MANIFEST}; choose another folder`);
  }
  if (!stored || stored.fingerprint === fingerprintOf(problem, files)) return stored;
  const changed = Object.keys(files).find((name) => (stored.manifest.files[name] ?? files[name]) !== files[name]);
  const difference = changed ? `the file ${JSON.stringify(changed)} has changed` : `see its ${MANIFEST}`;
  throw folderError(folder, `holds another problem's results (${difference}); choose another folder`);
}

/** Running out of memory is the machine's failure, not the point's, so a later run tries again. */
function lasting(lines: readonly Line[]): Batch {
  return batchOf(recordsIn(lines).filter(({ error }) => error?.code !== "OUT_OF_MEMORY"));
}

/** Enters what is stored. It gives the length of the whole lines, and how many of them must go. */
async function recall(stored: Stored, ledger: Ledger): Promise<{ length: number; spoilt: number }> {
  let [length, spoilt] = [0, 0];
  for await (const lines of linesOf(stored)) {
    spoilt += lines.length - ledger.enter(lasting(lines)).points.length;
    for (const { bytes } of lines) length += bytes.length;
  }
  return { length, spoilt };
}

async function* soundLines(stored: Stored): AsyncGenerator<string | Buffer> {
  const seen = new Ledger(stored.grid.total);
  for await (const lines of linesOf(stored)) yield seen.enter(lasting(lines)).text();
}

export class Folder {
  private synced = performance.now();
  private syncing?: Promise<void>;
  private failure?: unknown;

  private constructor(
    private readonly file: string,
    private readonly results: FileHandle,
    private readonly held: FileHandle,
  ) {}

  /** Makes the folder, or resumes it: `ledger` then has what it holds. */
  static async open(folder: string, subject: Subject, ledger: Ledger, notify: Notify): Promise<Folder> {
    // Once before the lock, so that a folder which is refused is not touched.
    await claimed(folder, subject);
    const held = await lock(folder, notify);
    const file = join(folder, RESULTS);
    let results: FileHandle | undefined;
    try {
      const stored = await claimed(folder, subject);
      const manifest: Manifest = {
        format: 1,
        kind: "sweep",
        version: packageVersion(),
        points: ledger.points,
        ...subject,
      };
      if (!stored) await writeWhole(join(folder, MANIFEST), `${JSON.stringify(manifest)}\n`);
      const { length, spoilt } = stored ? await recall(stored, ledger) : { length: 0, spoilt: 0 };
      if (stored && spoilt > 0) {
        await writeWhole(file, soundLines(stored));
        notify(`dropped ${spoilt} lines of ${file} that were damaged, repeated or out of memory`);
      }
      try {
        results = await open(file, "a");
        if (spoilt === 0 && (await results.stat()).size > length) await results.truncate(length);
      } catch (cause) {
        throw notWritten(file, cause);
      }
      return new Folder(file, results, held);
    } catch (error) {
      await results?.close();
      await held.close();
      throw error;
    }
  }

  async append(batch: Batch): Promise<void> {
    try {
      if (this.failure) throw this.failure;
      await this.results.appendFile(batch.text());
    } catch (cause) {
      const error = notWritten(this.file, cause);
      error.message = `${JSON.stringify(this.file)} takes no more (${reasonOf(cause)}); make room, and the same command resumes`;
      throw error;
    }
    if (this.syncing || performance.now() - this.synced < SYNC_INTERVAL) return;
    this.syncing = this.results.datasync().then(
      () => {
        [this.syncing, this.synced] = [undefined, performance.now()];
      },
      (cause: unknown) => {
        this.failure = cause;
      },
    );
  }

  async close(): Promise<void> {
    try {
      await this.syncing;
      if (this.failure) throw this.failure;
      await this.results.datasync();
    } catch (cause) {
      throw notWritten(this.file, cause);
    } finally {
      await this.results.close().finally(() => this.held.close());
    }
  }
}
