import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import {
  atProbes,
  bySynthesis,
  circle,
  distance,
  errorOf,
  expectLikeSeries,
  expectWithin,
  fromRest,
  gaussian,
  onBall,
  pulse,
  ruleOn,
  sphere,
  steps,
  transient,
} from "./support.js";

describe("a pulse on a round body", () => {
  it.each(
    [2, 3].flatMap((dimension) =>
      ["soft", "hard", { impedance: 0.7, spring: 1.5 }].map((boundary) => [dimension, boundary]),
    ),
  )("is the series' in %d dimensions, on %j", (dimension, boundary) =>
    expectLikeSeries(onBall(dimension, boundary, { tolerance: 1e-7 })),
  );

  it("is so for a coated core, with another speed and in the far field", async () => {
    const bodies = [
      { shape: sphere(1), index: 1.4 },
      { shape: sphere(0.5), boundary: "hard" },
    ];
    const outputs = {
      times: [2.4, 0.5, 3, 1.7, 2, 1.7],
      probes: [
        [0, 0.7, 0],
        [0.1, 0, 0.2],
        [0, 0, 9],
      ],
      farField: [
        [0, 0, 1],
        [1, 0, -1],
      ],
    };
    const incident = { type: "plane", direction: [0, 0, 1], amplitude: 2, waveform: gaussian(1.6, 0.25, 0.5) };
    await expectLikeSeries(transient({ medium: { speed: 3 }, bodies, incident, outputs, tolerance: 1e-5 }));
  });

  it("is so for a source beside a sphere that is off the centre, by Fourier orders", async () => {
    const { method } = await expectLikeSeries(
      transient({
        bodies: [{ shape: sphere(0.5), center: [0.2, 0, 0.1], boundary: "hard" }],
        incident: { type: "point", position: [0, 1.6, 0.3], waveform: gaussian(2.5, 0.6) },
        domain: { radius: 1 },
        outputs: {
          times: steps(7, 29),
          probes: [
            [0, -0.7, 0.3],
            [1, 1, 1],
          ],
          farField: [[1, 2, 3]],
        },
        tolerance: 1e-5,
      }),
    );
    expect(method.orders).toBeGreaterThan(3);
  });

  it.each([2, 3])("is the same from the total field, in %d dimensions", async (dimension) => {
    const { method } = await expectLikeSeries(
      onBall(dimension, "hard", { tolerance: 1e-6, method: { name: "elements", field: "total" } }),
    );
    expect(method.field).toBe("total");
  });

  it("takes a density, as the harmonic elements do", async () => {
    const problem = {
      ...onBall(3, undefined, { tolerance: 1e-4 }),
      bodies: [{ shape: sphere(1), index: 1.2, density: 2 }],
    };
    const result = await solve(problem);
    expectWithin(result, await bySynthesis(problem, result.times, 1e-6, { name: "fem" }), 2e-5);
  });

  it("gives the total field on request, which is zero in an obstacle", async () => {
    const problem = onBall(2, "soft");
    const outputs = {
      ...problem.outputs,
      probes: [
        [0.2, 0.1],
        [1, 0],
        [-2, 0],
      ],
    };
    const [total, scattered] = await Promise.all(
      [true, false].map((own) => solve({ ...problem, outputs: { ...outputs, total: own } })),
    );
    const incident = atProbes(total, ([x, y], t) => pulse(problem.incident.waveform, t - (2 * x - y) / Math.sqrt(5)));
    expect(
      errorOf(
        total.probes.map((trace, p) => trace.map((u, j) => u - incident[p][j])),
        scattered.probes,
      ),
    ).toBeLessThan(1e-12);
    expect(Math.max(...total.probes.slice(0, 2).flat().map(Math.abs))).toBeLessThan(1e-4);
  });
});

describe("a source inside an obstacle", () => {
  const waveform = gaussian(3.2, 0.7);
  const cancels = async (bodies, position, rest) => {
    const outputs = {
      times: steps(7, 22),
      probes: [
        [1.05, 0.1, 0],
        [-0.2, 0.3, 1.02],
        [0, -3, 1],
      ],
    };
    const result = await solve(
      transient({ bodies, incident: { type: "point", position, waveform }, outputs, ...rest }),
    );
    expectWithin(result, {
      probes: atProbes(result, (x, t) => -pulse(waveform, t - distance(x, position)) / distance(x, position)),
    });
    return result;
  };

  it.each(["fft", "stored"])("is cancelled on hexahedra, with the transform %s", async (transform) => {
    const bodies = [
      {
        shape: { type: "ellipsoid", semiAxes: [0.9, 0.8, 0.7] },
        boundary: "hard",
        orientation: { alpha: 20, beta: 30 },
      },
    ];
    const { method } = await cancels(bodies, [0.1, -0.1, 0], {
      tolerance: 2e-3,
      domain: { truncation: { name: "exact", transform } },
    });
    expect(method.axis).toBeUndefined();
  });

  it("is cancelled off the axis of a spheroid", () =>
    cancels([{ shape: { type: "spheroid", a: 0.7, c: 0.9 }, boundary: "soft" }], [0.15, 0, 0.1], { tolerance: 1e-4 }));

  it("is cancelled by a cylinder, with its edges", () =>
    cancels([{ shape: { type: "cylinder", radius: 0.7, height: 1.2 }, boundary: "hard" }], [0, 0, 0.1], {
      tolerance: 1e-3,
    }));
});

describe("two bodies with corners", () => {
  it("agree with Nyström's method", async () => {
    const problem = transient({
      bodies: [
        { shape: { type: "box", size: [0.8, 0.6] }, center: [-0.5, 0], boundary: "hard" },
        { shape: circle(0.3), center: [0.6, 0.2], boundary: "hard" },
      ],
      incident: { type: "plane", direction: [1, 2], waveform: gaussian(4, 0.9) },
      outputs: {
        times: steps(8, 17),
        probes: [
          [0.1, 0],
          [0, -2],
        ],
      },
      tolerance: 1e-2,
    });
    const result = await solve(problem);
    expectWithin(result, await bySynthesis(problem, result.times, 1e-3, { name: "nystrom" }), 1e-3);
  });
});

describe("initial data", () => {
  const [center, width] = [[0.1, -0.2, 0.15], 0.2];
  const outputs = {
    times: steps(2.5, 26),
    probes: [
      [0.5, 0.3, -0.4],
      [0, 2, 0],
    ],
    energy: true,
  };
  const exact = (x, t) => fromRest((r) => Math.exp(-((r / width) ** 2)))(distance(x, center), t);

  it("spread as d'Alembert's solution does, and keep their energy", async () => {
    const result = await solve(
      transient({ initial: { type: "gaussian", center, width }, domain: { radius: 1.2 }, outputs }),
    );
    expectWithin(result, { probes: atProbes(result, exact) });
    const whole = 1.5 * (Math.PI / 2) ** 1.5 * width;
    for (const [j, inside] of result.energy.inside.entries())
      expect((inside + result.energy.radiated[j]) / whole).toBeCloseTo(1, 4);
    expect(result.energy.inside.at(-1) / whole).toBeLessThan(1e-8);
  });

  it("may be functions, with a rate", async () => {
    // A shell that only goes outwards.
    const f = (s) => Math.exp(-(((s - 0.55) / 0.15) ** 2));
    const radiusOf = (x) => Math.max(0.01, Math.hypot(...x));
    const initial = {
      type: "function",
      center: [0, 0, 0],
      radius: 1.1,
      width: 0.15,
      value: (x) => f(radiusOf(x)) / radiusOf(x),
      rate: (x) => (2 * 2 * (radiusOf(x) - 0.55) * f(radiusOf(x))) / 0.15 ** 2 / radiusOf(x),
    };
    const result = await solve(
      transient({
        medium: { speed: 2 },
        initial,
        outputs: { times: steps(1, 21), probes: [[0, 0.9, 0.3]] },
        tolerance: "none",
        method: { name: "elements", degree: 6, orders: 0 },
      }),
    );
    expect(
      errorOf(
        result.probes,
        atProbes(result, (x, t) => f(radiusOf(x) - 2 * t) / radiusOf(x)),
      ),
    ).toBeLessThan(1e-3);
  });
});

describe("sources", () => {
  const waveform = gaussian(2, 0.4);

  it("in a Gaussian radiate as a point does, with a longer pulse", async () => {
    const [center, width] = [[0.6, 0, 0], 0.15];
    const sources = [center, [-0.3, 0.4, 0.2]].map((own) => ({
      type: "volume",
      shape: { type: "gaussian", width },
      center: own,
      waveform,
    }));
    const result = await solve(
      transient({
        sources,
        outputs: { times: steps(6, 31), probes: [[0, 0, 2]], farField: [[0, 1, 0]] },
        tolerance: 1e-3,
      }),
    );
    const longer = Math.hypot(0.4, width);
    const signal = (t) =>
      ((Math.sqrt(Math.PI) * width ** 3 * 0.4) / (4 * longer)) * pulse({ center: 2, width: longer }, t);
    const sum = (f) => sources.reduce((total, source) => total + f(source.center), 0);
    expectWithin(result, {
      probes: atProbes(result, (x, t) => sum((at) => signal(t - distance(x, at)) / distance(x, at))),
      farField: [result.times.map((t) => sum((at) => signal(t + at[1])))],
    });
  });

  it("on a soft sphere give the wave that they sample", async () => {
    const place = [0.2, 0.1, -0.1];
    const wave = (x, t) => pulse(waveform, t - distance(x, place)) / distance(x, place);
    const problem = {
      bodies: [{ shape: sphere(0.7), boundary: "soft" }],
      sources: [{ type: "vibration", value: wave, frequency: 1 }],
      outputs: {
        times: steps(5, 21),
        probes: [
          [0.8, 0, 0.2],
          [0, -2, 0],
        ],
      },
      tolerance: 1e-3,
    };
    for (const name of ["elements", "modal"]) {
      const result = await solve(transient({ ...problem, method: { name } }));
      expectWithin(result, { probes: atProbes(result, wave) });
    }
  });

  it("in a baffle are Rayleigh's piston", async () => {
    const sources = [{ type: "vibration", shape: sphere(0.6), amplitude: -1, waveform }];
    const result = await solve(
      transient({
        domain: { baffle: true },
        sources,
        outputs: {
          times: steps(6, 31),
          probes: [
            [0, 0, 0.5],
            [0, 0, 3],
          ],
        },
      }),
    );
    const integral = (from, to) =>
      ruleOn([from, to]).reduce((sum, [t, weight]) => sum + weight * pulse(waveform, t), 0);
    expectWithin(result, { probes: atProbes(result, ([, , z], t) => integral(t - Math.hypot(z, 0.6), t - z)) });
  });

  it.each([2, 3])("see a baffle as a mirror, in %d dimensions", async (dimension) => {
    const at = (x, height) => (dimension === 2 ? [x, height] : [x, 0, height]);
    const body = (height) => ({
      shape: (dimension === 2 ? circle : sphere)(0.3),
      center: at(0, height),
      boundary: "soft",
    });
    const problem = (bodies, height, rest) =>
      transient({
        bodies,
        incident: { type: "plane", direction: at(dimension === 2 ? 1 : 0, height), waveform: gaussian(3.5, 0.7) },
        outputs: { times: steps(7, 15), probes: [at(0.5, 0.2), at(-2, 1)] },
        ...rest,
      });
    const [half, ...both] = await Promise.all([
      solve(problem([body(0.6)], -1, { domain: { baffle: true } })),
      ...[1, -1].map((sign) => solve(problem([body(0.6), body(-0.6)], sign, {}))),
    ]);
    expectWithin(
      half,
      { probes: both[0].probes.map((trace, p) => trace.map((u, j) => u + both[1].probes[p][j])) },
      2 * both[0].error,
    );
  });
});

describe("a manufactured field", () => {
  // u = w(t) exp(−r²/a²) stays where it is, given the source that makes up for the medium and the reaction.
  const a = 0.3;
  const w = gaussian(1.6, 0.4);
  const field = (x, t) => pulse(w, t) * Math.exp(-((Math.hypot(...x) / a) ** 2));
  const solves = async (dimension, indexAt, reaction, sources, rest) => {
    const shape = (dimension === 2 ? circle : sphere)(1.15);
    const value = (x, t) => {
      const [u, r] = [field(x, t), Math.hypot(...x)];
      const [inTime, inSpace] = [
        (4 * (t - 1.6) ** 2) / 0.4 ** 4 - 2 / 0.4 ** 2,
        (4 * r * r) / a ** 4 - (2 * dimension) / a ** 2,
      ];
      return (
        u * (indexAt(x) ** 2 * inTime - inSpace) -
        reaction(
          x,
          t,
          u,
          x.map((own) => (-2 * own * u) / a ** 2),
        )
      );
    };
    const probes = [
      [0.1, 0.15, 0],
      [-0.3, 0, 0.1],
    ].map((x) => x.slice(0, dimension));
    const bodies = indexAt.length > 0 ? [{ shape, index: indexAt }] : [];
    const result = await solve(
      transient({
        bodies,
        sources: [
          { type: "volume", shape, value, frequency: 1 },
          ...sources.map((own) => ({ type: "nonlinear", shape, ...own })),
        ],
        outputs: { times: steps(2.6, 14), probes },
        tolerance: "none",
        ...rest,
      }),
    );
    return errorOf(result.probes, atProbes(result, field));
  };
  const method = (rest = {}) => ({ method: { name: "elements", degree: 8, cells: [4, 8], ...rest } });

  it("is found in a medium that varies, about an axis", async () => {
    expect(
      await solves(
        3,
        ([x, y, z]) => 1.3 + 0.2 * z * Math.exp(-x * x - y * y),
        () => 0,
        [],
        method({ orders: 0 }),
      ),
    ).toBeLessThan(2e-5);
  });

  it.each([
    ["taylor", 2e-5],
    ["central", 1e-3],
    ["newmark", 1e-3],
  ])("is found with a cubic reaction, by %s", async (stepping, bound) => {
    const settings = method({ stepping, ...(stepping !== "taylor" && { step: 0.004 }) });
    expect(
      await solves(
        2,
        () => 1,
        (_x, _t, u) => 5 * u * u - 30 * u ** 3,
        [{ powers: [0, 5, -30] }],
        settings,
      ),
    ).toBeLessThan(bound);
  });

  it("is found with a reaction to the gradient", async () => {
    const reaction = (x, t, u, [gx, gy]) => Math.sin(3 * u) * (4 * gx + t * x[0] * gy);
    expect(
      await solves(2, () => 1, reaction, [{ value: reaction, gradient: true }], method({ degree: 7, cells: [3, 8] })),
    ).toBeLessThan(2e-4);
  });
});
