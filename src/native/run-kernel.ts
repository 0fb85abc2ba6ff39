import { whenAborted } from "../core/abort-listener.js";
import { AbortError, ScatterwaveError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import type { KernelFailure, KernelInputs } from "./addon.js";
import { loadAddon } from "./load.js";

const PROGRESS_INTERVAL_MS = 50;

function errorOf({ code, message }: KernelFailure, kernel: string): ScatterwaveError {
  switch (code) {
    case "CANCELLED":
      return new AbortError();
    case "OUT_OF_MEMORY":
      return new ScatterwaveError(code, "out of memory; use fewer threads, a looser tolerance or a smaller problem");
    case "INTERNAL":
      return new ScatterwaveError(code, `internal error in ${kernel}: ${message}`);
  }
}

/**
 * Runs a kernel of the binary off the event loop, on a copy of `inputs`. The promise settles once the kernel has
 * stopped. `onAdvance` hears the steps finished so far, about 20 times a second and at the end, whenever they have
 * grown; if it throws, the kernel is cancelled and the promise rejects with that error.
 */
export function runKernel<Key extends string>(
  name: string,
  inputs: KernelInputs,
  run: Run,
  onAdvance?: (done: number) => void,
): Promise<Record<Key, Float64Array>> {
  return new Promise((resolve, reject) => {
    const { signal } = run;
    if (signal?.aborted) throw new AbortError(signal.reason);
    const addon = loadAddon();
    let stopped: { error: unknown } | undefined;
    let reported = 0;

    const started = addon.start(name, inputs, run.threads, (failure, outputs) => {
      clearInterval(timer);
      if (!failure) report();
      stopListening?.();
      if (stopped) reject(stopped.error);
      else if (failure) reject(errorOf(failure, name));
      else resolve(outputs as Record<Key, Float64Array>);
    });
    if (typeof started !== "number") throw errorOf(started, name);
    const job = started;

    function stop(error: unknown): void {
      stopped ??= { error };
      addon.cancel(job);
    }

    // The kernel only counts; reading the count from here costs it nothing and can never flood the event loop.
    function report(): void {
      if (!onAdvance || stopped) return;
      const done = addon.stepsDone(job);
      if (done === reported) return;
      reported = done;
      try {
        onAdvance(done);
      } catch (error) {
        stop(error);
      }
    }

    const timer = onAdvance && setInterval(report, PROGRESS_INTERVAL_MS);
    const stopListening = signal && whenAborted(signal, () => stop(new AbortError(signal.reason)));
  });
}
