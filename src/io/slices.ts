// Long work on the main thread, in slices between which the event loop turns.
import { setImmediate } from "node:timers/promises";
import { AbortError } from "../core/errors.js";

/** Work that yields wherever it may be paused: at least once a millisecond or so. */
export type Sliced<Result> = Generator<void, Result, void>;

const SLICE_MILLISECONDS = 4;

export async function inSlices<Result>(work: Sliced<Result>, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    if (signal?.aborted) throw new AbortError(signal.reason);
    const end = performance.now() + SLICE_MILLISECONDS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
    await setImmediate();
  }
}

/** For a loop that awaits only settled promises: what this gives lets the event loop turn once a slice is over. */
export function pauser(signal?: AbortSignal): () => Promise<void> | undefined {
  let end = performance.now() + SLICE_MILLISECONDS;
  const pause = async (): Promise<void> => {
    await setImmediate();
    if (signal?.aborted) throw new AbortError(signal.reason);
    end = performance.now() + SLICE_MILLISECONDS;
  };
  return () => (performance.now() < end ? undefined : pause());
}
