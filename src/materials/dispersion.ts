import type { Complex } from "../core/complex.js";

/** A quantity over a band of vacuum wavelengths. Wavelengths are in µm throughout this folder. */
export interface Curve<Value = number> {
  shortest: number;
  longest: number;
  at(wavelength: number): Value;
}

/** The refractive index n + ik. The time factor is exp(-iωt), so k > 0 absorbs. */
export type Dispersion = Curve<Complex>;

/** Wavelengths this close, relatively, differ only by the rounding of a change of unit. */
export const UNIT_ROUNDING = 4 * Number.EPSILON;

export const SIGN_CONVENTION =
  "that is the opposite sign convention (here the time factor is exp(-iωt), and a positive imaginary part absorbs); " +
  "flip its sign, or add gain: true if the material amplifies";

/** n + ik where both are known. Without `k` the material is lossless. */
export function combine(n: Curve, k?: Curve): Dispersion {
  return {
    shortest: Math.max(n.shortest, k?.shortest ?? 0),
    longest: Math.min(n.longest, k?.longest ?? Number.POSITIVE_INFINITY),
    at: (wavelength) => ({ re: n.at(wavelength), im: k ? k.at(wavelength) : 0 }),
  };
}
