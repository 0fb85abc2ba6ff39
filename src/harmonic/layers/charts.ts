// The rule "charts": six overlapping grids on each smooth map of the sphere.
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { compose, type Frame, relativeTo } from "../../geometry/frame.js";
import { isSphereMap } from "../../geometry/solid-schema.js";
import { solidOf } from "../../geometry/solids.js";
import { tabulateSolid } from "../../geometry/surface-table.js";
import { surfaceInputs, survey } from "../../geometry/survey.js";
import { inSlices } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { aimOf, type Scene } from "../parse.js";
import { MOST_STEPS, type PatchesSpec } from "../schema.js";
import { layerEquationOf } from "./equation.js";
import type { Quadrature, Rule } from "./solver.js";

export async function chartQuadrature(scene: Scene, method: PatchesSpec, frame: Frame, run: Run): Promise<Quadrature> {
  const tables: KernelInputs = {};
  const [frames, stretches]: number[][] = [[], []];
  for (const [i, { shape, path, frame: own }] of scene.bodies.entries()) {
    const solid = isSphereMap(shape) && solidOf(shape, `${path}.shape`);
    if (!solid || solid.tips.length > 0)
      throw new InputError(
        "method.rule",
        `"charts" takes smooth maps of the sphere, and ${path} is none; use "panels"`,
      );
    const table = await inSlices(tabulateSolid(solid, 1e-13, `${path}.shape`), run.signal);
    for (const [name, value] of Object.entries(surfaceInputs(table))) tables[`${name}${i}`] = value;
    const { origin, axes } = compose(relativeTo(frame, own), table.frame);
    frames.push(...origin, ...axes.flat());
    stretches.push((await survey(table, false, `${path}.shape`, run)).stretch);
  }
  const digits = -Math.log10(aimOf(scene));

  const ruleAt = (k: number): Rule => {
    // A chart spans about 2.2 radians of the sphere.
    const counts = stretches.map((stretch) => 12 + 4 * digits + 1.1 * k * stretch);
    const most = Math.max(...counts);
    const stepsAt = (steps: number): number[] => counts.map((count) => Math.round((count * steps) / most));
    const unknownsAt = (steps: number): number => stepsAt(steps).reduce((sum, own) => sum + 6 * (own - 1) ** 2, 0);
    return {
      first: method.steps ?? Math.ceil(most),
      isFixed: method.steps !== undefined,
      highest: MOST_STEPS,
      leastGrowth: 0.25,
      inputsAt: (steps) => ({ ...tables, frames: Float64Array.from(frames), steps: Float64Array.from(stepsAt(steps)) }),
      unknownsAt,
      bytesAt: (steps) => unknownsAt(steps) * (4000 + 300 * Math.min(0.35 * steps, 3 + 2.3 * digits) ** 2),
    };
  };
  return {
    kernel: "harmonicCharts",
    key: "steps",
    equation: layerEquationOf(method, false),
    ruleAt,
    describe: (steps, iterated, accelerated) => ({ name: "patches", rule: "charts", steps, accelerated, ...iterated }),
    weakness: 'on long bodies, in gaps, and for points or sources near a surface, where the rule "panels" does not',
  };
}
