import { type Kind, solveInTurn } from "../core/kind.js";
import { unitOf } from "../core/quantities.js";
import { valueAt } from "../core/spelling.js";
import { respellTransient } from "./schema.js";
import { checkTransient, solveTransient } from "./solve.js";

export const transientKind: Kind = {
  solve: solveTransient,
  check: checkTransient,
  solveEach: (problems, run) => solveInTurn(solveTransient, problems, run),
  sharedKeys: [],
  respell: respellTransient,
  unitsOf: (problem) => ({ m: unitOf((key) => valueAt(problem, key) ?? "m"), deg: "deg", s: "s", Hz: "Hz" }),
};
