import fc from "fast-check";
import { expect } from "vitest";
import { InputError, solve, ToleranceError } from "../../src/index.js";

/** With this wavelength in vacuum, lengths are size parameters. */
export const TWO_PI = 2 * Math.PI;

export const spheroid = (a, c) => ({ type: "spheroid", a, c });
export const sphere = (radius) => ({ type: "sphere", radius });

export const problem = (shape, index, rest = {}) => ({
  kind: "particle",
  shape,
  material: { index },
  wavelength: TWO_PI,
  tolerance: 1e-10,
  ...rest,
});

/** The one point of a spectrum. */
export const point = async (shape, index, rest?) => (await solve(problem(shape, index, rest))).spectrum[0];

export const wave = (theta, polarization, phi = 0) => ({ theta, phi, polarization });

const flat = (value) => (typeof value === "number" ? [value] : Object.values(value).flatMap(flat));

/** The largest difference between two trees of numbers, over `scale` or the largest expected magnitude. */
export function difference(actual, expected, scale?) {
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  return Math.max(...a.map((value, i) => Math.abs(value - b[i]))) / (scale ?? Math.max(...b.map(Math.abs)));
}

export function expectClose(actual, expected, within, scale?) {
  expect(difference(actual, expected, scale)).toBeLessThanOrEqual(within);
}

/** The ToleranceError with which a promise must reject. */
export async function missed(promise) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(ToleranceError);
  return error;
}

export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((i) => low + ((high - low) * i) / 1e6);
export const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

export const losslessIndex = between(1.05, 2.5).map((re) => ({ re, im: 0 }));
export const anyIndex = fc.oneof(
  losslessIndex,
  fc.record({ re: between(1.1, 4), im: logBetween(1e-6, 2) }),
  fc.record({ re: logBetween(0.05, 1.5), im: between(1.6, 10) }),
);

/** Prolate or oblate, with the longer semi-axis 1. */
export const unitSpheroid = fc
  .tuple(logBetween(1.02, 60), fc.boolean())
  .map(([h, prolate]) => (prolate ? { a: 1 / h, c: 1 } : { a: 1, c: 1 / h }));

/** A spheroid and an index, with |index| x size parameter from 0.05 to `largest`. */
export const randomParticle = (indices, largest) =>
  fc.tuple(unitSpheroid, indices, logBetween(0.05, largest)).map(([{ a, c }, index, inside]) => {
    const size = inside / Math.hypot(index.re, index.im);
    return { shape: spheroid(a * size, c * size), index };
  });

export const forAll = (numRuns, ...rest) =>
  fc.assert(fc.asyncProperty(...rest), { seed: 2013, numRuns, unbiased: true });

export const plus = (a, b) => ({ re: a.re + b.re, im: a.im + b.im });
export const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
export const scale = (a, factor) => ({ re: a.re * factor, im: a.im * factor });
export const norm2 = (a) => a.re ** 2 + a.im ** 2;
export const over = (a, b) => scale(times(a, { re: b.re, im: -b.im }), 1 / norm2(b));

/** The electrostatic polarisabilities [across, along] of a spheroid: V (ε − 1)/(1 + L (ε − 1)). */
export function polarisabilities(a, c, index) {
  const e = Math.sqrt(Math.abs(1 - (a / c) ** 2));
  const along = c > a ? ((1 - e * e) / e ** 3) * (Math.atanh(e) - e) : ((1 + e * e) / e ** 3) * (e - Math.atan(e));
  const contrast = plus(times(index, index), { re: -1, im: 0 });
  const volume = (4 / 3) * Math.PI * a * a * c;
  return [(1 - along) / 2, along].map((L) => scale(over(contrast, plus({ re: 1, im: 0 }, scale(contrast, L))), volume));
}

/** The InputError with which a promise must reject. */
export async function refused(promise, path, message) {
  const error = await promise.catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ code: "INVALID_INPUT", path });
  expect(error.message).toMatch(message);
}

/** Gauss-Legendre nodes and weights on an interval, by Newton's method. */
export function gauss(count, from = -1, to = 1) {
  return Array.from({ length: count }, (_, j) => {
    let x = Math.cos((Math.PI * (j + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let step = 0; step < 8; step++) {
      let [below, value] = [1, x];
      for (let n = 1; n < count; n++) [below, value] = [value, ((2 * n + 1) * x * value - n * below) / (n + 1)];
      slope = (count * (below - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    return [from + ((to - from) * (1 + x)) / 2, (to - from) / ((1 - x * x) * slope ** 2)];
  });
}

export const DEGREE = Math.PI / 180;
export const pair = (from, to) => ({
  incident: { theta: from[0], phi: from[1] },
  scattered: { theta: to[0], phi: to[1] },
});

/** The unit vectors r̂, θ̂ and φ̂. */
export function basis(theta, phi) {
  const [st, ct, sp, cp] = [theta, phi].flatMap((angle) => [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)]);
  return [
    [st * cp, st * sp, ct],
    [ct * cp, ct * sp, -st],
    [-sp, cp, 0],
  ];
}

export const along = (field, direction) => field.map((part, i) => scale(part, direction[i])).reduce(plus);
