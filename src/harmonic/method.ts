// What a method provides, once it has prepared for a scene.
import type { Ladder, Obstacle } from "../core/refine.js";
import type { Frame } from "../geometry/frame.js";
import type { Answer } from "./request.js";
import type { HarmonicMethod } from "./result.js";

export interface Prepared {
  /** In which the answers are given. */
  frame: Frame;
  /** Of the grid for the surface density, in that frame. */
  surfacePoints?(): Promise<Float64Array>;
  /** The key of `method` that fixes the resolution. */
  key: string;
  ladderAt(
    wavenumber: number,
    onIteration?: (iteration: number, residual: number) => void,
  ): Omit<Ladder<Answer>, "compare">;
  describe(resolution: number): HarmonicMethod;
  /** The bytes that a solve at this resolution takes. */
  memory(resolution: number): number;
  /** Why the tolerance was missed, and the cure. */
  explain(obstacle: Exclude<Obstacle, "fixed" | "memory">): string;
  warnings(): string[];
}
