// The contrast m = 1 − n² of a material that varies from place to place.
import type { Complex } from "../core/complex.js";
import { SIGN_CONVENTION } from "./dispersion.js";

export type Quantity = "index" | "permittivity";

/** Why a value is no material, if so. */
export function materialFault(quantity: Quantity, re: number, im: number, gain: boolean): string | undefined {
  if (!(Math.abs(re) + Math.abs(im) < 1e50)) return "is not a finite number";
  if (quantity === "index" && re < 0) return "is an index with a negative real part";
  return im < 0 && !gain ? `has a negative imaginary part: ${SIGN_CONVENTION}` : undefined;
}

export function densityFault({ re, im }: Complex, gain: boolean): string | undefined {
  return re > 0 ? materialFault("permittivity", re, im, gain) : "is a density whose real part is not positive";
}

/** Re m and Im m of each point, and what a solver must know of them all. */
export class Contrasts {
  readonly parts: Float64Array;
  /** The largest |n|. */
  index = 1;
  absorbs = false;

  constructor(count: number) {
    this.parts = new Float64Array(2 * count);
  }

  set(i: number, quantity: Quantity, re: number, im: number, weight = 1): void {
    const real = quantity === "index" ? re * re - im * im : re;
    const imaginary = quantity === "index" ? 2 * re * im : im;
    this.parts[2 * i] = weight * (1 - real);
    this.parts[2 * i + 1] = -weight * imaginary;
    this.index = Math.max(this.index, Math.sqrt(Math.sqrt(real * real + imaginary * imaginary)));
    this.absorbs ||= imaginary !== 0;
  }
}
