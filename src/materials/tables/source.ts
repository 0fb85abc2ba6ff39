// A file being read: its name, what the user said about it, and how to word a refusal.
import { InputError } from "../../core/errors.js";
import { show, suggest } from "../../core/schema.js";
import { printable } from "../../io/text.js";
import type { TableHints } from "../schema.js";
import type { Refusal } from "../table.js";
import { fold } from "./fold.js";
import { type Heading, readHeading } from "./heading.js";
import { type SpectralUnit, spectralUnit, UNIT_NAMES } from "./spectral-units.js";

type Hint = keyof TableHints;

export interface Source {
  name: string;
  path: string;
  /** No table in the file is longer. */
  mostRows: number;
  unit?: SpectralUnit;
  /** A column to skip is `unknown`. */
  columns?: readonly Heading[];
  refuse: Refusal;
  refuseHint(hint: Hint, reason: string): InputError;
  /** A hint as this user would type it: `unit: nm` in a problem, `--unit nm` on the command line. */
  spell(hint: Hint, ...values: string[]): string;
}

const COLUMN_NAMES = "wavelength energy wavenumber frequency n k eps1 eps2 n-1 eps1-1 delta beta skip".split(" ");
const SKIP = new Set(["skip", "ignore", "-", "_"]);

function hintedColumn(name: string): Heading | undefined {
  if (SKIP.has(fold(name))) return { role: "unknown" };
  const heading = readHeading(name);
  if (heading.role === "index") return { role: "n" };
  if (heading.role === "spectral") return heading.doubtful ? undefined : heading;
  return heading.role === "unknown" || heading.role === "error" ? undefined : heading;
}

/** Checks the hints. `path` is the file's key, beside which they stand, or "" where they are flags. */
export function sourceOf(name: string, path: string, hints: TableHints, mostRows: number): Source {
  const keyOf = (hint: Hint): string => (path === "" ? `--${hint}` : path.replace(/[^.]*$/, hint));
  const refuseHint = (hint: Hint, reason: string): InputError => new InputError(keyOf(hint), printable(reason));
  const unit = hints.unit === undefined ? undefined : spectralUnit(hints.unit);
  if (hints.unit !== undefined && !unit) {
    throw refuseHint("unit", `unknown unit ${show(hints.unit)}; ${suggest(hints.unit, UNIT_NAMES)}`);
  }
  const columns = hints.columns?.map((column, i) => {
    const refuse = (reason: string): InputError => new InputError(`${keyOf("columns")}[${i}]`, reason);
    const heading = hintedColumn(column);
    if (!heading) throw refuse(`unknown name ${show(column)}; ${suggest(column, COLUMN_NAMES)}`);
    if (heading.role === "spectral" && unit && ((heading.unit ?? unit) !== unit || !fits(heading.kind, unit))) {
      throw refuse(`${show(column)} does not go with the unit ${unit.name}; write "${unit.kind}", or change the unit`);
    }
    return heading;
  });
  if (columns && !columns.some(({ role }) => role === "spectral")) {
    throw refuseHint("columns", "name one of them wavelength, energy, wavenumber or frequency");
  }
  return {
    name,
    path,
    mostRows,
    unit,
    columns,
    refuseHint,
    refuse: (line, reason) => new InputError(path, printable(`${name}, line ${line}: ${reason}`)),
    spell(hint, ...values) {
      if (path === "") return `--${hint} ${values.join(",")}`;
      return hint === "unit" ? `unit: ${values[0]}` : `columns: [${values.join(", ")}]`;
    },
  };
}

/** Whether a column of this kind can have the unit. Energies and frequencies are often given in each other's units. */
export function fits(kind: SpectralUnit["kind"] | undefined, unit: SpectralUnit): boolean {
  return kind === undefined || (kind === "wavelength") === (unit.kind === "wavelength");
}
