// How a pulse is to be followed: the method in space and in time, and the condition on the rim.
import { z } from "zod";
import { duration, length } from "../core/quantities.js";
import { expected, fields, flag, numberBetween, oneOf, variants, wholeNumber } from "../core/schema.js";

/** These are as in native/transient/task.hpp and native/boundary/transform.hpp. */
export const TRANSFORMS = ["stored", "recurrence", "fft"] as const;
export const MEMORY_RULES = ["trapezoid", "adams", "semi-explicit"] as const;
export const STORAGES = ["vectors", "dense", "sparse"] as const;
export const EXTERIORS = ["cascade", "marching"] as const;
export const HIGHEST_DEGREE = 16;
export const MOST_HARMONICS = 1000;

/** `{ name, ... }`, or the name alone. */
function named<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(options: Options) {
  const whole = variants("name", options);
  type Name = z.output<Options[number]> extends { name: infer Own extends string } ? Own : never;
  const names = options.map(({ shape }) => (shape.name as z.ZodLiteral).value) as [Name, ...Name[]];
  return z.union(
    [oneOf(names).transform((name) => whole.parse({ name })), whole],
    expected(`${names.join(", ")} or { name, ... }`),
  );
}

const modalKeys = {
  harmonics: wholeNumber(0, MOST_HARMONICS).optional(),
  order: wholeNumber(1, 2).default(1),
  depth: wholeNumber(0, 2000).optional(),
  transform: oneOf(TRANSFORMS).optional(),
};

export const truncationSchema = named([
  fields({
    name: z.literal("exact"),
    ...modalKeys,
    compress: z.union([flag, numberBetween(1e-12, 0.1)], expected("true, or the kernels' tolerance")).default(false),
    drop: fields({
      share: numberBetween(0.01, 1).default(0.5),
      lag: duration.optional(),
      from: wholeNumber(1, MOST_HARMONICS).default(20),
    }).optional(),
  }),
  fields({
    name: z.literal("hagstrom-hariharan"),
    ...modalKeys,
    graded: flag.default(false),
    form: oneOf(["transforms", "elements"]).default("transforms"),
  }),
  fields({ name: z.literal("bayliss-turkel"), order: wholeNumber(1, 21).default(2) }),
  fields({ name: z.literal("peterson"), order: wholeNumber(1, 2).default(2) }),
  fields({ name: z.literal("lysmer-kuhlemeyer") }),
]);

const memoryKeys = {
  memory: oneOf(MEMORY_RULES).default("trapezoid"),
  storage: oneOf(STORAGES).default("vectors"),
};

const steppingSchema = named([
  fields({ name: z.literal("taylor"), order: z.literal([4, 8, 12], expected("4, 8 or 12")).optional() }),
  fields({ name: z.literal("central"), memory: memoryKeys.memory }),
  fields({
    name: z.literal("newmark"),
    beta: numberBetween(0, 1).default(0.25),
    gamma: numberBetween(0.5, 1).default(0.5),
    ...memoryKeys,
  }),
  fields({ name: z.literal("hht"), alpha: numberBetween(-1 / 3, 0).default(-0.05), ...memoryKeys }),
  fields({ name: z.literal("crank-nicolson"), storage: memoryKeys.storage }),
]);

const sharedKeys = {
  stepping: steppingSchema.optional(),
  step: duration.optional(),
  orders: wholeNumber(0, MOST_HARMONICS).optional(),
  exterior: oneOf(EXTERIORS).default("cascade"),
};
const field = oneOf(["scattered", "total"]).optional();
const counts = (least: number, multiple: number) =>
  z
    .tuple(
      [wholeNumber(least, 10_000), wholeNumber(8, 40_000).multipleOf(multiple, `must be a multiple of ${multiple}`)],
      expected("two counts, [across, around]"),
    )
    .readonly()
    .optional();

export const methodSchema = variants("name", [
  fields({
    name: z.literal("elements"),
    degree: wholeNumber(1, HIGHEST_DEGREE).optional(),
    cells: counts(1, 8),
    size: length.optional(),
    mass: oneOf(["lumped", "consistent"]).optional(),
    adapt: z
      .union(
        [flag, fields({ levels: wholeNumber(0, 12).optional(), courant: numberBetween(0.01, 10).optional() })],
        expected("true, or { levels, courant }"),
      )
      .default(false),
    field,
    ...sharedKeys,
  }),
  fields({
    name: z.literal("differences"),
    cells: counts(3, 2),
    closure: oneOf(["one-sided", "balanced"]).optional(),
    field,
    ...sharedKeys,
  }),
  fields({
    name: z.literal("modal"),
    degree: wholeNumber(2, 300).optional(),
    harmonics: wholeNumber(0, MOST_HARMONICS).optional(),
    terms: wholeNumber(2, 100).optional(),
    ...sharedKeys,
  }),
]);

export type MethodSpec = z.output<typeof methodSchema>;
export type MethodNamed<Name> = Extract<MethodSpec, { name: Name }>;
export type TruncationSpec = z.output<typeof truncationSchema>;
export type SteppingSpec = z.output<typeof steppingSchema>;

/** What a run is done with. */
export interface Settings {
  method: MethodSpec;
  truncation: TruncationSpec;
}
