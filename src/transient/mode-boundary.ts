// The exact conditions for light on a plane, across a guide and on a cylinder, for one mode (Hagstrom and Lau, 2007).
import { z } from "zod";
import type { Complex } from "../core/complex.js";
import { InputError, ToleranceError } from "../core/errors.js";
import { parseOptions, type SolveOptions } from "../core/options.js";
import {
  expected,
  fields,
  finiteNumber,
  numberBetween,
  parseWith,
  positiveNumber,
  variants,
  wholeNumber,
} from "../core/schema.js";
import { runKernel } from "../native/index.js";

const pair = <Item extends z.ZodType>(item: Item) =>
  z.tuple([item, item], expected("two numbers, for y and z")).readonly();

const requestSchema = fields({
  surface: variants("type", [
    fields({ type: z.literal("plane"), wavenumbers: pair(finiteNumber) }),
    fields({ type: z.literal("guide"), size: pair(positiveNumber), mode: pair(wholeNumber(0, 1e6)) }),
    fields({
      type: z.literal("cylinder"),
      radius: positiveNumber,
      order: wholeNumber(0, 200),
      wavenumber: finiteNumber,
    }),
  ]),
  duration: positiveNumber,
  speed: positiveNumber.default(1),
  tolerance: numberBetween(1e-10, 0.1).default(1e-6),
});

/** In any consistent units. See docs/transient-vectors.md. */
export type ModeBoundaryRequest = z.input<typeof requestSchema>;
type Surface = z.output<typeof requestSchema>["surface"];
type Triple = ArrayLike<number>;

export interface ModeBoundary {
  /** The kernel's largest error at any frequency, over the size of the whole condition. */
  error: number;
  /** The kernel is the sum of residue/(s/c − pole) over these, and over the conjugates of those that are complex. */
  poles: Complex[];
  residues: Complex[];
  /** How many numbers its memory has. They start at zero. */
  size: number;
  /**
   * How fast the incoming E₂ − B₃ and E₃ + B₂ change, from the mode's amplitudes on the surface. The first component is
   * the normal one, and B is in the unit of E. It writes the rates of `memory` into `memoryRates`.
   */
  rates(e: Triple, b: Triple, memory: ArrayLike<number>, memoryRates: Record<number, number>): [number, number];
}

/** Of lengths times the highest wavenumber, and of that and the inverse radius times the distance that light goes. */
const [MOST_WAVES, LONGEST] = [1e3, 1e7];

function wavenumbersOf(surface: Surface): readonly number[] {
  if (surface.type === "cylinder") return [0, surface.wavenumber];
  return surface.type === "plane" ? surface.wavenumbers : surface.mode.map((m, i) => (Math.PI * m) / surface.size[i]);
}

function ratesOf(
  surface: Surface,
  speed: number,
  poles: readonly Complex[],
  residues: readonly Complex[],
): ModeBoundary["rates"] {
  const [ky, kz] = wavenumbersOf(surface);
  return (e, b, memory, memoryRates) => {
    if (e?.length !== 3 || b?.length !== 3)
      throw new InputError(e?.length === 3 ? "b" : "e", "expected three amplitudes");
    if (memory?.length !== 4 * poles.length) throw new InputError("memory", `expected ${4 * poles.length} numbers`);
    const inputs = surface.type === "cylinder" ? [b[2], e[2]] : [e[1] - b[2], e[2] + b[1]];
    const [first, second] = inputs.map((input, k) =>
      poles.reduce((sum, { re, im }, j) => {
        const at = 4 * j + 2 * k;
        memoryRates[at] = speed * (re * memory[at] - im * memory[at + 1] + input);
        memoryRates[at + 1] = speed * (im * memory[at] + re * memory[at + 1]);
        return sum + (im === 0 ? 1 : 2) * (residues[j].re * memory[at] - residues[j].im * memory[at + 1]);
      }, 0),
    );
    if (surface.type !== "cylinder")
      return [(-speed * (first + ky * e[0] + kz * b[0])) / 2, (-speed * (second + kz * e[0] - ky * b[0])) / 2];
    const spreading = 0.5 / surface.radius;
    return [speed * (first + spreading * b[2] - kz * b[0]), -speed * (second + spreading * e[2] + kz * e[0])];
  };
}

export async function modeBoundaryOf(request: unknown, options: SolveOptions): Promise<ModeBoundary> {
  const run = parseOptions(options);
  const { surface, duration, speed, tolerance } = parseWith(requestSchema, request);
  const k = Math.hypot(...wavenumbersOf(surface));
  const unit = surface.type === "cylinder" ? surface.radius : 1 / (k || 1 / (speed * duration));
  if (!(k * unit <= MOST_WAVES))
    throw new InputError("surface", `its wavenumber times its radius must be below ${MOST_WAVES}`);
  if (!(((speed * duration) / unit) * Math.max(1, k * unit) <= LONGEST))
    throw new InputError("duration", `spans more than ${LONGEST} radians or radii; shorten it`);
  const fit = await runKernel<"poles" | "residues" | "error">(
    "guidedKernel",
    {
      order: surface.type === "cylinder" ? surface.order : -1,
      wavenumber: k * unit,
      horizon: Math.max(1, (speed * duration) / unit),
      tolerance,
    },
    run,
  );
  const [poles, residues] = [fit.poles, fit.residues].map((parts, power) =>
    Array.from({ length: parts.length / 2 }, (_, j) => ({
      re: parts[2 * j] / unit ** (power + 1),
      im: parts[2 * j + 1] / unit ** (power + 1),
    })),
  );
  const own = {
    error: fit.error[0],
    poles,
    residues,
    size: 4 * poles.length,
    rates: ratesOf(surface, speed, poles, residues),
  };
  if (own.error <= tolerance) return own;
  throw new ToleranceError(
    `the tolerance ${tolerance} was not met. The error is ${own.error.toExponential(1)}; loosen it, or shorten the duration`,
    own,
  );
}
