import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { difference, expectClose, missed, refused } from "../particle/support.js";
import {
  circle,
  expectLikeSeries,
  inner,
  negative,
  plane,
  polar,
  scene,
  solutionsOf,
  source,
  unit,
  VARIANTS,
} from "./support.js";

const nystrom = (settings = {}) => ({ method: { name: "nystrom", ...settings } });
const KITE = { type: "kite" };
const ELL = {
  type: "polygon",
  vertices: [
    [0, 0],
    [0, 2],
    [1, 2],
    [1, 1],
    [2, 1],
    [2, 0],
  ],
};
const AROUND = { phi: { from: 0, to: 350, count: 36 } };

describe("a circle matches the series", () => {
  const nearField = [
    [0.3, 0.808],
    [0.3 + 0.6 * (1 + 1e-6), -0.2 + 0.8 * (1 + 1e-6)],
    [5, 3],
    [0.5, 0],
  ];
  const run = async (k, boundary, settings, tolerance = 1e-9) => {
    const body = { shape: circle(1), center: [0.3, -0.2], boundary };
    const rest = { tolerance, ...nystrom(settings) };
    await expectLikeSeries(
      scene(k, body, [plane([3, 4]), source([-2, 1]), source([0.1, 0.1])], { farField: AROUND, nearField }, rest),
    );
    await expectLikeSeries(
      scene(k, body, [plane([3, 4])], { crossSections: true, monostatic: { phi: [0, 40] } }, rest),
    );
  };

  // The first zero of J₀, where its inside resonates.
  it.each(VARIANTS)("with an impedance, by %j", (settings) =>
    run(2.404825557695773, { impedance: "1.5+0.5i" }, settings, 1e-7),
  );
  it.each([
    ["soft", 20],
    ["hard", 20],
    ["soft", 1e-4],
    ["hard", 1e-2],
  ])("%s, at k = %d", (boundary, k) => run(k, boundary, {}));
});

describe("the hard kite", () => {
  const kite = (k, rest) =>
    solve(
      scene(
        k,
        { shape: KITE, boundary: "hard" },
        [plane([1, 1])],
        {
          farField: [
            [1, 1],
            [-1, -1],
          ],
        },
        rest,
      ),
    );
  // By fundamental solutions and least squares, at k = 8.
  const known = [
    { re: -1.79331415698342, im: 2.51639362502262 },
    { re: -0.18907486148813, im: 0.14799885388309 },
  ];

  it("has the far field of another method, within its estimate", async () => {
    const { solutions, error, method } = await kite(8, { tolerance: 1e-10 });
    expect(method.name).toBe("nystrom");
    expectClose(solutions[0].farField, known, Math.max(error, 1e-11));
  });

  it.each([
    [8, 64, 103, 19],
    [8, 96, 161, 19],
    [16, 192, 191, 20],
    [32, 256, 145, 21],
    [32, 384, 213, 20],
  ])(
    "takes Bruno, Elling and Turc's (2012) iterations at k = %d on %d nodes",
    async (k, nodes, classical, regularized) => {
      const count = async (equation) =>
        (await kite(k, { tolerance: "none", ...nystrom({ equation, nodes, residual: 1e-8 }) })).method.iterations;
      // The classical count varies with the nodes, in the paper too, and so is only a rough match.
      expect(await count("icfie")).toBeGreaterThan(0.4 * classical);
      expect(Math.abs((await count("icfie-r")) - regularized)).toBeLessThanOrEqual(2);
    },
  );

  it("is not called converged when GMRES stalls, or the nodes are too few", async () => {
    expect((await missed(kite(8, nystrom({ iterations: 3 })))).message).toMatch(/GMRES stalled/);
    const { result, message } = await missed(kite(8, nystrom({ nodes: 48 })));
    expect(message).toMatch(/method.nodes/);
    expect(result.error).toBeGreaterThan(difference(result.solutions[0].farField, known));
  });
});

describe("corners", () => {
  it.each(["soft", "hard", { impedance: 2 }])(
    "of a %j polygon give minus the field of a source inside",
    async (boundary) => {
      const [position, toward] = [[0.5, 0.6], unit([1, -2])];
      const { solutions, error } = await solve(
        scene(3, { shape: ELL, boundary }, [source(position)], { farField: [toward] }, { tolerance: 1e-6 }),
      );
      expectClose(
        solutions[0].farField[0],
        polar(-Math.sqrt(2 / (3 * Math.PI)), -3 * inner(toward, position) - Math.PI / 4),
        error,
      );
    },
  );

  it("of a square give its logarithmic capacity", async () => {
    // Γ(¼)²/(4π^{3/2}) times its side; so at low frequency it scatters as that circle does.
    const far = async (shape) =>
      (
        await solutionsOf(
          1e-5,
          { shape, boundary: "soft" },
          [plane([1, 0])],
          { farField: [[0, 1]] },
          { tolerance: 1e-7 },
        )
      )[0];
    expectClose(await far({ type: "box", size: [1, 1] }), await far(circle(0.5901702995080481)), 1e-7);
  });
});

describe("several bodies", () => {
  const bodies = [
    { shape: { type: "star", radius: 0.8, lobes: 5, amplitude: 0.25 }, center: [-1.6, 0], boundary: "soft" },
    { shape: { type: "box", size: [1, 1] }, boundary: "hard" },
    {
      shape: { type: "ellipse", semiAxes: [1, 0.4] },
      center: [1, 0],
      orientation: { alpha: 90 },
      boundary: { impedance: 1 },
    },
  ];

  it.each(["dcfie-r", "icfie-r"])(
    "with narrow gaps are reciprocal, and obey the optical theorem, by %s",
    async (equation) => {
      const [a, b, k] = [unit([1, 2]), unit([-3, 1]), 4];
      const outputs = { farField: [negative(b), negative(a), a], crossSections: true };
      const [first, second] = await solutionsOf(k, bodies, [plane(a), plane(b)], outputs, {
        tolerance: 1e-5,
        ...nystrom({ equation }),
      });
      expectClose(first.farField[0], second.farField[1], 2e-5, Math.hypot(first.farField[2].re, first.farField[2].im));
      expectClose(
        first.crossSections.extinction,
        Math.sqrt((4 * Math.PI) / k) * (first.farField[2].im - first.farField[2].re),
        2e-5,
      );
    },
  );

  it("cost ever fewer iterations for each further wave, and report them", async () => {
    const seen = [];
    const problem = scene(
      2,
      bodies,
      [],
      { monostatic: { phi: { from: 0, to: 359, count: 360 } } },
      { tolerance: "none" },
    );
    const { method } = await solve(problem, { onProgress: (progress) => seen.push(progress) });
    const last = seen.findLast(({ iteration }) => iteration);
    expect(last.iteration).toBeLessThan(20 * method.iterations);
    expect(last.residual).toBeLessThan(1e-6);
  });

  const pair = (center, radius = 1) =>
    [circle(1), circle(radius)].map((shape, i) => ({ shape, boundary: "soft", center: i ? center : [0, 0] }));
  it.each([
    [{ bodies: pair([2, 0]) }, "bodies[1]", /touches or overlaps bodies\[0\] near \[1, 0\]/],
    [{ bodies: pair([0.1, 0], 0.3) }, "bodies[1]", /lies inside bodies\[0\]/],
    [
      {
        bodies: [
          {
            shape: {
              type: "polygon",
              vertices: [
                [0, 0],
                [2, 2],
                [2, 0],
                [0, 2],
              ],
            },
            boundary: "soft",
          },
        ],
      },
      "bodies[0]",
      /crosses itself near \[1, 1\]/,
    ],
    [{ incident: [source([0, 0.5])] }, "incident[0].position", /on the surface of bodies\[1\]/],
    [{ wavenumber: 1e5 }, "wavenumber", /unknowns/],
    [{ method: { name: "patches" } }, "method.name", /use "nystrom"/],
    [nystrom({ equation: "icfie", regularizer: "static" }), "method.regularizer", /icfie-r/],
  ])("are refused: %#", (change, path, message) =>
    refused(solve({ ...scene(1, bodies, [plane([1, 0])], { farField: [[1, 0]] }), ...change }), path, message),
  );
});
