// The binary copies its inputs on the event loop, so long ones cross in parts.
import { inParts, type Sliced } from "../io/slices.js";
import type { Addon, KernelFailure, KernelInputs, Staged } from "./addon.js";

const LONGEST_WHOLE = 1 << 16;

/** A list that is made while it crosses, so that it is never held twice. `append` copies its part. */
export interface Streamed {
  length: number;
  write(append: (part: Float64Array) => void): Sliced<void>;
}

export type StreamedInputs = Record<string, KernelInputs[string] | Streamed>;

export function isLong(input: StreamedInputs[string]): input is Float64Array | Streamed {
  return input instanceof Float64Array ? input.length > LONGEST_WHOLE : Object(input).write !== undefined;
}

/** Puts a handle for each long input into `staged`. Whoever does not start a kernel with them must discard them. */
export function* stageInputs(
  addon: Addon,
  inputs: StreamedInputs,
  staged: Record<string, Staged>,
  errorOf: (failure: KernelFailure) => Error,
): Sliced<void> {
  for (const [name, input] of Object.entries(inputs)) {
    if (!isLong(input)) continue;
    const append = (part: Float64Array): void => {
      const handle = addon.stage(part, input.length, staged[name]);
      if ("code" in handle) throw errorOf(handle);
      staged[name] = handle;
    };
    if (input instanceof Float64Array) yield* inParts(input.length, 10, (from, to) => append(input.subarray(from, to)));
    else yield* input.write(append);
  }
}
