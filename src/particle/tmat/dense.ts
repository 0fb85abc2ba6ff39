// The TypeScript side of `denseOutputs` in native/addon/dense.cpp.
import { ScatterwaveError } from "../../core/errors.js";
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

/** Refuses an order whose matrix, with its working copies, would not fit. */
export function checkRoom(order: number, { maxMemory }: Run): void {
  const need = 5 * 16 * modeCount(order) ** 2;
  if (need <= maxMemory) return;
  throw new ScatterwaveError(
    "OUT_OF_MEMORY",
    `a whole T-matrix of order ${order} needs ${Math.ceil(need / 1e6)} MB, over maxMemory; use a lower order`,
  );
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
