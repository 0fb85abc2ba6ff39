// Hands a result to its kind, to be shown.

import { z } from "zod";
import type { Annotation, Table } from "./core/result.js";
import { expected, oneOf, parseWith } from "./core/schema.js";
import { parseAsTyped } from "./core/spelling.js";
import { inSlices } from "./io/slices.js";
import { summarizeParticle } from "./particle/present.js";
import type { AnyParticleResult } from "./particle/result.js";
import { annotateParticle, PARTICLE_TABLES, type ParticleTable, tabulateParticle } from "./particle/tables.js";

/** From `solve`, from a `ToleranceError`, or from their JSON. */
export type AnyResult = AnyParticleResult;
export type TableName = ParticleTable;

/** Refuses what is not a result, as a file that was parsed may be. */
export async function checkResult(result: unknown, signal?: AbortSignal): Promise<void> {
  parseWith(z.object({ kind: oneOf(["particle"]) }, expected("a result of solve")), result, "result");
  await inSlices((await import("./particle/check-result.js")).checkResult(result), signal);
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
