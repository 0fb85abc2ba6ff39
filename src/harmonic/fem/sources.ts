// Where the point sources lie in the mesh.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import type { Cell } from "../../geometry/cells/cell.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import type { Scene } from "../parse.js";
import { checkClearOf } from "../request.js";
import { mediumAt, profilesOf } from "./coefficients.js";
import { focalOf, type Layout, majorAt } from "./domain.js";

/** `packed` holds the cells. */
export async function checkSources(
  scene: Scene,
  layout: Layout,
  cells: readonly Cell[],
  packed: KernelInputs,
  run: Run,
): Promise<void> {
  const { domain } = layout;
  const inside = layout.sources.filter(({ place }) => majorAt(place, focalOf(domain)) < domain.held);
  if (inside.length === 0) return;
  const points = Float64Array.from(inside.flatMap(({ place }) => place));
  const found = await runKernel<"cells">("elementCells", { ...packed, points, major: domain.major }, run);
  for (const [i, { wave, place }] of inside.entries()) {
    const cell: Cell | undefined = cells[found.cells[i]];
    const [, density] = mediumAt(layout, cell ? profilesOf(layout) : [], cell?.holders ?? [], place);
    if (Math.hypot(density.re - 1, density.im) > 1e-14)
      throw new InputError(
        `incident[${wave}].position`,
        "lies in a material of another density, where the scattered field is infinite too; use a volume source there",
      );
    if (!cell) checkClearOf(scene, wave, domain.major);
  }
}
