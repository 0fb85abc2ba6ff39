// Schema pieces whose failures read as one sentence: the path, the value and the cure.
import { inspect } from "node:util";
import { distance } from "fastest-levenshtein";
import { z } from "zod";
import { InputError } from "./errors.js";

type Issue = z.core.$ZodIssue;

/** A user's value, short enough for a message. */
export function show(value: unknown): string {
  const text =
    typeof value === "string"
      ? JSON.stringify(value)
      : inspect(value, { depth: 1, maxArrayLength: 4, breakLength: Number.POSITIVE_INFINITY });
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** The cure for a name that is not among `valid`: the nearest one, then all of them. */
export function suggest(name: unknown, valid: readonly string[]): string {
  if (valid.length === 1) return `use "${valid[0]}"`;
  const choices = `choose from ${valid.join(", ")}`;
  if (typeof name !== "string") return choices;
  const gap = (candidate: string): number => distance(name.slice(0, 64).toLowerCase(), candidate.toLowerCase());
  const nearest = valid.reduce((best, candidate) => (gap(candidate) < gap(best) ? candidate : best));
  return `the nearest is "${nearest}" (${choices})`;
}

/** The `error` option of a schema that wants `what`, as in "a positive number". */
export function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => (input === undefined ? `missing; give ${what}` : `expected ${what}, got ${show(input)}`),
  };
}

/** An object that refuses unknown keys and names the nearest valid one. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key; ${suggest(issue.keys[0], keys)}`
        : expected(`{ ${keys.join(", ")} }`).error(issue),
  }) as z.ZodObject<Shape, z.core.$strict>;
}

/** A few significant digits, for a message. */
export function brief(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

function unknownName(name: unknown, names: readonly string[]): string {
  return `${name === undefined ? "missing" : `unknown name ${show(name)}`}; ${suggest(name, names)}`;
}

/** One of a few fixed names. */
export function oneOf<const Names extends readonly [string, ...string[]]>(
  names: Names,
): z.ZodType<Names[number], Names[number]> {
  return z.enum(names, { error: ({ input }) => unknownName(input, names) });
}

/** Objects told apart by the literal at `key`, such as a shape's `type`. */
export function variants<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  options: Options,
): z.ZodDiscriminatedUnion<Options> {
  const names = options.map((option) => String((option.shape[key] as z.ZodLiteral).value));
  return z.discriminatedUnion(key, options, {
    error: (issue) =>
      issue.code === "invalid_union"
        ? unknownName((issue.input as Record<string, unknown>)[key], names)
        : expected(`{ ${key}: ${names.join(" | ")}, ... }`).error(issue),
  });
}

export const finiteNumber = z.number(expected("a number"));
export const positiveNumber = z.number(expected("a positive number")).positive(expected("a positive number"));
export const flag = z.boolean(expected("true or false"));

/** In the API alone. `what` describes it where it is not one form among several. */
export function functionOf<Call>(what?: string): z.ZodType<Call, Call> {
  return z.custom<Call>().check(({ value, issues }) => {
    const message = what && expected(`a function ${what}, which only the API can give`).error({ input: value });
    if (typeof value !== "function") issues.push({ code: "invalid_type", expected: "function", input: value, message });
  });
}

export function numberBetween(lowest: number, highest: number): z.ZodNumber {
  const error = expected(`a number from ${lowest} to ${highest}`);
  return z.number(error).min(lowest, error).max(highest, error);
}

export function wholeNumber(lowest: number, highest: number): z.ZodNumber {
  const error = expected(`a whole number from ${lowest} to ${highest}`);
  return z.number(error).int(error).min(lowest, error).max(highest, error);
}

export function listOf<Item extends z.ZodType>(item: Item, what: string, longest: number): z.ZodArray<Item> {
  return z.array(item, expected(`a list of ${what}`)).max(longest, `too long; give at most ${longest} ${what}`);
}

/** The issue that best explains a failure, with its full path. */
function mostTelling(issues: readonly Issue[], prefix: readonly PropertyKey[]): [PropertyKey[], string] {
  // A misspelt key also leaves the right one missing; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...prefix, ...issue.path];
  if (issue.code === "unrecognized_keys") return [[...path, issue.keys[0]], issue.message];
  if (issue.code === "invalid_union") {
    // Follow the one form that the value was meant to have, if its type tells which.
    const wrongType = (inner: Issue): boolean =>
      inner.path.length === 0 &&
      (inner.code === "invalid_type" ||
        (inner.code === "invalid_value" && (inner.values.length === 1 || typeof inner.input !== "string")));
    const meant = issue.errors.filter((branch) => !branch.some(wrongType));
    if (meant.length === 1) return mostTelling(meant[0], path);
  }
  return [path, issue.message];
}

export function dotted(path: readonly PropertyKey[]): string {
  return path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`))
    .join("")
    .replace(/^\./, "");
}

/** Parses `value`, or throws one InputError whose path starts at `root`. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, value: unknown, root = ""): z.output<Schema> {
  // Compiling a parser costs more than one problem can repay.
  const parsed = schema.safeParse(value, { reportInput: true, jitless: true });
  if (parsed.success) return parsed.data;
  const [path, message] = mostTelling(parsed.error.issues, root === "" ? [] : [root]);
  throw new InputError(dotted(path), message);
}
