// Mathieu's functions and the prolate spheroidal ones. native/special/prolate_angular.hpp says how they are one family.
import {
  checkFinite,
  checkNumber,
  checkWhole,
  compute,
  partOf,
  type SpecialOptions,
  wantsDerivative,
} from "./evaluate.js";

const HIGHEST_DEGREE = 300;
const LARGEST_C = 200;
const SMALLEST_C = 1e-12;
/** Of c ξ, or c cosh μ. Beyond it the argument's own rounding moves the phase by 1e-10. */
const FARTHEST = 1e6;

type Member = Record<"twiceAlpha" | "zeros" | "c", number>;

function mathieu(isOdd: boolean, n: number, q: number, isRadial = false): Member {
  checkWhole("n", n, Number(isOdd), HIGHEST_DEGREE);
  checkNumber("q", q, isRadial ? SMALLEST_C ** 2 : 0, LARGEST_C ** 2 / 4);
  return { twiceAlpha: isOdd ? 1 : -1, zeros: n - Number(isOdd), c: 2 * Math.sqrt(q) };
}

function spheroidal(m: number, n: number, c: number, isRadial = false): Member {
  checkWhole("m", m, 0, HIGHEST_DEGREE);
  checkWhole("n", n, m, HIGHEST_DEGREE);
  checkNumber("c", c, isRadial ? SMALLEST_C : 0, LARGEST_C);
  return { twiceAlpha: 2 * m, zeros: n - m, c };
}

/** `values` has w and w′ at η, times `factor`. */
function angular(member: Member, eta = 0, factor = 1): Record<"values" | "separation", Float64Array> {
  return compute("prolateAngular", { ...member, eta, factor });
}

/** At c (ξ − 1) = `place`, with the derivative by c ξ. */
function radial(kind: 1 | 2, member: Member, place: number, isDerivative: boolean): number {
  checkWhole("kind", kind, 1, 2);
  const { first, third } = compute<"first" | "third">("prolateRadial", { ...member, place });
  return kind === 1 ? partOf(first, isDerivative).re : partOf(third, isDerivative).im;
}

/** The characteristic value of ceₙ, in y″ + (a − 2q cos 2θ) y = 0. */
export function mathieuA(n: number, q: number): number {
  return angular(mathieu(false, n, q)).separation[0] - 2 * q;
}

/** That of seₙ. */
export function mathieuB(n: number, q: number): number {
  return angular(mathieu(true, n, q)).separation[0] - 2 * q;
}

function periodic(isOdd: boolean, n: number, q: number, theta: number, options: unknown): number {
  checkNumber("theta", theta, -FARTHEST, FARTHEST);
  const [cosine, sine] = [Math.cos(theta), Math.sin(theta)];
  const [w, slope] = angular(mathieu(isOdd, n, q), cosine, Math.sqrt(Math.PI / 2)).values;
  if (!wantsDerivative(options)) return isOdd ? sine * w : w;
  return isOdd ? cosine * w - sine * sine * slope : -sine * slope;
}

/** With θ in radians. Its square has the integral π over a period. */
export function mathieuCe(n: number, q: number, theta: number, options?: SpecialOptions): number {
  return periodic(false, n, q, theta, options);
}

export function mathieuSe(n: number, q: number, theta: number, options?: SpecialOptions): number {
  return periodic(true, n, q, theta, options);
}

function modified(kind: 1 | 2, member: Member, mu: number, options: unknown): number {
  checkNumber("mu", mu, 0, Math.acosh(FARTHEST / member.c));
  // The functions are smooth at 0, but their equation in cosh μ is singular there.
  const [own, isDerivative] = [Math.max(mu, 1e-30), wantsDerivative(options)];
  const value = radial(kind, member, 2 * member.c * Math.sinh(own / 2) ** 2, isDerivative);
  return checkFinite("n", isDerivative ? value * (member.c * Math.sinh(own)) : value);
}

/** Mcₙ of the first or second kind, which go as Jₙ and Yₙ of 2√q cosh μ. */
export function mathieuMc(kind: 1 | 2, n: number, q: number, mu: number, options?: SpecialOptions): number {
  return modified(kind, mathieu(false, n, q, true), mu, options);
}

export function mathieuMs(kind: 1 | 2, n: number, q: number, mu: number, options?: SpecialOptions): number {
  return modified(kind, mathieu(true, n, q, true), mu, options);
}

/** Flammer's λₘₙ, which is n(n + 1) at c = 0. */
export function prolateEigenvalue(m: number, n: number, c: number): number {
  return angular(spheroidal(m, n, c)).separation[0];
}

/** Sₘₙ, whose square has the integral 1 from −1 to 1, and which is positive just below η = 1. */
export function prolateAngular(m: number, n: number, c: number, eta: number, options?: SpecialOptions): number {
  const member = spheroidal(m, n, c);
  checkNumber("eta", eta, -1, 1);
  const square = (1 - eta) * (1 + eta);
  if (!wantsDerivative(options)) return angular(member, eta, square ** (m / 2)).values[0];
  const [w, slope] = angular(member, eta, m === 0 ? 1 : square ** (m / 2 - 1)).values;
  return checkFinite("eta", m === 0 ? slope : square * slope - m * eta * w);
}

/** Rₘₙ of the first or second kind, which go as jₙ and yₙ of c ξ. */
export function prolateRadial(
  kind: 1 | 2,
  m: number,
  n: number,
  c: number,
  xi: number,
  options?: SpecialOptions,
): number {
  const member = spheroidal(m, n, c, true);
  checkNumber("xi", xi, 1 + Number.EPSILON, FARTHEST / c);
  const isDerivative = wantsDerivative(options);
  return checkFinite("n", radial(kind, member, c * (xi - 1), isDerivative) * (isDerivative ? c : 1));
}
