// The public API of `scatterwave/special`, and nothing else. See docs/special.md.
export type { Complex } from "../core/complex.js";
export { besselJ, besselY, hankel1, sphericalHankel1, sphericalJ, sphericalY } from "./bessel.js";
export type { SpecialOptions } from "./evaluate.js";
export {
  mathieuA,
  mathieuB,
  mathieuCe,
  mathieuMc,
  mathieuMs,
  mathieuSe,
  prolateAngular,
  prolateEigenvalue,
  prolateRadial,
} from "./prolate.js";
export { legendre, wigner3j, wignerD } from "./wigner.js";
