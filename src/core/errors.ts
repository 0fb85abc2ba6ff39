/** Stable codes that programs may branch on. */
export type ErrorCode =
  | "INVALID_INPUT"
  | "TOLERANCE_NOT_MET"
  | "CANCELLED"
  | "OUT_OF_MEMORY"
  | "WRITE_FAILED"
  | "QUEUE_UNAVAILABLE"
  | "NATIVE_UNAVAILABLE"
  | "INTERNAL";

/** The base of every error that the package raises. */
export class ScatterwaveError extends Error {
  override name = "ScatterwaveError";
  /** With the code OUT_OF_MEMORY, the bytes that the solve needs, if it was `maxMemory` that stopped it. */
  declare readonly need?: number;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The problem cannot be solved as written. `path` is the dotted key at fault, such as `shape.a`. */
export class InputError extends ScatterwaveError {
  override name = "InputError";

  constructor(
    readonly path: string,
    reason: string,
    options?: ErrorOptions,
  ) {
    super("INVALID_INPUT", path === "" ? reason : `${path}: ${reason}`, options);
  }
}

/** The tolerance was missed. `result` is the best that was reached, with `converged: false`. */
export class ToleranceError<Result = unknown> extends ScatterwaveError {
  override name = "ToleranceError";

  constructor(
    message: string,
    readonly result: Result,
  ) {
    super("TOLERANCE_NOT_MET", message);
  }
}

/** The caller's signal fired. It is named as Node names its own, and `cause` is the signal's reason. */
export class AbortError extends ScatterwaveError {
  override name = "AbortError";

  constructor(reason?: unknown) {
    super("CANCELLED", "the solve was cancelled", { cause: reason });
  }
}
