// The nine dispersion formulas of refractiveindex.info (Polyanskiy 2024). L is the wavelength in µm.
import type { Curve } from "./dispersion.js";

interface Formula {
  mostCoefficients: number;
  /** n from c = [C1, C2, ...], padded with zeros. NaN where n² is negative. */
  index(c: readonly number[], L: number): number;
}

/** An absent term is zero even at the pole that its zero padding gives it. */
function term(factor: number, shape: number): number {
  return factor === 0 ? 0 : factor * shape;
}

/** Σ c[i] shape(c[i + 1]) over the pairs from `first` on. */
function series(c: readonly number[], first: number, shape: (parameter: number) => number): number {
  let sum = 0;
  for (let i = first; i < c.length; i += 2) if (c[i] !== 0) sum += c[i] * shape(c[i + 1]);
  return sum;
}

export const FORMULAS = {
  // n² - 1 = C1 + Σ C L²/(L² - C'²)
  "formula 1": {
    mostCoefficients: 17,
    index: (c, L) => Math.sqrt(1 + c[0] + series(c, 1, (pole) => (L * L) / (L * L - pole * pole))),
  },
  // n² - 1 = C1 + Σ C L²/(L² - C')
  "formula 2": {
    mostCoefficients: 17,
    index: (c, L) => Math.sqrt(1 + c[0] + series(c, 1, (pole) => (L * L) / (L * L - pole))),
  },
  // n² = C1 + Σ C L^C'
  "formula 3": {
    mostCoefficients: 17,
    index: (c, L) => Math.sqrt(c[0] + series(c, 1, (power) => L ** power)),
  },
  // n² = C1 + C2 L^C3/(L² - C4^C5) + C6 L^C7/(L² - C8^C9) + Σ C L^C'
  "formula 4": {
    mostCoefficients: 17,
    index(c, L) {
      const resonance = (i: number): number => term(c[i], L ** c[i + 1] / (L * L - c[i + 2] ** c[i + 3]));
      return Math.sqrt(c[0] + resonance(1) + resonance(5) + series(c, 9, (power) => L ** power));
    },
  },
  // n = C1 + Σ C L^C'
  "formula 5": {
    mostCoefficients: 11,
    index: (c, L) => c[0] + series(c, 1, (power) => L ** power),
  },
  // n - 1 = C1 + Σ C/(C' - L⁻²)
  "formula 6": {
    mostCoefficients: 11,
    index: (c, L) => 1 + c[0] + series(c, 1, (pole) => 1 / (pole - 1 / (L * L))),
  },
  // n = C1 + C2/(L² - 0.028) + C3/(L² - 0.028)² + C4 L² + C5 L⁴ + C6 L⁶
  "formula 7": {
    mostCoefficients: 6,
    index(c, L) {
      const pole = 1 / (L * L - 0.028);
      return c[0] + term(c[1], pole) + term(c[2], pole * pole) + c[3] * L ** 2 + c[4] * L ** 4 + c[5] * L ** 6;
    },
  },
  // (n² - 1)/(n² + 2) = C1 + C2 L²/(L² - C3) + C4 L²
  "formula 8": {
    mostCoefficients: 4,
    index(c, L) {
      const ratio = c[0] + term(c[1], (L * L) / (L * L - c[2])) + c[3] * L * L;
      return Math.sqrt((1 + 2 * ratio) / (1 - ratio));
    },
  },
  // n² = C1 + C2/(L² - C3) + C4 (L - C5)/((L - C5)² + C6)
  "formula 9": {
    mostCoefficients: 6,
    index: (c, L) =>
      Math.sqrt(c[0] + term(c[1], 1 / (L * L - c[2])) + term(c[3], (L - c[4]) / ((L - c[4]) ** 2 + c[5]))),
  },
} satisfies Record<string, Formula>;

export type FormulaName = keyof typeof FORMULAS;

/** n by a formula. Coefficients left off the end are zero. */
export function formulaCurve(
  name: FormulaName,
  coefficients: readonly number[],
  shortest: number,
  longest: number,
): Curve {
  const { mostCoefficients, index } = FORMULAS[name];
  const padded = Array.from({ length: mostCoefficients }, (_, i) => coefficients[i] ?? 0);
  return { shortest, longest, at: (wavelength) => index(padded, wavelength) };
}
