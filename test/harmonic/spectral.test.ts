import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { along, basis, difference, expectClose, missed, scale, times } from "../particle/support.js";
import {
  BEAN,
  dipoles,
  inner,
  negative,
  outer,
  PEBBLE,
  plane,
  polar,
  scene,
  solutionsOf,
  source,
  spectral,
  sphere,
  unit,
} from "./support.js";

const INSIDE = [0, 0.05, 0.1 * Math.cos(Math.PI / 6)];
const EQUATIONS = [
  ["soft", "combined"],
  ["soft", "direct"],
  ["hard", "combined"],
  [{ impedance: "1.5+0.5i" }, "combined"],
  [{ impedance: "1.5+0.5i" }, "direct"],
  ["conductor", "combined"],
  ["conductor", "magnetic"],
];
const polarized = (boundary, direction, e) => plane(direction, boundary === "conductor" ? e : undefined);

describe("Ganesh and Graham's (2004) errors for a source inside, at their degrees", () => {
  const farField = { theta: { from: 2, to: 178, count: 26 }, phi: { from: 0, to: 352.8, count: 50 } };
  it.each([
    ["a soft bean", BEAN, "soft", Math.PI / 2, { coupling: 1 }, [5.85e-3, 2.06e-4, 1.84e-5]],
    [
      "a soft peanut",
      { type: "peanut", size: 1, alpha: 1 },
      "soft",
      2 * Math.PI,
      { coupling: 1 },
      [8.94e-4, 1.11e-5, 7.73e-8],
    ],
    ["a hard bean", BEAN, "hard", 1.727876, { equation: "direct" }, [7.12e-2, 4.67e-3, 5.56e-4]],
  ])("%s", async (_, shape, boundary, k, settings, printed) => {
    for (const [i, degree] of [10, 15, 20].entries()) {
      const { solutions, directions } = await solve(
        scene(
          k,
          { shape, boundary },
          [source(INSIDE)],
          { farField },
          { tolerance: "none", ...spectral({ ...settings, degree }) },
        ),
      );
      const errors = solutions[0].farField.map(({ re, im }, j) => {
        const exact = polar(-1, -k * inner(basis(directions.farField.theta[j], directions.farField.phi[j])[0], INSIDE));
        return Math.hypot(re - exact.re, im - exact.im);
      });
      expectClose(Math.max(...errors), printed[i], 0.1);
    }
  });
});

describe.each(EQUATIONS)("%j, by the %s equation,", (boundary, equation) => {
  const isLight = boundary === "conductor";

  it("matches the series in every output", async () => {
    const body = { shape: sphere(0.8), center: [0.1, -0.2, 0.3], boundary };
    const nearField = [
      [0.1, -0.2, 1.108],
      [0.1 + 0.48 * 1.001, -0.2, 0.3 - 0.64 * 1.001],
      [2, 1, 0],
      [0.2, 0, 0],
    ];
    const outputs = {
      farField: [
        [1, 1, 1],
        [0, 0, -1],
      ],
      nearField,
      surface: { count: 5 },
    };
    const waves = [
      polarized(boundary, [1, 2, 2], [2, "1i", "-1-1i"]),
      ...(isLight ? dipoles([2, -1.5, 1], [1, "2i", -1]) : [source([2, -1.5, 1])]),
    ];
    const radar = { monostatic: [[1, 0, 2]], crossSections: true };
    for (const [incident, asked] of [
      [waves, outputs],
      [waves.slice(0, 1), radar],
    ]) {
      const [exact, own] = await Promise.all(
        [{ tolerance: 1e-12 }, { tolerance: 1e-7, ...spectral({ equation }) }].map((rest) =>
          solve(scene(2, body, incident, asked, rest)),
        ),
      );
      expect([exact.method.name, own.method.name]).toEqual(["series", "spectral"]);
      for (const key of Object.keys(asked)) {
        const read = (result) =>
          key === "monostatic" ? result.monostatic.amplitude : result.solutions.map((solution) => solution[key]);
        expectClose(read(own), read(exact), Math.max(own.error, 1e-9));
      }
    }
  });

  it("is reciprocal, and obeys the optical theorem, on a body without symmetry", async () => {
    const [a, b] = [unit([1, 2, 2]), unit([-3, 0, 4])];
    const [p, q] = [unit(outer(a, [1, 0, 0])), [0, 1, 0]];
    const body = { shape: PEBBLE, boundary, center: [1, 0, 0], orientation: { alpha: 20, beta: 50, gamma: 70 } };
    const outputs = { farField: [negative(b), negative(a), a], crossSections: true };
    const [first, second] = await solutionsOf(
      1.5,
      body,
      [polarized(boundary, a, p), polarized(boundary, b, q)],
      outputs,
      { tolerance: 1e-6, ...spectral({ equation }) },
    );
    const seen = (f, e) => (isLight ? along(f, e) : f);
    expectClose(seen(first.farField[0], q), seen(second.farField[1], p), 2e-6);
    expectClose(first.crossSections.extinction, ((4 * Math.PI) / 1.5) * seen(first.farField[2], p).im, 2e-6);
  });

  it.each([
    [BEAN, { mirrors: 2, revolution: false }],
    [
      { type: "ellipsoid", semiAxes: [2, 1.5, 1] },
      { mirrors: 3, revolution: false },
    ],
    [
      { type: "ellipsoid", semiAxes: [1, 2, 1] },
      { mirrors: 3, revolution: true },
    ],
    [
      { type: "chebyshev", radius: 1, order: 3, deformation: 0.1 },
      { mirrors: 2, revolution: true },
    ],
  ])("is the same with the symmetries of %j as without", async (shape, found) => {
    const run = (symmetry) =>
      solve(
        scene(
          1,
          { shape, boundary },
          [polarized(boundary, [1, 2, 2], [2, 1, -2])],
          { farField: [[1, 1, 1]] },
          { tolerance: "none", ...spectral({ equation, degree: 9, symmetry }) },
        ),
      );
    const [used, unused] = await Promise.all([true, false].map(run));
    expect([used.method, unused.method]).toMatchObject([found, { mirrors: 0, revolution: false }]);
    expectClose(used.solutions, unused.solutions, 1e-12);
  });
});

describe("the default equation", () => {
  // The first zeros of j₀, of j₁′, and of (x j₁)′.
  it.each([
    ["hard", Math.PI, "direct"],
    [{ impedance: 2 }, Math.PI, "direct"],
    ["soft", 2.081575977818101, undefined],
    ["conductor", 2.743707269992269, "magnetic"],
    ["conductor", 4.493409457909064, "magnetic"],
  ])("is right for %j at the resonance %d, where the other warns", async (boundary, k, other) => {
    const run = (rest) =>
      solve(
        scene(
          k,
          { shape: sphere(1), boundary },
          [polarized(boundary, [0, 0, 1], [1, 0, 0])],
          { farField: [[1, 1, 1]] },
          rest,
        ),
      );
    const [exact, own] = await Promise.all([{}, spectral()].map(run));
    expectClose(own.solutions, exact.solutions, 1e-9);
    expect(own.warnings).toEqual([]);
    if (other)
      expect((await run({ tolerance: "none", ...spectral({ equation: other }) })).warnings).toEqual([
        expect.stringMatching(/ill-conditioned/),
      ]);
  });

  it.each([1e-4, 1e-7])("gives a spheroid's static dipoles at k = %d", async (k) => {
    // The depolarisation factor along a prolate spheroid of aspect ratio 2, whose volume is (4π/3)·2.
    const e = Math.sqrt(0.75);
    const factor = ((1 - e * e) / e ** 3) * (Math.atanh(e) - e);
    const shape = { type: "spheroid", a: 1, c: 2 };
    const far = async (boundary, wave, direction) =>
      (await solutionsOf(k, { shape, boundary }, [wave], { farField: [direction] }, { tolerance: 1e-6 }))[0]
        .farField[0];
    expectClose((await far("soft", plane([1, 0, 0]), [0, 1, 0])).re, (-2 * e) / Math.atanh(e), 1e-6);
    expectClose((await far("hard", plane([0, 0, 1]), [0, 0, -1])).re / k ** 2, (-2 / 3) * (1 + 1 / (1 - factor)), 1e-6);
    expectClose(
      (await far("conductor", plane([1, 0, 0], [0, 0, 1]), [-1, 0, 0]))[2].re / k ** 2,
      (2 / 3) * (1 / factor + 2 / (1 + factor)),
      1e-6,
    );
  });
});

describe("a source inside any shape gives minus its own field", () => {
  const twisted = ([x, y, z]) => [x + 0.2 * y * z, 0.8 * y + 0.1 * Math.sin(2 * x), 1.2 * z + 0.1 * x + 5];
  const term = (l, m, value) => ({ l, m, value });
  it.each([
    [{ type: "map", map: twisted }, [0.1, 0, 5], 1e-6],
    [{ type: "harmonics", radius: [term(0, 0, 4), term(2, -1, 0.3), term(3, 2, 0.2)] }, INSIDE, 1e-6],
    [{ type: "harmonics", x: [term(1, 1, 2)], y: [term(1, -1, 3), term(2, 0, 0.2)], z: [term(1, 0, 2)] }, INSIDE, 1e-6],
    [{ type: "ogive", size: 4 }, [0, 0, 0.02], 1e-3],
    [{ type: "almond", size: 4 }, [0, 0, 0.02], 1e-2],
    [{ type: "cone-sphere", size: 4 }, [0, 0, 0.02], 1e-3],
  ])("%j", async (shape, position, tolerance) => {
    const direction = unit([1, -2, 2]);
    const { solutions, error } = await solve(
      scene(1, { shape, boundary: "soft" }, [source(position)], { farField: [direction] }, { tolerance }),
    );
    expectClose(solutions[0].farField[0], polar(-1, -inner(direction, position)), error);
  });

  it("of a magnetic dipole, 1% from a conductor", async () => {
    const [moment, point] = [
      [1, 1, 0],
      [0, 0.6, 2.04],
    ];
    const { solutions, error } = await solve(
      scene(
        1,
        { shape: BEAN, boundary: "conductor" },
        dipoles(INSIDE, moment).slice(0, 1),
        { nearField: [point] },
        { tolerance: 1e-3 },
      ),
    );
    const gap = point.map((x, i) => x - INSIDE[i]);
    const r = Math.hypot(...gap);
    const slope = times(polar(-1 / r ** 3, r), { re: -1, im: r });
    expectClose(
      solutions[0].nearField[0],
      outer(gap, moment).map((part) => scale(slope, part)),
      error,
    );
  });
});

describe("the degree", () => {
  const bean = (rest) =>
    solve(scene(4 * Math.PI, { shape: BEAN, boundary: "soft" }, [plane([1, 0, 0])], { farField: [[1, 1, 1]] }, rest));
  const printed = { re: -1.211638014, im: -0.425347908 };

  it("reaches Ganesh and Graham's (2004) value for the bean of 8 wavelengths, within its estimate", async () => {
    const { solutions, error, refinement } = await bean({ tolerance: 1e-4 });
    expect(difference(solutions[0].farField[0], printed)).toBeLessThan(Math.max(error, 2e-7));
    expect(refinement.length).toBeGreaterThan(0);
  });

  it("is not called converged when it is fixed too low", async () => {
    const { result } = await missed(bean({ tolerance: 1e-4, ...spectral({ degree: 30 }) }));
    expect(result).toMatchObject({ converged: false, method: { degree: 30 } });
    expect(result.error).toBeGreaterThan(difference(result.solutions[0].farField[0], printed));
  });
});
