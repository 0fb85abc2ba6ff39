// One quantity of a sweep over the two things that vary most: its paths, and each point's own spectrum.
import { InputError } from "../core/errors.js";
import type { Axis, Figure } from "../core/figure.js";
import { brief, show, suggest } from "../core/schema.js";
import { matchName } from "../core/spelling.js";
import { isNumeric, type Parameter, parametersOf } from "./parameters.js";
import { folderError, linesOf, recordsIn, type Stored } from "./stored.js";
import { splitHeading, tableOf } from "./table.js";

const MOST_CELLS = 25e6;
const MOST_LINES = 8;

export interface Choice {
  /** A column of the sweep's table, without its unit. */
  quantity?: string;
  /** Each is "path=value". */
  at?: readonly string[];
}

/** The columns of one point that has any, and the first of them as one more variable. */
async function sampleOf(stored: Stored): Promise<{ header: string[]; main: string; own: Parameter }> {
  for await (const lines of linesOf(stored)) {
    const table = recordsIn(lines).map(tableOf).find(Boolean);
    if (!table) continue;
    const [name, unit] = splitHeading(table.header[0]);
    return {
      header: table.header,
      main: table.main ?? "",
      own: { name, unit, values: table.rows.map(([value]) => Number(value)) },
    };
  }
  throw folderError(stored.folder, "has no result to plot");
}

/** For each variable that `at` names, the place of its nearest value. */
function fixedPlaces(variables: readonly Parameter[], at: readonly string[]): Map<Parameter, number> {
  const names = variables.map(({ name }) => name);
  return new Map(
    at.map((text) => {
      const [, typed = text, value = ""] = /^(.*?)=(.*)$/s.exec(text) ?? [];
      const variable = variables[names.indexOf(matchName(typed, names) ?? "")];
      if (!variable) throw new InputError("--at", `nothing called ${show(typed)} varies; ${suggest(typed, names)}`);
      const { values } = variable;
      const gap = (i: number): number => Math.abs(Number(values[i]) - Number(value || Number.NaN));
      const place = isNumeric(values)
        ? values.reduce((best, _, i) => (gap(i) < gap(best) ? i : best), 0)
        : values.indexOf(value);
      if (place >= 0 && !(isNumeric(values) && Number.isNaN(gap(0)))) return [variable, place];
      throw new InputError(
        "--at",
        `${show(value)} is no value of ${variable.name}; write one such as ${variable.name}=${values[0]}`,
      );
    }),
  );
}

function axisOf(name: string, unit?: string): Axis {
  return { label: name, unit: unit?.replace("^2", "²").replace(/^um/, "µm").replace(/^deg$/, "°") };
}

function spansDecades(values: ArrayLike<number>, factor: number): boolean {
  let [lowest, highest] = [Number.POSITIVE_INFINITY, 0];
  for (let i = 0; i < values.length; i++)
    if (!Number.isNaN(values[i])) [lowest, highest] = [Math.min(lowest, values[i]), Math.max(highest, values[i])];
  return lowest > 0 && highest > factor * lowest;
}

/** `values` run over `across` slowest and `up` fastest. */
function figureOf(
  across: Parameter,
  up: Parameter | undefined,
  values: Float64Array,
  quantity: Axis,
  note: string,
): Figure {
  const title = `${quantity.label} over ${[across, up].flatMap((variable) => variable?.name ?? []).join(" and ")}`;
  const colour = { ...quantity, logarithmic: spansDecades(values, 1e3) };
  const [xs, ys = [quantity.label]] = [across.values, up?.values];
  if (isNumeric(xs) && up && isNumeric(ys)) {
    const [x, y] = [
      { ...axisOf(across.name, across.unit), values: xs },
      { ...axisOf(up.name, up.unit), values: ys },
    ];
    return { type: "map", title, note, x, y, colour: { ...colour, values } };
  }
  const series = ys
    .slice(0, MOST_LINES)
    .map((label, j) => ({ label: `${label}`, y: xs.map((_, i) => values[i * ys.length + j]) }));
  const whole = [note, ys.length > MOST_LINES ? `the first ${MOST_LINES} of ${up?.name}` : ""]
    .filter(Boolean)
    .join("; ");
  if (!isNumeric(xs)) {
    const bars = series.map(({ label, y }) => ({ label, y: y.map((value) => (Number.isNaN(value) ? null : value)) }));
    return { type: "bars", title, note: whole, groups: xs, y: quantity, series: bars };
  }
  return {
    type: "lines",
    title,
    note: whole,
    x: axisOf(across.name, across.unit),
    y: colour,
    series: series.map((line) => ({ ...line, x: xs })),
  };
}

export async function sweepFigure(stored: Stored, { quantity, at = [] }: Choice, signal: AbortSignal): Promise<Figure> {
  const { grid } = stored;
  const { header, main, own } = await sampleOf(stored);
  const names = header.map((heading) => splitHeading(heading)[0]);
  const name = matchName(quantity ?? splitHeading(main)[0], names);
  if (!name) throw new InputError("--quantity", `unknown name ${show(quantity)}; ${suggest(quantity, names)}`);
  const heading = header[names.indexOf(name)];

  const variables = [...(await parametersOf(grid)), ...(own.values.length > 1 ? [own] : [])];
  const fixed = fixedPlaces(variables, at);
  const free = variables.filter((variable) => !fixed.has(variable) && variable.values.length > 1);
  const rank = ({ values }: Parameter): number => values.length + (isNumeric(values) ? MOST_CELLS : 0);
  const [across = variables[0], up] = free.sort((a, b) => rank(b) - rank(a));
  const others = variables.filter((variable) => variable !== across && variable !== up);
  const height = up?.values.length ?? 1;
  if (across.values.length * height > MOST_CELLS)
    throw new InputError("--plot", `the map would have over ${MOST_CELLS} cells; fix a path with --at`);

  const values = new Float64Array(across.values.length * height).fill(Number.NaN);
  for await (const lines of linesOf(stored)) {
    signal.throwIfAborted();
    for (const record of recordsIn(lines)) {
      const table = tableOf(record);
      table?.rows.forEach((row, i) => {
        const place = (variable?: Parameter): number =>
          !variable ? 0 : variable === own ? i : grid.placeOn(variables.indexOf(variable), record.point);
        if (variables.includes(own) ? row[0] !== own.values[i] : i > 0) {
          throw new InputError(
            "--plot",
            `the points differ in their ${own.name}s, and so make no map; export a table instead`,
          );
        }
        const isShown = others.every((variable) => place(variable) === (fixed.get(variable) ?? 0));
        if (isShown && row[table.header.indexOf("converged")] !== false) {
          values[place(across) * height + place(up)] = Number(row[table.header.indexOf(heading)] ?? Number.NaN);
        }
      });
    }
  }
  const conditions = others.map((variable) => {
    const value = variable.values[fixed.get(variable) ?? 0];
    return `${variable.name} = ${typeof value === "number" ? brief(value, 6) : value} ${axisOf("", variable.unit).unit ?? ""}`.trim();
  });
  const gaps = values.reduce((count, value) => count + (Number.isNaN(value) ? 1 : 0), 0);
  const note = [
    ...conditions,
    ...(gaps > 0 ? [`${gaps} of ${values.length} values are missing or failed, and left blank`] : []),
  ];
  return figureOf(across, up, values, axisOf(...splitHeading(heading)), note.join("; "));
}
