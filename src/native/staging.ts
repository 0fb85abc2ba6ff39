// The binary copies its inputs on the event loop, so long ones cross in parts.
import { inParts, type Sliced } from "../io/slices.js";
import type { Addon, KernelFailure, KernelInputs, Staged } from "./addon.js";

const LONGEST_WHOLE = 1 << 16;

export function isLong(input: KernelInputs[string]): boolean {
  return input instanceof Float64Array && input.length > LONGEST_WHOLE;
}

/** Puts a handle for each long input into `staged`. Whoever does not start a kernel with them must discard them. */
export function* stageInputs(
  addon: Addon,
  inputs: KernelInputs,
  staged: Record<string, Staged>,
  errorOf: (failure: KernelFailure) => Error,
): Sliced<void> {
  for (const [name, input] of Object.entries(inputs)) {
    if (!isLong(input)) continue;
    const numbers = input as Float64Array;
    yield* inParts(numbers.length, 10, (from, to) => {
      const handle = addon.stage(numbers.subarray(from, to), numbers.length, staged[name]);
      if ("code" in handle) throw errorOf(handle);
      staged[name] = handle;
    });
  }
}
