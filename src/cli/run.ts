// scatterwave run FILE
import { ToleranceError } from "../core/errors.js";
import type { SolveOptions } from "../core/options.js";
import { labelled } from "../core/result.js";
import { parseWith, wholeNumber } from "../core/schema.js";
import { checkDestination } from "../io/destination.js";
import { readProblemFile } from "../io/problem-file.js";
import { writeWhole } from "../io/write.js";
import { summarize, tabulate } from "../present.js";
import { type Problem, type Result, solve } from "../solve.js";
import { interruptibly } from "./interrupt.js";
import { jsonPieces, print } from "./print.js";
import { withProgressBar } from "./progress-bar.js";

export interface RunFlags {
  json?: boolean;
  out?: string;
  threads?: string;
}

interface Outcome {
  result: Result;
  miss?: ToleranceError;
}

function parseThreads(text: string): number {
  return parseWith(wholeNumber(1, 1024), /^\d+$/.test(text) ? Number(text) : text, "--threads");
}

async function bestResult(problem: object, options: SolveOptions): Promise<Outcome> {
  try {
    // `solve` validates what it is given.
    return { result: await solve(problem as Problem, options) };
  } catch (error) {
    if (error instanceof ToleranceError && error.result) return { result: error.result, miss: error };
    throw error;
  }
}

async function save(result: Result, file: string, signal: AbortSignal): Promise<void> {
  const { csvPieces } = await import("../io/csv.js");
  await writeWhole(file, csvPieces(tabulate(result)), signal);
}

function summary(result: Result, milliseconds: number, written?: string): string {
  const time = milliseconds < 999.5 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const lines = [...summarize(result), labelled("Time", time)];
  if (written) lines.push(labelled("Wrote", written));
  return `${lines.join("\n")}\n`;
}

/** Throws for every ending but success; a missed tolerance is thrown last, once its best result is out. */
export async function run(file: string, { json, out, threads: threadsText }: RunFlags): Promise<void> {
  const threads = threadsText === undefined ? undefined : parseThreads(threadsText);
  const { problem, files } = await readProblemFile(file);
  if (out !== undefined) checkDestination(out, "--out", [".csv"], files);

  await interruptibly(async (signal) => {
    const start = performance.now();
    const { result, miss } = await withProgressBar((onProgress) =>
      bestResult(problem, { signal, threads, onProgress }),
    );
    const milliseconds = performance.now() - start;
    for (const warning of result.warnings) process.stderr.write(`scatterwave: warning: ${warning}\n`);

    let written: string | undefined;
    try {
      if (out !== undefined) await save(result, out, signal);
      written = out;
    } finally {
      // A full disk must not cost the result as well.
      await print(json ? jsonPieces(result) : [summary(result, milliseconds, written)], signal);
    }
    if (miss) throw miss;
  });
}
