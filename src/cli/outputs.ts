// The files that `run` writes. All that can be wrong with them is refused before the solve.

import { basename } from "node:path";
import { InputError } from "../core/errors.js";
import { isRecord, valueAt } from "../core/spelling.js";
import { checkDestination } from "../io/destination.js";
import type { ProblemFile } from "../io/problem-file.js";
import { targetOf } from "../io/write.js";
import { HIGHEST_ORDER } from "../particle/tmat/modes.js";
import { checkFigure, plot, report } from "../plot/index.js";
import { type AnyResult, tableNamed } from "../present.js";
import { RESULT_EXTENSIONS, save, T_MATRIX_EXTENSIONS } from "../save.js";
import { kindNameOf, type Problem } from "../solve.js";
import { needs, parseCount } from "./flags.js";

export interface OutputFlags {
  out?: string[];
  table?: string;
  order?: string;
  plot?: string[];
  figure?: string;
  report?: string;
}

interface Output {
  file: string;
  write(result: AnyResult, options: { signal: AbortSignal; threads?: number }): Promise<void>;
}

export interface Outputs {
  /** Written by the solve itself. */
  tMatrix?: { file: string; name: string; order?: number };
  files: Output[];
}

export async function outputsOf(flags: OutputFlags, { problem, files: inputs, text }: ProblemFile): Promise<Outputs> {
  const { out = [], plot: plots = [] } = flags;
  const targets = new Set<string>();
  const claim = <Extension extends string>(file: string, flag: string, extensions: readonly Extension[]): Extension => {
    const extension = checkDestination(file, flag, extensions, inputs);
    if (targets.has(targetOf(file))) throw new InputError(flag, `${JSON.stringify(file)} is named twice; keep one`);
    targets.add(targetOf(file));
    return extension;
  };
  const outputs: Outputs = { files: [] };

  const table = tableNamed(kindNameOf(problem), flags.table, "--table");
  const asked = valueAt(problem as Record<string, unknown>, "outputs");
  const isAsked = (name: string): boolean => isRecord(asked) && !!valueAt(asked, name);
  if (table && table !== "spectrum" && !isAsked(table)) {
    throw new InputError("--table", `the result will have no ${table}; ask for it under outputs`);
  }
  for (const file of out) {
    const extension = claim(file, "--out", [...T_MATRIX_EXTENSIONS, ...RESULT_EXTENSIONS]);
    if (extension === ".vtk" && !isAsked("map") && !(kindNameOf(problem) === "harmonic" && isAsked("surface"))) {
      throw new InputError("--out", "VTK holds a field, and the result will have none; ask for outputs.map");
    }
    if (!extension.startsWith(".tmat")) {
      outputs.files.push({ file, write: (result, { signal }) => save(result, file, { table, signal }) });
    } else if (outputs.tMatrix) {
      throw new InputError("--out", "names two T-matrix files; keep one");
    } else {
      const name = basename(file).slice(0, -extension.length);
      outputs.tMatrix = { file, name, order: parseCount(flags.order, "--order", HIGHEST_ORDER) };
    }
  }
  needs(
    "--table",
    flags.table,
    out.some((file) => /\.(csv|vtk)$/i.test(file)),
    "--out FILE.csv",
  );
  needs("--order", flags.order, !!outputs.tMatrix, "--out FILE.tmat.h5");
  needs("--figure", flags.figure, plots.length > 0, "--plot FILE");

  const shown = { problem: problem as Problem };
  const figure = flags.figure === undefined ? undefined : await checkFigure(problem, flags.figure, "--figure");
  for (const file of plots) {
    claim(file, "--plot", [".svg", ".png"]);
    outputs.files.push({ file, write: (result, options) => plot(result, file, { ...shown, figure, ...options }) });
  }
  const page = flags.report;
  if (page !== undefined) {
    claim(page, "--report", [".html", ".htm"]);
    const own = { ...shown, problemText: text, title: basename(inputs[0]) };
    outputs.files.push({ file: page, write: (result, options) => report(result, page, { ...own, ...options }) });
  }
  return outputs;
}
