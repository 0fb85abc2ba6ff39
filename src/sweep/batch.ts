// Finished points, some at a time.

import { type ErrorCode, InputError, type ScatterwaveError, ToleranceError } from "../core/errors.js";
import type { KindName } from "../core/kind.js";
import type { AnyResult } from "../present.js";
import type { Result } from "../solve.js";

/** What `solve` would have thrown for a point. */
export interface PointError {
  code: ErrorCode;
  message: string;
  /** Of an invalid point. */
  path?: string;
  /** The best that a point reached, if it missed the tolerance. */
  result?: AnyResult;
}

/** One line of `results.jsonl`. */
export type SweepPoint<Name extends KindName = KindName, Own = Result<Name>> = {
  point: number;
  parameters: Record<string, unknown>;
} & ({ result: Own; error?: undefined } | { error: PointError; result?: undefined });

export interface Fault {
  point: number;
  code: ErrorCode;
  message: string;
}

/** Points come as objects from a solve and as text from a queue; each is converted only if someone asks. */
export interface Batch {
  points: readonly number[];
  faults: readonly Fault[];
  records(): readonly SweepPoint[];
  /** A whole line for each point. */
  text(): string | Buffer;
}

export function pointErrorOf(error: ScatterwaveError): PointError {
  return {
    code: error.code,
    message: error.message,
    ...(error instanceof InputError && { path: error.path }),
    ...(error instanceof ToleranceError && error.result && { result: error.result }),
  };
}

export function batchOf(records: readonly SweepPoint[]): Batch {
  return {
    points: records.map(({ point }) => point),
    faults: records
      .filter(({ error }) => error)
      .map(({ point, error }) => {
        const { code, message } = error as PointError;
        return { point, code, message };
      }),
    records: () => records,
    text: () => records.map((record) => `${JSON.stringify(record)}\n`).join(""),
  };
}
