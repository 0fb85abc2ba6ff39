import { z } from "zod";
import { expected, fields, finiteNumber } from "./schema.js";

export interface Complex {
  re: number;
  im: number;
}

/** `1.5`, `{ re: 1.5, im: 0.02 }` or `"1.5+0.02i"`. */
export type ComplexInput = number | string | { re: number; im?: number };

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function scale({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor };
}

export function divide(a: Complex, b: Complex): Complex {
  return scale(multiply(a, { re: b.re, im: -b.im }), 1 / (b.re * b.re + b.im * b.im));
}

/** The root with Re ≥ 0; on the negative real axis, the one with Im > 0. Each part keeps its relative accuracy. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  if (larger === 0) return { re: 0, im: 0 };
  const smaller = Math.abs(im) / (2 * larger);
  const sign = im < 0 ? -1 : 1;
  return re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}

export function formatComplex({ re, im }: Complex): string {
  return im === 0 ? `${re}` : `${re}${im < 0 ? "-" : "+"}${Math.abs(im)}i`;
}

const MAGNITUDE = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const COMPLEX_TEXT = new RegExp(`^(?:([+-]?${MAGNITUDE})(?=[+-]|$))?(?:([+-]?)(${MAGNITUDE})?(i))?$`, "i");

/** Python's "(1.5+0.02j)", MATLAB's "1.5 + 0.02*i" and a book's "1.5 + i0.02" all become "1.5+0.02i". */
function plainComplex(text: string): string {
  return text
    .trim()
    .replace(/^\((.*)\)$/, "$1")
    .replaceAll("−", "-")
    .replace(/\s*([+-])\s*/g, "$1")
    .replace(/\s*\*?\s*[ij]$/i, "i")
    .replace(new RegExp(`(^|[+-])[ij]\\s*\\*?\\s*(${MAGNITUDE})$`, "i"), "$1$2i");
}

function parseComplex(text: string): Complex | undefined {
  const match = text.length < 100 ? COMPLEX_TEXT.exec(plainComplex(text)) : null;
  if (!match || match[0] === "") return undefined;
  const [, real = "0", sign, magnitude = "1", unit] = match;
  const value = { re: Number(real), im: unit ? Number(sign + magnitude) : 0 };
  return Number.isFinite(value.re) && Number.isFinite(value.im) ? value : undefined;
}

const notComplex = expected('a complex number such as 1.5, "1.5+0.02i" or { re: 1.5, im: 0.02 }');

export const complexSchema: z.ZodType<Complex, ComplexInput> = z
  .union([z.number(), z.string(), fields({ re: finiteNumber, im: finiteNumber.default(0) })], notComplex)
  .transform((input, context) => {
    if (typeof input === "object") return input;
    const value = typeof input === "number" ? { re: input, im: 0 } : parseComplex(input);
    if (value) return value;
    context.issues.push({ code: "custom", input, message: notComplex.error({ input }) });
    return z.NEVER;
  });
