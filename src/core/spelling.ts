// People type "Spheroid", "0.6 µm" or "1e-8" in quotes. This rewrites such a value into what its schema takes.
import type { z } from "zod";
import { InputError } from "./errors.js";
import { dotted, parseWith } from "./schema.js";

/** The value that the whole problem gives for one of its own keys, as typed. */
export type Setting = (key: string) => unknown;

interface Spelling {
  /** What a text stands for; undefined leaves it to the schema. */
  read?(text: string, setting: Setting): unknown;
  /** The plain equivalent of a schema that chooses among its forms by its own logic. */
  forms?: z.ZodType;
  /** The texts that `read` takes, for editors. */
  texts?: { pattern: string } | { enum: string[] };
}

const spellings = new WeakMap<z.core.$ZodType, Spelling>();

export function spelled<Schema extends z.ZodType>(schema: Schema, spelling: Spelling): Schema {
  spellings.set(schema, spelling);
  return schema;
}

export function spellingOf(schema: z.core.$ZodType): Spelling | undefined {
  return spellings.get(schema);
}

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+))?\s*(.*)$/i;

export interface Measured {
  /** The number times 10^shift, rounded once. */
  times(shift: number): number;
  unit: string;
}

/** A number, and whatever follows it. */
export function measured(text: string): Measured | undefined {
  const match = text.length < 100 ? NUMBER.exec(text.trim().replaceAll("−", "-")) : null;
  if (!match) return undefined;
  const [, digits, exponent = "0", unit] = match;
  return { times: (shift) => Number(`${digits}e${Number(exponent) + shift}`), unit };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The one of `names` that is `typed`, in any letter case. */
export function matchName<Name>(typed: string, names: readonly Name[]): Name | undefined {
  const plain = typed.trim().toLowerCase();
  return names.find((name) => name === typed) ?? names.find((name) => String(name).toLowerCase() === plain);
}

export function valueAt(record: Record<string, unknown>, key: string): unknown {
  const typed = matchName(key, Object.keys(record));
  return typed === undefined ? undefined : record[typed];
}

/** Deeper than any problem, and a bound on the work that a circular one makes. */
const DEEPEST = 14;
const FLAGS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

type Path = readonly (string | number)[];
type Definition = z.core.$ZodTypes["_zod"]["def"];

/** A list that `respellLeavingLists` cut short. */
export interface LongList {
  schema: z.ZodArray;
  items: readonly unknown[];
  path: Path;
  respellItem(i: number): unknown;
}

interface Context {
  setting: Setting;
  /** If set, it collects the long lists. */
  lists?: LongList[];
}

const LONGEST_KEPT_LIST = 300;
const LONGEST_COPIED_LIST = 100_000;

/** A copy of a problem that later changes do not reach. It shares functions, and long lists as `leaveList` does. */
export function snapshot(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (Array.isArray(value) && value.length > LONGEST_KEPT_LIST)
    return value.length <= LONGEST_COPIED_LIST ? value.slice() : value;
  if (!Array.isArray(value) && !(isRecord(value) && Object.getPrototypeOf(value) === Object.prototype)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = snapshot(copy[key], copies);
  return copy;
}

function leaveList(schema: z.ZodArray, list: readonly unknown[], path: Path, { setting, lists }: Context): unknown[] {
  // The caller may change the list while it waits; but a copy of a huge one would itself hold up the event loop.
  const items = list.length <= LONGEST_COPIED_LIST ? list.slice() : list;
  const respellItem = (i: number): unknown => respellAt(schema.element, items[i], [...path, i], { setting });
  lists?.push({ schema, items, path, respellItem });
  return [respellItem(0), respellItem(1)];
}

function respellRecord(
  shape: z.core.$ZodShape,
  record: Record<string, unknown>,
  path: Path,
  context: Context,
): Record<string, unknown> {
  const names = Object.keys(shape);
  const entries = new Map<string, unknown>();
  for (const [typed, value] of Object.entries(record)) {
    const name = matchName(typed, names);
    if (name === undefined) entries.set(typed, value);
    else if (entries.has(name)) throw new InputError(dotted([...path, typed]), `"${name}" is given twice; keep one`);
    else entries.set(name, respellAt(shape[name], value, [...path, name], context));
  }
  return Object.fromEntries(entries);
}

function meantOptions(union: z.core.$ZodUnionDef, value: unknown): readonly z.core.$ZodType[] {
  const { discriminator, options } = union as Partial<z.core.$ZodDiscriminatedUnionDef> & z.core.$ZodUnionDef;
  if (discriminator === undefined || !isRecord(value)) return options;
  const names = options.map((option) => ((option as z.ZodObject).shape[discriminator] as z.ZodLiteral).value);
  const meant = matchName(String(valueAt(value, discriminator)), names);
  return [options[Math.max(0, names.indexOf(meant))]];
}

function respellText(definition: Definition, text: string): unknown {
  switch (definition.type) {
    case "enum":
      return matchName(text, Object.values(definition.entries));
    case "literal":
      return matchName(text, definition.values);
    case "boolean":
      return FLAGS.get(text.trim().toLowerCase());
    case "number": {
      const number = measured(text);
      return number?.unit === "" ? number.times(0) : undefined;
    }
    default:
      return undefined;
  }
}

function respellAt(schema: z.core.$ZodType, value: unknown, path: Path, context: Context): unknown {
  if ((typeof value !== "string" && typeof value !== "object") || path.length > DEEPEST) return value;
  const { read, forms } = spellings.get(schema) ?? {};
  const definition = (forms ?? schema)._zod.def as Definition;
  if (typeof value === "string") {
    const meant = read?.(value, context.setting) ?? respellText(definition, value);
    if (meant !== undefined) return meant;
  }
  const as = (inner: z.core.$ZodType, from: unknown = value): unknown => respellAt(inner, from, path, context);
  const items = (at: (i: number) => z.core.$ZodType | undefined): unknown =>
    !Array.isArray(value)
      ? value
      : value.map((item, i) => {
          const inner = typeof item === "number" ? undefined : at(i);
          return inner ? respellAt(inner, item, [...path, i], context) : item;
        });
  switch (definition.type) {
    case "object":
      return isRecord(value) ? respellRecord(definition.shape, value, path, context) : value;
    case "array":
      if (context.lists && Array.isArray(value) && value.length > LONGEST_KEPT_LIST)
        return leaveList(schema as z.ZodArray, value, path, context);
      return items(() => definition.element);
    case "tuple":
      return items((i) => definition.items[i]);
    // Each form changes only what it recognises.
    case "union":
      return meantOptions(definition, value).reduce<unknown>((so, option) => as(option, so), value);
    case "pipe":
      return as(definition.in._zod.def.type === "transform" ? definition.out : definition.in);
    case "lazy":
      return as(((forms ?? schema) as z.ZodLazy)._zod.innerType);
    default:
      return "innerType" in definition ? as(definition.innerType) : value;
  }
}

function settingsOf(problem: unknown): Setting {
  return (key) => (isRecord(problem) ? valueAt(problem, key) : undefined);
}

/** Quantities with a unit of their own are converted to the problem's units, so those must be known before it is parsed. */
export function withDefaults(problem: unknown, defaults: Readonly<Record<string, string>>): unknown {
  const missing = Object.entries(defaults).filter(([key]) => isRecord(problem) && valueAt(problem, key) === undefined);
  return missing.length === 0 ? problem : { ...(problem as object), ...Object.fromEntries(missing) };
}

/** `problem` with its names in their own letter case, and its quantities as numbers. What is not understood stays. */
export function respell(schema: z.ZodType, problem: unknown): unknown {
  return respellAt(schema, problem, [], { setting: settingsOf(problem) });
}

/** The same, but with only the first two items of each long list. */
export function respellLeavingLists(schema: z.ZodType, problem: unknown): { short: unknown; lists: LongList[] } {
  const lists: LongList[] = [];
  return { short: respellAt(schema, problem, [], { setting: settingsOf(problem), lists }), lists };
}

/** Like `parseWith`, for a problem as a person types it. One that is spelt exactly pays nothing for that. */
export function parseAsTyped<Schema extends z.ZodType>(
  schema: Schema,
  problem: unknown,
  rewrite = (typed: unknown): unknown => respell(schema, typed),
): z.output<Schema> {
  const exact = schema.safeParse(problem, { jitless: true });
  return exact.success ? exact.data : parseWith(schema, rewrite(problem));
}
