// scatterwave check FILE
import { parseOptions } from "../core/options.js";
import { labelled } from "../core/result.js";
import { withProblemFile } from "../io/problem-file.js";
import { check } from "../solve.js";
import { print, warn } from "./print.js";

export function checkFile(file: string): Promise<void> {
  return withProblemFile(file, async ({ problem }) => {
    const { lines, warnings } = await check(problem, parseOptions({}));
    warn(warnings);
    await print([`${[...lines, labelled("Valid", "nothing was solved")].join("\n")}\n`]);
  });
}
