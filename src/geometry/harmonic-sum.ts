// Sums of real orthonormal spherical harmonics, without Condon and Shortley's sign: √2 N Pₗᵐ(cosθ) times cos mφ for
// m > 0 or sin |m|φ for m < 0, and N Pₗ(cosθ) for m = 0.
import { createHash } from "node:crypto";
import type { SolidSpec, Term } from "./solid-schema.js";

/** Grids run along latitudes, so the sums over degrees are kept while θ stays the same. */
export function harmonicSum(terms: readonly Term[]): (theta: number, phi: number) => number {
  const degree = terms.reduce((highest, { l }) => Math.max(highest, l), 0);
  const width = degree + 1;
  const [legendre, cosines, sines] = [width * width, width, width].map((count) => new Float64Array(count));
  let known = Number.NaN;
  const moveTo = (theta: number): void => {
    const [sine, cosine] = [Math.sin(theta), Math.cos(theta)];
    let first = Math.sqrt(1 / (4 * Math.PI));
    for (let m = 0; m <= degree; m++) {
      if (m > 0) first *= sine * Math.sqrt((2 * m + 1) / (m === 1 ? 1 : 2 * m));
      for (let [l, value, below] = [m, first, 0]; l <= degree; l++) {
        legendre[m * width + l] = value;
        const ratio = (n: number): number => Math.sqrt(Math.max(0, (n * n - m * m) / (4 * n * n - 1)));
        [value, below] = [(cosine * value - ratio(l) * below) / ratio(l + 1), value];
      }
    }
    cosines.fill(0);
    sines.fill(0);
    for (const { l, m, value } of terms)
      (m < 0 ? sines : cosines)[Math.abs(m)] += value * legendre[Math.abs(m) * width + l];
    known = theta;
  };
  return (theta, phi) => {
    if (theta !== known) moveTo(theta);
    let sum = 0;
    for (let m = 0; m <= degree; m++) sum += cosines[m] * Math.cos(m * phi) + sines[m] * Math.sin(m * phi);
    return sum;
  };
}

/** A standard normal number by Box and Muller. It comes from a hash, so that a seed means one particle for good. */
function normal(seed: number, l: number, m: number): number {
  const bytes = createHash("sha256").update(`${seed} ${l} ${m}`).digest();
  const [u, v] = [0, 6].map((at) => (bytes.readUIntBE(at, 6) + 0.5) / 2 ** 48);
  return Math.sqrt(-2 * Math.log(u)) * Math.cos(2 * Math.PI * v);
}

/** The logarithm of a Gaussian random particle's radius: variances 4πCₗ/(2l+1), with Cₗ ∝ l⁻ᵛ and ΣCₗ = ln(1 + σ²). */
export function randomTerms({
  deviation,
  exponent,
  lowestDegree,
  highestDegree,
  seed,
}: Extract<SolidSpec, { type: "random" }>): Term[] {
  const degrees = Array.from({ length: highestDegree - lowestDegree + 1 }, (_, i) => lowestDegree + i);
  const unit = Math.log1p(deviation ** 2) / degrees.reduce((sum, l) => sum + l ** -exponent, 0);
  return degrees.flatMap((l) => {
    const spread = Math.sqrt((4 * Math.PI * unit * l ** -exponent) / (2 * l + 1));
    return Array.from({ length: 2 * l + 1 }, (_, i) => ({ l, m: i - l, value: spread * normal(seed, l, i - l) }));
  });
}
