// The forms in which a problem names a material.

import { z } from "zod";
import { type Complex, type ComplexInput, complexSchema } from "../core/complex.js";
import { expected, fields, finiteNumber, flag, listOf, numberBetween, oneOf, show } from "../core/schema.js";
import { spelled } from "../core/spelling.js";
import { MATERIAL_NAMES, type MaterialName } from "./named.js";

/** A built-in name, a constant, or a file. `gain: true` allows a negative imaginary part. */
export type MaterialInput =
  | MaterialName
  | "aluminum"
  | { index: ComplexInput; gain?: boolean }
  | { permittivity: ComplexInput; gain?: boolean }
  | ({ file: string; gain?: boolean } & TableHints)
  | MicrowaveSpec
  | Mixture<MaterialInput>;

/** What a table's own header leaves out, or gets wrong. */
export interface TableHints {
  /** Of its spectral column, such as "nm", "eV" or "cm^-1". */
  unit?: string;
  /** The meaning of each column in turn, such as ["wavelength", "n", "k"]. */
  columns?: readonly string[];
}

/** Liquid water or ice at a temperature in °C. */
export interface MicrowaveSpec {
  microwave: "water" | "ice";
  temperature: number;
}

/** `fraction` is the inclusion's share of the volume. */
export interface Mixture<Part> {
  mixing: "maxwell-garnett" | "bruggeman";
  host: Part;
  inclusion: Part;
  fraction: number;
}

/** A checked `MaterialInput`, which is itself a valid one. */
export type MaterialSpec =
  | MaterialName
  | { index: Complex; gain: boolean }
  | { permittivity: Complex; gain: boolean }
  | ({ file: string; gain: boolean } & TableHints)
  | MicrowaveSpec
  | Mixture<MaterialSpec>;

const FORMS = `a name (${MATERIAL_NAMES.join(", ")}), { index }, { permittivity }, { file }, { microwave } or { mixing }`;

/** The cure for a bare value that belongs under a key. */
function missingKey(input: unknown): string | undefined {
  if (complexSchema.safeParse(input).success) return `a number needs its key; write { index: ${show(input)} }`;
  if (input === "ice")
    return "ice is known at microwave frequencies; write { microwave: ice, temperature: -10 }, or give a file";
  if (typeof input === "string" && /[/\\]|\.\w/.test(input)) {
    return `a file needs its key; write { file: ${show(input)} }`;
  }
  return undefined;
}

const nameSchema = z
  .string()
  .transform((name, context) => {
    const message = missingKey(name);
    if (message) context.issues.push({ code: "custom", input: name, message });
    return name === "aluminum" ? "aluminium" : name;
  })
  .pipe(oneOf(MATERIAL_NAMES));

const notFile = expected("a file name");

const keyedFields = fields({
  index: complexSchema.optional(),
  permittivity: complexSchema.optional(),
  file: z.string(notFile).min(1, notFile).optional(),
  unit: z.string(expected('a unit such as "nm" or "eV"')).optional(),
  columns: listOf(z.string(expected('a name such as "wavelength", "n" or "k"')), "column names", 1000)
    .readonly()
    .optional(),
  gain: flag.default(false),
});

const keyedSchema = keyedFields.transform(({ index, permittivity, file, gain, ...hints }, context): MaterialSpec => {
  const forms = [index && { index }, permittivity && { permittivity }, file && { file }].filter((form) => !!form);
  const [stray] = file ? [] : Object.keys(hints);
  if (stray && forms.length === 1) {
    context.issues.push({ code: "custom", input: hints, path: [stray], message: "describes a file; remove it" });
    return z.NEVER;
  }
  if (forms.length === 1) return { ...forms[0], ...hints, gain };
  const given = forms.flatMap(Object.keys).join(" and ") || "none";
  context.issues.push({
    code: "custom",
    input: forms,
    message: `give one of index, permittivity or file, got ${given}`,
  });
  return z.NEVER;
});

const microwaveSchema = z.lazy(() => fields({ microwave: oneOf(["water", "ice"]), temperature: finiteNumber }));

const DEEPEST_MIXTURE = 8;

function mixtureOf(part: z.ZodType<MaterialSpec>): z.ZodType<MaterialSpec> {
  return fields({
    mixing: oneOf(["maxwell-garnett", "bruggeman"]),
    host: part,
    inclusion: part,
    fraction: numberBetween(0, 1),
  });
}

function mixtureSchema(depth: number): z.ZodType<MaterialSpec> {
  const part =
    depth < DEEPEST_MIXTURE ? schemaAt(depth + 1) : z.never({ error: `mixtures nest at most ${DEEPEST_MIXTURE} deep` });
  return mixtureOf(part);
}

function schemaOf(input: string | object, depth: number): z.ZodType<MaterialSpec> {
  if (typeof input === "string") return nameSchema;
  if ("mixing" in input || "host" in input) return mixtureSchema(depth);
  return "microwave" in input || "temperature" in input ? microwaveSchema : keyedSchema;
}

// The form is chosen here, not by a union, so that the message is always that of the form which was meant.
function schemaAt(depth: number): z.ZodType<MaterialSpec, MaterialInput> {
  return z.unknown().transform((input, context): MaterialSpec => {
    const isKeyed = typeof input === "object" && input !== null && !Array.isArray(input) && !("re" in input);
    if (typeof input !== "string" && !isKeyed) {
      context.issues.push({ code: "custom", input, message: missingKey(input) ?? expected(FORMS).error({ input }) });
      return z.NEVER;
    }
    const parsed = schemaOf(input, depth).safeParse(input);
    if (parsed.success) return parsed.data;
    context.issues.push(...(parsed.error.issues as z.core.$ZodRawIssue[]));
    return z.NEVER;
  }) as z.ZodType<MaterialSpec, MaterialInput>;
}

export const materialSchema: z.ZodType<MaterialSpec, MaterialInput> = spelled(schemaAt(0), {
  forms: z.lazy(() =>
    z.union([z.enum([...MATERIAL_NAMES, "aluminum"]), keyedFields, microwaveSchema, mixtureOf(materialSchema)]),
  ),
});
