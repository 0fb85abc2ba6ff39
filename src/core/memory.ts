// How much memory a solve may take, and how it says that it needs more.
import { totalmem } from "node:os";
import { ScatterwaveError } from "./errors.js";
import { brief } from "./schema.js";

/** The rest is left to the host and the system. */
const SHARE = 0.8;
/** Of Node's heap limit, this much is for young objects and cannot hold a result. */
export const YOUNG_GENERATION = 50e6;

let allowed: number | undefined;

/** Most of what the machine, or the container that the process is in, allows. */
export function defaultMemory(): number {
  allowed ??= Math.floor(SHARE * Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY));
  return allowed;
}

/** The bytes that objects may still take. Node ends the process when its heap overflows. */
export async function freeHeap(): Promise<number> {
  const { heap_size_limit: limit, used_heap_size: used } = (await import("node:v8")).getHeapStatistics();
  return Math.max(0, SHARE * (limit - YOUNG_GENERATION) - used);
}

/** To three digits. A need is rounded up, so that the figure is enough. */
export function showBytes(bytes: number, round = Math.ceil): string {
  const step = 10 ** (Math.floor(Math.log10(Math.max(1, bytes))) - 2);
  const rounded = round(bytes / step) * step;
  return rounded < 1e6 ? `${brief(rounded / 1e3)} kB` : `${brief(rounded / 1e6)} MB`;
}

/** A solve needs `need` bytes: in all if that was `foreseen`, and otherwise for its next step. */
export class MemoryError extends ScatterwaveError {
  constructor(
    override readonly need: number,
    readonly foreseen: boolean,
    limit: number,
    cure: string,
  ) {
    super(
      "OUT_OF_MEMORY",
      `the solve needs ${foreseen ? "about" : "at least"} ${showBytes(need)} of memory, over maxMemory ` +
        `(${showBytes(limit, Math.round)}); ${cure}, or raise maxMemory`,
    );
  }
}
