// Hands a result to its kind, to be shown.
import type { Table } from "./core/result.js";
import { summarizeParticle, tabulateParticle } from "./particle/present.js";
import type { ParticleResult } from "./particle/result.js";

type AnyResult = ParticleResult<number | null>;

export function summarize(result: AnyResult): string[] {
  return summarizeParticle(result);
}

export function tabulate(result: AnyResult): Table {
  return tabulateParticle(result);
}
