import type { Complex } from "../core/complex.js";
import type { Accuracy, ResultHeader } from "../core/result.js";
import type { FrequencyUnit, LengthUnit } from "../core/units.js";
import type { INTEGRANDS, PRECISIONS } from "./schema.js";

/** In the square of the problem's `unit`. */
export interface CrossSections<Value = number> {
  extinction: Value;
  scattering: Value;
  absorption: Value;
}

export interface FieldMap {
  x: number[];
  y: number[];
  z: number[];
  /** Re and Im of Ex, Ey and Ez at each point, with x slowest and z fastest. */
  field: Float64Array;
}

/** The particle, as a body of revolution about `axis` through the origin. */
export interface Outline {
  axis: [number, number, number];
  /** Of each surface from the inside out: points from pole to pole. */
  meridians: [distanceFromAxis: number, heightAlongAxis: number][][];
}

/** What one wave of `incidence` meets. */
export interface FixedResult<Value = number> extends CrossSections<Value> {
  /** Means over the area, just outside, for a wave of unit amplitude. */
  surface?: { meanE2: number; meanE4: number };
  /** The total E at each point. */
  nearField?: [Complex, Complex, Complex][];
  map?: FieldMap;
}

/** Cross sections over `area`, in `unit`². */
export interface Efficiency {
  reference: "equalArea" | "equalVolume";
  area: number;
  average: CrossSections;
  fixed: CrossSections[];
  albedo: number;
}

/** In generalised spherical functions, from degree 0, with alpha1[0] = 1. */
export type Expansion = Record<"alpha1" | "alpha2" | "alpha3" | "alpha4" | "beta1" | "beta2", number[]>;

/** For random orientation. f11 averages to 1 over all directions. */
export interface ScatteringMatrix extends Record<"angles" | "f11" | "f22" | "f33" | "f44" | "f12" | "f34", number[]> {
  asymmetry: number;
  albedo: number;
  expansion?: Expansion;
  /** From a T-matrix file, whose particle may have no mirror plane: all 4 × 4 elements at each angle. */
  matrix?: number[][][];
}

/** For random orientation. */
export interface LidarVariables {
  /** In `unit`²/sr. */
  backscatter: number;
  /** Extinction over backscatter, in sr. */
  ratio: number;
  /** Linear: (f11 − f22)/(f11 + f22) at 180°. */
  depolarization: number;
}

/** A value in decibels is null where its power is zero. */
export interface RadarVariables {
  /** dBZ. */
  zH: number | null;
  zV: number | null;
  /** dB. */
  zDR: number | null;
  /** °/km, one way. */
  kDP: number;
  /** dB/km, one way. */
  aH: number;
  aV: number;
  aDP: number;
  /** dB, for H sent. */
  ldr: number | null;
  rhoHV: number;
  /** The differential phase on backscatter, in degrees. */
  delta: number;
}

export interface SpectrumPoint<Value = number> extends Accuracy {
  /** In vacuum. */
  wavelength: number;
  /** If the problem gave frequencies. */
  frequency?: number;
  /** Of a photon in eV, if the problem gave energies. */
  energy?: number;
  /** The particle's own refractive index; of a coated sphere, the core's. */
  index: Complex;
  /** Over all orientations. */
  average: CrossSections<Value>;
  /** One for each wave of `incidence`. */
  fixed: FixedResult<Value>[];
  efficiency?: Efficiency;
  scatteringMatrix?: ScatteringMatrix;
  lidar?: LidarVariables;
  /** [[S11, S12], [S21, S22]] in `unit`, for each pair of directions. */
  amplitude?: Complex[][][];
  /** 4 × 4, in `unit`², for each pair of directions. */
  phaseMatrix?: number[][][];
  radar?: RadarVariables;
}

type Precision = (typeof PRECISIONS)[number];

/** The highest value that each parameter took in any solve. */
export type ParticleMethod =
  | { name: "mie"; precision: Precision; order: number }
  | {
      name: "ebcm";
      integrands: (typeof INTEGRANDS)[number];
      precision: Precision;
      order: number;
      besselOrder: number;
      nodes: number;
      azimuthalOrder: number;
      /** How many azimuthal orders took more than double precision. */
      extendedOrders: number;
    };

/** In a `ToleranceError`, `Value` is `number | null`: a wavelength with no correct digit has nulls and an error of 1. */
export interface ParticleResult<Value = number> extends ResultHeader<"particle", ParticleMethod> {
  unit: LengthUnit;
  /** If the problem gave frequencies. */
  frequencyUnit?: FrequencyUnit;
  /** With a size distribution: particles in a cubic metre. All outputs but `radar` are means for one of them. */
  concentration?: number;
  /** With a field map. */
  outline?: Outline;
  spectrum: SpectrumPoint<Value>[];
}

/** What a result from a T-matrix file says in place of a method. */
export interface FileMethod {
  name: "file";
  precision: "double";
  /** The highest degree in the file. */
  order: number;
  basis: "parity" | "helicity";
  /** By how much that degree still changes the outputs: a sign of the file's own truncation error. */
  lastDegree: number;
}

export interface ImportedPoint<Value = number> extends Omit<SpectrumPoint<Value>, "index"> {
  /** If the file has one isotropic scatterer. */
  index?: Complex;
}

/** Of a problem with `tMatrix`. */
export interface ImportedResult<Value = number> extends Omit<ParticleResult<Value>, "method" | "spectrum"> {
  method: FileMethod;
  spectrum: ImportedPoint<Value>[];
}

/** Whatever a particle problem can give, also in a `ToleranceError`. */
export type AnyParticleResult = ParticleResult<number | null> | ImportedResult<number | null>;
