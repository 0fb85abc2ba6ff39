export type { Complex } from "./core/complex.js";
export { AbortError, type ErrorCode, InputError, ScatterwaveError, ToleranceError } from "./core/errors.js";
export type { Progress, SolveOptions } from "./core/options.js";
export type { CrossSections, ParticleResult, SpectrumPoint } from "./particle/result.js";
export type { ParticleProblem } from "./particle/schema.js";
export { type Problem, type Result, solve } from "./solve.js";
