// The exports of native/addon/module.cpp.

/** Instruction levels, best first. */
export const LEVELS = ["avx512", "avx2", "baseline"] as const;

export type Level = (typeof LEVELS)[number];

export interface BuildInfo {
  level: Level;
  compiler: string;
  eigen: string;
  fftw?: string;
}

export type KernelInputs = Record<string, number | Float64Array>;

export interface KernelFailure {
  code: "CANCELLED" | "OUT_OF_MEMORY" | "INTERNAL";
  message: string;
  /** Bytes, if the kernel would have exceeded its memory; `foreseen` if it has not begun. */
  need?: number;
  foreseen?: boolean;
}

/** A list of numbers that the binary holds already. */
export interface Staged {
  readonly staged: never;
}

export interface Addon {
  readonly build: BuildInfo;
  /**
   * Copies `inputs` and returns the job's id; `onEnd` is then called once. After a failure it never is. Before that it
   * is called with each `question` of the kernel's, which then waits for `answer`.
   */
  start(
    kernel: string,
    inputs: Record<string, KernelInputs[string] | Staged>,
    threads: number,
    memory: number,
    onEnd: (failure: KernelFailure | undefined, outputs: Record<string, Float64Array>, asks?: true) => void,
  ): number | KernelFailure;
  /** At once, for a kernel that takes microseconds. */
  compute(kernel: string, inputs: KernelInputs): Record<string, Float64Array> | KernelFailure;
  /** Appends `part` to a list that will have `length` numbers: `staged`, or a new one. `start` empties it. */
  stage(part: Float64Array, length: number, staged?: Staged): Staged | KernelFailure;
  discard(staged: Staged): void;
  answer(job: number, values: Float64Array): KernelFailure | undefined;
  cancel(job: number): void;
  /** Valid until `onEnd` has returned. */
  stepsDone(job: number): number;
  /** Where the steps are iterations. */
  residual(job: number): number;
  /** Locks an open file for as long as it stays open, without waiting. */
  lock(descriptor: number): "held" | "taken" | "unsupported";
}
