// The ladder of resolutions: it raises the degree; or, if that is fixed and the cells are not, cuts the cells.

import type { Ladder } from "../../core/refine.js";
import type { Meshing } from "../../elements/meshing.js";
import { spanFor } from "../../elements/sizing.js";
import type { Scene } from "../parse.js";
import type { Answer } from "../request.js";
import { type FemSpec, HIGHEST_ELEMENT_DEGREE } from "../schema.js";
import type { Plan } from "./plan.js";
import { goalOf } from "./resolution.js";

export interface Level {
  degree: number;
  splits: number;
  /** The cells after those splits, but before any grading. */
  count: number;
  /** The digits to which corners are graded. */
  grading: number;
  /** It is 1 where the tolerance should be met, and the harmonics and the solver's accuracy grow with it. */
  effort: number;
}

export interface Levels {
  ladder: Pick<Ladder<Answer>, "first" | "isFixed" | "steps" | "leastGrowth" | "leastOrder">;
  most: number;
  at(resolution: number): Level;
}

const HIGHEST_SOLID_DEGREE = 12;
const MOST_SPLITS = 1000;
/** For each degree. In the plane, the innermost cell's error is then that of the rings about it. */
const GRADING = { plane: 0.96, solid: 0.6 };

/** Roughly. The kernel counts its factors before it makes them. */
export function bytesFor(
  { count, degree }: Pick<Level, "count" | "degree">,
  { isSolid }: Plan,
  method: FemSpec,
): number {
  const dimension = isSolid ? 3 : 2;
  const [nodes, inner] = [degree + 1, degree - 1].map((side) => side ** dimension);
  const fronts = isSolid ? 9 * degree ** 4 * Math.cbrt(count) : 6 * degree ** 2 * Math.log2(count + 2);
  const solver = method.solver === "direct" ? nodes * inner + fronts : method.preconditioner ? nodes ** 2 : 0;
  return 2e6 + count * (2000 + 16 * solver + 400 * (degree + 2) ** dimension);
}

export function levelsOf(scene: Scene, { degree, cells }: FemSpec, plan: Plan, { count, exponent }: Meshing): Levels {
  const { isSolid } = plan;
  const grading = GRADING[isSolid ? "solid" : "plane"];
  if (degree === undefined || cells) {
    // The cells are often finer than the waves need, to follow the shapes.
    const first = degree ?? ((isSolid && exponent) || scene.cells ? 2 : Math.max(2, plan.degree - 2));
    const step = isSolid ? 1 : 2;
    return {
      ladder: {
        first,
        isFixed: degree !== undefined,
        steps: [step, step],
        leastGrowth: 0,
        leastOrder: exponent ? 2 : 4,
      },
      most: degree ?? (isSolid ? HIGHEST_SOLID_DEGREE : HIGHEST_ELEMENT_DEGREE),
      at: (own) => ({
        degree: own,
        splits: 1,
        count,
        grading: grading * own,
        effort: Math.max(0.3, 1 + (own - (degree ?? plan.degree)) / (plan.degree + 1)),
      }),
    };
  }
  const first = scene.cells ? 1 : Math.ceil(plan.span / spanFor(degree, goalOf(scene), isSolid));
  return {
    ladder: { first, isFixed: false, steps: [1, Infinity], leastGrowth: 0.4, leastOrder: scene.cells ? 1 : degree + 1 },
    most: MOST_SPLITS,
    at: (splits) => {
      const effort = Math.max(0.3, 1 + 0.4 * Math.log(splits / first));
      return {
        degree,
        splits,
        count: count * splits ** (isSolid ? 3 : 2),
        grading: grading * plan.degree * effort,
        effort,
      };
    },
  };
}
