import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import type { Progress } from "../core/options.js";

/** Runs `work` with a progress bar on standard error if that is a terminal, and clears the bar afterwards. */
export async function withProgressBar<Value>(
  work: (onProgress?: (progress: Progress) => void) => Promise<Value>,
): Promise<Value> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work();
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
