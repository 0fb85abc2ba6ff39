// A problem of pulses, as the user writes it.
import { z } from "zod";
import { duration, hertz, hertzOrZero, instant, length, lengthUnitSchema, timeFromStart } from "../core/quantities.js";
import { rangeOf } from "../core/range.js";
import { toleranceSchema } from "../core/result.js";
import {
  expected,
  fields,
  finiteNumber,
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
import { gridLine, placeKeys, point, vector } from "../geometry/place-schema.js";
import { fileName, shapeSchema } from "../geometry/solid-schema.js";
import { methodSchema, truncationSchema } from "./method-schema.js";

export const PHYSICS = ["acoustic", "electromagnetic", "elastic"] as const;
export type Physics = (typeof PHYSICS)[number];

const MOST_POINTS = 100_000;
export const MOST_SAMPLES = 1_000_000;

/** Positions and vectors are in the laboratory, and have as many parts as it has dimensions. */
export type OfPosition = (position: number[]) => number;
/** A source of a vector field gives three numbers. */
type Strength = number | readonly number[];
export type OnSurface = (position: number[], normal: number[]) => Strength;
export type InTime = (position: number[], time: number, normal: number[]) => Strength;
export type OfField = (position: number[], time: number, field: number, gradient: number[]) => number;

function numberOr<Varying>(item: z.ZodNumber, what: string): z.ZodType<number | Varying, number | Varying> {
  return spelled(z.union([item, functionOf<Varying>()], expected(`${what}, or a function of position`)), {
    forms: item,
  });
}

const triple = z.array(finiteNumber, expected("three numbers")).length(3, expected("three numbers")).readonly();

function strengthOr<Varying>(): z.ZodType<Strength | Varying, Strength | Varying> {
  const plain = z.union([finiteNumber, triple]);
  return spelled(
    z.union([finiteNumber, triple, functionOf<Varying>()], expected("a number, a vector, or a function of position")),
    { forms: plain },
  );
}

const samples = (item: z.ZodNumber) => listOf(item, "numbers", MOST_SAMPLES).readonly().optional();

const waveformSchema = variants("type", [
  fields({ type: z.literal("gaussian"), center: instant, width: duration, frequency: hertzOrZero.default(0) }),
  fields({ type: z.literal("ricker"), center: instant, frequency: hertz }),
  fields({
    type: z.literal("tone-burst"),
    start: instant.default(0),
    frequency: hertz,
    cycles: numberBetween(0.5, 10_000),
  }),
  fields({
    type: z.literal("sine"),
    start: instant.default(0),
    frequency: hertz,
    ramp: numberBetween(0, 10_000).default(0),
  }),
  fields({
    type: z.literal("table"),
    times: samples(instant),
    values: samples(finiteNumber),
    file: fileName.optional(),
    scale: duration.default(1),
  }),
  fields({
    type: z.literal("function"),
    value: functionOf<(time: number) => number>("of time"),
    from: instant.default(0),
    to: instant,
  }),
]);

const material = numberOr<OfPosition>(positiveNumber, "a positive number");
const notNegative = z.number(expected("a number, 0 or more")).min(0, expected("a number, 0 or more"));

const bodySchema = fields({
  shape: shapeSchema,
  ...placeKeys,
  boundary: z
    .union(
      [
        oneOf(["soft", "hard", "conductor", "free", "rigid"]),
        fields({ impedance: notNegative.default(0), spring: notNegative.default(0) }),
      ],
      expected("soft, hard, { impedance, spring }, conductor, free or rigid"),
    )
    .optional(),
  index: material.optional(),
  density: material.optional(),
  conductivity: notNegative.optional(),
  material: fields({ pSpeed: positiveNumber, sSpeed: positiveNumber, density: positiveNumber }).optional(),
});

const waveKeys = { waveform: waveformSchema, amplitude: finiteNumber.default(1) };
const incidentSchema = variants("type", [
  fields({ type: z.literal("plane"), direction: vector, polarization: triple.optional(), ...waveKeys }),
  fields({ type: z.literal("point"), position: point, moment: triple.optional(), ...waveKeys }),
  fields({ type: z.literal("electric-dipole"), position: point, moment: triple, ...waveKeys }),
  fields({ type: z.literal("magnetic-dipole"), position: point, moment: triple, ...waveKeys }),
  fields({ type: z.literal("shear-point"), position: point, moment: triple, ...waveKeys }),
  fields({ type: z.literal("force"), position: point, force: triple, ...waveKeys }),
  fields({
    type: z.literal("moment-tensor"),
    position: point,
    moment: z.array(triple, expected("three rows")).length(3, expected("three rows")).readonly(),
    ...waveKeys,
  }),
]);

const signalKeys = {
  waveform: waveformSchema.optional(),
  value: functionOf<InTime>("of position and time").optional(),
  frequency: hertz.optional(),
};

const sourceSchema = variants("type", [
  fields({
    type: z.literal("volume"),
    shape: shapeSchema,
    ...placeKeys,
    amplitude: strengthOr<(position: number[]) => Strength>().default(1),
    ...signalKeys,
  }),
  fields({
    type: z.literal("vibration"),
    body: z.union([wholeNumber(0, 999), oneOf(["baffle"])], expected('the number of a body, or "baffle"')).optional(),
    shape: shapeSchema.optional(),
    ...placeKeys,
    amplitude: strengthOr<OnSurface>().default(1),
    ...signalKeys,
  }),
  fields({
    type: z.literal("nonlinear"),
    shape: shapeSchema,
    ...placeKeys,
    powers: listOf(finiteNumber, "factors of u, u², ...", 20).min(1, "give at least one factor").readonly().optional(),
    value: functionOf<OfField>("of position, time, field and gradient").optional(),
    gradient: flag.default(false),
    frequency: hertz.optional(),
  }),
]);

const initialSchema = variants("type", [
  fields({ type: z.literal("gaussian"), center: point, width: length, amplitude: finiteNumber.default(1) }),
  fields({
    type: z.literal("function"),
    center: point,
    radius: length,
    width: length.optional(),
    value: functionOf<OfPosition>("of position").optional(),
    rate: functionOf<OfPosition>("of position").optional(),
  }),
]);

const domainSchema = fields({
  type: oneOf(["sphere", "circle"]).optional(),
  radius: length.optional(),
  center: point.optional(),
  baffle: flag.default(false),
  truncation: truncationSchema.prefault("exact"),
  mesh: fields({ file: fileName, scale: length.default(1) }).optional(),
});

const times = rangeOf(timeFromStart);

export const receiverKeys = {
  times,
  probes: listOf(point, "points", MOST_POINTS).readonly().optional(),
  farField: listOf(vector, "directions", MOST_POINTS).readonly().optional(),
};

const outputsSchema = fields({
  ...receiverKeys,
  map: fields({ x: gridLine, y: gridLine, z: gridLine, times: times.optional() }).optional(),
  energy: flag.default(false),
  modes: flag.default(false),
  total: flag.default(false),
  magnetic: flag.default(false),
  velocity: flag.default(false),
  stress: flag.default(false),
  crossSections: rangeOf(hertz).optional(),
});

export const transientSchema = fields({
  kind: z.literal("transient", { error: 'give "transient"' }),
  physics: oneOf(PHYSICS).default("acoustic"),
  unit: lengthUnitSchema.default("m"),
  medium: fields({
    speed: positiveNumber.optional(),
    pSpeed: positiveNumber.optional(),
    sSpeed: positiveNumber.optional(),
    density: positiveNumber.optional(),
    conductivity: notNegative.optional(),
  }).prefault({}),
  bodies: listOf(bodySchema, "bodies", 1000).readonly().default([]),
  incident: incidentSchema.optional(),
  sources: listOf(sourceSchema, "sources", 1000).readonly().default([]),
  initial: initialSchema.optional(),
  domain: domainSchema.prefault({}),
  outputs: outputsSchema,
  tolerance: toleranceSchema.default(1e-4),
  method: methodSchema.prefault({ name: "elements" }),
});

type AnyPulse = Omit<z.input<typeof transientSchema>, "physics">;
/** Pulses of sound in open space. See docs/transient.md. */
export type TransientProblem = AnyPulse & { physics?: "acoustic" };
/** Pulses of light, or in a solid. See docs/transient-vectors.md. */
export type VectorTransientProblem = AnyPulse & { physics: "electromagnetic" | "elastic" };
export type TransientSpec = z.output<typeof transientSchema>;
export type WaveformSpec = z.output<typeof waveformSchema>;
export type SourceSpec = z.output<typeof sourceSchema>;
export type InitialSpec = z.output<typeof initialSchema>;

export function withUnit(problem: unknown): unknown {
  return withDefaults(problem, { unit: "m" });
}

export function respellTransient(problem: unknown): unknown {
  return respell(transientSchema, withUnit(problem));
}

export function parseTransientSpec(problem: unknown): TransientSpec {
  return parseAsTyped(transientSchema, problem, respellTransient);
}
