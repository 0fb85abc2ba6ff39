// The rule "panels": their size is set once for each wavenumber, and their order rises.
import type { Vector } from "../../geometry/direction.js";
import { aimOf, type Scene } from "../parse.js";
import { HIGHEST_ORDER, type PatchesSpec } from "../schema.js";
import { layerEquationOf } from "./equation.js";
import type { Geometry } from "./locate.js";
import type { Quadrature, Rule } from "./solver.js";

/** What sizing needs of a face. */
export interface Outline {
  sides: number[];
  isSharp: boolean;
  isMeshed: boolean;
}

/** The innermost strip along an edge shrinks by this for each order, which balances its error against the others'. */
const STRIP = 0.4;

/** The kL at which Gauss's rule of this order has about the error `aim` in a kernel times a density. */
function phaseOf(order: number, aim: number): number {
  return (4 / Math.E) * order * aim ** (1 / (2 * order));
}

export function panelQuadrature(
  scene: Scene,
  method: PatchesSpec,
  { parts, outlines, inputs }: Geometry & { outlines: Outline[] },
  sources: readonly Vector[],
): Quadrature {
  const aim = aimOf(scene);
  const best = Math.min(14, Math.round(3 - 1.25 * Math.log10(aim)));
  const lowest = outlines.some(({ isMeshed }) => isMeshed)
    ? 2
    : outlines.some(({ isSharp }) => isSharp)
      ? Math.min(best, 4)
      : best;
  const planes = parts.every(({ boundary }) => boundary.type === "soft") ? 4 : 8;

  const ruleAt = (k: number): Rule => {
    const panelsAt = (order: number): number => {
      const cut = (side: number): number => Math.max(1, Math.ceil((k * side) / phaseOf(order, aim) - 0.05));
      return outlines.reduce((sum, { sides }) => sum + cut(sides[0]) * cut(sides[1]), 0);
    };
    const orders = Array.from({ length: best - lowest + 1 }, (_, i) => lowest + i);
    const costs = orders.map((order) => panelsAt(order) * order ** 2.5);
    const start = lowest === best ? best : orders[costs.indexOf(Math.min(...costs))];
    const panels = panelsAt(start);
    const layout = {
      ...inputs,
      largest: phaseOf(start, aim) / k,
      bendDegree: Math.max(4, start),
      bend: Math.sqrt(Math.min(aim, 1e-3)),
      sources: Float64Array.from(sources.flat()),
    };
    // On a few symmetric panels, one more order may change nothing.
    const step = panels < 500 && lowest === best ? 2 : 1;
    return {
      first: method.order ?? start,
      isFixed: method.order !== undefined,
      highest: HIGHEST_ORDER,
      leastGrowth: 0,
      // One more order gains a factor of three at an edge, and ten on a smooth body. This assumes 1.6 and 3.
      leastOrder: Math.max(1, outlines.some(({ isMeshed, isSharp }) => isMeshed || isSharp) ? start / 2 : 1.2 * start),
      steps: [step, step],
      inputsAt: (order) => ({ ...layout, order, innermost: order < 3 ? 1 : STRIP ** (order - 1) }),
      unknownsAt: (order) => panels * order ** 2,
      bytesAt: (order) => panels * order ** 2 * (2000 + 4 * planes * (60 + 2.5 * order ** 2) * (aim < 1e-5 ? 2 : 1)),
    };
  };
  return {
    kernel: "harmonicPanels",
    key: "order",
    equation: layerEquationOf(method, undefined),
    ruleAt,
    describe: (order, iterated, accelerated) => ({ name: "patches", rule: "panels", order, accelerated, ...iterated }),
    weakness: "at edges and tips, and on the folds of a mesh",
  };
}
