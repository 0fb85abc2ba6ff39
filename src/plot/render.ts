// Figures are drawn in one worker thread, in turn. The host's event loop keeps running, and its own modules and
// globals never meet the plotting libraries.
import { Worker } from "node:worker_threads";
import { whenAborted } from "../core/abort-listener.js";
import { AbortError, ScatterwaveError } from "../core/errors.js";
import type { Figure } from "../core/figure.js";
import { inPackage } from "../core/package.js";

/** One image. */
export interface Page {
  title?: string;
  figures: readonly Figure[];
}

export type Job = { format: "svg"; pages: readonly Page[] } | { format: "png"; page: Page };

interface Task {
  job: Job;
  resolve: (image: unknown) => void;
  reject: (error: Error) => void;
}

/** A worker takes longer to start than to draw, so it waits this many milliseconds for more work. */
const PATIENCE = 10_000;

/** The first is being drawn. */
const tasks: Task[] = [];
let worker: Worker | undefined;
let idle: NodeJS.Timeout | undefined;

function dismissWorker(): void {
  void worker?.terminate();
  worker = undefined;
}

function fail(cause: unknown): void {
  dismissWorker();
  const reason = cause instanceof Error ? cause.message : String(cause);
  tasks.shift()?.reject(new ScatterwaveError("INTERNAL", `the plot could not be drawn (${reason})`, { cause }));
  advance();
}

function startWorker(): Worker {
  // The host's flags, such as --eval, are not for it, and what a library prints is not for the host.
  const file = inPackage("dist", "plot", "worker.js");
  const started = new Worker(file, { execArgv: [], env: {}, stdout: true, stderr: true });
  started.on("message", (image: unknown) => {
    if (started !== worker) return;
    tasks.shift()?.resolve(image);
    advance();
  });
  for (const ending of ["error", "exit"]) started.on(ending, (cause: unknown) => started === worker && fail(cause));
  return started;
}

function advance(): void {
  clearTimeout(idle);
  if (tasks.length === 0) {
    worker?.unref();
    idle = setTimeout(dismissWorker, PATIENCE).unref();
    return;
  }
  try {
    worker ??= startWorker();
    worker.ref();
    worker.postMessage(tasks[0].job);
  } catch (cause) {
    fail(cause);
  }
}

function cancel(task: Task, reason: unknown): void {
  const place = tasks.indexOf(task);
  if (place < 0) return;
  tasks.splice(place, 1);
  task.reject(new AbortError(reason));
  if (place > 0) return;
  dismissWorker();
  advance();
}

function draw(job: Job, signal?: AbortSignal): Promise<unknown> {
  if (signal?.aborted) return Promise.reject(new AbortError(signal.reason));
  let release: (() => void) | undefined;
  return new Promise((resolve, reject) => {
    const task = { job, resolve, reject };
    release = signal && whenAborted(signal, () => cancel(task, signal.reason));
    if (tasks.push(task) === 1) advance();
  }).finally(release);
}

/** No two of them share an id, so they can stand in one document. */
export function renderSvgs(pages: readonly Page[], signal?: AbortSignal): Promise<string[]> {
  return draw({ format: "svg", pages }, signal) as Promise<string[]>;
}

export async function renderImage(
  page: Page,
  format: Job["format"],
  signal?: AbortSignal,
): Promise<string | Uint8Array> {
  if (format === "svg") return (await renderSvgs([page], signal))[0];
  return draw({ format, page }, signal) as Promise<Uint8Array>;
}
