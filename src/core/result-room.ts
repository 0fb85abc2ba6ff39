// Whether a result will fit: in Node's heap, and beside the work that makes it.
import { ScatterwaveError } from "./errors.js";
import { freeHeap, MemoryError, showBytes } from "./memory.js";

/** Less than this is not worth asking Node about. */
const NOTICEABLE = 4e6;

export interface ResultSize {
  /** Bytes in all. */
  total: number;
  /** Those of them in Node's heap. */
  heap: number;
  /** What to ask for less of, for the result to shrink to this share. */
  cure(share: number): string;
}

export function isNoticeable({ total }: ResultSize): boolean {
  return total > NOTICEABLE;
}

/** Refuses a result that would overflow Node's heap, which would end the process. */
export async function checkHeap({ heap, cure }: ResultSize): Promise<void> {
  const free = heap > NOTICEABLE ? await freeHeap() : heap;
  if (heap <= free) return;
  throw new ScatterwaveError(
    "OUT_OF_MEMORY",
    `the result needs about ${showBytes(heap)} of Node's heap, which can spare ${showBytes(free, Math.floor)}; ` +
      `${cure((0.8 * free) / heap)}, or raise Node's --max-old-space-size`,
  );
}

/** Refuses a result that would not fit beside `working` bytes. */
export function checkResultRoom(size: ResultSize, working: number, maxMemory: number): Promise<void> {
  const need = size.total + working;
  if (need > maxMemory) throw new MemoryError(need, true, maxMemory, size.cure((0.6 * maxMemory) / need));
  return checkHeap(size);
}
