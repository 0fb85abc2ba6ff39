// HDF5 loads on first use.
import type { ParticleResult } from "../result.js";
import type { ParticleProblem } from "../schema.js";
import type { ExportOptions } from "./export.js";

export type { ExportOptions };

/**
 * Solves one particle over its spectrum, and writes its T-matrices to a tmat.h5 file. It gives the problem's result,
 * whose cross sections are those of the file unless `order` cuts that short.
 */
export async function exportTMatrix(
  problem: ParticleProblem,
  file: string,
  options: ExportOptions = {},
): Promise<ParticleResult> {
  return (await import("./export.js")).writeTMatrices(problem, file, options);
}
