import type { Complex } from "../core/complex.js";
import type { Accuracy, ResultHeader } from "../core/result.js";
import type { LengthUnit } from "../core/units.js";

/** In the square of the problem's `unit`. */
export interface CrossSections<Value = number> {
  extinction: Value;
  scattering: Value;
  absorption: Value;
}

export interface SpectrumPoint<Value = number> extends Accuracy {
  /** In vacuum. */
  wavelength: number;
  /** The particle's own refractive index. */
  index: Complex;
  /** Over all orientations. */
  average: CrossSections<Value>;
  /** One for each wave of `incidence`. */
  fixed: CrossSections<Value>[];
}

type Precision = "double" | "double-double" | "triple-double";

/** The highest value that each parameter took at any wavelength. */
export type ParticleMethod =
  | { name: "mie"; precision: Precision; order: number }
  | {
      name: "ebcm";
      integrands: "stable" | "textbook";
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
  spectrum: SpectrumPoint<Value>[];
}
