import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { cli, put, scratchFolder } from "../package/harness.js";
import { expectClose, refused } from "../particle/support.js";
import {
  BEAN,
  expectLikeSeries,
  inner,
  negative,
  PEBBLE,
  plane,
  polar,
  scene,
  solutionsOf,
  source,
  spectral,
  sphere,
  unit,
  VARIANTS,
} from "./support.js";

const folder = scratchFolder();
const patches = (settings = {}) => ({ method: { name: "patches", ...settings } });
const SOME = [
  [1, 2, 2],
  [-1, -2, -2],
  [4, 1, 1],
  [-3, -2, 4],
];
const ball = (boundary) => ({ shape: sphere(1), center: [0.1, -0.2, 0.3], boundary });

describe("panels on a sphere match the series", () => {
  const nearField = [
    [0.1, -0.2, 1.31],
    [0.1 + 0.6 * 1.0001, -0.2, 0.3 - 0.8 * 1.0001],
    [2, 1, 0],
    [0.2, 0, 0],
  ];
  it.each([
    ["soft", Math.PI, {}],
    ["hard", Math.PI, {}],
    ["hard", 1e-3, {}],
    ["soft", 1e-3, {}],
    ...VARIANTS.filter(({ hypersingular }) => hypersingular === "calderon").map((settings) => [
      { impedance: "1.5+0.5i" },
      2,
      settings,
    ]),
  ])("%j at k = %d, by %j", async (boundary, k, settings) => {
    const rest = { tolerance: 1e-4, ...patches(settings) };
    await expectLikeSeries(
      scene(
        k,
        ball(boundary),
        [plane([1, 2, 2]), source([2, -1.5, 1]), source([0.2, 0, 0.2])],
        { farField: SOME, nearField },
        rest,
      ),
    );
    await expectLikeSeries(
      scene(k, ball(boundary), [plane([1, 2, 2])], { crossSections: true, monostatic: [[1, 0, 2]] }, rest),
    );
  });

  it("to nine digits", () =>
    expectLikeSeries(
      scene(2, ball("soft"), [plane([1, 2, 2])], { farField: SOME }, { tolerance: 1e-9, ...patches() }),
    ));

  it.each(["soft", "hard"])("%s, with the accelerator", async (boundary) => {
    const { method } = await expectLikeSeries(
      scene(
        8,
        ball(boundary),
        [plane([1, 2, 2])],
        { farField: SOME },
        { tolerance: 1e-3, ...patches({ accelerate: true }) },
      ),
    );
    expect(method.accelerated).toBe(true);
  });
});

describe("overlapping charts", () => {
  const farField = { theta: { from: 2.5, to: 177.5, count: 36 }, phi: { from: 0, to: 340, count: 18 } };
  /** The relative error in L². */
  async function errorOf(k, boundary, settings) {
    const problem = scene(k, ball(boundary), [plane([0, 0, 1])], { farField });
    const [own, exact] = await Promise.all([
      solve({ ...problem, tolerance: "none", ...patches({ rule: "charts", ...settings }) }),
      solve(problem),
    ]);
    const power = (of) =>
      exact.solutions[0].farField.reduce(
        (sum, f, i) =>
          sum +
          Math.sin((exact.directions.farField.theta[i] * Math.PI) / 180) * of(f, own.solutions[0].farField[i]) ** 2,
        0,
      );
    return {
      ...own.method,
      error: Math.sqrt(power((f, g) => Math.hypot(f.re - g.re, f.im - g.im)) / power((f) => Math.hypot(f.re, f.im))),
    };
  }

  it.each([
    [16, 1350, 2.9e-2],
    [32, 5766, 1.8e-4],
  ])(
    "of %d steps are as accurate as Bruno and Kunyansky's (2001) on the soft sphere",
    async (steps, unknowns, printed) => {
      const found = await errorOf(5.4 * Math.PI, "soft", { steps, accelerate: false });
      expect(found).toMatchObject({ unknowns, accelerated: false });
      expect(found.error).toBeLessThan(printed);
    },
  );

  it.each(VARIANTS)("solve an impedance sphere by %j", async (settings) => {
    const { error } = await errorOf(2, { impedance: "1.5+0.5i" }, { steps: 20, residual: 1e-4, ...settings });
    expect(error).toBeLessThan(1e-2);
  });

  it("reach a tolerance", () =>
    expectLikeSeries(
      scene(
        3,
        ball("hard"),
        [plane([1, 2, 2])],
        { farField: SOME, nearField: [[3, 0, 0]] },
        { tolerance: 1e-2, ...patches({ rule: "charts" }) },
      ),
    ));
});

describe("patches agree with the spectral method", () => {
  it.each([
    [BEAN, "hard", {}, 1e-4],
    [BEAN, "soft", { rule: "charts" }, 1e-2],
    [PEBBLE, { impedance: 1 }, {}, 1e-4],
    [{ type: "ogive", size: 4 }, "soft", {}, 1e-3],
    [{ type: "cone-sphere", size: 4 }, "hard", {}, 1e-2],
  ])("on %j, %j", async (shape, boundary, settings, tolerance) => {
    const body = { shape, boundary, center: [1, 0, 2], orientation: { alpha: 20, beta: 50, gamma: 70 } };
    const [own, other] = await Promise.all(
      [patches(settings), spectral()].map((rest) =>
        solve(scene(1.5, body, [plane([1, 2, 2])], { farField: SOME }, { tolerance, ...rest })),
      ),
    );
    expectClose(own.solutions, other.solutions, own.error + other.error);
  });
});

describe("edges", () => {
  it("of a cube give its capacitance", async () => {
    // 0.66067813 times its side, by Hwang, Mascagni and Won (2010).
    const { solutions, error } = await solve(
      scene(
        1e-6,
        { shape: { type: "box", size: [1, 1, 1] }, boundary: "soft" },
        [plane([1, 0, 0])],
        { farField: [[0, 1, 0]] },
        { tolerance: 1e-4 },
      ),
    );
    expectClose(solutions[0].farField[0].re, -0.66067813, error);
  });

  it("of a hard cylinder give minus the field of a source inside", async () => {
    const [position, toward] = [[0.1, -0.1, 0.2], unit([1, -2, 2])];
    const body = { shape: { type: "cylinder", radius: 1, height: 1.5 }, boundary: "hard" };
    const { solutions, error } = await solve(
      scene(2, body, [source(position)], { farField: [toward] }, { tolerance: 1e-2 }),
    );
    expectClose(solutions[0].farField[0], polar(-1, -2 * inner(toward, position)), error);
  });
});

describe("two spheres a tenth of their radius apart", () => {
  const pair = (first, second, x = 1.05) =>
    [first, second].map((boundary, i) => ({ shape: sphere(1), center: [i ? x : -x, 0, 0], boundary }));

  it("have the far field of another method", async () => {
    // By fundamental solutions and least squares.
    const known = [
      { re: -2.290597209397, im: 4.198958595739 },
      { re: 0.350183272721, im: -0.089759771715 },
      { re: 0.223363585577, im: -0.90244504289 },
      { re: -0.544578801765, im: 0.557789451176 },
    ];
    const { solutions, error, method } = await solve(
      scene(3, pair("soft", "soft"), [plane([1, 2, 2])], { farField: SOME }, { tolerance: 1e-4 }),
    );
    expect(method.name).toBe("patches");
    expectClose(solutions[0].farField, known, error);
  });

  it.each(["dcfie-r", "icfie-r"])(
    "with unlike conditions are reciprocal, and obey the optical theorem, by %s",
    async (equation) => {
      const [a, b] = [unit([1, 2, 2]), unit([-3, 0, 4])];
      const outputs = { farField: [negative(b), negative(a), a], crossSections: true };
      const [first, second] = await solutionsOf(2, pair("soft", { impedance: 1 }), [plane(a), plane(b)], outputs, {
        tolerance: 1e-3,
        ...patches({ equation }),
      });
      expectClose(first.farField[0], second.farField[1], 1e-3);
      expectClose(first.crossSections.extinction, 2 * Math.PI * first.farField[2].im, 1e-3);
    },
  );

  const plain = scene(2, pair("soft", "hard"), [plane([1, 0, 0])], { farField: SOME }, { tolerance: 1e-4 });
  it.each([
    [{ bodies: pair("soft", "soft", 1) }, "bodies[1]", /touches or overlaps bodies\[0\] near/],
    [{ bodies: pair("soft", "soft", 0.6) }, "bodies[1]", /touches or overlaps bodies\[0\] near/],
    [
      { bodies: [ball("soft"), { shape: { type: "box", size: [0.2, 0.2, 0.2] }, boundary: "hard" }] },
      "bodies[1]",
      /lies inside bodies\[0\]/,
    ],
    [{ incident: [source([1.05, 0.6, 0.8])] }, "incident[0].position", /on the surface of bodies\[1\]/],
    [{ wavenumber: 1e4 }, "wavenumber", /unknowns, and \d+ bytes/],
    [patches({ equation: "icfie" }), "method.equation", /rule: charts/],
    [
      { bodies: [{ shape: { type: "ogive", size: 1 }, boundary: "soft" }], ...patches({ rule: "charts" }) },
      "method.rule",
      /use "panels"/,
    ],
    [
      { bodies: [{ shape: { type: "map", map: ([x, y, z]) => [-x, y, z] }, boundary: "soft" }], ...patches() },
      "bodies[0].shape",
      /faces inward/,
    ],
    [{ outputs: { surface: true } }, "outputs.surface", /use nearField/],
  ])("are refused: %#", (change, path, message) => refused(solve({ ...plain, ...change }), path, message));

  it("are cancelled, and keep within maxMemory", async () => {
    const large = { ...plain, wavenumber: 30 };
    await expect(solve(large, { signal: AbortSignal.timeout(500) })).rejects.toMatchObject({ code: "CANCELLED" });
    await expect(solve(large, { maxMemory: 5e7 })).rejects.toMatchObject({ code: "OUT_OF_MEMORY" });
  });

  it("end with status 3 if GMRES stalls", async () => {
    const file = put(
      folder,
      "stall.json",
      JSON.stringify({ ...plain, tolerance: 1e-2, ...patches({ iterations: 2 }) }),
    );
    const { status, stdout, stderr } = await cli(["run", file, "--json"]);
    expect([status, JSON.parse(stdout).converged]).toEqual([3, false]);
    expect(stderr).toMatch(/GMRES stalled/);
  });
});
