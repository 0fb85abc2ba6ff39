// Bessel's functions of whole order, cylindrical and spherical.
import { type Complex, scale } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { show } from "../core/schema.js";
import { checkFinite, checkWhole, compute, partOf, type SpecialOptions, wantsDerivative } from "./evaluate.js";

const LARGEST = 100_000;

/** A real argument gives a real value. */
export interface RealOrComplex {
  (n: number, x: number, options?: SpecialOptions): number;
  (n: number, z: Complex, options?: SpecialOptions): Complex;
}

function evaluate(dimension: 2 | 3, kind: 1 | 2 | 3, n: number, z: number | Complex, options: unknown): Complex {
  checkWhole("n", n, dimension === 2 ? -LARGEST : 0, LARGEST);
  const isDerivative = wantsDerivative(options);
  const { re, im } = typeof z === "number" ? { re: z, im: 0 } : (z ?? {});
  const size = typeof re === "number" && typeof im === "number" ? Math.hypot(re, im) : Number.NaN;
  const [order, sign] = [Math.abs(n), n < 0 && n % 2 !== 0 ? -1 : 1];
  if (size === 0 && kind === 1)
    return { re: order === Number(isDerivative) ? sign / (isDerivative ? dimension : 1) : 0, im: 0 };
  if (!(size >= 1e-50 && size <= LARGEST))
    throw new InputError(
      "z",
      `expected a number or { re, im } of a magnitude from 1e-50 to ${LARGEST}, got ${show(z)}`,
    );
  if (typeof z === "number" && z < 0 && dimension === 2 && kind === 2)
    throw new InputError("z", `${z} is negative, where Y is complex; give it as { re, im }`);
  // The kernel takes the upper half plane. J and Y are conjugate below it.
  const { first, third } = compute<"first" | "third">("bessel", { dimension, order, re, im: Math.abs(im) });
  const [j, h] = [partOf(first, isDerivative), partOf(third, isDerivative)];
  const upper =
    kind === 1
      ? j
      : kind === 2
        ? { re: h.im - j.im, im: j.re - h.re }
        : im < 0
          ? { re: 2 * j.re - h.re, im: 2 * j.im - h.im }
          : h;
  const isReal = im === 0 && (kind === 1 || (kind === 2 && (re > 0 || dimension === 3)));
  const value = {
    re: kind === 3 && im === 0 && re > 0 ? j.re : upper.re,
    im: isReal ? 0 : im < 0 ? -upper.im : upper.im,
  };
  return checkFinite("z", scale(value, sign));
}

function ofKind(dimension: 2 | 3, kind: 1 | 2): RealOrComplex {
  return ((n: number, z: number | Complex, options?: SpecialOptions): number | Complex => {
    const value = evaluate(dimension, kind, n, z, options);
    return typeof z === "number" ? value.re : value;
  }) as RealOrComplex;
}

export const besselJ: RealOrComplex = ofKind(2, 1);
export const besselY: RealOrComplex = ofKind(2, 2);
export const sphericalJ: RealOrComplex = ofKind(3, 1);
export const sphericalY: RealOrComplex = ofKind(3, 2);

/** J + iY. */
export function hankel1(n: number, z: number | Complex, options?: SpecialOptions): Complex {
  return evaluate(2, 3, n, z, options);
}

/** j + iy. */
export function sphericalHankel1(n: number, z: number | Complex, options?: SpecialOptions): Complex {
  return evaluate(3, 3, n, z, options);
}
