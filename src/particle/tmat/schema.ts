// A problem whose particle is a T-matrix in a file.

import { z } from "zod";
import { InputError } from "../../core/errors.js";
import { expected, fields } from "../../core/schema.js";
import { isRecord, parseAsTyped, respell, valueAt } from "../../core/spelling.js";
import { parseInSlices } from "../../io/long-lists.js";
import { azimuth, orientationSchema } from "../outputs-schema.js";
import { particleSchema } from "../schema.js";
import { withOwnSpectralKey } from "../spectral-axis.js";

const { kind, unit, wavelength, energy, frequency, frequencyUnit, incidence, outputs, tolerance } =
  particleSchema.shape;
const notFile = expected("a file name");

export const importedSchema = fields({
  kind,
  unit,
  tMatrix: fields({ file: z.string(notFile).min(1, notFile) }),
  wavelength,
  energy,
  frequency,
  frequencyUnit,
  orientation: fields({ ...orientationSchema.shape, gamma: azimuth.default(0) }).optional(),
  incidence,
  outputs,
  tolerance,
});

/** Light on the particle of a tmat.h5 file. See docs/t-matrix-files.md. */
export type ImportedProblem = z.input<typeof importedSchema>;
export type ImportedSpec = z.output<typeof importedSchema>;

function withoutRivals(problem: unknown): unknown {
  for (const key of ["shape", "material", "coatings", "medium", "distribution", "method"]) {
    if (!isRecord(problem) || valueAt(problem, key) === undefined) continue;
    throw new InputError(key, "tMatrix gives one particle and its medium already; remove one of the two");
  }
  return problem;
}

function farFieldOnly(spec: ImportedSpec): ImportedSpec {
  const unknown = (["efficiency", "surface", "nearField", "map"] as const).find((name) => spec.outputs[name]);
  if (unknown)
    throw new InputError(
      `outputs.${unknown}`,
      "needs the particle's shape, and a T-matrix has only its far field; remove it",
    );
  return spec;
}

export function parseImportedSpec(problem: unknown): ImportedSpec {
  const rewrite = (typed: unknown): unknown => respell(importedSchema, withOwnSpectralKey(typed));
  return farFieldOnly(parseAsTyped(importedSchema, withoutRivals(problem), rewrite));
}

/** The same, without holding up the event loop over long lists. */
export async function readImportedSpec(problem: unknown, signal?: AbortSignal): Promise<ImportedSpec> {
  return farFieldOnly(await parseInSlices(importedSchema, withoutRivals(problem), signal, withOwnSpectralKey));
}
