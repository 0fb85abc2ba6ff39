export type { Complex } from "./core/complex.js";
export { AbortError, type ErrorCode, InputError, ScatterwaveError, ToleranceError } from "./core/errors.js";
export type { Progress, SolveOptions } from "./core/options.js";
export type { HarmonicResult } from "./harmonic/result.js";
export type { HarmonicProblem } from "./harmonic/schema.js";
export type { Elements, Mode } from "./particle/elements.js";
export type { SizeDistribution } from "./particle/ensemble/schema.js";
export { SizeTable } from "./particle/ensemble/size-table.js";
export { type SizeRange, sizeTable } from "./particle/ensemble/tabulate.js";
export type { CrossSections, ImportedResult, ParticleResult, SpectrumPoint } from "./particle/result.js";
export type { ParticleProblem } from "./particle/schema.js";
export { type Question, type TMatrix, tMatrix } from "./particle/t-matrix.js";
export { type ExportOptions, exportTMatrix } from "./particle/tmat/index.js";
export type { ImportedProblem } from "./particle/tmat/schema.js";
export { type FigureName, type PlotOptions, plot, render, report } from "./plot/index.js";
export { type SaveOptions, save } from "./save.js";
export { type Problem, type Result, solve } from "./solve.js";
export { readSweep, type SweepOptions, type SweepPoint, type SweepProblem, sweep } from "./sweep/index.js";
export {
  type Extrapolation,
  extrapolate,
  type ModeBoundary,
  type ModeBoundaryRequest,
  modeBoundary,
} from "./transient/index.js";
export type { TransientResult, VectorTransientResult } from "./transient/result.js";
export type { TransientProblem, VectorTransientProblem } from "./transient/schema.js";
