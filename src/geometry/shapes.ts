import { z } from "zod";
import { fields, positiveNumber } from "../core/schema.js";

export const sphereSchema = fields({ type: z.literal("sphere"), radius: positiveNumber });

/** `a` is the equatorial semi-axis, and `c` the one along z. */
export const spheroidSchema = fields({ type: z.literal("spheroid"), a: positiveNumber, c: positiveNumber });
