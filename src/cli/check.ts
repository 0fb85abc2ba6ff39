// scatterwave check FILE
import { dirname } from "node:path";
import { InputError } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { labelled, type Plan } from "../core/result.js";
import { type ProblemFile, withProblemFile } from "../io/problem-file.js";
import { kindOf } from "../solve.js";
import { loadDefinition, probe } from "../sweep/definition.js";
import { hasSweep } from "../sweep/grid.js";
import { print, warn } from "./print.js";

async function planOf({ problem, written }: ProblemFile, file: string): Promise<Plan> {
  const run = parseOptions({});
  if (!hasSweep(problem)) return (await kindOf(problem)).check(problem, run);
  const definition = await loadDefinition(written, dirname(file));
  const { lines, warnings, point } = await probe(definition, run);
  if (point === undefined) throw new InputError("sweep", warnings[0]);
  const { total, axes } = definition.grid;
  const ranges = axes.map(({ path, values }) => `${values.length} of ${path}`).join(" × ");
  return { lines: [labelled("Sweep", `${total} points: ${ranges}. This is point ${point}:`), ...lines], warnings };
}

export function checkFile(file: string): Promise<void> {
  return withProblemFile(file, async (source) => {
    const { lines, warnings } = await planOf(source, file);
    warn(warnings);
    await print([`${[...lines, labelled("Valid", "nothing was solved")].join("\n")}\n`]);
  });
}
