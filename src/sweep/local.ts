// Solves a sweep's points in this process, with a batch on each thread.

import { whenAborted } from "../core/abort-listener.js";
import { AbortError, ScatterwaveError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { inSlices } from "../io/slices.js";
import type { Result } from "../solve.js";
import { type Batch, batchOf, pointErrorOf, type SweepPoint } from "./batch.js";
import type { Definition } from "./definition.js";
import { type Backlog, Pace } from "./ledger.js";

/** A batch that takes this many milliseconds has met slow points. It is split, so that each is stored as it ends. */
const OVERDUE = 2000;

/** Long enough to hide the cost of a call, and short enough to lose nothing that matters to a kill. */
export function localPace(): Pace {
  return new Pace(30, 512);
}

async function solvePoints(
  { grid, kind, files }: Definition,
  points: readonly number[],
  run: Run,
): Promise<SweepPoint[]> {
  const endings = await kind.solveEach(grid.problemsOf(points), { ...run, files });
  return points.map((point, i): SweepPoint => {
    const [parameters, ending] = [grid.parametersOf(point), endings[i]];
    if (ending instanceof ScatterwaveError) return { point, parameters, error: pointErrorOf(ending) };
    return { point, parameters, result: ending as Result };
  });
}

/** No new batch starts while the caller holds more than one round of them, so memory stays bounded. */
export async function* solveLocally(
  definition: Definition,
  backlog: Backlog,
  run: Run,
  pace = localPace(),
): AsyncGenerator<Batch> {
  const { signal, threads, maxMemory } = run;
  const running = new Map<AbortController, Promise<void>>();
  const finished: Batch[] = [];
  let failure: { error: unknown } | undefined;
  let wake = (): void => {};
  const stop = (error: unknown): void => {
    failure ??= { error };
    for (const controller of running.keys()) controller.abort();
    wake();
  };

  /** A batch has its share of the memory. A point that needs more waits, to have it all. */
  const bulky: number[] = [];
  async function perform(points: number[], share: number, controller: AbortController): Promise<void> {
    const start = performance.now();
    const timer = points.length > 1 ? setTimeout(() => controller.abort(), OVERDUE) : undefined;
    try {
      const own = { signal: controller.signal, threads: share, maxMemory: maxMemory / threads };
      const records = await solvePoints(definition, points, own);
      const waits = ({ error }: SweepPoint): boolean => threads > 1 && error?.code === "OUT_OF_MEMORY";
      bulky.push(...records.filter(waits).map(({ point }) => point));
      finished.push(batchOf(records.filter((record) => !waits(record))));
      pace.observe(points.length, performance.now() - start);
    } catch (error) {
      if (!controller.signal.aborted) stop(error);
      backlog.giveBack(points);
      if (!failure) pace.retreatFrom(points.length);
    } finally {
      clearTimeout(timer);
      running.delete(controller);
      wake();
    }
  }

  const release = signal && whenAborted(signal, () => stop(new AbortError(signal.reason)));
  try {
    if (signal?.aborted) throw new AbortError(signal.reason);
    for (;;) {
      while (!failure && running.size < threads && finished.length <= threads) {
        // The last few points share out the threads that would be idle.
        const share = Math.ceil(threads / Math.max(1, Math.min(threads, running.size + backlog.remaining)));
        const points = await inSlices(backlog.take(pace.share(backlog.remaining, threads)), signal);
        if (points.length === 0 || failure) break;
        const controller = new AbortController();
        running.set(controller, perform(points, share, controller));
      }
      const batch = finished.shift();
      if (batch) yield batch;
      else if (failure) throw failure.error;
      else if (running.size === 0 && backlog.remaining <= 0) break;
      else if (running.size > 0)
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
    for (const point of bulky) yield batchOf(await solvePoints(definition, [point], { signal, threads, maxMemory }));
  } finally {
    release?.();
    stop(undefined);
    await Promise.all(running.values());
  }
}
