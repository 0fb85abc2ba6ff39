// The artificial circle or sphere, and the axis that the problem turns about, if it has one.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { commonAxis, frameAlong } from "../elements/axis.js";
import { hullOfCells } from "../elements/groups.js";
import { boundsOf, type Hull, hullOf } from "../elements/hulls.js";
import type { Domain, Region } from "../elements/layout.js";
import { cross, norm, scaled, type Vector } from "../geometry/direction.js";
import { displaced, type Frame, LABORATORY, pointIn, pointOut, turnIn } from "../geometry/frame.js";
import { inSpace } from "../geometry/placed.js";
import { isProfile } from "../geometry/solid-schema.js";
import { due, type Sliced } from "../io/slices.js";
import { bandsOf, typicalWavenumber } from "./band.js";
import { heightAxis, type Scene } from "./scene.js";
import type { Band } from "./waveform.js";

export interface Site extends Domain {
  /** Whether all is symmetric about the plane z = 0 of the frame, about an axis. */
  isMirrored: boolean;
  /** In the laboratory, by the paths of the regions. */
  hulls: ReadonlyMap<string, readonly Vector[]>;
  bands: readonly Band[];
  /** The largest share of its peak that a Gaussian keeps on the rim. */
  spill: number;
}

const UP: Vector = [0, 0, 1];

export function isBall({ shape }: Region): boolean {
  return shape.type === "sphere" || shape.type === "circle";
}

const apart = (a: Vector, b: Vector): number => norm(displaced(a, b, -1));

function* farthestOf(points: readonly Vector[], centre: Vector): Sliced<number> {
  let most = 0;
  for (const point of points) {
    most = Math.max(most, apart(point, centre));
    if (due(100)) yield;
  }
  return most;
}

/** The directions that stand out, as seen from a point. */
function bearingsOf({ wave, drivers }: Scene, origin: Vector, size: number): Vector[] {
  const sources = drivers.flatMap(({ region }) => (region ? [displaced(region.frame.origin, origin, -1)] : []));
  const waves = wave ? [wave.isPoint ? displaced(wave.place, origin, -1) : wave.place] : [];
  return [...waves, ...sources, ...(wave?.bearing ? [scaled(wave.bearing, size / norm(wave.bearing))] : [])];
}

/** A point of it, and its direction. Sources need not share it, if they can be sampled about it. */
function axisOf(scene: Scene, centre: Vector | undefined, size: number): [Vector, Vector] | undefined {
  const { bodies, drivers, spec } = scene;
  const isSampled = bodies.some(({ varying }) => varying) && spec.method.orders === undefined;
  if (scene.dimension === 2 || scene.cells || (isSampled && spec.method.name === "elements")) return undefined;
  const ballAt = (origin: Vector): Region => ({
    path: "domain",
    shape: { type: "sphere", radius: 1 },
    frame: { ...LABORATORY, origin },
  });
  const sources = drivers.flatMap(({ region }) => region ?? []);
  const bound = [
    ...(centre ? [ballAt(centre)] : []),
    ...bodies,
    ...sources.filter((own) => !isProfile(own.shape) && !isBall(own)),
  ];
  for (const regions of [[...bound, ...sources], bound].filter(({ length }) => length > 0)) {
    const { origin } = regions[0].frame;
    const wanted = spec.domain.baffle
      ? UP
      : (bearingsOf(scene, origin, size).find((own) => norm(own) > 1e-12 * size) ?? UP);
    const axis = commonAxis(regions, wanted, size);
    if (axis && !spec.domain.baffle) return [origin, axis];
    if (axis && norm(cross(axis, UP)) < 1e-11) return [origin, UP];
  }
  return undefined;
}

/** Its y points to the first thing that is off the axis. */
function frameAbout(scene: Scene, origin: Vector, axis: Vector, size: number): [Frame, isMirrored: boolean] {
  const plain = frameAlong(origin, axis, LABORATORY, 3);
  const offsets = bearingsOf(scene, origin, size).map((own, i) =>
    scaled(turnIn(plain, own), i === 0 && scene.wave?.isPoint === false ? 1 : 1 / size),
  );
  const [, y, z] = offsets.find(([, y, z]) => Math.hypot(y, z) > 1e-13) ?? [0, 1, 0];
  const across = scaled(displaced(scaled(plain.axes[1], y), plain.axes[2], z), 1 / Math.hypot(y, z));
  const isMirrored =
    offsets.every((own) => Math.abs(own[2] * y - own[1] * z) < 1e-13 * Math.hypot(y, z)) &&
    !scene.drivers.some(({ isArbitrary }) => isArbitrary);
  return [{ origin, axes: [axis, across, cross(axis, across)] }, isMirrored];
}

/** How far a region reaches from the centre, and what share of a Gaussian is left at `radius`. */
function* reachOf(
  region: Region,
  hull: readonly Vector[],
  centre: Vector,
  radius: number,
  aim: number,
): Sliced<[number, number]> {
  const { shape, frame } = region;
  const offset = apart(frame.origin, centre);
  if (shape.type === "gaussian")
    return [
      offset + shape.width * Math.sqrt(-Math.log(aim)),
      Math.exp(-((Math.max(0, radius - offset) / shape.width) ** 2)),
    ];
  return [
    shape.type === "bump" || shape.type === "sphere" || shape.type === "circle"
      ? offset + shape.radius
      : yield* farthestOf(hull, centre),
    0,
  ];
}

export function* siteOf(scene: Scene): Sliced<Site> {
  const { dimension, bodies, drivers, spec, aim } = scene;
  const { domain, method } = spec;
  // A vibration reaches no further than its wall.
  const regions = [
    ...bodies,
    ...drivers.flatMap(({ region, wall }) => (region && typeof wall !== "number" ? [region] : [])),
  ];
  const hulls = new Map<string, Vector[]>();
  for (const region of [...bodies, ...drivers.flatMap((own) => own.region ?? [])])
    hulls.set(region.path, yield* hullOf(region, dimension, aim));
  if (scene.cells) hulls.set("domain.mesh", yield* hullOfCells(scene.cells));
  const held: Hull[] = [...regions.map(({ path }) => path), "domain.mesh"].map((path) => ({
    path,
    points: hulls.get(path) ?? [],
  }));
  if (held.every(({ points }) => points.length === 0) && !domain.radius)
    throw new InputError("domain.radius", "missing; with no body and no source nothing else gives the domain a size");
  const box = yield* boundsOf(held, LABORATORY);
  const size = domain.radius ?? norm(box.half);

  const given = domain.center
    ? inSpace(domain.center, dimension, "domain.center")
    : domain.radius
      ? LABORATORY.origin
      : undefined;
  if (domain.baffle && given?.[heightAxis(dimension)])
    throw new InputError("domain.center", `must lie on the baffle, at ${"xyz"[heightAxis(dimension)]} = 0`);
  const own =
    given ??
    (method.name !== "elements" || (regions.length === 1 && isBall(regions[0])) ? regions[0]?.frame.origin : undefined);
  const axis = axisOf(scene, own, size);
  let centre = own ?? box.middle;
  if (axis && !own) {
    const along = frameAlong(axis[0], axis[1], LABORATORY, 3);
    centre = pointOut(along, [(yield* boundsOf(held, along)).middle[0], 0, 0]);
  }
  if (domain.baffle) centre = displaced(centre, LABORATORY.axes[heightAxis(dimension)], -centre[heightAxis(dimension)]);
  const plain =
    dimension === 3 && domain.baffle ? frameAlong(centre, UP, LABORATORY, 3) : { ...LABORATORY, origin: centre };
  const [frame, isMirrored] = axis ? frameAbout(scene, centre, axis[1], size) : [plain, false];

  const bands = bandsOf(scene);
  if (bands.length === 0)
    throw new InputError(`${drivers[0].path}.frequency`, "missing; give the highest frequency that matters in value");
  let [reach, spill] = [yield* farthestOf(hulls.get("domain.mesh") ?? [], centre), 0];
  const refuse = (path: string, needed: number): InputError =>
    new InputError(
      path,
      `reaches the artificial boundary; raise domain.radius above ${brief(1.01 * needed)}, or leave it out`,
    );
  if (reach > 0.999 * (domain.radius ?? Infinity)) throw refuse("domain.mesh", reach);
  for (const region of regions) {
    const [own, left] = yield* reachOf(
      region,
      hulls.get(region.path) ?? [],
      centre,
      domain.radius ?? Infinity,
      domain.radius ? aim : 1e-3 * aim,
    );
    if (own > (region.shape.type === "gaussian" ? 1 : 0.999) * (domain.radius ?? Infinity))
      throw refuse(region.path, own);
    [reach, spill] = [Math.max(reach, own), Math.max(spill, left)];
  }
  // A narrow gap takes more harmonics, and thin cells a shorter step.
  const gap = Math.min(
    (method.name === "elements" ? 0.4 : 0.6) * reach,
    Math.max(0.15 * reach, (3 * scene.outside.shear) / typicalWavenumber(bands, 7)),
  );
  const tight = reach + (regions.length > 0 && regions.every(({ shape }) => isProfile(shape)) ? 0.03 * reach : gap);
  // A point inside costs far less than one outside.
  const mapped = scene.map.length > 500 ? 1.001 * (yield* farthestOf(scene.map, centre)) : 0;
  const radius =
    domain.radius ??
    (method.name === "elements" && mapped < (dimension === 3 && !axis ? 1.3 : 4) * tight
      ? Math.max(tight, mapped)
      : tight);
  return {
    frame,
    major: radius,
    minor: radius,
    held: Math.min(reach, radius),
    revolves: axis !== undefined,
    isMirrored,
    hulls,
    bands,
    spill,
  };
}

/** As the kernels take it. */
export function onSite({ frame, major }: Pick<Site, "frame" | "major">, point: Vector): Vector {
  return scaled(pointIn(frame, point), 1 / major);
}
