// The YAML parser cannot pause, and needs a kilobyte for each line of a block. So long runs of rows are kept from it.
import type { Sliced } from "../../io/slices.js";
import type { Text } from "../../io/text.js";
import { BEFORE_FIRST, type Line, walk } from "./lines.js";
import type { Source } from "./source.js";

/** No text file holds this character. */
export const MARK = "\x01";
const SHORTEST_RUN = 1000;
const ROW = /^ +[\d.][-+.\deEdD \t]*$/;

/** `count` lines follow `after`. */
export interface Run {
  after: Line;
  count: number;
}

export interface Abridged {
  yaml: string;
  /** The line of the file, from a line of `yaml`. */
  lineOf(line: number): number;
  /** The run for which a line of `yaml` stands, if any. */
  runOf(line: string): Run | undefined;
}

/** Lines of numbers that follow one with no more indentation are in the same scalar, so one line can stand for them. */
export function* abridge(text: Text, source: Source): Sliced<Abridged> {
  const kept: string[] = [];
  const runs: (Run & { markLine: number })[] = [];
  let indent = "";
  let rows = 0;
  let previous = BEFORE_FIRST;
  const visit = (line: Line): undefined => {
    const isRow = ROW.test(line.text);
    if (isRow && rows > 0 && line.text.startsWith(indent)) rows++;
    else [rows, indent] = isRow ? [1, " ".repeat(line.text.search(/\S/))] : [0, ""];
    if (rows < SHORTEST_RUN) kept.push(line.raw);
    else if (rows > SHORTEST_RUN) runs[runs.length - 1].count++;
    else runs.push({ after: previous, count: 1, markLine: kept.push(indent + MARK + runs.length) });
    previous = line;
  };
  yield* walk(text, BEFORE_FIRST, source, visit, Number.POSITIVE_INFINITY);
  return {
    yaml: `${kept.join("\n")}\n`,
    lineOf: (line) => runs.reduce((sum, { markLine, count }) => (markLine < line ? sum + count - 1 : sum), line),
    runOf: (line) => (line[0] === MARK ? runs[Number(line.slice(1))] : undefined),
  };
}
