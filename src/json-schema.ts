// The JSON Schema of problem files, for editors. It is generated from the schemas that validate them.

import { z } from "zod";
import { isRecord, spellingOf } from "./core/spelling.js";
import { HARMONIC_KEYS } from "./harmonic/keys.js";
import { harmonicSchema } from "./harmonic/schema.js";
import { KEY_DESCRIPTIONS } from "./particle/keys.js";
import { particleSchema } from "./particle/schema.js";
import { importedSchema } from "./particle/tmat/schema.js";
import { TRANSIENT_KEYS } from "./transient/keys.js";
import { transientSchema } from "./transient/schema.js";

type JsonSchema = z.core.JSONSchema.BaseSchema;

function replace(target: JsonSchema, content: JsonSchema): void {
  for (const key of Object.keys(target)) delete target[key];
  Object.assign(target, content);
}

export function problemJsonSchema(): JsonSchema {
  const names = new Map<z.ZodType, string>();

  function convert(schema: z.ZodType): JsonSchema {
    const { $schema: _, ...converted } = z.toJSONSchema(schema, {
      target: "draft-7",
      io: "input",
      unrepresentable: "any",
      override: ({ zodSchema, jsonSchema }) => {
        const { forms, texts } = spellingOf(zodSchema) ?? {};
        if (forms) {
          if (!names.has(forms)) names.set(forms, `forms${names.size}`);
          replace(jsonSchema, { $ref: `#/definitions/${names.get(forms)}` });
        }
        if (texts) replace(jsonSchema, { anyOf: [{ ...jsonSchema }, { type: "string", ...texts }] });
      },
    });
    return converted;
  }

  function describe(node: unknown, descriptions: typeof KEY_DESCRIPTIONS): void {
    if (typeof node !== "object" || node === null) return;
    const { properties } = node as JsonSchema;
    for (const [key, inner] of isRecord(properties) ? Object.entries(properties) : []) {
      const description = descriptions[key];
      // Draft 7 ignores whatever stands beside a reference.
      if (description && isRecord(inner))
        (properties as Record<string, unknown>)[key] = inner.$ref
          ? { description, allOf: [inner] }
          : { description, ...inner };
    }
    for (const inner of Object.values(node)) describe(inner, descriptions);
  }

  const [shaped, imported, harmonic, transient] = [particleSchema, importedSchema, harmonicSchema, transientSchema].map(
    (schema) =>
      convert(schema.extend({ $schema: z.string().optional(), sweep: z.record(z.string(), z.unknown()).optional() })),
  );
  const definitions: Record<string, JsonSchema> = {};
  for (const [forms, name] of names) definitions[name] = convert(forms);
  const schema: JsonSchema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A scatterwave problem",
    type: "object",
    anyOf: [shaped, imported, harmonic, transient],
    definitions,
  };
  describe([shaped, imported, definitions], KEY_DESCRIPTIONS);
  describe(harmonic, HARMONIC_KEYS);
  describe(transient, TRANSIENT_KEYS);
  return schema;
}
