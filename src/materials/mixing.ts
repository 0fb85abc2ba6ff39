// The effective index of small spherical inclusions that take the share f of the volume.
import { add, type Complex, divide, multiply, scale, squareRoot } from "../core/complex.js";

function weighted(a: Complex, aWeight: number, b: Complex, bWeight: number): Complex {
  return add(scale(a, aWeight), scale(b, bWeight));
}

/** (ε − ε_h)/(ε + 2ε_h) = f (ε_i − ε_h)/(ε_i + 2ε_h) (Maxwell Garnett 1904). */
function maxwellGarnett(host: Complex, inclusion: Complex, f: number): Complex {
  return multiply(
    host,
    divide(weighted(inclusion, 1 + 2 * f, host, 2 - 2 * f), weighted(inclusion, 1 - f, host, 2 + f)),
  );
}

/** f (ε_i − ε)/(ε_i + 2ε) + (1 − f)(ε_h − ε)/(ε_h + 2ε) = 0 (Bruggeman 1935), or 2ε² − bε − ε_iε_h = 0. */
function bruggeman(host: Complex, inclusion: Complex, f: number): Complex {
  const b = weighted(inclusion, 3 * f - 1, host, 2 - 3 * f);
  // The root is (b + w)/4. Written as below, w² is a product of two positive mixtures of the parts. Both are passive,
  // so their principal roots give the passive branch, for metals too.
  const p = 4 + (3 * f - 1) * (2 - 3 * f) + 6 * Math.sqrt(2 * f * (1 - f));
  const w = multiply(
    squareRoot(weighted(inclusion, (3 * f - 1) ** 2 / p, host, 1)),
    squareRoot(weighted(inclusion, p, host, (2 - 3 * f) ** 2)),
  );
  return scale(add(b, w), 1 / 4);
}

export function mix(
  rule: "maxwell-garnett" | "bruggeman",
  host: Complex,
  inclusion: Complex,
  fraction: number,
): Complex {
  const parts = [multiply(host, host), multiply(inclusion, inclusion)] as const;
  const { re, im } = (rule === "bruggeman" ? bruggeman : maxwellGarnett)(...parts, fraction);
  // Passive parts make a passive whole: a negative imaginary part could only be rounding.
  return squareRoot({ re, im: host.im >= 0 && inclusion.im >= 0 ? Math.max(im, 0) : im });
}
