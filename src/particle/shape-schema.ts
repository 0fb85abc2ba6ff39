// Which of a shape's keys must be there depends on the rest of the problem: body.ts checks that.

import { z } from "zod";
import { length as positiveLength } from "../core/quantities.js";
import { expected, fields, listOf, oneOf, positiveNumber, variants, wholeNumber } from "../core/schema.js";
import { MOST_SAMPLES } from "../geometry/profile.js";
import { DROP_MODEL_NAMES } from "./raindrop.js";

export const SIZE_KEYS = ["equalVolumeRadius", "equalAreaRadius", "equalVolumeDiameter"] as const;
export type SizeKey = (typeof SIZE_KEYS)[number];

const length = positiveLength.optional();
const size = { equalVolumeRadius: length, equalAreaRadius: length, equalVolumeDiameter: length };
/** The length along the axis over the width across it. */
const aspectRatio = positiveNumber.optional();
const notDeformation = expected("a number between -1 and 1");

export const shapeSchema = variants("type", [
  fields({ type: z.literal("sphere"), radius: length, ...size }),
  fields({ type: z.literal("spheroid"), a: length, c: length, aspectRatio, ...size }),
  fields({ type: z.literal("cylinder"), radius: length, height: length, aspectRatio, ...size }),
  fields({
    type: z.literal("chebyshev"),
    radius: length,
    order: wholeNumber(1, 100),
    deformation: z.number(notDeformation).gt(-1, notDeformation).lt(1, notDeformation),
    ...size,
  }),
  fields({
    type: z.literal("profile"),
    radii: listOf(positiveLength, "radii", MOST_SAMPLES)
      .min(2, "give at least the radii at 0 and 180°")
      .readonly()
      .optional(),
    radius: z
      .custom<(theta: number) => number>(
        (value) => typeof value === "function",
        expected("a function of θ in degrees (in a file, give radii)"),
      )
      .optional(),
    ...size,
  }),
  fields({
    type: z.literal("raindrop"),
    model: oneOf(DROP_MODEL_NAMES).default("thurai"),
    equalVolumeRadius: length,
    equalVolumeDiameter: length,
  }),
]);

export type ShapeSpec = z.output<typeof shapeSchema>;
