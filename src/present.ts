// Hands a result to its kind, to be shown.
import { z } from "zod";
import type { KindName } from "./core/kind.js";
import { KIND_NAMES } from "./core/kind.js";
import type { Annotation, Mesh, Series, Table } from "./core/result.js";
import { expected, oneOf, parseWith } from "./core/schema.js";
import { parseAsTyped } from "./core/spelling.js";
import { summarizeHarmonic } from "./harmonic/present.js";
import type { HarmonicResult } from "./harmonic/result.js";
import {
  annotateHarmonic,
  HARMONIC_TABLES,
  type HarmonicTable,
  meshOfHarmonic,
  tabulateHarmonic,
} from "./harmonic/tables.js";
import { inSlices } from "./io/slices.js";
import { summarizeParticle } from "./particle/present.js";
import type { AnyParticleResult } from "./particle/result.js";
import {
  annotateParticle,
  meshOfParticle,
  PARTICLE_TABLES,
  type ParticleTable,
  tabulateParticle,
} from "./particle/tables.js";
import { summarizeTransient } from "./transient/present.js";
import type { AnyTransientResult } from "./transient/result.js";
import {
  annotateTransient,
  seriesOfTransient,
  TRANSIENT_TABLES,
  type TransientTable,
  tabulateTransient,
} from "./transient/tables.js";

/** From `solve`, from a `ToleranceError`, or from their JSON. */
export type AnyResult = AnyParticleResult | HarmonicResult | AnyTransientResult;
export type TableName = ParticleTable | HarmonicTable | TransientTable;

const TABLES = { particle: PARTICLE_TABLES, harmonic: HARMONIC_TABLES, transient: TRANSIENT_TABLES };

export function kindOfResult(result: unknown): KindName {
  return parseWith(z.object({ kind: oneOf(KIND_NAMES) }, expected("a result of solve")), result, "result").kind;
}

/** Refuses what is not a result, as a file that was parsed may be. */
export async function checkResult(result: unknown, signal?: AbortSignal): Promise<void> {
  const kind = kindOfResult(result);
  if (kind === "transient") (await import("./transient/check-result.js")).checkTransientResult(result);
  else if (kind === "harmonic") (await import("./harmonic/check-result.js")).checkHarmonicResult(result);
  else await inSlices((await import("./particle/check-result.js")).checkResult(result), signal);
}

export function tableNamed(kind: KindName, name: unknown, path: string): TableName | undefined {
  return parseAsTyped(z.object({ [path]: oneOf(TABLES[kind]).optional() }), { [path]: name })[path];
}

export function summarize(result: AnyResult): string[] {
  if (result.kind === "transient") return summarizeTransient(result);
  return result.kind === "harmonic" ? summarizeHarmonic(result) : summarizeParticle(result);
}

/** `name` is one of the kind's own. Every kind has `spectrum`, with a row for each wavelength, frequency or time. */
export function tabulate(result: AnyResult, name?: TableName, path = "table"): Table {
  if (result.kind === "transient") return tabulateTransient(result, name as TransientTable | undefined, path);
  if (result.kind === "harmonic") return tabulateHarmonic(result, name as HarmonicTable | undefined, path);
  return tabulateParticle(result, (name ?? "spectrum") as ParticleTable, path);
}

export function meshOf(result: AnyResult, name?: TableName): Mesh | Series | undefined {
  if (result.kind === "transient") return seriesOfTransient(result);
  return result.kind === "harmonic" ? meshOfHarmonic(result, name) : meshOfParticle(result);
}

export function annotate(result: AnyResult, path: string): Annotation {
  if (result.kind === "transient") return annotateTransient(result, path);
  return result.kind === "harmonic" ? annotateHarmonic(result, path) : annotateParticle(result, path);
}
