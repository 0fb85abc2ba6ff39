// What passes through Redis. The submitter's folder is the only record: whatever Redis loses is submitted again.
// A job names points of a run. The run's problem and files are stored once, beside its jobs, and its results go back
// through a list, as text that the submitter appends without parsing it.
import { z } from "zod";
import type { Batch, Fault } from "../batch.js";
import { type Definition, definitionOf } from "../definition.js";

export const QUEUE = "scatterwave";
/** In seconds: how long a run's keys outlast a submitter that was killed. */
export const LIFETIME = 86_400;

export const definitionKey = (run: string): string => `scatterwave:definition:${run}`;
export const resultsKey = (run: string): string => `scatterwave:results:${run}`;

const format = z.literal(1);
const count = z.number().int().min(0);
const jobSchema = z.object({ format, run: z.string().regex(/^[0-9a-f]{32}$/), points: z.array(count) });
const definitionSchema = z.object({
  format,
  problem: z.looseObject({}),
  files: z.array(z.tuple([z.string(), z.string()])),
});

export type JobData = z.output<typeof jobSchema>;

function parse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { success, data } = schema.safeParse(value);
  if (!success) throw new Error("the job is not in this worker's format; use one release on every machine");
  return data;
}

export function parseJob(data: unknown): JobData {
  return parse(jobSchema, data);
}

export function packDefinition({ problem, files }: Definition): string {
  const packed = [...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  return JSON.stringify({ format: 1, problem, files: packed });
}

export function unpackDefinition(text: string): Promise<Definition> {
  const { problem, files } = parse(definitionSchema, JSON.parse(text));
  return definitionOf(problem, new Map(files.map(([name, packed]) => [name, Buffer.from(packed, "base64")])));
}

export interface Report {
  job: string;
  /** Since the job's last report. */
  milliseconds: number;
  points: readonly number[];
  faults: readonly Fault[];
}

/** A line of JSON, and then a line for each point. */
export function packReport(job: string, milliseconds: number, batches: readonly Batch[]): string {
  const report: Report = {
    job,
    milliseconds,
    points: batches.flatMap(({ points }) => points),
    faults: batches.flatMap(({ faults }) => faults),
  };
  return `${JSON.stringify(report)}\n${batches.map((batch) => batch.text()).join("")}`;
}

export function unpackReport(message: Buffer): Report & Batch {
  const start = message.indexOf(10) + 1;
  const text = message.subarray(start);
  return {
    ...(JSON.parse(message.toString("utf8", 0, start)) as Report),
    text: () => text,
    records: () =>
      text
        .toString()
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
  };
}
