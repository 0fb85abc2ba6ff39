// What the lines above a table state apart from its header: a format, a unit, a number of rows.
import type { Sliced } from "../../io/slices.js";
import { splitCells } from "./cells.js";
import { fold } from "./fold.js";
import { type Heading, readHeading } from "./heading.js";
import { isComment, type Line, withoutCommentMark } from "./lines.js";
import { isNumber } from "./numbers.js";
import { type SpectralUnit, spectralUnit } from "./spectral-units.js";

export interface Stated<Value> {
  value: Value;
  line: number;
}

export interface Preamble {
  format?: string;
  units: Stated<SpectralUnit>[];
  columns?: Stated<Heading[]>;
  count?: Stated<number>;
  /** The line that opens an array, which a later one must close. */
  opened?: number;
  /** A line that speaks of a quantity other than n and k. */
  otherQuantity?: number;
}

const LONGEST_STATEMENT = 300;
const COUNTED = String.raw`(?:(?:number|no\.?|num|nr\.?) of (?:data )?(?:wavelengths|points|rows|lines|energies|frequencies|entries|values)|(?:data |total )?(?:points|rows)|n_?(?:points|pts|rows|lam|wave?))`;
const COUNT = new RegExp(String.raw`^(?:(\d+)(?: ?[=:#!%] ?| )${COUNTED}|${COUNTED}(?: ?[=:,;] ?| )(\d+))\.?$`);
const OTHER_QUANTITY =
  /permittiv|dielectric (?:func|const)|epsilon|\beps|ε|\be[12]\b|\bpsi\b|\bdelta\b|\balpha\b|absor|transmi|reflect[ai]|n ?- ?1\b/;

/** A line's text without its comment mark, the padding of a spreadsheet, and runs of spaces. */
function statementOf({ text }: Line): string {
  const start = withoutCommentMark(text.slice(0, LONGEST_STATEMENT));
  return start
    .replaceAll('"', "")
    .replace(/\s+/g, " ")
    .replace(/^[ ,;]+|[ ,;]+$/g, "");
}

/** "486", or "486 0.92" with optool's density. Two numbers are a row in a table of two columns. */
export function bareCount({ text }: Line, width: number): number | undefined {
  const words = text.split(/,?\s+|;/, 20).filter(Boolean);
  const pair = words.length === 1 ? splitCells(words[0], ",").filter(Boolean) : words;
  const isCount = /^\d+$/.test(pair[0]) && (pair.length === 1 || (pair.length === 2 && width > 2 && isNumber(pair[1])));
  return isCount ? Number(pair[0]) : undefined;
}

function statedUnit(statement: string): SpectralUnit | undefined {
  const labelled = /^(?:x[ -]?)?units? ?[:=] ?(\S+)$|\bvs\.? (\S+)$/i.exec(statement);
  // One letter alone is too little.
  const spelling = labelled?.[1] ?? labelled?.[2] ?? (statement.length > 1 ? statement.replace(/^\[|\]$/g, "") : "");
  const unit = spectralUnit(spelling);
  if (unit) return unit;
  // "Wavelengths are in nm", "λ (nm)", "wavelength unit: nm"; but not "wavelength step in nm".
  const inProse = /([\p{L}']+)(?: (?:(?:is|are) )?(?:given )?in | units? ?[:=] ?| ?[([])([^\s,;)\]]+)/giu;
  for (const [, name, spelling] of statement.matchAll(inProse)) {
    const heading = readHeading(`${name} (${spelling.replace(/\.$/, "")})`);
    if (heading.role === "spectral" && heading.kind && heading.unit) return heading.unit;
  }
  return undefined;
}

function pairOf(code: string): Heading[] {
  const isIndex = code.toLowerCase() === "nk";
  return [{ role: "spectral" }, { role: isIndex ? "n" : "eps1" }, { role: isIndex ? "k" : "eps2" }];
}

/** DDSCAT's "1 2 3 0 0 = columns for wave, Re(n), Im(n), eps1, eps2", where 0 means absent. */
function ddscatColumns(positions: number[], width: number): Heading[] {
  const roles = ["spectral", "n", "k", "eps1", "eps2"] as const;
  const length = Math.max(width, ...positions.slice(0, roles.length));
  return Array.from({ length }, (_, i) => ({ role: roles[positions.indexOf(i + 1)] ?? "unknown" }));
}

export function* readPreamble(lead: readonly Line[], width: number): Sliced<Preamble> {
  const preamble: Preamble = { units: [] };
  // A bare count stands just above the rows, or just above their header.
  const nearest = lead.filter(({ text }) => !isComment(text)).slice(-2);
  for (const entry of lead) {
    const line = entry.number;
    const statement = statementOf(entry);
    const folded = fold(statement);
    const sentech = /^units ?= ?([^,]+), ?(nk|e1e2)$/i.exec(statement);
    const ddscat = /^((?:\d{1,2} ){5,6})= ?columns for wave/.exec(folded);
    const unit = sentech ? spectralUnit(sentech[1]) : statedUnit(statement);
    if (unit) preamble.units.push({ value: unit, line });
    if (sentech) {
      preamble.format = "Sentech SpectraRay";
      preamble.columns = { value: pairOf(sentech[2]), line };
    } else if (/^(?:nk|e1e2)$/.test(folded) && preamble.units.at(-1)?.line === line - 1) {
      preamble.format = "Woollam";
      preamble.columns = { value: pairOf(folded), line };
    } else if (ddscat) {
      preamble.format = "DDSCAT";
      preamble.columns = { value: ddscatColumns(ddscat[1].trim().split(" ").map(Number), width), line };
    }
    if (folded === "begin of array") preamble.opened = line;
    if (OTHER_QUANTITY.test(folded)) preamble.otherQuantity = line;
    const counted = COUNT.exec(folded);
    const bare = nearest.includes(entry) ? bareCount(entry, width) : undefined;
    const count = counted ? Number(counted[1] ?? counted[2]) : bare;
    if (count !== undefined) preamble.count = { value: count, line };
    yield;
  }
  return preamble;
}
