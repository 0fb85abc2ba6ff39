import type { Complex } from "../core/complex.js";
import type { Rung } from "../core/refine.js";
import type { Accuracy, ResultHeader } from "../core/result.js";
import type { FrequencyUnit, LengthUnit } from "../core/units.js";
import type { EQUATIONS, KRYLOV_METHODS, LAYER_EQUATIONS, STORAGES, TRUNCATIONS } from "./schema.js";
import type { Directions } from "./waves.js";

/** u, or the three components of E. */
export type FieldValue = Complex | [Complex, Complex, Complex];

/** In dB over 1 m². Null where the power is zero. */
export type Decibels = (number | null)[];

/** What one incident wave makes. Fields are the scattered ones. */
export interface Solution {
  /** f in u ~ f exp(ikr)/r, or exp(ikr)/√r in two dimensions. */
  farField?: FieldValue[];
  /** |f|², in each direction of `farField`. */
  targetStrength?: Decibels;
  /** 4π|f|²/|E₀|², and its parts along θ̂ and φ̂. */
  radarCrossSection?: Record<"total" | "theta" | "phi", Decibels>;
  crossSections?: Record<"extinction" | "scattering" | "absorption", number>;
  nearField?: FieldValue[];
  /** Re and Im of each component at each point, with x slowest and z fastest. */
  map?: { x: number[]; y: number[]; z: number[]; field: Float64Array };
  /** The same at the result's `surface.points`: the total ∂u/∂n if it is soft, n × H on a conductor, or else the total u. */
  surface?: Float64Array;
}

/** The echo towards each direction from which a unit plane wave comes. */
export interface Monostatic {
  /** f; or for radar [[vv, vh], [hv, hh]], where v is along θ̂, h along φ̂, and the first is received. */
  amplitude: Complex[] | Complex[][][];
  targetStrength?: Decibels;
  radarCrossSection?: Record<"vv" | "vh" | "hv" | "hh", Decibels>;
}

export interface HarmonicPoint extends Accuracy {
  wavenumber: number;
  /** If the problem gave frequencies. */
  frequency?: number;
  solutions: Solution[];
  monostatic?: Monostatic;
  /** Each resolution that was solved after the first. */
  refinement: Rung[];
}

/** For bodies that are not soft. */
export interface LayerEquation {
  equation: (typeof LAYER_EQUATIONS)[number];
  regularizer?: "imaginary" | "static";
  hypersingular: "derivatives" | "calderon";
}

export interface Iterated extends Partial<LayerEquation> {
  unknowns: number;
  /** The most of any wave in any solve, and the worst residual in the last. */
  iterations: number;
  residual: number;
}

export interface VolumeSolve extends Omit<Iterated, keyof LayerEquation> {
  /** The one that ended the last solve. `iterations` counts products, of which a step of BiCGSTAB takes two. */
  krylov: (typeof KRYLOV_METHODS)[number];
  preconditioner: boolean;
  correction: boolean;
}

export interface ElementSolve {
  name: "fem";
  truncation: (typeof TRUNCATIONS)[number];
  /** The artificial boundary: its major and minor semi-axis, its centre and the direction of its major axis. */
  domain: Record<"semiAxes" | "center" | "axis", number[]>;
  degree: number;
  elements: number;
  /** About an axis, those of one azimuthal order. */
  unknowns: number;
  /** The highest degree in the map; a local condition has none. */
  harmonics?: number;
  /** The highest azimuthal order, if the mesh is a meridian's. */
  orders?: number;
  storage: (typeof STORAGES)[number];
  solver: "direct" | "qmr";
  iterations: number;
  residual: number;
}

/** Of a spectrum, the highest resolution in any solve. */
export type HarmonicMethod =
  | { name: "series"; degree: number }
  | {
      name: "spectral";
      equation: (typeof EQUATIONS)[number];
      degree: number;
      innerDegree: number;
      unknowns: number;
      /** The symmetries that were used. */
      mirrors: number;
      revolution: boolean;
    }
  | ElementSolve
  | ({ name: "nystrom" } & Iterated)
  | ({ name: "fft"; steps: number; grid: number[]; smoothing: boolean } & VolumeSolve)
  | ({ name: "polar"; modes: number; center: number[] } & VolumeSolve)
  | ({ name: "patches"; accelerated: boolean } & (
      | { rule: "panels"; order: number }
      | { rule: "charts"; steps: number }
    ) &
      Iterated);

export interface HarmonicHeader extends ResultHeader<"harmonic", HarmonicMethod> {
  physics: "acoustic" | "electromagnetic";
  dimension: 2 | 3;
  unit: LengthUnit;
  frequencyUnit?: FrequencyUnit;
  directions?: Partial<Record<"farField" | "monostatic", Directions>>;
  /** x, y and z of each point, by latitudes of the sphere that maps to the body. */
  surface?: { rows: number; columns: number; points: Float64Array };
  /** Where the bodies cut a flat map: line segments, in the map's two coordinates. */
  outline?: [number, number][][];
}

/** With one wavenumber the result is its point. With a list or a range it has `spectrum` instead. */
export type HarmonicResult = HarmonicHeader &
  ((HarmonicPoint & { spectrum?: undefined }) | { spectrum: HarmonicPoint[]; solutions?: undefined });

export function pointsOf(result: HarmonicResult): readonly HarmonicPoint[] {
  return result.spectrum ?? [result];
}
