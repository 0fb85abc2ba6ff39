// Checks a special function's arguments, and calls its kernel of native/addon/special.cpp.
import type { z } from "zod";
import type { Complex } from "../core/complex.js";
import { InputError, ScatterwaveError } from "../core/errors.js";
import { fields, flag, parseWith, show } from "../core/schema.js";
import type { KernelInputs } from "../native/addon.js";
import { loadAddon } from "../native/index.js";

export interface SpecialOptions {
  /** Gives the derivative by the last argument in place of the value. */
  derivative?: boolean;
}

const optionsSchema: z.ZodType<SpecialOptions> = fields({ derivative: flag.optional() });

export function wantsDerivative(options: unknown): boolean {
  return options !== undefined && parseWith(optionsSchema, options, "options").derivative === true;
}

export function checkNumber(name: string, value: number, lowest: number, highest: number, what = "a number"): void {
  if (typeof value === "number" && value >= lowest && value <= highest) return;
  throw new InputError(name, `expected ${what} from ${lowest} to ${highest}, got ${show(value)}`);
}

export function checkWhole(name: string, value: number, lowest: number, highest: number): void {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return;
  throw new InputError(name, `expected a whole number from ${lowest} to ${highest}, got ${show(value)}`);
}

/** `name` is the argument to blame. */
export function checkFinite<Value extends number | Complex>(name: string, value: Value): Value {
  if (Number.isFinite(typeof value === "number" ? value : Math.hypot(value.re, value.im))) return value;
  throw new InputError(
    name,
    "gives a value that is infinite, or beyond the largest double; lower the order, or move the argument",
  );
}

export function compute<Key extends string>(kernel: string, inputs: KernelInputs): Record<Key, Float64Array> {
  const outputs = loadAddon().compute(kernel, inputs);
  if (typeof outputs.code === "string")
    throw new ScatterwaveError("INTERNAL", `internal error in ${kernel}: ${outputs.message}`);
  return outputs as Record<Key, Float64Array>;
}

/** Of a kernel's value and derivative. */
export function partOf(parts: Float64Array, isDerivative: boolean): Complex {
  return { re: parts[isDerivative ? 2 : 0], im: parts[isDerivative ? 3 : 1] };
}
