// Refuses a body that is too small or too large for a method, before any work.
import { InputError } from "../core/errors.js";
import { defaultMemory, MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import { brief } from "../core/schema.js";
import type { Scene } from "./parse.js";

const SMALLEST_SIZE = 1e-12;

export function checkSmallness(k: number, radius: number): void {
  if (k * radius >= SMALLEST_SIZE) return;
  throw new InputError(
    "wavenumber",
    `${brief(k)} makes a size parameter below ${SMALLEST_SIZE}; check it and the lengths' unit`,
  );
}

/** The method needs `what`, and `bytes` of the `room` that the result leaves. `isBeyond` says that no memory would do. */
export function checkRoom(
  { spec }: Scene,
  k: number,
  what: string,
  bytes: number,
  cure: string,
  run: Run,
  room: number,
  isBeyond: boolean,
): void {
  if (bytes <= room && !isBeyond) return;
  const need = Math.ceil(bytes + run.maxMemory - room);
  if (!isBeyond && (need <= defaultMemory() || run.maxMemory < defaultMemory()))
    throw new MemoryError(need, true, run.maxMemory, cure);
  const fixed = ["cells", "degree", "order", "steps", "nodes", "modes"].find(
    (key) => spec.method && key in spec.method,
  );
  throw new InputError(
    fixed ? `method.${fixed}` : spec.frequency ? "frequency" : "wavenumber",
    `at the wavenumber ${brief(k)} the method needs ${what}, and ${need} bytes (${brief(need / 1e9)} GB), more than ${isBeyond ? "it can take" : "this machine allows"}; ${cure}`,
  );
}
