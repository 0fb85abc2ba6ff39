// The analytic models that the built-in materials are fitted to. E is the photon energy, in eV.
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
 * A width may be negative: measured tables are not exactly causal, and this follows them, within its range only.
 */
export function metal(
  { background, plasma, damping, resonances }: Metal,
  shortest: number,
  longest: number,
): Dispersion {
  // Objects unpack much faster than tuples.
  const terms = resonances.map(([energy, width, strength, skew]) => ({ energy, width, strength, skew }));
  return {
    shortest,
    longest,
    at(wavelength) {
      const E = HC / wavelength;
      const drude = (plasma * plasma) / (E * E + damping * damping);
      let re = background - drude;
      let im = (drude * damping) / E;
      for (const { energy, width, strength, skew } of terms) {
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
  const terms = bands.map(([energy, width, peak]) => ({ energy, width, peak }));
  return {
    shortest,
    longest,
    at(wavelength) {
      const E = HC / wavelength;
      let k = 0;
      for (const { energy, width, peak } of terms) {
        const offset = (E - energy) / width;
        // Farther out, a band is below 1e-27 of its peak.
        if (Math.abs(offset) < 8) k += peak * Math.exp(-offset * offset);
      }
      return k;
    },
  };
}
