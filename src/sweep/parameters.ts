// A sweep's paths as columns of a table, or axes of a plot.
import { kindOf } from "../solve.js";
import type { Grid } from "./grid.js";

export interface Parameter {
  name: string;
  unit?: string;
  /** Numbers, in `unit`, if the path takes them. Otherwise each value as text. */
  values: readonly number[] | readonly string[];
}

export function isNumeric(values: readonly unknown[]): values is readonly number[] {
  return values.every((value) => typeof value === "number");
}

export async function parametersOf(grid: Grid): Promise<Parameter[]> {
  const kind = await kindOf(grid.base);
  const unitVaries = grid.axes.some(({ path }) => /^(frequency)?unit$/i.test(path));
  return grid.axes.map(({ path, values }, axis) => {
    const read = (value: unknown): unknown =>
      typeof value === "string" ? grid.valueOn(axis, kind.respell(grid.baseWith(axis, value))) : value;
    // A path's dimension shows in which unit it accepts.
    const [, unit] =
      Object.entries(unitVaries ? {} : kind.unitsOf(grid.base)).find(
        ([symbol]) => typeof read(`1 ${symbol}`) === "number",
      ) ?? [];
    const numbers = unitVaries ? values : values.map(read);
    if (isNumeric(numbers)) return { name: path, unit, values: numbers };
    return { name: path, values: values.map((value) => (typeof value === "string" ? value : JSON.stringify(value))) };
  });
}
