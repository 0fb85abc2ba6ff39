import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/index.js";
import * as special from "../../src/special/index.js";
import { between, expectClose, logBetween } from "../particle/support.js";

const SLOPE = { derivative: true };
const SEEDED = { seed: 9, numRuns: 150 };
const steps = (count, from, to) => Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
const wronskian = (of) => of(1) * of(2, SLOPE) - of(2) * of(1, SLOPE);

describe("Mathieu's functions", () => {
  it("have the Wronskian 2/π", () => {
    const place = fc.oneof(fc.constant(0), logBetween(1e-6, 5));
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 60 }), logBetween(1e-2, 9999), place, (n, q, mu) => {
        expectClose(
          wronskian((kind, options) => special.mathieuMc(kind, n - 1, q, mu, options)),
          2 / Math.PI,
          1e-11,
        );
        expectClose(
          wronskian((kind, options) => special.mathieuMs(kind, n, q, mu, options)),
          2 / Math.PI,
          1e-11,
        );
      }),
      SEEDED,
    );
  });

  // This ties the radial functions to the angular ones, with every sign and norm.
  it.each([0.3, 12, 100])("sum to a plane wave at c = %d", (c) => {
    const [q, mu, theta, toward] = [c ** 2 / 4, 0.3, 1.1, 2.5];
    const sum = [0, 0, 0, 0];
    for (let n = 0; n < 1.3 * c + 25; n++) {
      const term = (angular, radial) => 2 * angular(n, q, theta) * angular(n, q, toward) * radial(1, n, q, mu);
      sum[n % 4] +=
        term(special.mathieuCe, special.mathieuMc) + (n > 0 ? term(special.mathieuSe, special.mathieuMs) : 0);
    }
    const phase =
      c * (Math.cosh(mu) * Math.cos(theta) * Math.cos(toward) + Math.sinh(mu) * Math.sin(theta) * Math.sin(toward));
    expectClose([sum[0] - sum[2], sum[1] - sum[3]], [Math.cos(phase), Math.sin(phase)], 1e-11);
  });

  it("have the values of SciPy 1.10", () => {
    const own = [
      special.mathieuCe(3, 5, 0.4),
      special.mathieuSe(2, 5, 0.4),
      special.mathieuMc(1, 3, 5, 0.4),
      special.mathieuMs(2, 2, 5, 0.4),
    ];
    expectClose(own, [0.9329946939429837, 0.35081573826679735, 0.48813460653297713, -0.1764362351905634], 1e-13);
  });

  it("have slopes and characteristic values that satisfy their equation", () => {
    for (const [of, value] of [
      [special.mathieuCe, special.mathieuA],
      [special.mathieuSe, special.mathieuB],
    ]) {
      const difference = (options?) => (of(7, 900, 1.3 + 1e-6, options) - of(7, 900, 1.3 - 1e-6, options)) / 2e-6;
      expectClose(of(7, 900, 1.3, SLOPE), difference(), 1e-8);
      expectClose(difference(SLOPE), (1800 * Math.cos(2.6) - value(7, 900)) * of(7, 900, 1.3), 1e-8);
    }
  });
});

describe("prolate spheroidal functions", () => {
  it("have the Wronskian 1/c(ξ² − 1)", () => {
    const count = fc.integer({ min: 0, max: 25 });
    fc.assert(
      fc.property(count, count, logBetween(0.05, 199), logBetween(1e-6, 100), (m, zeros, c, excess) => {
        const xi = 1 + excess;
        const own = wronskian((kind, options) =>
          special.prolateRadial(kind, m, m + 2 * zeros + (m % 2), c, xi, options),
        );
        expectClose(own * c * (xi - 1) * (xi + 1), 1, 1e-11);
      }),
      SEEDED,
    );
  });

  it.each([0.3, 12, 100])("sum to a plane wave at c = %d", (c) => {
    const [xi, eta, toward, phi] = [1.02, 0.4, -0.7, 0.9];
    const sum = [0, 0, 0, 0];
    for (let m = 0; m < 0.3 * c + 20; m++) {
      for (let n = m; n < 1.25 * c + 25; n++) {
        const angular = special.prolateAngular(m, n, c, eta) * special.prolateAngular(m, n, c, toward);
        sum[n % 4] += (m === 0 ? 2 : 4) * Math.cos(m * phi) * angular * special.prolateRadial(1, m, n, c, xi);
      }
    }
    const phase =
      c * (xi * eta * toward + Math.sqrt((xi * xi - 1) * (1 - eta * eta) * (1 - toward ** 2)) * Math.cos(phi));
    expectClose([sum[0] - sum[2], sum[1] - sum[3]], [Math.cos(phase), Math.sin(phase)], 1e-11);
  });

  it("are Legendre's at c = 0, with their slopes", () => {
    const norm = Math.sqrt((3.5 * 2) / 24);
    expectClose(special.prolateAngular(1, 3, 0, 0.3), -norm * special.legendre(3, 1, 0.3), 1e-14);
    expect(special.prolateEigenvalue(2, 5, 0)).toBeCloseTo(30, 12);
    for (const m of [0, 1, 4]) {
      const at = (eta, options?) => special.prolateAngular(m, 6, 30, eta, options);
      expectClose(at(0.3, SLOPE), (at(0.3 + 1e-6) - at(0.3 - 1e-6)) / 2e-6, 1e-8);
      expectClose(
        steps(200, 0, Math.PI).reduce((sum, t) => sum + (at(Math.cos(t)) ** 2 * Math.sin(t) * Math.PI) / 200, 0),
        1,
        1e-9,
      );
    }
  });
});

// From Bessel series in extended precision, for the boundary of Thompson, Huan and Ianculescu (2000).
it.each([
  [0, -66.645764475287, [-0.247471078143, 13.716444004099], 11.799685000257, [-0.689448209039, 7.169238109479]],
  [1, -42.557697307047, [-0.28418996051, 12.808440092987], 35.861261431427, [-0.707990284409, 6.697994450603]],
  [15, 228.514568309874, [-9.719578402942, 0.044406635291], 322.354443233882, [-6.030217645563, 0.009942475094]],
])("degree %d has its eigenvalues and impedances at c = 4π and μ = ½", (n, a, onEllipse, lambda, onSpheroid) => {
  const c = 4 * Math.PI;
  const impedance = (of, factor) => {
    const [j, y, dj, dy] = [of(1), of(2), of(1, SLOPE), of(2, SLOPE)];
    return [dj * j + dy * y, dy * j - dj * y].map((part) => (factor * part) / (j * j + y * y));
  };
  expectClose([special.mathieuA(n, c ** 2 / 4), special.prolateEigenvalue(0, n, c)], [a, lambda], 1e-11, 1);
  expectClose(
    impedance((kind, options) => special.mathieuMc(kind, n, c ** 2 / 4, 0.5, options), 1),
    onEllipse,
    1e-11,
    1,
  );
  expectClose(
    impedance((kind, options) => special.prolateRadial(kind, 0, n, c, Math.cosh(0.5), options), Math.sinh(0.5) ** 2),
    onSpheroid,
    1e-10,
    1,
  );
});

describe("Bessel's functions", () => {
  it("have the values of SciPy 1.10, on each side of each axis", () => {
    expectClose(special.besselJ(3, { re: -2, im: -1 }), [-0.0824307989543553, -0.17535344401066139], 1e-14);
    expectClose(special.besselY(3, { re: -2, im: -1 }), [0.22263236988939122, -0.35138510470058526], 1e-14);
    expectClose(special.besselY(2, { re: -30, im: 0 }), [0.12292410306411385, 0.15690249214653074], 1e-14);
    expectClose(special.hankel1(2, { re: 2, im: -5 }), [13.758995898400414, -33.30444206673875], 1e-14);
    expectClose(special.besselJ(-2, -30), 0.0784512460732654, 1e-14);
  });

  it("have their closed forms and Wronskians", () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 40 }), between(0.1, 300), (n, x) => {
        expectClose(special.sphericalHankel1(0, x), [Math.sin(x) / x, -Math.cos(x) / x], 1e-13);
        expectClose(
          wronskian((kind, options) => [special.besselJ, special.besselY][kind - 1](n, x, options)),
          2 / (Math.PI * x),
          1e-12,
        );
        expectClose(
          wronskian((kind, options) => [special.sphericalJ, special.sphericalY][kind - 1](n, -x, options)),
          1 / x ** 2,
          1e-12,
        );
      }),
      SEEDED,
    );
    expect([
      special.besselJ(0, 0),
      special.besselJ(1, 0, SLOPE),
      special.sphericalJ(1, 0, SLOPE),
      special.sphericalJ(2, 0),
    ]).toEqual([1, 0.5, 1 / 3, 0]);
  });
});

it("Legendre's and Wigner's functions have their closed forms", () => {
  expectClose(special.legendre(3, 1, 0.3), -1.5 * (5 * 0.09 - 1) * Math.sqrt(0.91), 1e-14);
  expectClose(special.legendre(3, -2, -0.3), (-0.3 * 0.91) / 8, 1e-14);
  expectClose(
    [special.wignerD(1, 1, 0, -4), special.wignerD(2, 2, -1, 0.5)],
    [-Math.sin(-4) / Math.SQRT2, (-Math.sin(0.5) * (1 - Math.cos(0.5))) / 2],
    1e-14,
  );
  expectClose(
    [special.wigner3j(1, 1, 2, 1, -1, 0), special.wigner3j(5, 5, 0, 2, -2, 0)],
    [Math.sqrt(1 / 30), -Math.sqrt(1 / 11)],
    1e-14,
  );
  expect([
    special.wigner3j(1, 1, 3, 0, 0, 0),
    special.wigner3j(4, 1, 1, 0, 0, 0),
    special.wigner3j(1, 1, 1, 1, 1, -2),
  ]).toEqual([0, 0, 0]);
});

it.each([
  [() => special.prolateRadial(1, 0, 0, 500, 2), /^c: .* to 200, got 500/],
  [() => special.prolateRadial(2, 0, 0, 5, 1), /^xi: /],
  [() => special.prolateRadial(3, 0, 0, 5, 2), /^kind: /],
  [() => special.prolateAngular(3, 2, 5, 0), /^n: .* from 3/],
  [() => special.prolateRadial(2, 100, 300, 1e-3, 1.1), /beyond the largest double/],
  [() => special.mathieuSe(0, 1, 1), /^n: /],
  [() => special.mathieuCe(1, -1, 1), /^q: /],
  [() => special.mathieuCe(1, 1, Number.NaN), /^theta: /],
  [() => special.besselJ(0.5, 1), /whole number/],
  [() => special.besselJ(1, "2"), /^z: /],
  [() => special.besselY(1, -2), /Y is complex/],
  [() => special.besselY(1, 0), /^z: /],
  [() => special.besselJ(1, 1, { derivate: true }), /nearest|use "derivative"/],
])("an argument out of range is refused, case %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
