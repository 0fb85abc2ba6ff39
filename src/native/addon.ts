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
}

export interface Addon {
  readonly build: BuildInfo;
  /** Copies `inputs` and returns the job's id; `onEnd` is then called once. After a failure it never is. */
  start(
    kernel: string,
    inputs: KernelInputs,
    threads: number,
    onEnd: (failure: KernelFailure | undefined, outputs: Record<string, Float64Array>) => void,
  ): number | KernelFailure;
  cancel(job: number): void;
  /** Valid until `onEnd` has returned. */
  stepsDone(job: number): number;
  /** Locks an open file for as long as it stays open, without waiting. */
  lock(descriptor: number): "held" | "taken" | "unsupported";
}
