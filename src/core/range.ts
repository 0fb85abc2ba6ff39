import { z } from "zod";
import { expected, fields, listOf, wholeNumber } from "./schema.js";

/** One number, a list, or `count` equal steps with both ends included. */
export type Range = number | readonly number[] | { from: number; to: number; count: number };

const LONGEST_RANGE = 1_000_000;

function equalSteps(from: number, to: number, count: number): number[] {
  const steps = count - 1;
  // Array.from would hold up the event loop for a million.
  const values = new Array<number>(count);
  for (let i = 0; i < steps; i++) values[i] = from + ((to - from) * i) / steps;
  values[steps] = to;
  return values;
}

/** A range of numbers that each satisfy `item`, expanded to a list. */
export function rangeOf(item: z.ZodNumber): z.ZodType<number[], Range> {
  const steps = fields({ from: item, to: item, count: wholeNumber(1, LONGEST_RANGE) }).refine(
    ({ from, to, count }) => count > 1 || from === to,
    { path: ["count"], error: "1 point cannot include both ends; give 2 or more, or a single number" },
  );
  const list = listOf(item, "numbers", LONGEST_RANGE).min(1, "the list is empty; give at least one number");
  return z
    .union([item, list.readonly(), steps], expected("a number, a list of numbers or { from, to, count }"))
    .transform((range) => {
      if (typeof range === "number") return [range];
      return "count" in range ? equalSteps(range.from, range.to, range.count) : [...range];
    });
}
