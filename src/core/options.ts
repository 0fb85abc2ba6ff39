import { availableParallelism } from "node:os";
import { z } from "zod";
import { defaultMemory } from "./memory.js";
import { expected, fields, parseWith, positiveNumber, wholeNumber } from "./schema.js";

/** `done` of `total` steps are finished; for a particle, a step is a wavelength. */
export interface Progress {
  done: number;
  total: number;
  /** While a step iterates: the iterations of its present solve so far, and the relative residual. */
  iteration?: number;
  residual?: number;
  /** While a pulse is followed: the time that its present run has reached, and at which it ends. */
  time?: number;
  end?: number;
}

export interface SolveOptions {
  /** Cancels the solve, whose promise then rejects with an `AbortError`. */
  signal?: AbortSignal;
  /** Called on the event loop, some times a second and once at the end. */
  onProgress?: (progress: Progress) => void;
  /** The most threads that this solve may use. Default: every core. */
  threads?: number;
  /** The most bytes that this solve and its result may take. Default: 80% of the machine's or its container's. */
  maxMemory?: number;
  /** If given, a `file` in the problem is looked up here, and none is opened. */
  files?: Files;
}

/** The options of a solve with their defaults filled in. */
export interface Run extends SolveOptions {
  threads: number;
  maxMemory: number;
}

/** Contents by name. Where a run has these, they are the only files that it can read. */
export type Files = ReadonlyMap<string, Uint8Array>;

/** What reading a problem's files needs of a run. */
export type Access = Pick<Run, "signal" | "files"> & Partial<Pick<Run, "maxMemory">>;

const optionsSchema = fields({
  signal: z.instanceof(AbortSignal, expected("an AbortSignal")).optional(),
  onProgress: z
    .custom<(progress: Progress) => void>((value) => typeof value === "function", expected("a function"))
    .optional(),
  threads: wholeNumber(1, 1024).default(availableParallelism),
  maxMemory: positiveNumber.default(defaultMemory),
  files: z
    .custom<Files>(
      (value) => value instanceof Map && [...value.values()].every(ArrayBuffer.isView),
      expected("a Map from names to bytes"),
    )
    // New views: what was parsed is remembered by its bytes' identity, and the caller may have changed them since.
    .transform(
      (files): Files =>
        new Map(
          [...files].map(([name, bytes]) => [name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)]),
        ),
    )
    .optional(),
});

export function parseOptions(options: unknown): Run {
  return parseWith(optionsSchema, options, "options");
}
