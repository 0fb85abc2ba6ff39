import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import type { Progress } from "../core/options.js";
import { notify } from "./print.js";

const LOG_INTERVAL = 10_000;

/** A solve that iterates for less than this stays out of a log. */
const QUIET = 30_000;

function iterationOf({ iteration, residual, time, end }: Progress): string {
  if (time !== undefined) return `time ${time.toPrecision(3)} of ${end?.toPrecision(3)} s`;
  return iteration === undefined ? "" : `iteration ${iteration}, residual ${residual?.toExponential(1)}`;
}

function iterationLogger(): (progress: Progress) => void {
  let next = performance.now() + QUIET;
  return (progress) => {
    if (!iterationOf(progress) || performance.now() < next) return;
    next = performance.now() + LOG_INTERVAL;
    notify(`${progress.total > 1 ? `step ${progress.done + 1} of ${progress.total}: ` : ""}${iterationOf(progress)}`);
  };
}

/** For a log: a line at the start, and then one now and again. */
function logger(steps: string): (progress: Progress) => void {
  let last = Number.NEGATIVE_INFINITY;
  return ({ done, total }) => {
    if (performance.now() - last < LOG_INTERVAL || done === total) return;
    last = performance.now();
    notify(`${done} of ${total} ${steps} (${Math.floor((100 * done) / total)}%)`);
  };
}

/**
 * Runs `work` with a progress bar on standard error if that is a terminal, and clears the bar afterwards. Elsewhere
 * progress is logged if its `steps` are named, or if it iterates for long.
 */
export async function withProgressBar<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
  steps?: string,
): Promise<Value> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(steps ? logger(steps) : iterationLogger());
  let bar: CliProgress.SingleBar | undefined;
  try {
    return await work((progress) => {
      const { done, total } = progress;
      const state = { iteration: iterationOf(progress) };
      if (bar) return bar.update(done, state);
      // A solve that is over by its first report needs no bar, nor the time to load one.
      if (done === total) return;
      const { SingleBar, Presets }: typeof CliProgress = createRequire(import.meta.url)("cli-progress");
      const format = "{bar} {percentage}%  {value}/{total}  {eta_formatted} left  {iteration}";
      // With `linewrap` the library cuts long lines itself and leaves the terminal's settings alone.
      bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
      bar.start(total, done, state);
    });
  } finally {
    bar?.stop();
  }
}
