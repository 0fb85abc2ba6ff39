// A problem whose particle is a T-matrix in a file.
import { z } from "zod";
import { expected, fields } from "../../core/schema.js";
import { azimuth, orientationSchema } from "../outputs-schema.js";
import { particleSchema } from "../schema.js";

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
