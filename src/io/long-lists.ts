// A schema takes a second over a list of a million. This checks a problem with its long lists cut short, and then
// those lists, in slices.
import type { z } from "zod";
import { InputError } from "../core/errors.js";
import { dotted, parseWith } from "../core/schema.js";
import { type LongList, parseAsTyped, respell, respellLeavingLists } from "../core/spelling.js";
import { inSlices, type Sliced } from "./slices.js";

/** A problem with fewer values is parsed in one go. */
const MANY_VALUES = 1000;
const ITEMS_AT_ONCE = 64;

/** How many of `left` values remain after counting those in `value`. It stops at 0, and so ends on a circle too. */
function countDown(value: unknown, left: number): number {
  if (typeof value !== "object" || value === null) return left - 1;
  if (Array.isArray(value) && value.length >= left) return 0;
  if (ArrayBuffer.isView(value)) return left - 1;
  let rest = left - 1;
  for (const key in value) {
    if (rest <= 0) break;
    rest = countDown((value as Record<string, unknown>)[key], rest);
  }
  return rest;
}

function* parseList({ schema, items, path, respellItem }: LongList): Sliced<unknown[]> {
  const { element, checks = [] } = schema._zod.def;
  for (const { _zod } of checks) {
    const { maximum, error } = _zod.def as Partial<z.core.$ZodCheckMaxLengthDef>;
    if (items.length > (maximum ?? items.length))
      throw new InputError(dotted(path), String(error?.(undefined as never)));
  }
  const parsed: unknown[] = [];
  for (let first = 0; first < items.length; first += ITEMS_AT_ONCE) {
    const part = items.slice(first, first + ITEMS_AT_ONCE);
    const exact = schema.safeParse(part, { jitless: true });
    const asTyped = (_: unknown, i: number): unknown =>
      parseWith(element as z.ZodType, respellItem(first + i), dotted([...path, first + i]));
    parsed.push(...(exact.data ?? Array.from(part, asTyped)));
    yield;
  }
  return parsed;
}

function* parseLarge<Schema extends z.ZodType>(schema: Schema, problem: unknown): Sliced<z.output<Schema>> {
  const { short, lists } = respellLeavingLists(schema, problem);
  const spec = parseWith(schema, short);
  if (lists.length > 0) yield;
  for (const list of lists) {
    const { path } = list;
    type Holder = Record<PropertyKey, unknown>;
    const holder = path.slice(0, -1).reduce((outer, key) => outer[key] as Holder, spec as Holder);
    holder[path[path.length - 1]] = yield* parseList(list);
  }
  return spec;
}

/**
 * Like `parseAsTyped`, with `prepare` applied before respelling. The schema's output must have each list where its
 * input has it, and must not relate the items of a list to each other.
 */
export function parseInSlices<Schema extends z.ZodType>(
  schema: Schema,
  problem: unknown,
  signal?: AbortSignal,
  prepare = (typed: unknown): unknown => typed,
): z.output<Schema> | Promise<z.output<Schema>> {
  if (countDown(problem, MANY_VALUES) > 0)
    return parseAsTyped(schema, problem, (typed) => respell(schema, prepare(typed)));
  return inSlices(parseLarge(schema, prepare(problem)), signal);
}
