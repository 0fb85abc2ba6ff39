import type { Kind } from "../core/kind.js";
import { frequencyUnitOf, unitOf } from "../core/quantities.js";
import { respell, valueAt } from "../core/spelling.js";
import { particleSchema } from "./schema.js";
import { checkParticle, solveParticle } from "./solve.js";
import { SPECTRAL_KEYS } from "./spectral-axis.js";

export const particleKind: Kind = {
  solve: solveParticle,
  check: checkParticle,
  solveEach: async (problems, run) => (await import("./points.js")).solveParticles(problems, run),
  sharedKeys: SPECTRAL_KEYS,
  respell: (problem) => respell(particleSchema, problem),
  unitsOf: (problem) => {
    const setting = (key: string): unknown => valueAt(problem, key);
    return { m: unitOf(setting), deg: "deg", eV: "eV", Hz: frequencyUnitOf(setting) };
  },
};
