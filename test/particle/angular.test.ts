import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  anyIndex,
  between,
  DEGREE,
  expectClose,
  forAll,
  gauss,
  norm2,
  pair,
  plus,
  point,
  polarisabilities,
  randomParticle,
  scale,
  sphere,
  spheroid,
  times,
  wave,
} from "./support.js";

const direction = fc.tuple(between(0, 180), between(-180, 180));
const orientation = fc.record({ alpha: between(-180, 180), beta: between(0, 180) });
const lopsided = { type: "chebyshev", radius: 1.5, order: 3, deformation: 0.06 };
const ELEMENTS = ["f11", "f22", "f33", "f44", "f12", "f34"];
const elementsOf = (matrix) => ELEMENTS.map((name) => matrix[name]);

describe("the amplitude matrix", () => {
  it("matches a plain EBCM in 192 bits or more", async () => {
    const outputs = { amplitude: [pair([56, 114], [65, 128])] };
    const { amplitude } = await point(spheroid(5, 2.5), "1.5+0.02i", {
      orientation: { alpha: 145, beta: 52 },
      outputs,
    });
    const [[s11, s12], [s21]] = amplitude[0];
    expectClose(
      [s11, s12, s21],
      [
        6.926848251426048, 11.814292650594686, 0.6227508288065358, 1.4826399579158027, -1.3312272138950942,
        -1.7320535971886526,
      ],
      1e-10,
    );
  });

  it("obeys the optical theorem, for any polarisation", () =>
    forAll(
      30,
      randomParticle(anyIndex, 8),
      orientation,
      direction,
      between(0, 6),
      async ({ shape, index }, orientation, [theta, phi], phase) => {
        const e = [
          { re: 0.6, im: 0 },
          { re: 0.8 * Math.cos(phase), im: 0.8 * Math.sin(phase) },
        ];
        const { fixed } = await point(shape, index, {
          orientation,
          incidence: [
            wave(
              theta,
              e.map((part) => scale(part, 3)),
              phi,
            ),
          ],
        });
        const [s] = (
          await point(shape, index, { orientation, outputs: { amplitude: [pair([theta, phi], [theta, phi])] } })
        ).amplitude;
        const forward = s
          .flatMap((row, a) => row.map((entry, b) => times({ re: e[a].re, im: -e[a].im }, times(entry, e[b]))))
          .reduce(plus);
        expectClose(
          forward.im,
          fixed[0].extinction / (4 * Math.PI),
          5e-10,
          Math.sqrt(Math.max(...s.flat().map(norm2))),
        );
      },
    ));

  it("is reciprocal", () => {
    const bodies = fc.oneof(
      randomParticle(anyIndex, 8),
      fc.constant({ shape: lopsided, index: "1.4+0.1i" }),
      fc.constant({ shape: sphere(3), index: 1.5 }),
    );
    return forAll(40, bodies, orientation, direction, direction, async ({ shape, index }, orientation, from, to) => {
      const reversed = ([theta, phi]) => [180 - theta, phi + 180];
      const outputs = { amplitude: [pair(from, to), pair(reversed(to), reversed(from))] };
      const [there, [[a, b], [c, d]]] = (await point(shape, index, { orientation, outputs })).amplitude;
      expectClose([a, scale(c, -1), scale(b, -1), d], there, 2e-10);
    });
  });

  it("is the same for a sphere by either method, straight ahead and straight back too", async () => {
    const outputs = {
      amplitude: [
        pair([20, 10], [130, 200]),
        pair([0, 0], [0, 70]),
        pair([0, 30], [180, 0]),
        pair([70, 5], [110, 185]),
        pair([90, 0], [90, 0]),
      ],
    };
    const [series, integrals] = await Promise.all(
      ["mie", "ebcm"].map((name) =>
        point(sphere(4), "1.6+0.05i", { outputs, orientation: { alpha: 30, beta: 70 }, method: { name } }),
      ),
    );
    expectClose(integrals.amplitude, series.amplitude, 2e-10);
  });

  it.each([0, 90, 180])("is continuous where the axis is at exactly %d° to the beam", async (beta) => {
    const outputs = { amplitude: [pair([0, 0], [0, 0]), pair([0, 0], [180, 0]), pair([0, 40], [beta, 0])] };
    const at = async (beta) => (await point(spheroid(1, 2), 1.5, { outputs, orientation: { beta } })).amplitude;
    expectClose(await at(beta), await at(beta === 180 ? beta - 1e-9 : beta + 1e-9), 3e-10);
  });
});

describe("the phase matrix", () => {
  it("carries Stokes vectors as the amplitude matrix carries fields", async () => {
    const pairs = [pair([56, 114], [100, 10])];
    const { amplitude, phaseMatrix } = await point(spheroid(2, 1), "1.5+0.2i", {
      orientation: { alpha: 20, beta: 50 },
      outputs: { amplitude: pairs, phaseMatrix: pairs },
    });
    const stokes = ([a, b]) => {
      const cross = times(a, { re: b.re, im: -b.im });
      return [norm2(a) + norm2(b), norm2(a) - norm2(b), -2 * cross.re, 2 * cross.im];
    };
    for (const [re, im] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [-2, 0.5],
    ]) {
      const e = [
        { re: 1, im: 0 },
        { re, im },
      ];
      const scattered = amplitude[0].map(([a, b]) => plus(times(a, e[0]), times(b, e[1])));
      expectClose(
        phaseMatrix[0].map((row) => row.reduce((sum, z, j) => sum + z * stokes(e)[j], 0)),
        stokes(scattered),
        1e-13,
      );
    }
  });
});

describe("the scattering matrix of random orientation", () => {
  const angles = [0, 25, 90, 140, 180];

  it.each([
    ["a prolate spheroid", spheroid(2, 6), "1.5+0.02i"],
    ["a metal disc", spheroid(2, 0.3), "0.3+3i"],
    ["a body with no mirror plane", lopsided, "1.4+0.1i"],
    ["a sphere", sphere(5), "1.5+0.02i"],
  ])("of %s is the numerical average of its phase matrix", async (_, shape, index) => {
    const { scatteringMatrix, average } = await point(shape, index, {
      outputs: { scatteringMatrix: { angles } },
      tolerance: 1e-9,
    });
    const outputs = { phaseMatrix: angles.map((angle) => pair([0, 0], [angle, 0])) };
    const numerical = await point(shape, index, {
      outputs,
      incidence: [wave(33, "left")],
      distribution: { orientation: { type: "uniform" } },
      tolerance: 1e-9,
    });
    const cells = [
      [0, 0],
      [1, 1],
      [2, 2],
      [3, 3],
      [0, 1],
      [2, 3],
    ];
    const fromPhase = cells.map(([i, j]) =>
      numerical.phaseMatrix.map((z) => (4 * Math.PI * z[i][j]) / average.scattering),
    );
    expectClose(fromPhase, elementsOf(scatteringMatrix), 2e-9);
    expectClose(numerical.fixed[0], average, 2e-9);
  });

  it("obeys the inequalities of Hovenier and van der Mee (1983), and the identities along the beam", () =>
    forAll(25, randomParticle(anyIndex, 10), async ({ shape, index }) => {
      const outputs = { scatteringMatrix: { angles: { from: 0, to: 180, count: 37 } }, lidar: true };
      const { scatteringMatrix, lidar, average } = await point(shape, index, { outputs });
      const [a1, a2, a3, a4, b1, b2] = elementsOf(scatteringMatrix);
      const slack = 1e-9 * a1[0];
      for (let j = 0; j < 37; j++) {
        expect(Math.hypot(a3[j] + a4[j], 2 * b2[j], 2 * b1[j])).toBeLessThanOrEqual(a1[j] + a2[j] + slack);
        expect(Math.abs(a3[j] - a4[j])).toBeLessThanOrEqual(a1[j] - a2[j] + slack);
        expect(Math.abs(a2[j] - b1[j])).toBeLessThanOrEqual(a1[j] - b1[j] + slack);
        expect(Math.abs(a2[j] + b1[j])).toBeLessThanOrEqual(a1[j] + b1[j] + slack);
      }
      expectClose([a3[0], a3[36], a4[36], b1[0], b2[36]], [a2[0], -a2[36], a1[36] - 2 * a2[36], 0, 0], 1e-9, a1[0]);
      expectClose(lidar.depolarization, (a1[36] - a2[36]) / (a1[36] + a2[36]), 1e-9, 1);
      expectClose(lidar.ratio, (4 * Math.PI * average.extinction) / (average.scattering * a1[36]), 1e-9);
    }));

  it.each([spheroid(6, 3), sphere(30)])(
    "of %o has mean 1 and the stated asymmetry, and is the sum of its expansion",
    async (shape) => {
      const rule = gauss(80);
      const outputs = { scatteringMatrix: { angles: rule.map(([x]) => Math.acos(x) / DEGREE), expansion: true } };
      const { scatteringMatrix: f, average } = await point(shape, "1.4+0.05i", { outputs });
      const mean = (name, weight) => rule.reduce((sum, [x, w], j) => sum + (w / 2) * f[name][j] * weight(x), 0);
      expectClose([mean("f11", () => 1), mean("f11", (x) => x)], [1, f.asymmetry], 1e-9);
      expectClose(f.albedo, average.scattering / average.extinction, 1e-15);
      // Degree 2, by the closed forms of d²₀₀, d²₀₂ and d²₂,±₂.
      const [p2, p02, up, down] = [
        (x) => (3 * x * x - 1) / 2,
        (x) => (Math.sqrt(6) / 4) * (1 - x * x),
        (x) => (1 + x) ** 2 / 4,
        (x) => (1 - x) ** 2 / 4,
      ];
      const [sum, gap] = [mean("f22", up) + mean("f33", up), mean("f22", down) - mean("f33", down)];
      const expected = [
        mean("f11", p2),
        (sum + gap) / 2,
        (sum - gap) / 2,
        mean("f44", p2),
        -mean("f12", p02),
        -mean("f34", p02),
      ];
      expectClose(
        Object.values(f.expansion).map((list) => list[2] / 5),
        expected,
        1e-9,
      );
      expectClose(f.expansion.alpha1[0], 1, 1e-10);
    },
  );

  it("gives a small spheroid Rayleigh's depolarisation", async () => {
    const index = { re: 1.6, im: 0.3 };
    const { lidar } = await point(spheroid(1e-7, 4e-7), index, { outputs: { lidar: true } });
    const [across, along] = polarisabilities(1e-7, 4e-7, index);
    const [mean, anisotropy] = [norm2(plus(scale(across, 2), along)) / 9, norm2(plus(along, scale(across, -1)))];
    expectClose(lidar.depolarization, (3 * anisotropy) / (45 * mean + 4 * anisotropy), 1e-10, 1);
  });

  it("works at a sphere's largest size", async () => {
    const outputs = { scatteringMatrix: { angles: [0, 0.001, 90, 180] }, amplitude: [pair([0, 0], [0, 0])] };
    const { amplitude, average, scatteringMatrix } = await point(sphere(20000), "1.33+0.01i", { outputs });
    expectClose(4 * Math.PI * amplitude[0][0][0].im, average.extinction, 1e-10);
    // An opaque sphere sends back Fresnel's reflection at normal incidence, to within about 1/x.
    const reflected = (Math.PI * 20000 ** 2 * (0.33 ** 2 + 1e-4)) / (2.33 ** 2 + 1e-4);
    expectClose(scatteringMatrix.f11[3] * average.scattering, reflected, 1e-4);
  });
});

describe("efficiencies", () => {
  it("are those of Table 2 of Somerville, Auguié and Le Ru (2013), and state their area", async () => {
    const at = async (efficiency) =>
      (await point(spheroid(2.519842, 10.079368), "1.55+0.01i", { outputs: { efficiency } })).efficiency;
    const byArea = await at(true);
    expect(byArea.reference).toBe("equalArea");
    expectClose(
      [byArea.average.scattering, byArea.average.extinction, byArea.albedo],
      [3.21290554203154, 3.36721292620919, 0.954173559094946],
      1e-10,
    );
    expectClose((await at("equalVolume")).area, Math.PI * (2.519842 ** 2 * 10.079368) ** (2 / 3), 1e-14);
  });
});
