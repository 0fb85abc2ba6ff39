// A problem of one frequency, as the user writes it.

import { z } from "zod";
import { type Complex, type ComplexInput, complexSchema } from "../core/complex.js";
import { angleBetween, frequency, frequencyUnitSchema, length, lengthUnitSchema } from "../core/quantities.js";
import { type Range, rangeOf } from "../core/range.js";
import { toleranceSchema } from "../core/result.js";
import {
  expected,
  fields,
  flag,
  functionOf,
  listOf,
  numberBetween,
  oneOf,
  positiveNumber,
  variants,
  wholeNumber,
} from "../core/schema.js";
import { parseAsTyped, respell, spelled, withDefaults } from "../core/spelling.js";
import { azimuth, gridLine, placeKeys, point, vector } from "../geometry/place-schema.js";
import { fileName, shapeSchema } from "../geometry/solid-schema.js";

export const EQUATIONS = ["combined", "direct", "magnetic"] as const;
export const LAYER_EQUATIONS = ["dcfie-r", "icfie-r", "dcfie", "icfie"] as const;
/** As in native/core/krylov.hpp. */
export const KRYLOV_METHODS = ["gmres", "bicgstab"] as const;
export const TRUNCATIONS = ["dtn-b1", "dtn-b2", "dtn", "b1", "b2"] as const;
/** As in native/fem/task.hpp. */
export const STORAGES = ["stored", "interpolated", "lumped"] as const;
export const HIGHEST_ELEMENT_DEGREE = 20;
export const MOST_HARMONICS = 4000;
export const MOST_GRID_STEPS = 20_000;
export const MOST_MODES = 10_000;
export const HIGHEST_DEGREE = 600;
export const HIGHEST_ORDER = 24;
export const MOST_STEPS = 1000;
const MOST_POINTS = 1_000_000;

/** The units of plain numbers, unless the problem sets others. */
export const DEFAULT_UNITS = { unit: "m", frequencyUnit: "Hz" } as const;

const polar = angleBetween(-360, 360);
const direction = z.union(
  [vector, fields({ theta: polar.optional(), phi: azimuth.default(0) })],
  expected("a direction, as a vector or { theta, phi }"),
);
const directions = z.union(
  [
    listOf(vector, "directions", MOST_POINTS).readonly(),
    fields({ theta: rangeOf(polar).optional(), phi: rangeOf(azimuth).default([0]) }),
  ],
  expected("a list of directions, or ranges { theta, phi }"),
);
const moment = z.tuple([complexSchema, complexSchema, complexSchema], expected("three numbers, [x, y, z]")).readonly();

/** A lone number stays one, as its result has no `spectrum`. */
function spectral(item: z.ZodNumber): z.ZodType<number | number[], Range> {
  return z.union([item, rangeOf(item)], expected("a positive number, a list of them or { from, to, count }"));
}

/** Of a position in the laboratory, `[x, y, z]` or `[x, y]`. */
export type MaterialFunction = (position: number[]) => number | { re: number; im?: number };

/** A surface's amplitude also gets the unit normal out of its body. */
export type AmplitudeFunction = (position: number[], normal: number[]) => ReturnType<MaterialFunction>;

function constantOr<Varying>(): z.ZodType<Complex | Varying, ComplexInput | Varying> {
  const what = expected('a complex number such as 1.5 or "1.5+0.02i", or a function of position');
  return spelled(z.union([complexSchema, functionOf<Varying>()], what), { forms: complexSchema });
}

const material = constantOr<MaterialFunction>();
const amplitude = constantOr<AmplitudeFunction>().default({ re: 1, im: 0 });

const bodySchema = fields({
  shape: shapeSchema,
  ...placeKeys,
  boundary: z
    .union(
      [oneOf(["soft", "hard", "conductor"]), fields({ impedance: complexSchema })],
      expected("soft, hard, conductor or { impedance }"),
    )
    .optional(),
  index: material.optional(),
  permittivity: material.optional(),
  density: material.optional(),
  gain: flag.default(false),
});

const incidentSchema = variants("type", [
  fields({
    type: z.literal("plane"),
    direction,
    polarization: z.union([moment, oneOf(["theta", "phi"])], expected("a vector [x, y, z], theta or phi")).optional(),
  }),
  fields({ type: z.literal("point"), position: point }),
  fields({ type: z.literal("magnetic-dipole"), position: point, moment }),
  fields({ type: z.literal("electric-dipole"), position: point, moment }),
  fields({
    type: z.literal("vibration"),
    body: wholeNumber(0, 999).default(0),
    amplitude,
    direction: vector.optional(),
  }),
  fields({ type: z.literal("volume"), shape: shapeSchema, ...placeKeys, amplitude }),
]);

const domainSchema = fields({
  type: oneOf(["circle", "ellipse", "sphere", "spheroid"]).optional(),
  radius: length.optional(),
  semiAxes: z.tuple([length, length], expected("two semi-axes")).readonly().optional(),
  a: length.optional(),
  c: length.optional(),
  ...placeKeys,
  truncation: oneOf(TRUNCATIONS).default("dtn-b1"),
  mesh: fields({ file: fileName, scale: length.default(1) }).optional(),
});

const outputsSchema = fields({
  farField: directions.optional(),
  targetStrength: flag.default(false),
  radarCrossSection: flag.default(false),
  monostatic: directions.optional(),
  crossSections: flag.default(false),
  nearField: listOf(point, "points", MOST_POINTS).readonly().optional(),
  map: fields({ x: gridLine, y: gridLine, z: gridLine }).optional(),
  surface: z.union([flag, fields({ count: wholeNumber(2, 1000) })], expected("true, or { count }")).default(false),
});

const iterationKeys = {
  residual: numberBetween(1e-14, 0.1).optional(),
  iterations: wholeNumber(1, 100_000).default(2000),
};

const volumeKeys = {
  ...iterationKeys,
  krylov: oneOf(KRYLOV_METHODS).optional(),
  preconditioner: flag.optional(),
  correction: flag.default(true),
};

const layerKeys = {
  equation: oneOf(LAYER_EQUATIONS).default("dcfie-r"),
  regularizer: oneOf(["imaginary", "static"]).optional(),
  hypersingular: oneOf(["derivatives", "calderon"]).optional(),
  coupling: positiveNumber.optional(),
  ...iterationKeys,
};

const methodSchema = variants("name", [
  fields({ name: z.literal("series"), degree: wholeNumber(1, 200_000).optional() }),
  fields({
    name: z.literal("spectral"),
    equation: oneOf(EQUATIONS).default("combined"),
    degree: wholeNumber(1, HIGHEST_DEGREE).optional(),
    innerDegree: wholeNumber(1, 4000).optional(),
    coupling: positiveNumber.optional(),
    symmetry: flag.default(true),
  }),
  fields({ name: z.literal("nystrom"), ...layerKeys, nodes: wholeNumber(32, 60_000).optional() }),
  fields({
    name: z.literal("patches"),
    ...layerKeys,
    rule: oneOf(["panels", "charts"]).default("panels"),
    order: wholeNumber(2, HIGHEST_ORDER).optional(),
    steps: wholeNumber(16, MOST_STEPS).optional(),
    accelerate: flag.optional(),
  }),
  fields({
    name: z.literal("fft"),
    ...volumeKeys,
    steps: wholeNumber(4, MOST_GRID_STEPS).optional(),
    margin: wholeNumber(0, 100).optional(),
    smoothing: flag.default(true),
    taper: oneOf(["kaiser", "bump"]).default("kaiser"),
  }),
  fields({
    name: z.literal("polar"),
    ...volumeKeys,
    modes: wholeNumber(1, MOST_MODES).optional(),
    order: wholeNumber(4, 32).optional(),
    center: point.optional(),
  }),
  fields({
    name: z.literal("fem"),
    degree: wholeNumber(1, HIGHEST_ELEMENT_DEGREE).optional(),
    cells: z
      .tuple(
        [wholeNumber(1, 1000), wholeNumber(8, 8000).multipleOf(8, "must be a multiple of 8")],
        expected("two counts, [across, around]"),
      )
      .readonly()
      .optional(),
    harmonics: wholeNumber(0, MOST_HARMONICS).optional(),
    storage: oneOf(STORAGES).default("stored"),
    solver: oneOf(["direct", "qmr"]).default("direct"),
    preconditioner: flag.default(true),
    relaxation: numberBetween(0.01, 1.99).default(1),
    residual: iterationKeys.residual,
    iterations: wholeNumber(1, 1_000_000).default(20_000),
  }),
]);

export const harmonicSchema = fields({
  kind: z.literal("harmonic", { error: 'give "harmonic"' }),
  physics: oneOf(["acoustic", "electromagnetic"]).default("acoustic"),
  unit: lengthUnitSchema.default(DEFAULT_UNITS.unit),
  wavenumber: spectral(positiveNumber).optional(),
  frequency: spectral(frequency).optional(),
  frequencyUnit: frequencyUnitSchema.default(DEFAULT_UNITS.frequencyUnit),
  medium: fields({ speed: positiveNumber }).optional(),
  bodies: listOf(bodySchema, "bodies", 1000).readonly(),
  incident: listOf(incidentSchema, "waves", 100_000).readonly().default([]),
  domain: domainSchema.optional(),
  outputs: outputsSchema.prefault({}),
  tolerance: toleranceSchema.default(1e-4),
  method: methodSchema.optional(),
});

/** Sound or radar on bodies, at one frequency or several. See docs/harmonic.md. */
export type HarmonicProblem = z.input<typeof harmonicSchema>;
export type HarmonicSpec = z.output<typeof harmonicSchema>;
export type DirectionsSpec = z.output<typeof directions>;
export type MethodSpec = z.output<typeof methodSchema>;
export type PatchesSpec = Extract<MethodSpec, { name: "patches" }>;
export type FftSpec = Extract<MethodSpec, { name: "fft" }>;
export type PolarSpec = Extract<MethodSpec, { name: "polar" }>;
export type FemSpec = Extract<MethodSpec, { name: "fem" }>;
export type DomainSpec = z.output<typeof domainSchema>;
export type VolumeSpec = Extract<HarmonicSpec["incident"][number], { type: "volume" }>;
export type LayerSpec = Pick<PatchesSpec, keyof typeof layerKeys>;

/** With every default. */
export function methodNamed<Name extends MethodSpec["name"]>(name: Name): Extract<MethodSpec, { name: Name }> {
  return methodSchema.parse({ name }) as Extract<MethodSpec, { name: Name }>;
}

export function withUnits(problem: unknown): unknown {
  return withDefaults(problem, DEFAULT_UNITS);
}

export function respellHarmonic(problem: unknown): unknown {
  return respell(harmonicSchema, withUnits(problem));
}

export function parseHarmonicSpec(problem: unknown): HarmonicSpec {
  return parseAsTyped(harmonicSchema, problem, respellHarmonic);
}
