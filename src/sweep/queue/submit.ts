// Keeps workers supplied with a sweep's points, and collects what they finish.
import { randomBytes } from "node:crypto";
import type { Queue } from "bullmq";
import { whenAborted } from "../../core/abort-listener.js";
import { AbortError, InputError, ScatterwaveError } from "../../core/errors.js";
import { MEBIBYTE } from "../../io/read.js";
import { inSlices } from "../../io/slices.js";
import type { Batch } from "../batch.js";
import type { Definition } from "../definition.js";
import { type Backlog, type Ledger, Pace } from "../ledger.js";
import type { SweepRun } from "../run.js";
import { briefly, type Link } from "./link.js";
import { definitionKey, type JobData, LIFETIME, packDefinition, QUEUE, resultsKey, unpackReport } from "./protocol.js";

/** In milliseconds. */
const AUDIT_INTERVAL = 1000;
const LONGEST_OUTAGE = 120_000;
const LONELY = 5000;
/** Redis takes 512 MiB in one value, and base 64 adds a third. */
const MOST_FILE_BYTES = 256 * MEBIBYTE;

interface Job {
  points: readonly number[];
  unreported: number;
  submitted: number;
}

class Submission {
  readonly jobs = new Map<string, Job>();
  /** Points on which workers gave up, and why. */
  readonly abandoned = new Map<number, string>();
  private readonly pace = new Pace(150, 4096);
  private readonly prefix = randomBytes(6).toString("hex");
  private count = 0;
  /** Jobs at work on all machines, of any sweep. */
  private active = 0;

  constructor(
    private readonly link: Link,
    private readonly queue: Queue<JobData>,
    private readonly run: string,
    private readonly definition: Definition,
    private readonly backlog: Backlog,
    private readonly ledger: Ledger,
  ) {}

  /** Also after a restart of Redis. */
  async ensureDefinition(): Promise<void> {
    const { redis } = this.link;
    if (await redis.expire(definitionKey(this.run), LIFETIME)) return;
    await redis.set(definitionKey(this.run), packDefinition(this.definition), "EX", LIFETIME);
  }

  private async submit(lists: readonly number[][]): Promise<void> {
    const jobs = lists.map((points) => {
      const jobId = `${this.prefix}-${this.count++}`;
      this.jobs.set(jobId, { points, unreported: points.length, submitted: performance.now() });
      const opts = { jobId, removeOnComplete: true, removeOnFail: { age: 3600 } };
      return { name: "points", data: { format: 1, run: this.run, points } as const, opts };
    });
    if (jobs.length > 0) await this.queue.addBulk(jobs);
  }

  /** A few jobs wait for each one at work, and no more: Redis's memory does not grow with the sweep. */
  async supply(): Promise<void> {
    const window = 4 + 2 * this.active;
    const lists: number[][] = [];
    while (this.jobs.size + lists.length < window) {
      const points = await inSlices(this.backlog.take(this.pace.share(this.backlog.remaining, window)));
      if (points.length === 0) break;
      lists.push(points);
    }
    await this.submit(lists);
  }

  /** Waits a moment for reports, and gives all that there are. */
  async collect(wait: boolean): Promise<Batch[]> {
    const { redis } = this.link;
    const key = resultsKey(this.run);
    const first = wait ? await redis.blpopBuffer(key, 0.25) : null;
    const [replies, active] = await Promise.all([
      redis.multi().lrangeBuffer(key, 0, -1).del(key).exec(),
      this.queue.getActiveCount(),
    ]);
    this.active = active;
    return [...(first ? [first[1]] : []), ...((replies?.[0][1] ?? []) as Buffer[])].map((message) => {
      const report = unpackReport(message);
      const job = this.jobs.get(report.job);
      this.pace.observe(report.points.length, report.milliseconds);
      if (job) job.unreported -= report.points.length;
      return report;
    });
  }

  /** Once its reports are entered. A job that was redone reports some points twice, so the ledger decides. */
  retire(): void {
    for (const [id, { points, unreported }] of this.jobs) {
      if (unreported <= 0 && points.every((point) => this.ledger.has(point))) this.jobs.delete(id);
    }
  }

  /** The jobs that will report no more, with the reason if they failed. */
  async audit(): Promise<Map<string, string | undefined>> {
    await this.ensureDefinition();
    const ended = new Map<string, string | undefined>();
    const old = [...this.jobs].filter(([, { submitted }]) => performance.now() - submitted > AUDIT_INTERVAL);
    const inquire = async (id: string): Promise<void> => {
      const state = await this.queue.getJobState(id);
      if (state === "unknown" || state === "completed") ended.set(id, undefined);
      if (state === "failed") ended.set(id, (await this.queue.getJob(id))?.failedReason);
    };
    await Promise.all(old.map(([id]) => inquire(id)));
    return ended;
  }

  /** What a lost job left undone goes round again. A failed one is halved, until its bad point stands alone. */
  async redo(ended: Map<string, string | undefined>): Promise<void> {
    for (const [id, reason] of ended) {
      const undone = this.jobs.get(id)?.points.filter((point) => !this.ledger.has(point)) ?? [];
      this.jobs.delete(id);
      if (reason !== undefined && !/stalled/.test(reason)) throw new Error(`a worker refused a job: ${reason}`);
      if (reason === undefined || undone.length === 0) this.backlog.giveBack(undone);
      else if (undone.length === 1) this.abandoned.set(undone[0], reason);
      else await this.submit([undone.slice(0, undone.length >> 1), undone.slice(undone.length >> 1)]);
    }
  }

  /** Without its definition, workers drop a run's jobs. An unfinished run's results wait for its return. */
  async withdraw(): Promise<void> {
    const isWhole = this.ledger.done === this.ledger.total;
    await this.link.redis.del(definitionKey(this.run), ...(isWhole ? [resultsKey(this.run)] : []));
    await Promise.all([...this.jobs.keys()].map((id) => this.queue.remove(id)));
  }
}

/** The caller enters each batch in `ledger` before it asks for the next. */
export async function* solveRemotely(
  link: Link,
  name: string,
  definition: Definition,
  backlog: Backlog,
  ledger: Ledger,
  { signal, notify }: SweepRun,
): AsyncGenerator<Batch> {
  if ([...definition.files.values()].reduce((sum, { length }) => sum + length, 0) > MOST_FILE_BYTES) {
    throw new InputError(
      "redis",
      `a queue carries at most ${MOST_FILE_BYTES / MEBIBYTE} MiB of files; use shards instead`,
    );
  }
  const queue = new link.bullmq.Queue<JobData>(QUEUE, {
    connection: link.redis,
    skipVersionCheck: true,
    streams: { events: { maxLen: 100 } },
  });
  queue.on("error", () => {});
  const submission = new Submission(link, queue, name, definition, backlog, ledger);
  const unavailable = (reason: string): ScatterwaveError =>
    new ScatterwaveError(
      "QUEUE_UNAVAILABLE",
      `the queue at ${link.address} failed (${reason}); the same command resumes`,
    );

  /** Commands wait for a lost server, so the wait needs an end of its own. */
  const guarded = <Value>(work: Promise<Value>): Promise<Value> => {
    let [timer, release]: [NodeJS.Timeout?, (() => void)?] = [];
    return new Promise<Value>((resolve, reject) => {
      work.then(resolve, (error: unknown) => reject(unavailable(link.explain(error))));
      if (signal?.aborted) throw new AbortError(signal.reason);
      release = signal && whenAborted(signal, () => reject(new AbortError(signal.reason)));
      timer = setInterval(
        () => link.outage() > LONGEST_OUTAGE && reject(unavailable(`gone for ${LONGEST_OUTAGE / 1000} s`)),
        1000,
      );
    }).finally(() => {
      clearInterval(timer);
      release?.();
    });
  };

  try {
    await guarded(submission.ensureDefinition());
    yield* await guarded(submission.collect(false));
    let [audited, heard, warned] = [performance.now(), performance.now(), false];
    while (ledger.done + submission.abandoned.size < ledger.total) {
      await guarded(submission.supply());
      const isDue = performance.now() - audited > AUDIT_INTERVAL;
      // Before the reports, so that those of a job which has ended are all there.
      const ended = isDue ? await guarded(submission.audit()) : undefined;
      const batches = await guarded(submission.collect(true));
      yield* batches;
      submission.retire();
      for (const point of submission.abandoned.keys()) if (ledger.has(point)) submission.abandoned.delete(point);
      if (batches.length > 0) [heard, warned] = [performance.now(), false];
      if (!ended) continue;
      await guarded(submission.redo(ended));
      audited = performance.now();
      if (!warned && audited - heard > LONELY && (await guarded(queue.getActiveCount())) === 0) {
        notify(`waiting for a worker; start one with "scatterwave worker --redis URL"`);
        warned = true;
      }
    }
    if (submission.abandoned.size > 0)
      throw unavailable(`workers died again and again on the points ${ledger.describeMissing()}`);
  } finally {
    await briefly(submission.withdraw().finally(() => queue.close()));
  }
}
