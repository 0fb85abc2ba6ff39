// The shapes of bodies, in space and in the plane.
import { z } from "zod";
import { complexSchema } from "../core/complex.js";
import { coordinate, length } from "../core/quantities.js";
import { expected, fields, finiteNumber, listOf, numberBetween, oneOf, variants, wholeNumber } from "../core/schema.js";

const HIGHEST_DEGREE = 60;

const term = fields({
  l: wholeNumber(0, HIGHEST_DEGREE),
  m: wholeNumber(-HIGHEST_DEGREE, HIGHEST_DEGREE).default(0),
  value: coordinate,
}).refine(({ l, m }) => Math.abs(m) <= l, { path: ["m"], error: "must lie from -l to l" });
const terms = listOf(term, "terms { l, m, value }", 10_000).readonly().optional();
const notDeformation = expected("a number between -1 and 1");
const deformation = z.number(notDeformation).gt(-1, notDeformation).lt(1, notDeformation);
const notFile = expected("a file name");
export const fileName = z.string(notFile).min(1, notFile);
const numbers = z.custom<ArrayLike<number>>(
  (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value),
  expected("a list of numbers, or a typed array"),
);
const perAxis = <Item extends z.ZodType>(item: Item, what: string) =>
  z.array(item, expected(what)).min(2, expected(what)).max(3, expected(what)).readonly();

function hasArea(points: readonly (readonly number[])[]): boolean {
  const parts = points.map(([x, y], i) => {
    const [u, v] = points[(i + 1) % points.length];
    return (x + u) * (v - y);
  });
  const total = parts.reduce((a, b) => a + b, 0);
  return Math.abs(total) > 1e-12 * parts.reduce((sum, part) => sum + Math.abs(part), 0);
}

export const shapeSchema = variants("type", [
  fields({ type: z.literal("sphere"), radius: length }),
  fields({ type: z.literal("spheroid"), a: length, c: length }),
  fields({
    type: z.literal("ellipsoid"),
    semiAxes: z.tuple([length, length, length], expected("three semi-axes")).readonly(),
  }),
  fields({
    type: z.literal("chebyshev"),
    radius: length,
    order: wholeNumber(1, 100),
    deformation,
  }),
  fields({ type: z.literal("bean"), radius: length }),
  fields({ type: z.literal("peanut"), size: length, alpha: numberBetween(1e-3, 1e3) }),
  fields({ type: z.literal("ogive"), size: length }),
  fields({ type: z.literal("almond"), size: length }),
  fields({ type: z.literal("cone-sphere"), size: length }),
  fields({ type: z.literal("harmonics"), radius: terms, x: terms, y: terms, z: terms }),
  fields({
    type: z.literal("random"),
    radius: length,
    deviation: numberBetween(0, 1),
    exponent: numberBetween(0, 20).default(4),
    lowestDegree: wholeNumber(1, HIGHEST_DEGREE).default(2),
    highestDegree: wholeNumber(1, HIGHEST_DEGREE).default(8),
    seed: wholeNumber(0, 2 ** 32),
  }),
  fields({
    type: z.literal("map"),
    map: z.custom<(direction: [number, number, number]) => ArrayLike<number>>(
      (value) => typeof value === "function",
      expected("a function from a unit vector to a point (in a file, use harmonics)"),
    ),
  }),
  fields({ type: z.literal("cylinder"), radius: length, height: length }),
  fields({
    type: z.literal("revolution"),
    vertices: listOf(z.tuple([coordinate, coordinate], expected("a point [radius, z]")).readonly(), "points", 5000)
      .min(3, "give at least three")
      .refine(
        (points) => points.every(([radius]) => radius >= 0),
        "has a negative radius; give the half beside the axis",
      )
      .refine(hasArea, "encloses nothing; give the corners [radius, z] of the section, in their order")
      .readonly(),
  }),
  fields({ type: z.literal("box"), size: perAxis(length, "the lengths of its edges, [x, y, z] or [x, y]") }),
  fields({
    type: z.literal("mesh"),
    file: fileName,
    scale: length.default(1),
    weld: length.optional(),
  }),
  fields({
    type: z.literal("group"),
    name: z.union([z.string(), z.number()], expected("the name or the number of a physical group")),
  }),
  fields({ type: z.literal("circle"), radius: length }),
  fields({ type: z.literal("ellipse"), semiAxes: z.tuple([length, length], expected("two semi-axes")).readonly() }),
  fields({ type: z.literal("kite") }),
  fields({ type: z.literal("star"), radius: length, lobes: wholeNumber(1, 200), amplitude: deformation }),
  fields({
    type: z.literal("polygon"),
    vertices: listOf(z.tuple([coordinate, coordinate], expected("a point [x, y]")).readonly(), "points", 5000)
      .min(3, "give at least three")
      .readonly(),
  }),
  fields({ type: z.literal("gaussian"), width: length }),
  fields({ type: z.literal("bump"), radius: length, plateau: coordinate.default(0) }).refine(
    ({ radius, plateau }) => plateau >= 0 && plateau < radius,
    { path: ["plateau"], error: "must be at least 0, and below the radius" },
  ),
  fields({
    type: z.literal("voxels"),
    file: fileName.optional(),
    dataset: z.string(expected("the name of a dataset")).optional(),
    values: numbers.optional(),
    imaginary: numbers.optional(),
    counts: perAxis(wholeNumber(1, 100_000), "two or three counts").optional(),
    spacing: z.union([length, perAxis(length, "two or three lengths")], expected("a length, or one for each axis")),
    axes: oneOf(["xyz", "zyx"]).default("xyz"),
    holds: oneOf(["index", "permittivity"]).default("index"),
    table: listOf(z.tuple([finiteNumber, complexSchema], expected("[value, index]")).readonly(), "rows", 100_000)
      .min(1, "give at least one row")
      .readonly()
      .optional(),
  }),
]);

export type ShapeSpec = z.output<typeof shapeSchema>;
type Named<Name> = Extract<ShapeSpec, { type: Name }>;

const CURVES = ["circle", "ellipse", "kite", "star", "polygon"] as const;

export type MeshSpec = Named<"mesh">;
export type VoxelsSpec = Named<"voxels">;
/** Smooth media, which have no surface. */
export type ProfileSpec = Named<"gaussian" | "bump">;
export type CurveSpec = Named<(typeof CURVES)[number] | "box">;
export type SurfaceSpec = Exclude<
  ShapeSpec,
  Named<(typeof CURVES)[number] | "revolution" | "mesh" | "group" | "voxels"> | ProfileSpec
>;
/** A map of the sphere. */
export type SolidSpec = Exclude<SurfaceSpec, Named<"box" | "cylinder">>;

export function isCurve(shape: ShapeSpec): boolean {
  return shape.type === "box" ? shape.size.length === 2 : CURVES.some((type) => type === shape.type);
}

export function isProfile(shape: ShapeSpec): shape is ProfileSpec {
  return shape.type === "gaussian" || shape.type === "bump";
}

export function isSphereMap(shape: ShapeSpec): shape is SolidSpec {
  return ![...CURVES, "box", "cylinder", "revolution", "mesh", "group", "gaussian", "bump", "voxels"].includes(
    shape.type,
  );
}

/** The corners [radius, z] of a polygon that turns about z, if the shape is one. */
export function sectionOf(shape: ShapeSpec): readonly (readonly [number, number])[] | undefined {
  if (shape.type === "revolution") return shape.vertices;
  if (shape.type !== "cylinder") return undefined;
  return [0, 1, 2, 3].map((i) => [i % 3 === 0 ? 0 : shape.radius, (i < 2 ? 0.5 : -0.5) * shape.height]);
}

export type Term = z.output<typeof term>;
