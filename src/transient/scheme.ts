// What each method in space provides.
import type { Ladder } from "../core/refine.js";
import type { Region } from "../elements/layout.js";
import type { Cell } from "../geometry/cells/cell.js";
import type { Vector } from "../geometry/direction.js";
import type { StreamedInputs } from "../native/staging.js";
import type { TransientMethod } from "./result.js";

/** One discretisation. */
export interface Grid {
  inputs: StreamedInputs;
  /** Where the method chooses them itself, or can resolve no more. */
  harmonics?: number;
  mostHarmonics?: number;
  /** A bound on the step, in radii. */
  longest?: number;
  /** Their `holders` are numbers of the scheme's regions. */
  cells?: readonly Cell[];
  described: Partial<TransientMethod>;
}

export interface Scheme {
  kernel: "transientElements" | "transientDifferences" | "transientModal";
  ladder: Pick<Ladder<never>, "first" | "highest" | "steps" | "leastGrowth" | "leastOrder">;
  /** The regions that the cells follow, the bodies first. The rest are sampled. */
  regions: readonly Region[];
  /** The kernel's number for each body's wall, and the baffle's last; or −1. */
  walls: readonly number[];
  /** Whether the field has a singularity that no cell's corner meets. */
  isRough: boolean;
  /** The largest index. */
  index: number;
  /** It is 1 where the tolerance should be met, and all other accuracies grow with it. */
  effortAt(resolution: number): number;
  /** Each `boost` refines what the user has left open, though the resolution is fixed. */
  gridAt(resolution: number, boost: number, harmonics: number): Promise<Grid>;
  /** For each Fourier term, roughly. */
  unknownsAt(resolution: number): number;
  /** Of an obstacle along a direction of the site, in its radii. */
  radiusToward?(direction: Vector): number;
}
