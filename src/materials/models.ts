// The analytic models that the built-in materials are fitted to. E is the photon energy, and all parameters are in eV.
import { squareRoot } from "../core/complex.js";
import type { Curve, Dispersion } from "./dispersion.js";

/** hc in eV µm. */
const HC = 1.239841984332;

interface Metal {
  background: number;
  plasma: number;
  damping: number;
  resonances: readonly (readonly [energy: number, width: number, strength: number, skew: number])[];
}

/**
 * ε = background - plasma²/(E² + i damping E) + Σ (strength - i skew E)/(energy² - E² - i width E), for exp(-iωt).
 * The skew lets a term follow the sharp edge of an interband transition, which a Lorentzian's tails cannot.
 */
export function metal(
  { background, plasma, damping, resonances }: Metal,
  shortest: number,
  longest: number,
): Dispersion {
  return {
    shortest,
    longest,
    at(wavelength) {
      const E = HC / wavelength;
      const drude = (plasma * plasma) / (E * E + damping * damping);
      let re = background - drude;
      let im = (drude * damping) / E;
      for (const [energy, width, strength, skew] of resonances) {
        const detuning = energy * energy - E * E;
        const norm = detuning * detuning + width * width * E * E;
        re += (strength * detuning + skew * width * E * E) / norm;
        im += (E * (strength * width - skew * detuning)) / norm;
      }
      return squareRoot({ re, im });
    },
  };
}

/** k = Σ peak exp(-((E - energy)/width)²). */
export function absorptionBands(
  bands: readonly (readonly [energy: number, width: number, peak: number])[],
  shortest: number,
  longest: number,
): Curve {
  return {
    shortest,
    longest,
    at(wavelength) {
      const E = HC / wavelength;
      let k = 0;
      for (const [energy, width, peak] of bands) {
        const offset = (E - energy) / width;
        k += peak * Math.exp(-offset * offset);
      }
      return k;
    },
  };
}
