// One HDF5 file, open in a worker of its own.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { AbortError } from "../../core/errors.js";
import type { Access } from "../../core/options.js";
import { inPackage } from "../../core/package.js";
import { fileError, LARGEST_FILE, MEBIBYTE, readBytes } from "../read.js";
import { notWritten, writeWhole } from "../write.js";
import { type Group, isHdf5 } from "./tree.js";
import type { Operations, Reply } from "./worker.js";

/** The milliseconds after which one read counts as hung: the largest takes a few seconds. */
const LONGEST_READ = 60_000;

/** One call at a time. */
export type Call = <Name extends keyof Operations>(
  name: Name,
  ...args: Parameters<Operations[Name]>
) => Promise<ReturnType<Operations[Name]>>;

/** Buffers that are handed over rather than copied. A small Buffer shares its memory with others. */
function movable(args: readonly unknown[]): ArrayBuffer[] {
  return args.flatMap((arg) =>
    ArrayBuffer.isView(arg) &&
    arg.byteLength > MEBIBYTE &&
    arg.byteLength === arg.buffer.byteLength &&
    arg instanceof Uint8Array
      ? [arg.buffer as ArrayBuffer]
      : [],
  );
}

async function withWorker<Value>(
  use: (call: Call) => Promise<Value>,
  errorOf: (cause: Error) => Error,
  signal?: AbortSignal,
  patience?: number,
): Promise<Value> {
  // The host's flags are not for it, and what HDF5 prints is not for the host.
  const worker = new Worker(inPackage("dist", "io", "hdf5", "worker.js"), { execArgv: [], stdout: true, stderr: true });
  const ended = new AbortController();
  worker.on("error", (error) => ended.abort(error)).on("exit", () => ended.abort(new Error("HDF5 stopped")));
  const call = async (name: string, ...args: unknown[]): Promise<unknown> => {
    const timer = patience && setTimeout(() => ended.abort(new Error("reading it does not end")), patience);
    const cancel = (): void => ended.abort();
    signal?.addEventListener("abort", cancel);
    try {
      signal?.throwIfAborted();
      worker.postMessage([name, ...args], movable(args));
      const [reply] = (await once(worker, "message", { signal: ended.signal })) as [Reply];
      if ("failure" in reply) throw new Error(reply.failure);
      return reply.value;
    } catch (error) {
      throw signal?.aborted ? new AbortError(signal.reason) : errorOf(ended.signal.reason ?? error);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
    }
  };
  try {
    return await use(call as Call);
  } finally {
    void worker.terminate();
  }
}

/** `path` is the problem's key that named the file. Whatever HDF5 cannot read is an InputError. */
export async function readHdf5<Value>(
  file: string,
  path: string,
  { signal, files }: Access,
  use: (call: Call) => Promise<Value>,
): Promise<Value> {
  const bytes = await readBytes(file, path, LARGEST_FILE, files);
  if (bytes.length === 0) throw fileError(file, path, "is empty; check that it was saved");
  if (!isHdf5(bytes)) throw fileError(file, path, "is not in HDF5; check its name, and that it was copied whole");
  const opened = async (call: Call): Promise<Value> => {
    // The worker takes the bytes for its own, and those of a sweep are needed again.
    await call("open", files ? new Uint8Array(bytes) : bytes);
    return use(call);
  };
  return withWorker(
    opened,
    (cause) => fileError(file, path, `cannot be read: ${cause.message}`, cause),
    signal,
    LONGEST_READ,
  );
}

/** `complete` fills the datasets that have no values yet. The file is built in memory, and written whole. */
export async function writeHdf5(
  file: string,
  root: Group,
  signal?: AbortSignal,
  complete?: (call: Call) => Promise<void>,
): Promise<void> {
  const built = async (call: Call): Promise<Uint8Array> => {
    await call("create", root);
    await complete?.(call);
    return call("finish");
  };
  await writeWhole(file, await withWorker(built, (cause) => notWritten(file, cause), signal), signal);
}
