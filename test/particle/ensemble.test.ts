import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import {
  DEGREE,
  expectClose,
  gauss,
  missed,
  norm2,
  pair,
  point,
  polarisabilities,
  problem,
  refused,
  sphere,
  spheroid,
  wave,
} from "./support.js";

const anySphere = { type: "sphere" };
const INDEX = { re: 1.5, im: 0.1 };
const sections = ({ average }) => [average.extinction, average.scattering];
const lognormal = (median, geometricDeviation) => ({ type: "lognormal", median, geometricDeviation });
const sum = (list) => list.reduce((a, b) => a + b, 0);

describe("a size distribution", () => {
  const r = 1e-8;
  // The moments ⟨r^p⟩ in closed form. Tiny spheres absorb as the third and scatter as the sixth.
  it.each([
    [lognormal(r, 1.6), (p) => r ** p * Math.exp((p * Math.log(1.6)) ** 2 / 2)],
    [lognormal(r, 1.00001), (p) => r ** p * Math.exp((p * Math.log(1.00001)) ** 2 / 2)],
    [{ type: "gamma", mu: 2, slope: 1 / r }, (p) => r ** p * (p === 3 ? 60 : 20160)],
    [{ type: "gamma", mu: -0.5, slope: 1 / r }, (p) => r ** p * (p === 3 ? 15 / 8 : 10395 / 64)],
    [
      { type: "gamma", mu: 999, slope: 1000 / r },
      (p) => r ** p * [1, 1.001, 1.002, 1.003, 1.004, 1.005].slice(0, p).reduce((a, b) => a * b),
    ],
    [{ type: "gamma", mu: 0, slope: 0.5 / r, of: "equalVolumeDiameter" }, (p) => r ** p * (p === 3 ? 6 : 720)],
    [{ type: "power-law", exponent: -3, from: r, to: 10 * r }, (p) => (r ** p * (10 ** (p - 2) - 1)) / (p - 2) / 0.495],
    [{ type: "table", values: [2 * r, r], weights: [1, 3] }, (p) => (r ** p * (2 ** p + 3)) / 4],
    [
      { type: "histogram", edges: [0, r, 2 * r, 3 * r], weights: [3, 0, 1] },
      (p) => (r ** p * (3 + 3 ** (p + 1) - 2 ** (p + 1))) / (p + 1) / 4,
    ],
  ])("%o gives Rayleigh's moments", async (size, moment) => {
    const { average } = await point(anySphere, INDEX, { distribution: { size } });
    // Of a sphere of radius 1: 4π(ε − 1)/(ε + 2), with ε = 2.24 + 0.3i.
    const [absorbs, scatters] = [
      (4 * Math.PI * 0.9) / (4.24 ** 2 + 0.09),
      ((8 * Math.PI) / 3) * ((1.24 ** 2 + 0.09) / (4.24 ** 2 + 0.09)),
    ];
    expectClose(average.extinction, absorbs * moment(3), 1e-10);
    expectClose(average.scattering, scatters * moment(6), 1e-10);
  });

  it("of spheroids weights every output as a brute-force rule does", async () => {
    const shape = { type: "spheroid", aspectRatio: 0.5 };
    const rest = {
      incidence: [wave(20, "phi")],
      outputs: {
        scatteringMatrix: { angles: [30, 150], expansion: true },
        efficiency: true,
        amplitude: [pair([0, 0], [40, 0])],
      },
    };
    const size = { type: "power-law", exponent: -2, from: 1, to: 4, of: "equalAreaRadius", concentration: 7 };
    const result = await solve(problem(shape, INDEX, { ...rest, distribution: { size }, tolerance: 1e-8 }));
    const members = await Promise.all(
      gauss(40, 1, 4).map(async ([radius, weight]) => [
        await point({ ...shape, equalAreaRadius: radius }, INDEX, rest),
        weight / radius ** 2 / 0.75,
      ]),
    );
    const mean = (read) => sum(members.map(([member, weight]) => weight * read(member)));
    const weighted = (read) =>
      mean((one) => one.average.scattering * read(one)) / mean((one) => one.average.scattering);
    const [all] = result.spectrum;
    expect(result.concentration).toBe(7);
    for (const read of [
      (p) => p.average.extinction,
      (p) => p.fixed[0].scattering,
      (p) => p.efficiency.area,
      (p) => p.amplitude[0][0][0].im,
    ])
      expectClose(read(all), mean(read), 2e-8);
    for (const read of [
      (p) => p.scatteringMatrix.f11[0],
      (p) => p.scatteringMatrix.asymmetry,
      (p) => p.scatteringMatrix.expansion.alpha2[2],
    ])
      expectClose(read(all), weighted(read), 2e-8);
  });

  it("keeps the thickness of a coating as the core varies", async () => {
    const coatings = [{ thickness: 0.5, material: { index: 2 } }];
    const mixed = await point(anySphere, INDEX, {
      coatings,
      distribution: { size: { type: "table", values: [1, 2], weights: [1, 1] } },
    });
    const [small, large] = await Promise.all([1, 2].map((radius) => point(sphere(radius), INDEX, { coatings })));
    expectClose(2 * mixed.average.extinction, small.average.extinction + large.average.extinction, 2e-10);
  });

  it("counts the resonances of lossless spheres in its error", async () => {
    const distribution = { size: { type: "power-law", exponent: 0, from: 20, to: 30 } };
    const [coarse, fine] = await Promise.all(
      [1e-3, 1e-8].map((tolerance) => point(anySphere, 1.4, { distribution, tolerance })),
    );
    expectClose(sections(coarse), sections(fine), coarse.error);
  });

  it.each([
    ["1.33+1e-6i", 23.5, 1.05, 1e-2],
    ["3.5+1e-6i", 2.94, 1.02, 1e-5],
    [1.59, 20.8, 1.05, 1e-2],
  ])("finds the narrow resonances of index %s near size %d", async (index, median, deviation, tolerance) => {
    const distribution = { size: lognormal(median, deviation) };
    const [coarse, fine] = await Promise.all(
      [1, 1e-3].map((factor) => point(anySphere, index, { distribution, tolerance: tolerance * factor })),
    );
    expectClose(sections(coarse), sections(fine), coarse.error);
  });

  it("names a size that fails, and its share", async () => {
    const size = { type: "table", values: [1, 2, 600], weights: [1, 1, 1e-12] };
    const { message, result } = await missed(
      solve(problem({ type: "spheroid", aspectRatio: 3 }, INDEX, { distribution: { size } })),
    );
    expect(message).toMatch(/the size 600 nm failed.* about [\d.]+% of the result/);
    expect(result.spectrum[0].average.extinction).toBeGreaterThan(1);
  });

  it("whose tail leaves the reachable sizes says where, unless the tolerance allows it", async () => {
    const given = problem(anySphere, "1.5+1i", { distribution: { size: lognormal(2000, 1.6) }, tolerance: 1e-10 });
    const { message, result } = await missed(solve(given));
    expect(message).toMatch(/the size \d+ nm failed, and the tail .* about .*% of the result/);
    expect(result.error).toBeLessThan(1e-2);
    expect((await solve({ ...given, tolerance: 1e-2 })).converged).toBe(true);
  });
});

describe("a distribution of aspect ratio", () => {
  const aspectRatio = { type: "power-law", exponent: 0, from: 0.4, to: 5 };
  const rayleigh = (read) =>
    sum(
      gauss(60, 0.4, 5).map(([h, weight]) => {
        const [across, along] = polarisabilities(h ** (-1 / 3), h ** (2 / 3), INDEX).map(read);
        return (weight / 4.6) * ((2 * across + along) / 3);
      }),
    );

  it("averages Rayleigh's spheroids", async () => {
    const { average } = await point({ type: "spheroid", equalVolumeRadius: 1e-7 }, INDEX, {
      distribution: { aspectRatio },
      tolerance: 1e-9,
    });
    expectClose(average.extinction, 1e-21 * rayleigh(({ im }) => im), 1e-9);
  });

  it("does so together with one of size", async () => {
    const { average } = await point({ type: "spheroid" }, INDEX, {
      distribution: { aspectRatio, size: lognormal(1e-7, 1.1) },
      tolerance: 1e-7,
    });
    expectClose(
      average.scattering,
      (1e-42 * Math.exp(18 * Math.log(1.1) ** 2) * rayleigh(norm2)) / (6 * Math.PI),
      1e-7,
    );
  });
});

describe("a distribution of orientation", () => {
  const rest = { incidence: [wave(70, "theta", 10)], outputs: { phaseMatrix: [pair([70, 10], [30, 100])] } };
  const over = async (orientation) => {
    const { fixed, phaseMatrix } = await point(spheroid(1, 2.5), INDEX, { ...rest, distribution: { orientation } });
    return [fixed[0].extinction / 10, phaseMatrix];
  };

  it.each([
    [0, 20],
    [90, 5],
    [170, 60],
    [0, 0.01],
  ])("that is Gaussian, with mean %d° and deviation %d°, is the limit of a table", async (mean, deviation) => {
    const betas = gauss(60, Math.max(0, mean - 9 * deviation), Math.min(180, mean + 9 * deviation));
    const weighted = betas.map(([beta, weight]) => ({
      beta,
      weight: weight * Math.sin(beta * DEGREE) * Math.exp(-(((beta - mean) / deviation) ** 2) / 2),
    }));
    const axes = weighted.flatMap((row) => Array.from({ length: 36 }, (_, i) => ({ ...row, alpha: 10 * i })));
    const expected = await over({ type: "table", axes });
    expectClose(await over({ type: "gaussian", mean, deviation }), expected, 2e-10);
    expectClose(await over({ type: "table", axes: weighted }), expected, 2e-10);
  });

  it("with one row, or no spread, is that orientation", async () => {
    for (const [orientation, spread] of [
      [
        { alpha: 40, beta: 25 },
        { type: "table", axes: [{ alpha: 40, beta: 25, weight: 3 }] },
      ],
      [{}, { type: "gaussian", deviation: 0 }],
    ]) {
      const { fixed, phaseMatrix } = await point(spheroid(1, 2.5), INDEX, { ...rest, orientation });
      expectClose(await over(spread), [fixed[0].extinction / 10, phaseMatrix], 2e-10);
    }
  });
});

describe("bad input", () => {
  const size = lognormal(1, 1.2);
  it.each([
    [{ shape: sphere(1), distribution: { size } }, "shape.radius", /distribution.size gives the size/],
    [{ shape: { type: "spheroid" }, distribution: { size } }, "shape.aspectRatio", /missing/],
    [{ distribution: { size, aspectRatio: size } }, "distribution.aspectRatio", /a sphere has no aspect ratio/],
    [{ distribution: { size: lognormal(1, 0.3) } }, "distribution.size.geometricDeviation", /factor/],
    [{ distribution: { size: lognormal(1e9, 1.2) } }, "distribution.size", /size parameter/],
    [{ distribution: { size: { ...size, from: 100 } } }, "distribution.size", /no particles/],
    [{ distribution: { size: { ...size, from: 2, to: 1 } } }, "distribution.size.to", /exceed/],
    [{ distribution: { size: { type: "gamma", mu: -2, slope: 1 } } }, "distribution.size.mu", /give from/],
    [
      { distribution: { size: { type: "table", values: [1, 2], weights: [1] } } },
      "distribution.size.weights",
      /one for each/,
    ],
    [{ distribution: { size: { type: "table", values: [1], weights: [0] } } }, "distribution.size", /no particles/],
    [
      { distribution: { size: { type: "histogram", edges: [2, 1], weights: [1] } } },
      "distribution.size.edges",
      /ascending/,
    ],
    [{ distribution: { size }, tolerance: "none" }, "tolerance", /give a number/],
    [
      { shape: sphere(1), orientation: {}, distribution: { orientation: { type: "uniform" } } },
      "orientation",
      /remove one/,
    ],
  ])("%j", (change, path, message) => refused(solve(problem(anySphere, 1.5, change)), path, message));
});
