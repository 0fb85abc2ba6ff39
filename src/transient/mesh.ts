// The cells of a pulse's domain. Layers come first: their cells are the most even, and so allow the longest step.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { commonAxis } from "../elements/axis.js";
import { meshByGroups } from "../elements/groups.js";
import type { Layout, Region } from "../elements/layout.js";
import { type Meshing, meshFreely, meshInLayers, notLayered, onionOf } from "../elements/meshing.js";
import { type Survey, sizingFor } from "../elements/sizing.js";
import { BEYOND, type Cell, dimensionOfCell, type Sizing } from "../geometry/cells/cell.js";
import type { Counts } from "../geometry/cells/layers.js";
import { cross, norm, type Vector } from "../geometry/direction.js";
import { displaced, frameIn, pointIn } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import { due, inSlices, type Sliced } from "../io/slices.js";
import { isBall, type Site } from "./domain.js";
import { largestIndexOf } from "./media.js";
import type { Scene } from "./scene.js";

export interface Meshed extends Meshing {
  /** As the scene has them. */
  regions: readonly Region[];
  /** Whether an edge of a source crosses cells. */
  isRough: boolean;
}

/** For cells with kh = `span`, and none longer than `size`; or for fixed `counts`. */
export interface Wish {
  k: number;
  span: number;
  size: number;
  counts?: Counts;
  /** Whether the cells need not follow a ball that is a source. */
  isLoose: boolean;
}

/** Beyond so many, cells that are all as small as a profile needs cost more than uneven ones. */
const MOST_EVEN = 1500;

/** The cells before the baffle. Each must lie on one side of it. */
function* beforeBaffle(cells: readonly Cell[], layout: Layout): Sliced<Cell[]> {
  const [axis, level] = [layout.dimension === 2 ? 1 : 0, 1e-9 * layout.domain.major];
  const kept: Cell[] = [];
  for (const cell of cells) {
    const count = dimensionOfCell(cell) === 2 ? 4 : 8;
    const heights = Array.from({ length: count }, (_, i) => cell.map(i & 1, (i >> 1) & 1, i >> 2)[axis]);
    if (due(20_000)) yield;
    if (heights.every((height) => height < level)) continue;
    if (heights.some((height) => height < -level)) throw notLayered(layout, false);
    const isOn = (side: number): boolean =>
      heights.every((height, i) => ((i >> (side >> 1)) & 1) !== side % 2 || height < level);
    kept.push({
      ...cell,
      beyond: cell.beyond.map((own, side) => (own === BEYOND.cell && isOn(side) ? (layout.baffle as number) : own)),
    });
  }
  return kept;
}

function* layered(layout: Layout, sizing: Sizing, counts?: Counts): Sliced<Meshing> {
  const onion = onionOf(layout);
  if (!onion) throw notLayered(layout, counts !== undefined);
  const whole = yield* meshInLayers(layout, onion, sizing, counts);
  const meshing: Meshing =
    layout.baffle === undefined
      ? whole
      : {
          ...whole,
          count: whole.count / 2,
          *cellsFor(digits, splits) {
            return yield* beforeBaffle(yield* whole.cellsFor(digits, splits), layout);
          },
        };
  // Only the cells show whether the shapes are nested. Fewer will do for that.
  const sample = whole.count < 50_000 ? meshing : yield* meshInLayers(layout, onion, sizing, [16, 64]);
  yield* sample.cellsFor(0, 1);
  return meshing;
}

function layoutOf({ dimension, wave, spec }: Scene, site: Site, regions: readonly Region[]): Layout {
  const inMesh = ([x, y, z]: Vector): Vector =>
    site.revolves ? [x, Math.hypot(y, z) < 1e-14 * site.major ? 0 : Math.hypot(y, z), 0] : [x, y, z];
  return {
    dimension,
    domain: site,
    regions: regions.map((region) => {
      const frame = frameIn(site.frame, region.frame);
      return { ...region, frame: isProfile(region.shape) ? { ...frame, origin: inMesh(frame.origin) } : frame };
    }),
    sources: wave?.isPoint ? [{ path: "incident", place: inMesh(pointIn(site.frame, wave.place)) }] : [],
    baffle: spec.domain.baffle ? regions.length : undefined,
  };
}

/** Whether only the centre that the user chose keeps the problem from turning about an axis. */
function isOffAxis({ dimension, bodies, spec }: Scene, site: Site): boolean {
  if (dimension === 2 || site.revolves || spec.domain.baffle || bodies.length === 0) return false;
  const axis = commonAxis(bodies, [0, 0, 1], site.major);
  const offset = displaced(site.frame.origin, bodies[0].frame.origin, -1);
  return axis !== undefined && norm(cross(axis, offset)) > 1e-11 * site.major;
}

async function meshWith(
  scene: Scene,
  site: Site,
  wish: Wish,
  isFollowed: (region: Region) => boolean,
  run: Run,
): Promise<Meshed> {
  const sources = scene.drivers.flatMap(({ region, isArbitrary }) => (region ? [{ region, isArbitrary }] : []));
  const regions = [...scene.bodies, ...sources.flatMap(({ region }) => (isFollowed(region) ? [region] : []))];
  const layout = layoutOf(scene, site, regions);
  // For the cells' size, a function's ball is a bump.
  const grains = sources.flatMap(({ region, isArbitrary }): Region[] => {
    const { shape } = region;
    const isRound = shape.type === "sphere" || shape.type === "circle";
    return isRound && (isArbitrary || !isFollowed(region))
      ? [{ ...region, shape: { type: "bump", radius: 2 * shape.radius, plateau: 0 } }]
      : [];
  });
  const sized = layoutOf(scene, site, [...regions, ...(wish.isLoose ? [] : grains)]);
  const surveys = sized.regions.map(
    ({ path }, i): Survey => ({
      hull: site.hulls.get(path) ?? [],
      index: i < scene.bodies.length ? largestIndexOf(scene.bodies[i], scene, site) : 1,
    }),
  );
  const own = sizingFor(
    wish.isLoose ? { ...sized, regions: sized.regions.slice(0, scene.bodies.length) } : sized,
    surveys,
    wish.k,
    wish.span,
  );
  const sizing: Sizing = {
    ...own,
    within: (holders, point) =>
      Math.min(
        wish.size,
        own.within(
          holders.filter((i) => !wish.isLoose || i < scene.bodies.length),
          point,
        ),
      ),
  };
  const done = (meshing: Meshing): Meshed => ({
    ...meshing,
    regions,
    isRough: sources.some(({ region }) => !isFollowed(region)),
  });

  if (scene.cells) return done(await inSlices(meshByGroups(layout, scene.cells, sizing), run.signal));
  const isFlat = (scene.dimension === 2 || site.revolves) && !wish.counts;
  try {
    const meshing = await inSlices(layered(layout, sizing, wish.counts), run.signal);
    if (!isFlat || meshing.count < MOST_EVEN || !sized.regions.some(({ shape }) => isProfile(shape)))
      return done(meshing);
  } catch (error) {
    if (error instanceof InputError && error.path === "bodies" && isOffAxis(scene, site))
      throw new InputError(
        "domain.center",
        "is off the bodies' common axis, without which they cannot be meshed; move it onto that axis, or leave the domain out",
      );
    if (!isFlat || !(error instanceof InputError)) throw error;
  }
  return done(await inSlices(meshFreely(layout, sizing, (await import("delaunator")).default), run.signal));
}

export async function meshOf(scene: Scene, site: Site, wish: Wish, run: Run): Promise<Meshed> {
  const isOnAxis = ({ frame }: Region): boolean =>
    Math.hypot(...pointIn(site.frame, frame.origin).slice(1)) < 1e-11 * site.major;
  const stray =
    scene.cells &&
    scene.drivers.find(
      ({ region }) => region && !isBall(region) && !isProfile(region.shape) && region.shape.type !== "group",
    );
  if (stray)
    throw new InputError(
      `${stray.path}.shape`,
      "domain.mesh does not follow it; use a ball, a gaussian, a bump or { type: group, name }",
    );
  if (scene.cells && scene.spec.domain.baffle)
    throw new InputError("domain.baffle", "does not go with domain.mesh; mesh the mirror image too");
  const canFollow = (region: Region): boolean =>
    !isBall(region) || (!wish.isLoose && !scene.cells && (!site.revolves || isOnAxis(region)));
  try {
    return await meshWith(scene, site, wish, canFollow, run);
  } catch (error) {
    if (
      !(error instanceof InputError) ||
      !scene.drivers.some(({ region }) => region && isBall(region) && canFollow(region))
    )
      throw error;
    return meshWith(scene, site, wish, (region) => !isBall(region), run);
  }
}
