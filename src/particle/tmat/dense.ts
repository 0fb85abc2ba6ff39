// The TypeScript side of `denseOutputs` in native/addon/dense.cpp.
import { MemoryError } from "../../core/memory.js";
import type { Run } from "../../core/options.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import { type Modes, modeCount } from "./modes.js";

export interface DenseMatrix {
  rows: Modes;
  columns: Modes;
  /** Re and Im, by rows. */
  entries: Float64Array;
  /** In the medium. */
  wavenumber: number;
}

/** The bytes of a matrix of this order with its working copies. It refuses one that would not fit. */
export function checkRoom(order: number, { maxMemory }: Run): number {
  const need = 5 * 16 * modeCount(order) ** 2;
  if (need <= maxMemory) return need;
  throw new MemoryError(need, true, maxMemory, `use a lower order than ${order} for a whole T-matrix`);
}

export function denseOutputs(
  { rows, columns, entries, wavenumber }: DenseMatrix,
  request: KernelInputs,
  weighsLastDegree: boolean,
  run: Run,
): Promise<Record<"values" | "errors" | "products" | "lastDegree", Float64Array>> {
  const matrix = {
    highestDegree: Math.max(rows.order, columns.order),
    rows: rows.places,
    columns: columns.places,
    helicity: Number(rows.basis === "helicity"),
  };
  return runKernel(
    "denseOutputs",
    { ...request, ...matrix, entries, wavenumber, weighsLastDegree: Number(weighsLastDegree) },
    run,
  );
}
