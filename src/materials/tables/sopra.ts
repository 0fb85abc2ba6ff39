// The two formats of the Sopra n&k database.
import { show } from "../../core/schema.js";
import type { Sliced } from "../../io/slices.js";
import type { Text } from "../../io/text.js";
import type { Contents } from "./assemble.js";
import { formatCollector } from "./collector.js";
import { BEFORE_FIRST, isBlank, isComment, type Line, linesAhead, walk } from "./lines.js";
import { parseNumber } from "./numbers.js";
import type { Stated } from "./preamble.js";
import type { Source } from "./source.js";
import { NANOMETRE, spectralUnit } from "./spectral-units.js";

/** Software Spectra's edition: "DATA1*row*nm*n*k*", among lines for VERSION, FORMAT, POINTS, COMMENT and EOF. */
function* readStarred(text: Text, first: Line, source: Source): Sliced<Contents> {
  const collector = formatCollector(first.number, ["n", "k"], { value: NANOMETRE, reason: "the format" }, source);
  let count: Stated<number> | undefined;
  yield* walk(text, BEFORE_FIRST, source, ({ text, number: line }) => {
    if (line < first.number || isBlank(text) || isComment(text)) return;
    const [word, ...cells] = text.split("*").map((cell) => cell.trim());
    const key = word.toUpperCase();
    let fault: string | undefined;
    if (key === "DATA1") {
      const whole = cells.length === 5 && isBlank(cells[4]);
      fault = whole ? collector.add(cells.slice(1, 4), line) : 'expected "DATA1*row*nm*n*k*"; restore the row';
    } else if (key === "POINTS") count = { value: Number(cells[0]), line };
    else if (key === "FORMAT")
      fault = cells[0] === "1" ? undefined : "only FORMAT*1* is known; export a table of n and k";
    else if (!["VERSION", "COMMENT", "EOF"].includes(key))
      fault = `${show(word)} starts no line of a Sopra file; correct it`;
    if (fault) throw source.refuse(line, fault);
  });
  return { format: "Sopra", line: first.number, entries: [{ line: first.number, content: collector.finish(count) }] };
}

const fieldsOf = ({ text }: Line): string[] => text.split(/[\s;]+/).filter(Boolean);

/** Sopra's own: "unit from to intervals", then n and k at equal steps. Sources differ on unit 3, so it needs a hint. */
function* readStepped(text: Text, first: Line, source: Source): Sliced<Contents> {
  const [code, from, to, intervals] = fieldsOf(first).map((field) => parseNumber(field, "."));
  const unit = spectralUnit({ 1: "eV", 2: "um", 4: "nm" }[code] ?? "");
  const collector = formatCollector(
    first.number,
    ["n", "k"],
    unit && { value: unit, reason: `line ${first.number}` },
    source,
  );
  let row = 0;
  yield* walk(text, first, source, (line) => {
    if (isBlank(line.text) || isComment(line.text)) return;
    const cells = fieldsOf(line);
    // Fifteen digits drop the rounding of the step.
    const spectral = (from + ((to - from) * row++) / intervals).toPrecision(15);
    const fault =
      cells.length === 2 ? collector.add([spectral, ...cells], line.number) : "expected n and k; restore the row";
    if (fault) throw source.refuse(line.number, fault);
  });
  const content = collector.finish({ value: intervals + 1, line: first.number });
  return { format: "Sopra, at equal steps", line: first.number, entries: [{ line: first.number, content }] };
}

/** The reading of a Sopra file, if the text is one. */
export function readSopra(text: Text, source: Source): Sliced<Contents> | undefined {
  const opening = linesAhead(text, BEFORE_FIRST, 5);
  const starred = opening.find((line) => /^\s*(?:VERSION|FORMAT|POINTS|DATA1)\*/i.test(line.text));
  if (starred) return readStarred(text, starred, source);
  const [first, ...rows] = opening;
  const isStepped =
    rows.length >= 2 &&
    /^[1-4] [\d.]+ [\d.]+ [1-9]\d*$/.test(fieldsOf(first).join(" ")) &&
    rows
      .slice(0, 2)
      .every((row) => fieldsOf(row).filter((field) => !Number.isNaN(parseNumber(field, "."))).length === 2);
  return isStepped ? readStepped(text, first, source) : undefined;
}
