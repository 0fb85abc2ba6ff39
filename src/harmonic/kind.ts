import { type Kind, solveInTurn } from "../core/kind.js";
import { frequencyUnitOf, unitOf } from "../core/quantities.js";
import { valueAt } from "../core/spelling.js";
import { DEFAULT_UNITS, respellHarmonic } from "./schema.js";
import { checkHarmonic, solveHarmonic } from "./solve.js";

export const harmonicKind: Kind = {
  solve: solveHarmonic,
  check: checkHarmonic,
  solveEach: (problems, run) => solveInTurn(solveHarmonic, problems, run),
  sharedKeys: [],
  respell: respellHarmonic,
  unitsOf: (problem) => {
    const setting = (key: string): unknown => valueAt(problem, key) ?? valueAt(DEFAULT_UNITS, key);
    return { m: unitOf(setting), deg: "deg", Hz: frequencyUnitOf(setting) };
  },
};
