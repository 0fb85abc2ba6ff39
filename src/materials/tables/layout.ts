// Which column is what, and in which unit. Whatever stays in doubt is refused, with what to add.
import { show } from "../../core/schema.js";
import type { Header } from "./header.js";
import type { Heading, Quantity, SpectralHeading } from "./heading.js";
import type { Stated } from "./preamble.js";
import { fits, type Source } from "./source.js";
import { MICROMETRE, type SpectralUnit } from "./spectral-units.js";

/** A conclusion, and why: "the header on line 3". */
export interface Reasoned<Value> {
  value: Value;
  reason: string;
}

/** Value columns and the spectral column that they share. Columns count from 0. */
export interface Group {
  axis: number;
  unit: Reasoned<SpectralUnit>;
  values: { column: number; quantity: Quantity }[];
}

export interface Evidence {
  /** The line to blame. */
  line: number;
  headings: Reasoned<readonly Heading[]>;
  header?: Header;
  /** The columns that hold no numbers. */
  remarks?: readonly number[];
  statedUnits: readonly Stated<SpectralUnit>[];
  /** The unit of the format, where the file states none. */
  usualUnit?: Reasoned<SpectralUnit>;
}

export const GIVEN = "your hint";

const PARTS: readonly (readonly Quantity[])[] = [["n", "n-1", "delta"], ["k", "beta"], ["eps1", "eps1-1"], ["eps2"]];

export function columnsCure(source: Source, width: number): string {
  const example = ["wavelength", "n", "k", ...Array(Math.max(0, Math.min(width, 12) - 3)).fill("skip")];
  const hint = source.spell("columns", ...example.slice(0, Math.max(width, 2)));
  return `name each column in turn, as in ${hint} (or energy, wavenumber, frequency; eps1, eps2; skip)`;
}

/** n and k where both are there, else ε₁ and ε₂, else the one that is. */
function valueColumns(evidence: Evidence, source: Source): Group["values"] {
  const { header, line } = evidence;
  const headings = evidence.headings.value;
  const refuse = (reason: string): Error =>
    source.columns
      ? source.refuseHint("columns", `${reason}; name n and k, or eps1 and eps2, once each`)
      : source.refuse(line, `${reason}; ${columnsCure(source, headings.length)}`);
  const named = (column: number): string =>
    `column ${column + 1}${header?.cells[column] && !source.columns ? ` (${show(header.cells[column])})` : ""}`;
  const has = (...roles: string[]): boolean => headings.some(({ role }) => roles.includes(role));
  const firstAxis = headings.findIndex(({ role }) => role === "spectral");
  const roles = headings.map(({ role }, column) => {
    if (role === "index") return column > firstAxis ? "n" : "error";
    // Delta without beta is the angle of an ellipsometer.
    const xRay = has("delta") && has("beta") && !has("n");
    return (role === "delta" || role === "beta") && !xRay && !source.columns ? "unknown" : role;
  });
  const [n, k, eps1, eps2] = PARTS.map((quantities) =>
    roles.flatMap((role, column) => quantities.filter((q) => q === role).map((quantity) => ({ column, quantity }))),
  );
  const pair = [
    [n, k],
    [eps1, eps2],
  ].find((parts) => parts.every(({ length }) => length > 0));
  const chosen = pair ?? [n, k, eps1, eps2].filter(({ length }) => length > 0);
  const twice = chosen.find(({ length }) => length > 1);
  if (twice) throw refuse(`both ${named(twice[0].column)} and ${named(twice[1].column)} could be ${twice[0].quantity}`);
  if (chosen.length === 0) throw refuse("no column is named n, k, eps1 or eps2");
  if (pair) return pair.flat();
  if (chosen.length > 1) throw refuse(`${chosen[0][0].quantity} and ${chosen[1][0].quantity} do not make an index`);
  // Half of an index beside a column that is not understood: the other half may be there.
  const several = roles.filter((role) => role === "spectral").length > 1;
  const isStray = (heading: Heading, column: number): boolean =>
    !evidence.remarks?.includes(column) &&
    (roles[column] === "unknown" || (several && heading.role === "spectral" && !heading.kind));
  const stray = source.columns ? -1 : headings.findIndex(isStray);
  if (stray < 0) return chosen[0];
  const absorption = /α|alpha|absor/i.test(header?.cells[stray] ?? "")
    ? " (an absorption coefficient α is not k = αλ/4π)"
    : "";
  throw refuse(`only ${chosen[0][0].quantity} is found, and ${named(stray)} is not understood${absorption}`);
}

function unitOf(axis: number, evidence: Evidence, source: Source): Reasoned<SpectralUnit> {
  const { header, statedUnits, line } = evidence;
  const { kind, unit: namedUnit } = evidence.headings.value[axis] as SpectralHeading;
  if (source.unit) return { value: source.unit, reason: GIVEN };
  if (source.columns && namedUnit) return { value: namedUnit, reason: GIVEN };
  const cell = header?.cells[axis] ?? "";
  const own = header?.headings[axis];
  const example = { wavelength: "nm", energy: "eV", wavenumber: "cm^-1", frequency: "THz" }[kind ?? "wavelength"];
  const refuse = (reason: string): Error =>
    source.refuse(line, `${reason}; add its unit, as in ${source.spell("unit", example)}`);
  const column = `column ${axis + 1}${cell === "" ? "" : ` (${show(cell)})`}`;
  const checked = (value: SpectralUnit, reason: string): Reasoned<SpectralUnit> => {
    if (fits(kind, value)) return { value, reason };
    throw refuse(`${column} is named ${kind}, but its unit would be ${value.name}, by ${reason}`);
  };
  if (header && own?.role === "spectral") {
    const reason = `the header on line ${header.line.number}`;
    if (own.unit) return source.columns ? checked(own.unit, reason) : { value: own.unit, reason };
    if (own.doubtful) throw refuse(`the unit of ${column} is not understood`);
  }
  const [stated] = statedUnits;
  const rival = statedUnits.find(({ value }) => value !== stated.value);
  if (rival)
    throw refuse(
      `line ${stated.line} says ${stated.value.name} and line ${rival.line} says ${rival.value.name} of ${column}`,
    );
  if (stated) return checked(stated.value, `line ${stated.line}`);
  if (cell.toLowerCase() === "wl") return checked(MICROMETRE, `the heading "wl" of refractiveindex.info`);
  if (evidence.usualUnit) return checked(evidence.usualUnit.value, evidence.usualUnit.reason);
  throw refuse(`${column} has no unit, and none is guessed from the size of the numbers`);
}

/** Of several spectral columns, the one that says most; then a wavelength before the others. */
function bestAxis(axes: number[], evidence: Evidence, source: Source): number {
  const merit = (column: number): number => {
    const { kind, unit } = evidence.headings.value[column] as SpectralHeading;
    const given = source.unit && (unit ? unit === source.unit : kind === source.unit.kind);
    return (kind ? 8 : 0) + (given ? 4 : 0) + (unit ? 2 : 0) + ((unit?.kind ?? kind) === "wavelength" ? 1 : 0);
  };
  const [best, second] = axes.toSorted((a, b) => merit(b) - merit(a));
  if (second === undefined) return best;
  const [first, other] = [best, second].map((column) => evidence.headings.value[column] as SpectralHeading);
  if (first.kind && (merit(best) > merit(second) || first.unit !== other.unit)) return best;
  const [left, right] = [best, second].sort((a, b) => a - b);
  const reason = `both column ${left + 1} and column ${right + 1} could be the spectral one`;
  throw source.refuse(evidence.line, `${reason}; ${columnsCure(source, evidence.headings.value.length)}`);
}

export function groupsOf(evidence: Evidence, source: Source): Group[] {
  const headings = evidence.headings.value;
  const values = valueColumns(evidence, source).sort((a, b) => a.column - b.column);
  const axes = headings.flatMap(({ role }, column) => (role === "spectral" ? [column] : []));
  if (axes.length === 0) {
    const reason = "no column is marked as the wavelength, energy, wavenumber or frequency";
    const cure = `give its heading a unit, as in "x (nm)", or ${columnsCure(source, headings.length)}`;
    throw source.refuse(evidence.line, `${reason}; ${cure}`);
  }
  // Tables side by side, as in "wl, n, wl, k": each value has the spectral column just before it.
  const sideBySide = values.length === 2 && values.every(({ column }) => axes.includes(column - 1));
  const parts = sideBySide
    ? values.map((value) => ({ axis: value.column - 1, values: [value] }))
    : [{ axis: bestAxis(axes, evidence, source), values }];
  return parts.map((part) => ({ ...part, unit: unitOf(part.axis, evidence, source) }));
}
