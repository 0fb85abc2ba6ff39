import type { Rung } from "../core/refine.js";
import type { ResultHeader, Tolerance } from "../core/result.js";
import type { LengthUnit } from "../core/units.js";
import type { Segment } from "../geometry/outline.js";
import type { MethodSpec, SteppingSpec, TruncationSpec } from "./method-schema.js";
import type { ModeSet, Symmetry } from "./modes.js";
import type { Physics } from "./schema.js";

export interface TransientMethod {
  name: MethodSpec["name"];
  truncation: TruncationSpec["name"];
  domain: { radius: number; center: number[] };
  /** Of revolution, and the highest Fourier order about it. */
  axis?: number[];
  orders?: number;
  degree?: number;
  mass?: "lumped" | "consistent";
  /** Of an adaptive mesh, whose `elements` and `unknowns` are then the most at any time. */
  levels?: number;
  elements?: number;
  /** Of a polar grid: across, and around a whole circle. */
  cells?: number[];
  closure?: "one-sided" | "balanced";
  /** Of the series for an obstacle that is not round. */
  terms?: number;
  unknowns: number;
  /** On the rim: the highest degree with a memory, the depth of its ladder, and the numbers that all memories take. */
  harmonics?: number;
  depth?: number;
  states: number;
  field?: "scattered" | "total";
  stepping: SteppingSpec["name"];
  order: number;
  /** The shortest, in seconds. */
  step: number;
  steps: number;
  /** Unknowns times products with the stiffness, roughly. */
  updates: number;
}

/** The field on the rim in harmonics, each with a mean square of 1, at `count` equal steps of time. */
export interface StoredModes extends ModeSet, Omit<Symmetry, "dimension"> {
  from: number;
  step: number;
  count: number;
  /** In the problem's unit of length, each second. */
  speed: number;
  /** The sphere's pole is the first, and its azimuth runs from the second to the third. */
  axes: number[][];
  /** For a vector field: the speed of transverse waves over that. */
  shear?: number;
  tolerance: Tolerance;
  /** The same from the run that the error was estimated with. */
  check?: ModeSet;
}

/** With an incident wave the fields are the scattered ones, unless `total` is there. */
interface ResultOf<Own extends Physics, Value> extends ResultHeader<"transient", TransientMethod> {
  physics: Own;
  dimension: 2 | 3;
  unit: LengthUnit;
  total?: true;
  times: number[];
  /** By point, and then by time. */
  probes?: Value[][];
  /** The limit of r u(r d, t + r/c) in space, and of √r u in the plane. */
  farField?: Value[][];
  /** Where those are. */
  points?: number[][];
  directions?: number[][];
  /** Within the rim, and all that has crossed it. */
  energy?: { inside: number[]; radiated: number[] };
  /** `field` goes by time, x, y, z and component. */
  map?: Record<"x" | "y" | "z" | "times", number[]> & { field: Float64Array };
  /** In `unit`², at `frequencies` in Hz. */
  crossSections?: Record<"frequencies" | "extinction" | "scattering" | "absorption", number[]>;
  outline?: Segment[];
  modes?: StoredModes;
  refinement: Rung[];
}

export interface TransientResult extends ResultOf<"acoustic", number> {}

/** Each value is [x, y, z]: of E, or of the displacement. */
export interface VectorTransientResult extends ResultOf<"electromagnetic" | "elastic", number[]> {
  /** At the probes: H; or the velocity, and the stress as [xx, yy, zz, yz, xz, xy]. */
  magnetic?: number[][][];
  velocity?: number[][][];
  stress?: number[][][];
}

export type AnyTransientResult = TransientResult | VectorTransientResult;
