// The method "elements". Its ladder raises the degree; or, if the mesh adapts, the number of levels.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { firstDegree, spanFor } from "../elements/sizing.js";
import { BEYOND, type Cell, dimensionOfCell, streamCells } from "../geometry/cells/cell.js";
import { norm } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import { inSlices } from "../io/slices.js";
import { typicalWavenumber } from "./band.js";
import type { Site } from "./domain.js";
import { constantMediaOf, largestIndexOf } from "./media.js";
import { meshOf } from "./mesh.js";
import { HIGHEST_DEGREE, type MethodNamed, type Settings } from "./method-schema.js";
import { localRungsOf } from "./rim.js";
import type { Scene } from "./scene.js";
import type { Grid, Scheme } from "./scheme.js";

const HIGHEST_SOLID_DEGREE = 12;
const MOST_CELLS = 2e6;
/** The smallest cell sets the step of all, so corners are graded by at most e to this power. */
const DEEPEST = 5.2;

type Elements = MethodNamed<"elements">;

function checkAdaptivity({ mass, step }: Elements, { truncation }: Settings): void {
  if (mass === "lumped")
    throw new InputError("method.mass", "hanging nodes need the consistent mass; remove it, or adapt");
  if (step) throw new InputError("method.step", "an adaptive run chooses its steps; use adapt: { courant }");
  if (localRungsOf(truncation) > 0 || (truncation.name === "exact" && truncation.drop))
    throw new InputError(
      "domain.truncation",
      "an adaptive run keeps only the memory of modes; use a condition of the order 1, with no poles dropped",
    );
}

/** The longest edge of a cell on the rim. */
function widestOnRim(cells: readonly Cell[]): number {
  const edgesOf = (cell: Cell): number[] =>
    [cell.map(1, 0, 0), cell.map(0, 1, 0), cell.map(0, 0, dimensionOfCell(cell) - 2)].map((end) =>
      norm(displaced(end, cell.map(0, 0, 0), -1)),
    );
  return cells.reduce((most, cell) => (cell.beyond.includes(BEYOND.open) ? Math.max(most, ...edgesOf(cell)) : most), 0);
}

export async function elementsOf(
  scene: Scene,
  site: Site,
  method: Elements,
  settings: Settings,
  run: Run,
): Promise<Scheme> {
  const { aim, bodies } = scene;
  if (method.cells && (method.size || scene.cells))
    throw new InputError(
      "method.cells",
      `${method.size ? "method.size" : "domain.mesh"} gives the cells too; remove one`,
    );
  const adapt = method.adapt === true ? {} : method.adapt || undefined;
  if (adapt) checkAdaptivity(method, settings);
  const isSolid = scene.dimension === 3 && !site.revolves;
  const power = isSolid ? 3 : 2;
  const goal = { aim, hasPoints: true };
  const best = firstDegree(aim, isSolid);
  const k = typicalWavenumber(site.bands, best + 1) / scene.outside.shear;
  const index = bodies.reduce((most, body) => Math.max(most, largestIndexOf(body, scene, site)), 1);
  const span = spanFor(best, goal, isSolid);
  const estimate = ((2 * k * site.major) / span) ** power;
  if (!adapt && !method.cells && Math.max(estimate, (site.major / (method.size ?? Infinity)) ** power) > MOST_CELLS)
    throw new InputError(
      method.size ? "method.size" : (scene.wave && "incident.waveform") || scene.drivers[0].path,
      `makes the domain too many cells across, with waves as short as ${((2 * Math.PI) / k).toPrecision(2)}; check the units of time and length, and medium.speed`,
    );
  const wish = adapt
    ? { k: 1 / site.major, span: 1.4, size: method.size ?? Infinity }
    : { k, span, size: method.size ?? Infinity };
  const mesh = await meshOf(scene, site, { ...wish, counts: method.cells, isLoose: Boolean(adapt) }, run);
  const refuseMany = (count: number): void => {
    if (count > MOST_CELLS)
      throw new InputError(
        "method",
        `needs ${count.toPrecision(2)} cells, beyond ${MOST_CELLS}; raise the degree, or loosen the tolerance`,
      );
  };
  const isLumped = !adapt && method.mass !== "consistent";
  const gridOf = async (
    degree: number,
    grading: number,
    splits: number,
    count: number,
  ): Promise<Grid & { cells: Cell[] }> => {
    refuseMany(mesh.count * splits ** power);
    const cells = await inSlices(mesh.cellsFor(grading, splits), run.signal);
    const inputs = {
      ...(await inSlices(streamCells(cells, count, site.major), run.signal)),
      media: constantMediaOf(scene, site, cells),
      degree,
      lumped: Number(isLumped),
      levels: -1,
    };
    return { inputs, cells, described: { degree, mass: isLumped ? "lumped" : "consistent" } };
  };
  const shared = {
    kernel: "transientElements",
    regions: mesh.regions,
    walls: [...bodies.keys(), mesh.regions.length],
    isRough: mesh.isRough || Boolean(scene.cells),
    index,
  } as const;

  if (adapt) {
    const degree = method.degree ?? 2;
    const courant = adapt.courant ?? 0.5;
    // The error of the steps outweighs that of the cells.
    const wanted =
      Math.min(spanFor(degree, goal, isSolid), (degree / courant) * Math.sqrt((12 * aim) / (1 + k * site.major))) /
      typicalWavenumber(site.bands, 3);
    const first = 2 ** Math.max(0, Math.min(10, Math.ceil(Math.log2(Math.min(wish.size, 0.3 * site.major) / wanted))));
    return {
      ...shared,
      ladder: { first, highest: 4096, steps: [1, Infinity], leastGrowth: 1, leastOrder: 1.5 },
      effortAt: (resolution) => 1 + 0.15 * Math.log2(resolution / first),
      unknownsAt: (resolution) =>
        mesh.count * degree ** power * (2 ** (adapt.levels ?? Math.log2(resolution))) ** (power - 1),
      gridAt: async (resolution, _, harmonics) => {
        const levels = adapt.levels ?? Math.round(Math.log2(resolution));
        const grid = await gridOf(degree, 0, 1, isSolid ? 8 : 12);
        // Two nodes to each wave of the highest mode.
        const carried = (Math.PI * degree * site.major) / widestOnRim(grid.cells);
        const rimLevels = Math.max(0, Math.ceil(Math.log2(harmonics / carried)));
        return {
          ...grid,
          mostHarmonics: Math.ceil(carried * 2 ** levels),
          inputs: { ...grid.inputs, levels, rimLevels, courant },
          described: { ...grid.described, levels },
        };
      },
    };
  }

  const isMeshFixed = Boolean(method.cells ?? method.size ?? scene.cells);
  const first = scene.cells || (isSolid && mesh.exponent) ? Math.min(best, 3) : best;
  const effortAt = (degree: number): number => Math.max(0.5, 1 + (degree - best) / (best + 3));
  const splitsAt = (boost: number): number =>
    method.degree === undefined || isMeshFixed
      ? 1
      : Math.ceil((span / spanFor(method.degree, goal, isSolid)) * 4 ** (boost / (method.degree + 1)) + boost / 2);
  const step = isSolid ? 1 : 2;
  return {
    ...shared,
    ladder: {
      first,
      highest: isSolid ? HIGHEST_SOLID_DEGREE : HIGHEST_DEGREE,
      steps: [step, step],
      leastGrowth: 0,
      leastOrder: mesh.exponent ? 2 : 4,
    },
    effortAt,
    unknownsAt: (degree) => mesh.count * ((method.degree ?? degree) * splitsAt(0)) ** power,
    gridAt: (resolution, boost) => {
      const degree = method.degree ?? resolution;
      // Beside a corner the error goes like (h/p²) to twice its exponent.
      const exponent = mesh.exponent ?? 1;
      const depth =
        (-effortAt(resolution) * Math.log(5 * aim)) / (2 * exponent) -
        Math.log(3 * best ** 2) +
        0.25 * (resolution - first);
      return gridOf(
        degree,
        isMeshFixed ? 0 : Math.max(0, Math.min(DEEPEST, depth)) * exponent,
        splitsAt(boost),
        Math.max(5, degree + 1),
      );
    },
  };
}
