// scatterwave run FILE
import { ToleranceError } from "../core/errors.js";
import type { SolveOptions } from "../core/options.js";
import { labelled } from "../core/result.js";
import { jsonPieces } from "../io/json.js";
import { withProblemFile } from "../io/problem-file.js";
import type { ParticleProblem } from "../particle/schema.js";
import { exportTMatrix } from "../particle/tmat/index.js";
import { type AnyResult, summarize } from "../present.js";
import { type Problem, solve } from "../solve.js";
import { parseMemory, parseThreads, type ResourceFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { type OutputFlags, type Outputs, outputsOf } from "./outputs.js";
import { print, warn } from "./print.js";
import { withProgressBar } from "./progress-bar.js";

export interface RunFlags extends OutputFlags, ResourceFlags {
  json?: boolean;
}

interface Outcome {
  result: AnyResult;
  miss?: ToleranceError;
}

async function bestResult(problem: object, { tMatrix }: Outputs, options: SolveOptions): Promise<Outcome> {
  try {
    // Both validate what they are given.
    if (!tMatrix) return { result: await solve(problem as Problem, options) };
    const { file, ...own } = tMatrix;
    return { result: await exportTMatrix(problem as ParticleProblem, file, { ...options, ...own }) };
  } catch (error) {
    if (error instanceof ToleranceError && error.result) return { result: error.result, miss: error };
    throw error;
  }
}

function summary(result: AnyResult, milliseconds: number, written: readonly string[]): string {
  const time = milliseconds < 999.5 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const lines = [...summarize(result), labelled("Time", time), ...written.map((file) => labelled("Wrote", file))];
  return `${lines.join("\n")}\n`;
}

/** Throws for every ending but success; a missed tolerance is thrown last, once its best result is out. */
export function run(file: string, flags: RunFlags): Promise<void> {
  const threads = parseThreads(flags.threads);
  const maxMemory = parseMemory(flags.maxMemory);
  return withProblemFile(file, async (source) => {
    const outputs = await outputsOf(flags, source);
    await interruptibly(async (signal) => {
      const start = performance.now();
      const { result, miss } = await withProgressBar((onProgress) =>
        bestResult(source.problem, outputs, { signal, threads, maxMemory, onProgress }),
      );
      const milliseconds = performance.now() - start;
      warn(result.warnings);

      // A full disk must not cost the result, nor the other files.
      const written = outputs.tMatrix ? [outputs.tMatrix.file] : [];
      const failures: unknown[] = [];
      for (const { file, write } of outputs.files) {
        await write(result, { signal, threads }).then(
          () => written.push(file),
          (error: unknown) => failures.push(error),
        );
      }
      await print(flags.json ? jsonPieces(result) : [summary(result, milliseconds, written)], signal);
      if (failures.length > 0 || miss) throw failures[0] ?? miss;
    });
  });
}
