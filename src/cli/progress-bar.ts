import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import type { Progress } from "../core/options.js";
import { notify } from "./print.js";

const LOG_INTERVAL = 10_000;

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
 * progress is logged only if its `steps` are named.
 */
export async function withProgressBar<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
  steps?: string,
): Promise<Value> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(steps ? logger(steps) : undefined);
  let bar: CliProgress.SingleBar | undefined;
  try {
    return await work(({ done, total }) => {
      if (bar) return bar.update(done);
      // A solve that is over by its first report needs no bar, nor the time to load one.
      if (done === total) return;
      const { SingleBar, Presets }: typeof CliProgress = createRequire(import.meta.url)("cli-progress");
      const format = "{bar} {percentage}%  {value}/{total}  {eta_formatted} left";
      // With `linewrap` the library cuts long lines itself and leaves the terminal's settings alone.
      bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
      bar.start(total, done);
    });
  } finally {
    bar?.stop();
  }
}
