// The forms in which a problem names a material.
import { z } from "zod";
import { type Complex, type ComplexInput, complexSchema } from "../core/complex.js";
import { expected, fields, flag, oneOf, show } from "../core/schema.js";
import { MATERIAL_NAMES, type MaterialName } from "./named.js";

/** A built-in name, a constant, or a file. `gain: true` allows a negative imaginary part. */
export type MaterialInput =
  | MaterialName
  | "aluminum"
  | { index: ComplexInput; gain?: boolean }
  | { permittivity: ComplexInput; gain?: boolean }
  | { file: string; gain?: boolean };

/** A checked `MaterialInput`, which is itself a valid one. */
export type MaterialSpec =
  | MaterialName
  | { index: Complex; gain: boolean }
  | { permittivity: Complex; gain: boolean }
  | { file: string; gain: boolean };

const FORMS = `a name (${MATERIAL_NAMES.join(", ")}), { index }, { permittivity } or { file }`;

/** The cure for a bare value that belongs under a key. */
function missingKey(input: unknown): string | undefined {
  if (complexSchema.safeParse(input).success) return `a number needs its key; write { index: ${show(input)} }`;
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

const keyedSchema = fields({
  index: complexSchema.optional(),
  permittivity: complexSchema.optional(),
  file: z.string(notFile).min(1, notFile).optional(),
  gain: flag.default(false),
}).transform(({ index, permittivity, file, gain }, context): MaterialSpec => {
  const forms = [index && { index }, permittivity && { permittivity }, file && { file }].filter((form) => !!form);
  if (forms.length === 1) return { ...forms[0], gain };
  const given = forms.flatMap(Object.keys).join(" and ") || "none";
  context.issues.push({
    code: "custom",
    input: forms,
    message: `give one of index, permittivity or file, got ${given}`,
  });
  return z.NEVER;
});

// The form is chosen here, not by a union, so that the message is always that of the form which was meant.
export const materialSchema = z.unknown().transform((input, context): MaterialSpec => {
  const isKeyed = typeof input === "object" && input !== null && !Array.isArray(input) && !("re" in input);
  if (typeof input !== "string" && !isKeyed) {
    context.issues.push({ code: "custom", input, message: missingKey(input) ?? expected(FORMS).error({ input }) });
    return z.NEVER;
  }
  const parsed = (isKeyed ? keyedSchema : nameSchema).safeParse(input);
  if (parsed.success) return parsed.data;
  context.issues.push(...(parsed.error.issues as z.core.$ZodRawIssue[]));
  return z.NEVER;
}) as z.ZodType<MaterialSpec, MaterialInput>;
