// What stays the same from one wavenumber to the next: the regions, the boundary, and the kind of mesh.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { hullOfCells, meshByGroups } from "../../elements/groups.js";
import { type Hull, hullOf } from "../../elements/hulls.js";
import { isMaterial } from "../../elements/layout.js";
import { isConfocal, type Meshing, meshFreely, meshInLayers, notLayered, onionOf } from "../../elements/meshing.js";
import { firstDegree, type Survey, sizingFor, spanFor } from "../../elements/sizing.js";
import { dot, norm, type Vector } from "../../geometry/direction.js";
import { displaced, frameIn, pointIn, turnIn } from "../../geometry/frame.js";
import { checkSurfaces } from "../../geometry/placed.js";
import { isProfile } from "../../geometry/solid-schema.js";
import { inSlices, listed, type Sliced } from "../../io/slices.js";
import { aimOf, type Scene } from "../parse.js";
import type { FemSpec } from "../schema.js";
import { indexOf } from "./coefficients.js";
import { domainOf, type Layout } from "./domain.js";
import { regionsOf } from "./regions.js";
import { goalOf } from "./resolution.js";

export interface Plan {
  layout: Layout;
  surveys: Survey[];
  /** With their places in the domain's frame. */
  waves: { type: string; place: Vector }[];
  /** Whether the cells are hexahedra. */
  isSolid: boolean;
  /** The degree for which the cells are sized, and their kh. */
  degree: number;
  span: number;
  /** Whether the mesh follows elliptic coordinates throughout. */
  isSeparable: boolean;
  /** Whether the field has a singularity that no cell's corner meets. */
  isRough: boolean;
  meshAt(k: number): Promise<Meshing>;
}

function* layoutOf(scene: Scene, k: number): Sliced<Pick<Plan, "layout" | "surveys">> {
  const { dimension, cells, waves } = scene;
  const placed = regionsOf(scene);
  const hulls: Hull[] = [];
  for (const region of placed)
    hulls.push({ path: region.path, points: yield* hullOf(region, dimension, aimOf(scene)) });
  if (cells) hulls.push({ path: "domain.mesh", points: yield* hullOfCells(cells) });
  // One cell is enough beside a body's own surface, and for hexahedra. Elsewhere a wider gap saves harmonics.
  const gapFor = (major: number, isOwn: boolean, revolves: boolean): number => {
    const isSolid = dimension === 3 && !revolves;
    const [least, cells] = isSolid ? [0.1, 0.6] : isOwn ? [0.03, 0.8] : [0.1, 1.5];
    return Math.min(
      0.4,
      Math.max(least, (cells * spanFor(firstDegree(aimOf(scene), isSolid), goalOf(scene), isSolid)) / (k * major)),
    );
  };
  const domain = yield* domainOf(scene, placed, hulls, gapFor);
  const sources = waves.flatMap(({ type, place }, wave): Layout["sources"] => {
    const [x, y, z] = pointIn(domain.frame, place);
    const across = Math.hypot(y, z) < 1e-14 * domain.major ? 0 : Math.hypot(y, z);
    return type === "point"
      ? [{ wave, path: `incident[${wave}]`, place: domain.revolves ? [x, across, 0] : [x, y, z] }]
      : [];
  });
  const layout = {
    dimension,
    domain,
    sources,
    regions: placed.map((region) => ({ ...region, frame: frameIn(domain.frame, region.frame) })),
  };
  const surveys: Survey[] = [];
  for (const [i, region] of layout.regions.entries()) {
    const own = region.shape.type === "group" ? hulls[placed.length].points : hulls[i].points;
    const hull = yield* listed(own.length, 100, (j) => pointIn(domain.frame, own[j]));
    surveys.push({ hull, index: indexOf(region, layout, hull) });
  }
  return { layout, surveys };
}

export async function planOf(scene: Scene, method: FemSpec, highestK: number, run: Run): Promise<Plan> {
  await checkSurfaces(scene.bodies, run);
  const { layout, surveys } = await inSlices(layoutOf(scene, highestK), run.signal);
  const { domain, regions, sources } = layout;
  const isSolid = scene.dimension === 3 && !domain.revolves;
  const degree = firstDegree(aimOf(scene), isSolid);
  const span = spanFor(degree, goalOf(scene), isSolid);
  // Such a source sets the scale of the field on a surface.
  const hasNearSource = sources.some(({ place }) => {
    const isInside = dot(place, place) < domain.held ** 2 && Math.hypot(place[1], place[2]) < domain.minor;
    return (
      isInside || surveys.some(({ hull }) => hull.some((point) => norm(displaced(point, place, -1)) < domain.minor))
    );
  });
  if (scene.cells && method.cells)
    throw new InputError("method.cells", "domain.mesh gives the cells; remove one of them");
  const onion = scene.cells ? undefined : onionOf(layout);
  const isSeparable =
    onion !== undefined &&
    isConfocal(onion, scene.dimension) &&
    !hasNearSource &&
    !regions.some(({ shape }) => isProfile(shape));
  const meshAt = async (k: number): Promise<Meshing> => {
    const sizing = sizingFor(layout, surveys, k, span);
    if (scene.cells) return inSlices(meshByGroups(layout, scene.cells, sizing), run.signal);
    if (!isSolid && !isSeparable && !method.cells)
      return inSlices(meshFreely(layout, sizing, (await import("delaunator")).default), run.signal);
    if (!onion) throw notLayered(layout, method.cells !== undefined);
    return inSlices(meshInLayers(layout, onion, sizing, method.cells), run.signal);
  };
  const waves = scene.waves.map(({ type, place }) => ({
    type,
    place: (type === "point" ? pointIn : turnIn)(domain.frame, place),
  }));
  const isRough = hasNearSource && (scene.cells !== undefined || (scene.dimension === 3 && regions.some(isMaterial)));
  return { layout, surveys, isRough, waves, isSolid, degree, span, isSeparable, meshAt };
}
