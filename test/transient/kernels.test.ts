import { describe, expect, it } from "vitest";
import { kernelError, kernelOf } from "../../bench/transient/kernels.mjs";

const around = (degree) => [0.3, 0.6, 0.9, 0.97, 1, 1.02, 1.1, 1.5, 4].map((share) => share * Math.max(1, degree));

describe("the exact kernels", () => {
  it.each([1, 2, 25, 100, 200, 400])("on a sphere give the Hankel function's at the degree %d", async (degree) => {
    expect((await kernelError(3, degree, around(degree))).error).toBeLessThan(1e-11);
  });

  it.each([0, 1, 2, 5, 30, 121])("on a circle give the Hankel function's at the degree %d", async (degree) => {
    expect((await kernelError(2, degree, [...(degree < 9 ? [1e-4, 0.01] : []), ...around(degree)])).error).toBeLessThan(
      1e-11,
    );
  });

  it.each([
    [0, [0.125, 5.684288622608e-2, 3.351856052343e-2, 2.266050114914e-2]],
    [5, [-12.375, 2.202467951276e-1, -4.319989183539e-2, 5.379927213148e-3]],
    [30, [-449.875, -4.436774439706e-1, 2.776460499307e-3, 2.472420517813e-5]],
    [120, [-7199.875, -7.499180003657e-2, 4.237771379095e-5, -8.100282555699e-9]],
  ])("have Wang, Wang and Zhao's (2012) values in time at the degree %d", async (degree, printed) => {
    const { diagonal, above, output } = await kernelOf(2, degree, [], { horizon: 3 });
    for (const [t, value] of printed.entries()) {
      const parts = diagonal.map(
        (rate, i) =>
          output[i] * Math.exp(rate * t) * (above[i - 1] ? Math.sin(-above[i - 1] * t) : Math.cos(above[i] * t)),
      );
      expect(parts.reduce((a, b) => a + b) / value).toBeCloseTo(1, 9);
    }
  });

  it.each([1, 2, 7, 200])("have zeros that add up to −n(n + 1)/2 at the degree %d", async (degree) => {
    const { zeros } = await kernelOf(3, degree);
    const sum = zeros.reduce(
      (total, part, i) => (i % 2 === 0 ? total + part * (zeros[i + 1] === 0 ? 1 : 2) : total),
      0,
    );
    expect(sum / ((degree * (degree + 1)) / 2)).toBeCloseTo(-1, 12);
  });
});

describe("shorter kernels", () => {
  // The counts of Hagstrom and Lau (2007).
  it.each([
    [3, 10, 7],
    [3, 100, 12],
    [2, 2, 6],
    [2, 40, 10],
  ])("in %d dimensions at the degree %d reach 1e-6 with about %d poles", async (dimension, degree, printed) => {
    const { error, states } = await kernelError(dimension, degree, around(degree), { compression: 1e-6 });
    expect(error).toBeLessThan(1e-6);
    expect(states).toBeLessThanOrEqual(printed + 1);
  });

  it.each([
    [3, 0, 1e-10],
    [2, 0, 1e-8],
    [2, 1, 1e-10],
  ])("in %d dimensions compress the degree %d to %d", async (dimension, degree, compression) => {
    const own = degree + (dimension === 3 ? 60 : 0);
    const [{ error, states }, whole] = [
      await kernelError(dimension, own, around(own), { compression, horizon: 1e3 }),
      await kernelOf(dimension, own, [], { horizon: 1e3 }),
    ];
    expect(error).toBeLessThan(1.2 * compression);
    expect(states).toBeLessThan(0.6 * whole.states[0]);
  });

  it("of Hagstrom and Hariharan converge on a circle, but slowly at low frequency", async () => {
    const at = async (omega, depth) => (await kernelError(2, 0, [omega], { depth })).error;
    expect(await at(1, 30)).toBeLessThan(1e-8);
    expect(await at(1, 3)).toBeGreaterThan(1e-4);
    expect(await at(0.01, 30)).toBeGreaterThan(0.05);
  });
});
