// Hands a result to its kind, to be shown.
import { z } from "zod";
import type { Annotation, Table } from "./core/result.js";
import { expected, oneOf, parseWith } from "./core/schema.js";
import { parseAsTyped } from "./core/spelling.js";
import { summarizeParticle } from "./particle/present.js";
import type { AnyParticleResult } from "./particle/result.js";
import { annotateParticle, PARTICLE_TABLES, type ParticleTable, tabulateParticle } from "./particle/tables.js";

/** From `solve`, from a `ToleranceError`, or from their JSON. */
export type AnyResult = AnyParticleResult;
export type TableName = ParticleTable;

export function checkResult(result: unknown): void {
  const notResult = expected("a result of solve");
  const isList = (value: unknown): boolean => Array.isArray(value) && value.length > 0;
  const schema = z.object(
    {
      format: z.literal(1, expected("1, the format that this release reads")),
      kind: oneOf(["particle"]),
      spectrum: z.custom(isList, expected("a list of wavelengths")),
    },
    notResult,
  );
  parseWith(schema, result, "result");
}

export function tableNamed(name: unknown, path: string): TableName {
  return parseAsTyped(z.object({ [path]: oneOf(PARTICLE_TABLES) }), { [path]: name })[path];
}

export function summarize(result: AnyResult): string[] {
  return summarizeParticle(result);
}

export function tabulate(result: AnyResult, name: TableName = "spectrum", path = "table"): Table {
  return tabulateParticle(result, name, path);
}

export function annotate(result: AnyResult, path: string): Annotation {
  return annotateParticle(result, path);
}
