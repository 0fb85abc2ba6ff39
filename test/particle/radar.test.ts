import { describe, expect, it } from "vitest";
import { SizeTable, sizeTable, solve, ToleranceError } from "../../src/index.js";
import {
  basis,
  DEGREE,
  expectClose,
  gauss,
  norm2,
  plus,
  polarisabilities,
  refused,
  scale,
  spheroid,
  times,
} from "./support.js";

const rain = {
  kind: "particle",
  unit: "mm",
  shape: { type: "raindrop" },
  material: { index: "8.601+1.687i" },
  wavelength: 53.5,
  distribution: { orientation: { type: "gaussian", deviation: 20 } },
  outputs: { radar: true },
};
const DROPS = { type: "normalized-gamma", intercept: 1000, median: 2, mu: 4, to: 10, of: "equalVolumeDiameter" };
const rainOf = (size, rest = {}) => ({ ...rain, distribution: { ...rain.distribution, size }, ...rest });
const radarOf = async (problem) => (await solve(problem)).spectrum[0].radar;
const linear = (decibels) => 10 ** (decibels / 10);

describe("radar variables", () => {
  it.each([
    [0, 0],
    [10, 0],
    [25, 40],
    [10, 90],
  ])(
    "of Rayleigh spheroids canted by %d°, at elevation %d°, are those of the closed form",
    async (deviation, elevation) => {
      const [a, c, wavelength, index] = [1.2, 0.8, 1e7, { re: 8, im: 2 }];
      const given = {
        ...rain,
        shape: spheroid(a, c),
        material: { index },
        wavelength,
        distribution: { orientation: { type: "gaussian", deviation } },
        outputs: { radar: { elevation } },
      };
      // S = (k²/4π)(α_⊥ + (α_∥ − α_⊥) ûû), between the radar's unit vectors.
      const k = (2 * Math.PI) / wavelength;
      const [across, along] = polarisabilities(a, c, index).map((alpha) => scale(alpha, (k * k) / (4 * Math.PI)));
      const [, v, h] = basis(90 - elevation, 0);
      const betas =
        deviation === 0
          ? [[0, 1]]
          : gauss(60, 0, Math.min(180, 9 * deviation)).map(([beta, w]) => [
              beta,
              w * Math.sin(beta * DEGREE) * Math.exp(-((beta / deviation) ** 2) / 2),
            ]);
      const total = 8 * betas.reduce((sum, [, w]) => sum + w, 0);
      const mean = (read) =>
        betas
          .flatMap(([beta, w]) =>
            [0, 1, 2, 3, 4, 5, 6, 7].map((i) => {
              const [onH, onV] = [h, v].map((e) => e.reduce((sum, x, j) => sum + x * basis(beta, 45 * i)[0][j], 0));
              const extra = (factor) => scale(plus(along, scale(across, -1)), factor);
              return (
                (w / total) * read(plus(across, extra(onH * onH)), plus(across, extra(onV * onV)), extra(onH * onV))
              );
            }),
          )
          .reduce((sum, term) => sum + term);
      const [hh, vv, hv] = [0, 1, 2].map((i) => mean((...s) => norm2(s[i])));
      const [re, im] = ["re", "im"].map((part) => mean((sh, sv) => times(sh, { re: sv.re, im: -sv.im })[part]));

      const radar = await radarOf(given);
      const toZ = (4 * wavelength ** 4) / (Math.PI ** 4 * 0.93);
      expectClose([linear(radar.zH), linear(radar.zV)], [toZ * hh, toZ * vv], 1e-8);
      expectClose(
        [linear(radar.zDR), radar.ldr === null ? 0 : linear(radar.ldr), radar.rhoHV, radar.delta * DEGREE],
        [hh / vv, hv / hh, Math.hypot(re, im) / Math.sqrt(hh * vv), Math.atan2(im, re)],
        1e-8,
      );
      expectClose(
        radar.kDP * DEGREE,
        1e-3 * wavelength * mean((sh, sv) => sh.re - sv.re),
        1e-8,
        1e-3 * wavelength * across.re,
      );
      const attenuations = [0, 1].map((i) => 2e-2 * Math.LOG10E * wavelength * mean((...s) => s[i].im));
      expectClose([radar.aH, radar.aV, radar.aDP], [...attenuations, attenuations[0] - attenuations[1]], 1e-8);
    },
  );

  it("of canted rain at C band match pytmatrix, and H is attenuated more than V", async () => {
    // From the tests of Leinonen (2014), which run Mishchenko's Fortran at a tolerance of 1e-3 and end at 3D₀.
    const { zH, zV, ldr, rhoHV, kDP, aH, aV, delta } = await radarOf(rainOf({ ...DROPS, to: 6 }));
    const expected = [
      6383.7337897299258, 5066.721040036321, 0.0021960626647629547, 0.99603080460983828, 0.19334678024367824,
      0.018923976733777458, 0.016366340549483317,
    ];
    expectClose(
      [linear(zH), linear(zV), linear(ldr), rhoHV, kDP, aH, aV].map((value, i) => value / expected[i]),
      expected.map(() => 1),
      2e-3,
    );
    expectClose(delta * DEGREE, -0.00021227778705544846, 1e-4, 1);
    expect(aH / aV).toBeGreaterThan(1.1);
  });

  it("show no polarisation straight up, nor for spheres", async () => {
    const up = await radarOf(rainOf(DROPS, { outputs: { radar: { elevation: 90 } } }));
    expectClose([up.zDR, up.kDP, up.aDP, up.delta], [0, 0, 0, 0], 1e-8, 1);
    const round = await radarOf(rainOf(DROPS, { shape: { type: "sphere" } }));
    expectClose([round.zDR, round.kDP, round.delta, round.rhoHV], [0, 0, 0, 1], 1e-12);
    expect(round.ldr).toBeNull();
  });

  it("warn when drizzle is too round for the tolerance to hold their differences", async () => {
    const drizzle = rainOf({ ...DROPS, median: 0.2, mu: 5 });
    expect((await solve({ ...drizzle, tolerance: 1e-4 })).warnings).toEqual([expect.stringMatching(/hardly differ/)]);
    expect((await solve(rainOf(DROPS))).warnings).toEqual([]);
  });

  it("give small drops the sixth moment of their diameters, in any unit", async () => {
    // Marshall and Palmer's N₀ exp(−ΛD) has Z = 720 N₀/Λ⁷; here |K|² = (80/83)² exactly.
    const at = (unit, perMm) =>
      radarOf({
        kind: "particle",
        unit,
        shape: { type: "sphere" },
        material: { index: 9 },
        frequency: 1e4,
        frequencyUnit: "Hz",
        outputs: { radar: { dielectricFactor: (80 / 83) ** 2 } },
        distribution: {
          size: { type: "gamma", mu: 0, slope: 2 / perMm, intercept: 8000 / perMm, of: "equalVolumeDiameter" },
        },
      });
    for (const radar of [await at("mm", 1), await at("m", 1e-3)])
      expectClose(linear(radar.zH), (720 * 8000) / 2 ** 7, 1e-8);
  });

  // The published polynomials, evaluated at 4 mm.
  it.each([
    ["thurai", 0.7897008],
    ["brandes", 0.7880568],
    ["beard-chuang", 0.7793168],
    ["pruppacher-beard", 0.782],
  ])("of a drop by %s are those of its spheroid", async (model, aspectRatio) => {
    const drop = await radarOf({ ...rain, shape: { type: "raindrop", model, equalVolumeDiameter: 4 } });
    expectClose(drop, await radarOf({ ...rain, shape: { type: "spheroid", aspectRatio, equalVolumeRadius: 2 } }), 1e-8);
  });

  it.each([
    [rainOf({ ...DROPS, to: undefined }), "distribution.size", /10 mm.*with to/],
    [{ ...rain, shape: { type: "raindrop", equalVolumeRadius: 6 } }, "shape.equalVolumeRadius", /12 mm/],
    [{ ...rain, frequency: 5 }, "frequency", /remove one/],
    [rainOf(DROPS, { outputs: { radar: { elevation: 100 } } }), "outputs.radar.elevation", /-90 to 90/],
  ])("refuse bad input %#", (problem, path, message) => refused(solve(problem), path, message));
});

describe("a table over sizes", async () => {
  const bands = {
    ...rain,
    wavelength: undefined,
    frequency: [2.8, 9.4],
    material: { microwave: "water", temperature: 10 },
    tolerance: 1e-7,
  };
  const table = await sizeTable(bands, { to: 8, of: "equalVolumeDiameter" });
  const stored = JSON.stringify(table);

  it.each([
    { ...DROPS, to: 8 },
    { type: "gamma", mu: 0, slope: 4, intercept: 8000, to: 8 },
    { type: "lognormal", median: 0.7, geometricDeviation: 1.01, concentration: 50 },
    { type: "table", values: [0.3, 1, 8], weights: [500, 100, 0.01] },
    { type: "histogram", edges: [0.25, 1, 2, 5], weights: [300, 40, 1] },
  ])("gives what a solve gives for %o, also after saving", async (size) => {
    const direct = await solve({
      ...bands,
      distribution: { ...rain.distribution, size: { ...size, of: "equalVolumeDiameter" } },
    });
    const looked = table.average(size);
    expect(looked).toMatchObject({
      converged: true,
      concentration: direct.concentration,
      spectrum: [{ frequency: 2.8 }, { frequency: 9.4 }],
    });
    for (const [at, { radar }] of direct.spectrum.entries()) {
      const mine = looked.spectrum[at].radar;
      for (const read of [(r) => linear(r.zH), (r) => linear(r.zV), (r) => r.aH, (r) => r.rhoHV])
        expectClose(read(mine), read(radar), 2e-7);
    }
    expect(new SizeTable(JSON.parse(stored)).average(size)).toEqual(looked);
  });

  it("says what a distribution holds beyond it", () => {
    const heavy = () => table.average({ type: "gamma", mu: 0, slope: 2 });
    expect(heavy).toThrow(ToleranceError);
    expect(heavy).toThrow(/outside the table's .* to 8 mm carry about [\d.]+%/);
    expect(() => table.average({ ...DROPS, of: "equalAreaRadius" })).toThrow(/distribution.of/);
  });

  it.each([
    [(data) => ({ ...data, format: 2 }), /table.format/],
    [(data) => ({ ...data, waves: 3 }), /does not match/],
    [
      (data) => ({ ...data, spectrum: [{ ...data.spectrum[0], panels: data.spectrum[0].panels.toReversed() }] }),
      /does not continue/,
    ],
    [() => "rain.json", /table: expected/],
  ])("refuses damaged data %#", (damage, message) => {
    expect(() => new SizeTable(damage(JSON.parse(stored)))).toThrow(message);
  });
});
