// From a shape as written to the lengths that the kernel takes, at any size and aspect ratio of an ensemble.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { convertLength, type LengthUnit } from "../core/units.js";
import { equalAreaRadius, equalVolumeRadius, measureCylinder, measureSpheroid } from "../geometry/measures.js";
import { cosineSeries, type Measures, measureProfile, seriesOfFunction } from "../geometry/profile.js";
import type { Sliced } from "../io/slices.js";
import { DROP_MODELS, LARGEST_DROP } from "./raindrop.js";
import { type ShapeSpec, SIZE_KEYS, type SizeKey } from "./shape-schema.js";

/** Its lengths, and so its measures, are to be multiplied by `scale`. */
export interface Body {
  /** a and c; a radius and half a height; or a cosine series. */
  lengths: readonly number[];
  measures: Measures;
  scale: number;
}

export interface BodyFamily {
  form: "spheroid" | "cylinder" | "profile";
  /** Whether every member is a sphere. */
  round: boolean;
  /** Sizes at which the shape jumps or kinks. */
  joins: number[];
  /** The key to blame for a wrong size. */
  sizePath: string;
  /** Each argument is needed only if it is distributed. */
  at(size?: number, aspectRatio?: number): Body;
}

/** What an ensemble supplies in the shape's stead. */
export interface Distributed {
  size?: { of: SizeKey; largest: number; path: string };
  aspectRatio: boolean;
}

const OWN_LENGTHS = {
  sphere: ["radius"],
  spheroid: ["a", "c"],
  cylinder: ["radius", "height"],
  chebyshev: ["radius"],
  profile: [],
  raindrop: [],
} as const;

function sizeOf(measures: Measures, key: SizeKey): number {
  if (key === "equalAreaRadius") return equalAreaRadius(measures);
  return equalVolumeRadius(measures) * (key === "equalVolumeDiameter" ? 2 : 1);
}

/** Checks that the size and the proportions each come from exactly one place. */
function checkKeys(shape: ShapeSpec, distributed: Distributed): SizeKey | undefined {
  const given = (key: string): boolean => (shape as Record<string, unknown>)[key] !== undefined;
  const own: readonly string[] = OWN_LENGTHS[shape.type];
  const stretches = shape.type === "spheroid" || shape.type === "cylinder";
  const sizeKeys = SIZE_KEYS.filter(given);
  const sources = [...(distributed.size ? [distributed.size.path] : []), ...sizeKeys.map((key) => `shape.${key}`)];
  const [rival] = [...sizeKeys.slice(distributed.size ? 0 : 1), ...(sources.length > 0 ? own.filter(given) : [])];
  if (rival) {
    throw new InputError(
      `shape.${rival}`,
      `${sources[0]} gives the size already; remove one${stretches ? ", and give the proportions as aspectRatio" : ""}`,
    );
  }
  if (distributed.aspectRatio && !stretches) {
    throw new InputError(
      "distribution.aspectRatio",
      `a ${shape.type} has no aspect ratio to vary; use a spheroid or a cylinder`,
    );
  }
  if (given("aspectRatio") && distributed.aspectRatio) {
    throw new InputError("shape.aspectRatio", "distribution.aspectRatio gives it already; remove one");
  }
  const proportioned = given("aspectRatio") || distributed.aspectRatio;
  if (sources.length > 0) {
    if (stretches && !proportioned)
      throw new InputError("shape.aspectRatio", "missing; give the length along the axis over the width");
  } else if (proportioned || shape.type === "raindrop") {
    const instead = own.some(given) ? `, in place of ${own.join(" and ")}` : "";
    throw new InputError("shape.equalVolumeRadius", `missing; give it or another equal-sphere size${instead}`);
  } else {
    const missing = own.find((key) => !given(key));
    if (missing) throw new InputError(`shape.${missing}`, "missing; give a positive number");
  }
  return distributed.size?.of ?? sizeKeys[0];
}

function* seriesOf(shape: Extract<ShapeSpec, { type: "chebyshev" | "profile" }>): Sliced<number[]> {
  if (shape.type === "chebyshev") {
    const radius = shape.radius ?? 1;
    return Array.from({ length: shape.order + 1 }, (_, j) =>
      j === 0 ? radius : j === shape.order ? radius * shape.deformation : 0,
    );
  }
  if (shape.radii && !shape.radius) return yield* cosineSeries(shape.radii);
  if (shape.radius && !shape.radii) return yield* seriesOfFunction(shape.radius, "shape.radius");
  throw new InputError("shape.radii", "give either radii, at equal steps of θ from 0 to 180°, or a function as radius");
}

function raindrops(
  shape: Extract<ShapeSpec, { type: "raindrop" }>,
  key: SizeKey,
  largest: number,
  unit: LengthUnit,
  path: string,
): Pick<BodyFamily, "joins"> & { aspectRatio(size: number): number } {
  if (key === "equalAreaRadius")
    throw new InputError(path, "a raindrop's shape follows from its volume; give an equal-volume size");
  const toDiameter = convertLength(key === "equalVolumeRadius" ? 2 : 1, unit, "mm");
  if (largest * toDiameter > LARGEST_DROP * (1 + 1e-12)) {
    throw new InputError(
      path,
      `drops reach ${brief(largest * toDiameter)} mm across, beyond the ${LARGEST_DROP} mm of the shape formulas; ` +
        "check unit, or end a distribution with to",
    );
  }
  const { axisRatio, joins } = DROP_MODELS[shape.model];
  return { aspectRatio: (size) => axisRatio(size * toDiameter), joins: joins.map((diameter) => diameter / toDiameter) };
}

export function* bodyFamily(shape: ShapeSpec, unit: LengthUnit, distributed: Distributed): Sliced<BodyFamily> {
  const key = checkKeys(shape, distributed);
  const ownSize = key && (shape as Partial<Record<SizeKey, number>>)[key];
  const sized = (lengths: readonly number[], measures: Measures, size = ownSize): Body => ({
    lengths,
    measures,
    scale: key && size ? size / sizeOf(measures, key) : 1,
  });
  const ownPath =
    shape.type === "spheroid"
      ? (shape.a ?? 0) > (shape.c ?? 0)
        ? ".a"
        : ".c"
      : shape.type === "sphere"
        ? ".radius"
        : "";
  const sizePath = distributed.size?.path ?? (key ? `shape.${key}` : `shape${ownPath}`);
  const family = { form: "spheroid", round: false, joins: [], sizePath } satisfies Partial<BodyFamily>;

  if (shape.type === "chebyshev" || shape.type === "profile") {
    const series = yield* seriesOf(shape);
    const measures = yield* measureProfile(series);
    if (!(measures.innerRadius > 0))
      throw new InputError("shape.radii", "the smooth curve through them reaches the origin; give more radii");
    return { ...family, form: "profile", at: (size) => sized(series, measures, size) };
  }
  const measure = shape.type === "cylinder" ? measureCylinder : measureSpheroid;
  const stretched = (a: number, c: number, size?: number): Body => sized([a, c], measure(a, c), size);
  if (shape.type === "raindrop") {
    const { aspectRatio, joins } = raindrops(
      shape,
      key as SizeKey,
      ownSize ?? distributed.size?.largest ?? 0,
      unit,
      sizePath,
    );
    return { ...family, joins, at: (size = ownSize ?? 0) => stretched(1, aspectRatio(size), size) };
  }
  if (shape.type === "sphere")
    return { ...family, round: true, at: (size) => stretched(shape.radius ?? 1, shape.radius ?? 1, size) };
  const [a = 1, c = shape.aspectRatio] =
    shape.type === "spheroid" ? [shape.a, shape.c] : [shape.radius, shape.height && shape.height / 2];
  return {
    ...family,
    form: shape.type,
    round: shape.type === "spheroid" && a === c,
    at: (size, aspectRatio) => stretched(a, aspectRatio ?? c ?? 1, size),
  };
}
