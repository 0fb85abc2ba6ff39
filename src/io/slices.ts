// Long work on the main thread, in slices between which the event loop turns.
import { setImmediate } from "node:timers/promises";
import { AbortError } from "../core/errors.js";

/** Work that yields wherever it may be paused: at least once a millisecond or so. */
export type Sliced<Result> = Generator<void, Result, void>;

const SLICE_MILLISECONDS = 2;
const STEP_NANOSECONDS = 100_000;

// The first use of `performance` takes milliseconds.
const now = (): number => 1000 * process.uptime();

let sliceEnd: number | undefined;

/** All work shares one slice in each turn of the loop, so that neither successive steps nor concurrent solves add up. */
function sliceIsOver(): boolean {
  if (sliceEnd !== undefined) return now() >= sliceEnd;
  sliceEnd = now() + SLICE_MILLISECONDS;
  void setImmediate().then(() => {
    sliceEnd = undefined;
  });
  return false;
}

export async function inSlices<Result>(work: Sliced<Result>, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    if (signal?.aborted) throw new AbortError(signal.reason);
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (!sliceIsOver());
    await setImmediate();
  }
}

export function atOnce<Result>(work: Sliced<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** For a loop that awaits only settled promises: what this gives lets the event loop turn once a slice is over. */
export function pauser(signal?: AbortSignal): () => Promise<void> | undefined {
  const pause = async (): Promise<void> => {
    await setImmediate();
    if (signal?.aborted) throw new AbortError(signal.reason);
  };
  return () => (sliceIsOver() ? pause() : undefined);
}

let coldSteps = 0;

/** The first solves of a process compile code and load the binary, so the loop turns between their steps. */
export function pauseWhileCold(): Promise<void> | undefined {
  // The first of two immediates may run in the very turn that is under way.
  return coldSteps++ < 8 ? setImmediate().then(() => setImmediate()) : undefined;
}

let spent = 0;

/** Counts work of roughly so many nanoseconds, and says whether to yield. It is far cheaper than reading the clock. */
export function due(nanoseconds: number): boolean {
  spent += nanoseconds;
  if (spent < STEP_NANOSECONDS) return false;
  spent = 0;
  return true;
}

/** Calls `work` on successive parts of 0 to `count`, where each item takes roughly `nanoseconds`. */
export function* inParts(count: number, nanoseconds: number, work: (from: number, to: number) => void): Sliced<void> {
  const size = Math.ceil(STEP_NANOSECONDS / nanoseconds);
  for (let from = 0; from < count; from += size) {
    const to = Math.min(count, from + size);
    work(from, to);
    if (due((to - from) * nanoseconds)) yield;
  }
}

/** Appends `count` items to `list`, each of which takes roughly `nanoseconds` to make. */
export function* listed<Item>(
  count: number,
  nanoseconds: number,
  make: (i: number) => Item,
  list: Item[] = [],
): Sliced<Item[]> {
  for (let i = 0; i < count; i++) {
    list.push(make(i));
    if (due(nanoseconds)) yield;
  }
  return list;
}

/** `list.map`, for items that take a microsecond at most. A short list pays nothing for the slices. */
export function mapInSlices<Item, Value>(
  list: readonly Item[],
  make: (item: Item, i: number) => Value,
  signal?: AbortSignal,
): Value[] | Promise<Value[]> {
  return list.length <= 1024
    ? list.map(make)
    : inSlices(
        listed(list.length, 500, (i) => make(list[i], i)),
        signal,
      );
}

/** A stable sort into a new list: short runs are sorted whole, and then merged. */
export function* sorted<Item>(list: readonly Item[], key: (item: Item) => number): Sliced<Item[]> {
  if (list.length <= 512) {
    if (due(200 * list.length)) yield;
    return list.toSorted((a, b) => key(a) - key(b));
  }
  const low = yield* sorted(list.slice(0, list.length >> 1), key);
  const high = yield* sorted(list.slice(list.length >> 1), key);
  let [i, j] = [0, 0];
  const lowIsNext = (): boolean => j === high.length || (i < low.length && key(low[i]) <= key(high[j]));
  return yield* listed(list.length, 50, () => (lowIsNext() ? low[i++] : high[j++]));
}
