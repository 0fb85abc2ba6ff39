import { availableParallelism } from "node:os";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complexSchema, formatComplex, multiply, squareRoot } from "../../src/core/complex.js";
import { parseOptions } from "../../src/core/options.js";
import { rangeOf } from "../../src/core/range.js";
import { parseWith, positiveNumber } from "../../src/core/schema.js";
import { convertLength } from "../../src/core/units.js";

const part = fc.double({ min: -1e100, max: 1e100, noNaN: true }).filter((x) => Math.abs(x) > 1e-100);
const complex = fc.record({ re: part, im: part });

describe("complex numbers", () => {
  const parse = (input) => parseWith(complexSchema, input, "index");

  it.each([
    [1.5, 1.5, 0],
    [{ re: 1.5 }, 1.5, 0],
    ["1.5 + 0.02i", 1.5, 0.02],
    ["-1e-3-2E+2i", -0.001, -200],
    ["12i", 0, 12],
    ["1e-3i", 0, 0.001],
    ["-i", 0, -1],
  ])("reads %j", (input, re, im) => {
    expect(parse(input)).toEqual({ re, im });
  });

  it.each(["", "1,5", "1.5 0.02i", "1+2", "1e999", Number.NaN, null])("refuses %j", (input) => {
    expect(() => parse(input)).toThrow(/^index: expected a complex number/);
  });

  it("reads back what it prints", () => {
    fc.assert(
      fc.property(complex, (z) => {
        expect(parse(formatComplex(z))).toEqual({ ...z });
      }),
      { seed: 1 },
    );
  });

  it("takes the principal square root", () => {
    expect(squareRoot({ re: -4, im: 0 })).toEqual({ re: 0, im: 2 });
    fc.assert(
      fc.property(complex, (z) => {
        const root = squareRoot(z);
        const square = multiply(root, root);
        expect(root.re).toBeGreaterThanOrEqual(0);
        expect(Math.hypot(square.re - z.re, square.im - z.im)).toBeLessThan(1e-15 * Math.hypot(z.re, z.im));
      }),
      { seed: 1 },
    );
  });
});

describe("ranges", () => {
  const parse = (input) => parseWith(rangeOf(positiveNumber), input, "wavelength");

  it.each([
    [500, [500]],
    [
      [3, 1, 2],
      [3, 1, 2],
    ],
    [{ from: 900, to: 400, count: 3 }, [900, 650, 400]],
    [{ from: 0.1, to: 0.3, count: 2 }, [0.1, 0.3]],
  ])("expands %j", (input, list) => {
    expect(parse(input)).toEqual(list);
  });

  it.each([
    [[], /^wavelength: the list is empty/],
    [[1, -2], /^wavelength\[1\]: expected a positive number, got -2/],
    [{ from: 1, to: 2, count: 1 }, /^wavelength\.count: 1 point cannot include both ends/],
    [{ from: 1, to: 2, count: 1e7 }, /^wavelength\.count: .*10000000/],
    [{ form: 1, to: 2, count: 3 }, /^wavelength\.form: unknown key; the nearest is "from"/],
  ])("refuses %j", (input, message) => {
    expect(() => parse(input)).toThrow(message);
  });
});

describe("options", () => {
  it("default to every core", () => {
    expect(parseOptions({}).threads).toBe(availableParallelism());
  });

  it.each([
    [{ threads: 1.5 }, "options.threads"],
    [{ thread: 1 }, "options.thread"],
    [{ signal: {} }, "options.signal"],
    [{ onProgress: true }, "options.onProgress"],
  ])("refuse %j", (options, path) => {
    expect(() => parseOptions(options)).toThrow(expect.objectContaining({ code: "INVALID_INPUT", path }));
  });
});

describe("lengths", () => {
  it("convert with one rounding", () => {
    expect(convertLength(633, "nm", "um")).toBe(0.633);
    expect(convertLength(2.5, "cm", "nm")).toBe(2.5e7);
  });
});
