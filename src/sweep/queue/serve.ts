// A worker: it solves the points of whatever sweeps are on a queue. It reads no file, only what a run brings.
import type { Job } from "bullmq";
import { whenAborted } from "../../core/abort-listener.js";
import type { Run } from "../../core/options.js";
import { loadAddon } from "../../native/index.js";
import type { Batch } from "../batch.js";
import type { Definition } from "../definition.js";
import type { Notify } from "../folder.js";
import { backlogOf, type Pace } from "../ledger.js";
import { localPace, solveLocally } from "../local.js";
import { briefly, connect, type Link } from "./link.js";
import { definitionKey, LIFETIME, packReport, parseJob, QUEUE, resultsKey, unpackDefinition } from "./protocol.js";

/** In milliseconds. A killed worker's jobs go round again once their locks run out. */
const LOCK = 8000;
const WATCH_INTERVAL = 2000;
const REPORT_INTERVAL = 500;
const MOST_RUNS_KEPT = 4;

class Service {
  private readonly runs = new Map<string, { definition: Definition; pace: Pace }>();

  constructor(
    private readonly link: Link,
    private readonly run: Run & { signal: AbortSignal },
  ) {}

  /** Undefined if its submitter has withdrawn it, or Redis has lost it: then the job is dropped, or submitted again. */
  private async recall(name: string): Promise<{ definition: Definition; pace: Pace } | undefined> {
    const { redis } = this.link;
    const known = this.runs.get(name);
    if (known) return (await redis.exists(definitionKey(name))) ? known : undefined;
    const text = await redis.get(definitionKey(name));
    if (text === null) return undefined;
    const definition = await unpackDefinition(text);
    if (this.runs.size >= MOST_RUNS_KEPT) this.runs.delete(this.runs.keys().next().value as string);
    if (!this.runs.has(name)) this.runs.set(name, { definition, pace: localPace() });
    return this.runs.get(name);
  }

  async perform({ id = "", data }: Job): Promise<void> {
    const { run: name, points } = parseJob(data);
    const { definition, pace } = (await this.recall(name)) ?? {};
    if (!definition || this.run.signal.aborted) return;
    if (points.some((point) => point >= definition.grid.total))
      throw new Error("the job names a point that its sweep lacks");

    const { redis } = this.link;
    const controller = new AbortController();
    const release = whenAborted(this.run.signal, () => controller.abort());
    const watch = setInterval(() => {
      if (this.link.outage() === 0)
        redis.exists(definitionKey(name)).then(
          (there) => there || controller.abort(),
          () => {},
        );
    }, WATCH_INTERVAL);
    let [batches, since]: [Batch[], number] = [[], performance.now()];
    const report = async (): Promise<void> => {
      if (batches.length === 0) return;
      const message = packReport(id, performance.now() - since, batches);
      batches = [];
      const replies = await redis.pipeline().rpush(resultsKey(name), message).expire(resultsKey(name), LIFETIME).exec();
      if (replies?.[0][0]) throw replies[0][0];
      since = performance.now();
    };
    try {
      const backlog = backlogOf(
        points.length,
        points.length,
        (turn) => points[turn],
        () => true,
      );
      for await (const batch of solveLocally(
        definition,
        backlog,
        { ...this.run, threads: 1, maxMemory: this.run.maxMemory / this.run.threads, signal: controller.signal },
        pace,
      )) {
        batches.push(batch);
        if (performance.now() - since > REPORT_INTERVAL) await report();
      }
    } catch (error) {
      // The job then ends with points unreported, which its submitter hands out again.
      if (!controller.signal.aborted) throw error;
    } finally {
      clearInterval(watch);
      release();
    }
    await report();
  }
}

/** Serves until `run.signal` fires, with a job on each of its threads. */
export async function serve(url: string, run: Run & { signal: AbortSignal }, notify: Notify): Promise<void> {
  // A worker without a binary must fail now, not on every job.
  loadAddon();
  const link = await connect(url, notify, run.signal);
  const service = new Service(link, run);
  const perform = (job: Job): Promise<void> =>
    service.perform(job).catch((error: unknown) => {
      notify(`refused a job: ${link.explain(error)}`);
      throw new Error(link.explain(error));
    });
  const worker = new link.bullmq.Worker(QUEUE, perform, {
    connection: link.redis,
    skipVersionCheck: true,
    concurrency: run.threads,
    lockDuration: LOCK,
    stalledInterval: WATCH_INTERVAL,
    maxStalledCount: 2,
    runRetryDelay: 1000,
  });
  // They tell of a lost connection or a lost lock, and both mend themselves.
  worker.on("error", () => {});
  notify(`serving ${link.address} on ${run.threads} thread${run.threads > 1 ? "s" : ""}`);
  if (!run.signal.aborted) await new Promise<void>((resolve) => whenAborted(run.signal, resolve));
  await briefly(worker.close());
  link.close();
}
