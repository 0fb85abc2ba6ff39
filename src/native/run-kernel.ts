import { whenAborted } from "../core/abort-listener.js";
import { AbortError, ScatterwaveError } from "../core/errors.js";
import { MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import { inSlices, pauseWhileCold } from "../io/slices.js";
import type { Addon, KernelFailure, KernelInputs, Staged } from "./addon.js";
import { loadAddon } from "./load.js";
import { isLong, type StreamedInputs, stageInputs } from "./staging.js";

const PROGRESS_INTERVAL_MS = 50;
/** A cancelled kernel stops within a few milliseconds of work, but a busy machine may not let it work. */
const PATIENCE_MS = 100;

type Answerer = (question: Float64Array) => Promise<Float64Array>;

function errorOf({ code, message, need, foreseen = false }: KernelFailure, kernel: string, run: Run): ScatterwaveError {
  switch (code) {
    case "CANCELLED":
      return new AbortError();
    case "OUT_OF_MEMORY":
      if (need) return new MemoryError(need, foreseen, run.maxMemory, "ask for a lower order or a looser tolerance");
      return new ScatterwaveError(code, "out of memory; use fewer threads, a looser tolerance or a smaller problem");
    case "INTERNAL":
      return new ScatterwaveError(code, `internal error in ${kernel}: ${message}`);
  }
}

function start<Key extends string>(
  name: string,
  inputs: Parameters<Addon["start"]>[1],
  run: Run,
  onAdvance?: (done: number, residual: number) => void,
  onAsk?: Answerer,
): Promise<Record<Key, Float64Array>> {
  return new Promise((resolve, reject) => {
    const { signal } = run;
    if (signal?.aborted) throw new AbortError(signal.reason);
    const addon = loadAddon();
    let stopped: { error: unknown } | undefined;
    let deadline: NodeJS.Timeout | undefined;
    let reported = 0;

    const started = addon.start(name, inputs, run.threads, run.maxMemory, (failure, outputs, asks) => {
      if (asks) return void reply(outputs.question).catch(stop);
      clearInterval(timer);
      if (!failure) report();
      clearTimeout(deadline);
      stopListening?.();
      if (stopped) reject(stopped.error);
      else if (failure) reject(errorOf(failure, name, run));
      else resolve(outputs as Record<Key, Float64Array>);
    });
    if (typeof started !== "number") throw errorOf(started, name, run);
    const job = started;

    function stop(error: unknown): void {
      stopped ??= { error };
      deadline ??= setTimeout(reject, PATIENCE_MS, stopped.error);
      addon.cancel(job);
    }

    async function reply(question: Float64Array): Promise<void> {
      const failure = stopped ? undefined : addon.answer(job, (await onAsk?.(question)) ?? new Float64Array());
      if (failure) throw errorOf(failure, name, run);
    }

    // The kernel only counts; reading the count from here costs it nothing and can never flood the event loop.
    function report(): void {
      if (!onAdvance || stopped) return;
      const done = addon.stepsDone(job);
      if (done === reported) return;
      reported = done;
      try {
        onAdvance(done, addon.residual(job));
      } catch (error) {
        stop(error);
      }
    }

    const timer = onAdvance && setInterval(report, PROGRESS_INTERVAL_MS);
    const stopListening = signal && whenAborted(signal, () => stop(new AbortError(signal.reason)));
  });
}

/**
 * Runs a kernel of the binary off the event loop, on a copy of `inputs` and within `run.maxMemory`. `onAdvance` hears
 * the steps finished so far, about 20 times a second and at the end, whenever they have grown; if it throws, the
 * kernel is cancelled and the promise rejects with that error. So it does if `onAsk`, which answers the kernel's
 * questions, fails.
 */
export async function runKernel<Key extends string>(
  name: string,
  inputs: StreamedInputs,
  run: Run,
  onAdvance?: (done: number, residual: number) => void,
  onAsk?: Answerer,
): Promise<Record<Key, Float64Array>> {
  await pauseWhileCold();
  if (!Object.values(inputs ?? {}).some(isLong)) return start(name, inputs as KernelInputs, run, onAdvance, onAsk);
  const addon = loadAddon();
  const staged: Record<string, Staged> = {};
  try {
    await inSlices(
      stageInputs(addon, inputs, staged, (failure) => errorOf(failure, name, run)),
      run.signal,
    );
    return await start(name, { ...(inputs as KernelInputs), ...staged }, run, onAdvance, onAsk);
  } finally {
    for (const handle of Object.values(staged)) addon.discard(handle);
  }
}
