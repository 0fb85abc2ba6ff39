import { describe, expect, it } from "vitest";
import { extrapolate, solve } from "../../src/index.js";
import {
  atProbes,
  attempt,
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
  sphere,
  steps,
  transient,
} from "./support.js";

const references = new Map();
/** Of a run with these settings and no estimate, against the series. */
async function errorWith(dimension, boundary, truncation, method) {
  const problem = onBall(dimension, boundary, { domain: { radius: 1.4, truncation }, method, tolerance: "none" });
  const { probes, times } = await solve(problem);
  const key = `${dimension} ${boundary}`;
  if (!references.has(key)) references.set(key, bySynthesis(problem, times));
  return errorOf(probes, (await references.get(key)).probes);
}
const FINE = { name: "elements", degree: 8, cells: [1, 16] };

describe("the conditions on the rim", () => {
  it.each([
    [3, { name: "exact", order: 2 }],
    [2, { name: "exact", order: 2 }],
    [3, { name: "exact", compress: 1e-7 }],
    [2, { name: "exact", compress: true }],
    [2, { name: "exact", transform: "fft" }],
    [2, { name: "exact", transform: "recurrence" }],
    [3, { name: "exact", drop: { from: 3, lag: 8 } }],
    [2, { name: "exact", drop: { from: 3, lag: 8 } }],
    [3, "hagstrom-hariharan"],
    [2, { name: "hagstrom-hariharan", order: 2, depth: 150 }],
  ])("in %d dimensions are exact as %j", async (dimension, truncation) => {
    expect(await errorWith(dimension, "soft", truncation, FINE)).toBeLessThan(2e-6);
  });

  it.each([2, 3])("of Bayliss and Turkel are ladders cut short, in %d dimensions", async (dimension) => {
    const errors = [];
    for (const order of [1, 2, 4]) {
      const [local, modal] = await Promise.all(
        [
          { name: "bayliss-turkel", order },
          { name: "hagstrom-hariharan", depth: order - 1 },
        ].map((own) => errorWith(dimension, "hard", own, FINE)),
      );
      expect(local / modal).toBeCloseTo(1, 2);
      errors.push(local);
    }
    expect(errors[0]).toBeGreaterThan(3 * errors[1]);
    expect(errors[1]).toBeGreaterThan(3 * errors[2]);
  });

  it("of the second order serve the harmonics beyond the last better", async () => {
    const [first, second] = await Promise.all(
      [1, 2].map((order) => errorWith(3, "soft", { name: "exact", harmonics: 3, order }, FINE)),
    );
    expect(second).toBeLessThan(first / 3);
    expect(second).toBeGreaterThan(1e-5);
  });

  it("lose accuracy if poles forget too soon", async () => {
    expect(await errorWith(3, "soft", { name: "exact", drop: { from: 1, lag: 0.2 } }, FINE)).toBeGreaterThan(1e-3);
  });

  it("own up to what they reflect", async () => {
    const problem = onBall(3, "hard", { domain: { radius: 1.4, truncation: "bayliss-turkel" } });
    const error = await solve(problem).catch((own) => own);
    expect(error.message).toMatch(/domain.truncation/);
    const actual = errorOf(error.result.probes, (await bySynthesis(problem, error.result.times)).probes);
    expect(actual / error.result.error).toBeCloseTo(1, 1);
  });

  it.each([2, 3])("let nothing grow in 100,000 steps, in %d dimensions", async (dimension) => {
    const problem = onBall(dimension, "hard", {
      tolerance: "none",
      method: { name: "elements", degree: 3, cells: [1, 8], step: 0.04 },
    });
    const { probes, method } = await solve({
      ...problem,
      outputs: { times: [5, 2000, 4000], probes: problem.outputs.probes.slice(0, 1) },
    });
    expect(method.steps).toBeGreaterThan(99_000);
    expect(Math.abs(probes[0][2])).toBeLessThan(1e-8 * Math.abs(probes[0][0]));
  });
});

describe("the methods in time", () => {
  const LOCAL = { name: "hagstrom-hariharan", form: "elements", depth: 3 };
  /** Against the same elements with a far better step. */
  async function orderOf(stepping, truncation, step, rest = {}) {
    const run = async (own, length) =>
      (
        await solve(
          onBall(2, "soft", {
            domain: { radius: 1.4, truncation },
            tolerance: "none",
            method: { name: "elements", degree: 3, cells: [1, 16], stepping: own, step: length, ...rest },
          }),
        )
      ).probes;
    const [exact, long, short] = await Promise.all([
      run({ name: "taylor", order: 8 }, 0.01),
      run(stepping, step),
      run(stepping, step / 2),
    ]);
    return Math.log2(errorOf(long, exact) / errorOf(short, exact));
  }

  it.each([
    [{ name: "newmark", memory: "adams" }, "exact"],
    [{ name: "central", memory: "adams" }, "exact"],
    ["central", "exact"],
    ["hht", "exact"],
    ["crank-nicolson", { name: "exact", order: 2 }],
    [{ name: "crank-nicolson", storage: "dense" }, "exact"],
    [{ name: "crank-nicolson", storage: "sparse" }, "exact"],
    [{ name: "newmark", memory: "adams" }, LOCAL],
    ["central", LOCAL],
    [{ name: "central", memory: "semi-explicit" }, LOCAL],
  ])("have the order 2 as %j with %j", async (stepping, truncation) => {
    expect(await orderOf(stepping, truncation, 0.012)).toBeCloseTo(2, 0);
  });

  it("have the order 2 with the consistent mass", async () => {
    expect(await orderOf("newmark", "exact", 0.02, { mass: "consistent" })).toBeCloseTo(2, 0);
  });

  it.each([
    ["elements", { degree: 3, cells: [2, 8], orders: 4 }],
    ["elements", { degree: 3, cells: [2, 8], orders: 4, mass: "consistent" }],
    ["differences", { cells: [4, 24], orders: 4 }],
  ])("give one answer however the system is stored, with %s and %j", async (name, rest) => {
    const run = (storage) =>
      solve(
        onBall(
          3,
          { impedance: 0.5, spring: 1 },
          {
            incident: { type: "point", position: [0, 1.2, 1.5], waveform: gaussian(3, 0.7) },
            tolerance: "none",
            method: { name, ...rest, step: 0.1, stepping: { name: "crank-nicolson", storage } },
          },
        ),
      );
    const [vectors, ...others] = await Promise.all(["vectors", "dense", "sparse"].map(run));
    for (const { probes } of others) expect(errorOf(probes, vectors.probes)).toBeLessThan(1e-6);
  });

  it("have the order 4 by default, even beside a wall that moves", async () => {
    expect(await orderOf({ name: "taylor", order: 4 }, "exact", 0.04)).toBeCloseTo(4, 0);
  });

  it("meet a tolerance with whatever is left open", async () => {
    const { method } = await expectLikeSeries(
      onBall(3, "hard", {
        tolerance: 1e-3,
        method: { name: "elements", degree: 2, mass: "consistent", stepping: "hht" },
      }),
    );
    expect(method).toMatchObject({ degree: 2, mass: "consistent", stepping: "hht" });
  });

  it.each([0, 4, 20])("of Crank and Nicolson keep the energy identity, with %d harmonics", async (harmonics) => {
    const { energy } = await solve(
      transient({
        bodies: [{ shape: sphere(0.3), boundary: "hard" }],
        initial: { type: "gaussian", center: [0, 0, 0.6], width: 0.1 },
        domain: { radius: 1, truncation: { name: "exact", harmonics } },
        outputs: { times: steps(2, 11), energy: true },
        tolerance: "none",
        method: {
          name: "elements",
          degree: 2,
          cells: [6, 48],
          mass: "consistent",
          stepping: "crank-nicolson",
          step: 0.05,
        },
      }),
    );
    for (const [j, inside] of energy.inside.entries()) {
      expect((inside + energy.radiated[j]) / energy.inside[0]).toBeCloseTo(1, 6);
      expect(energy.radiated[j]).toBeGreaterThan(-1e-12);
    }
  });
});

describe("differences", () => {
  it.each([
    [2, "soft"],
    [2, "hard"],
    [3, "soft"],
    [3, "hard"],
  ])("have the order 2 in %d dimensions, on a %s ball", async (dimension, boundary) => {
    const [coarse, fine] = await Promise.all(
      [8, 16].map((across) =>
        errorWith(dimension, boundary, "exact", { name: "differences", cells: [across, 16 * across] }),
      ),
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
    expect(fine).toBeLessThan(2e-3);
  });

  it("have no jump at the rim's pole, where the modes take over", async () => {
    const { probes } = await solve(
      onBall(3, "soft", {
        incident: { type: "plane", direction: [0, 0, 1], waveform: gaussian(4.5, 0.7) },
        domain: { radius: 1.4, truncation: { name: "exact", harmonics: 30 } },
        outputs: { times: steps(9, 31), probes: [1.4 - 1e-6, 1.4 + 1e-6].map((z) => [0, 0, z]) },
        tolerance: "none",
        method: { name: "differences", cells: [8, 128] },
      }),
    );
    expect(errorOf([probes[1]], [probes[0]])).toBeLessThan(2e-3);
  });

  it("take the local conditions too", async () => {
    const [own, other] = await Promise.all(
      [{ name: "differences", cells: [16, 256] }, FINE].map((method) => errorWith(3, "hard", "bayliss-turkel", method)),
    );
    expect(own / other).toBeCloseTo(1, 1);
  });

  it("agree with elements on a smooth medium and a source off the axis", async () => {
    const problem = transient({
      bodies: [
        { shape: sphere(0.4), boundary: { impedance: 1 } },
        { shape: { type: "bump", radius: 1 }, index: 1.5 },
      ],
      incident: { type: "plane", direction: [0, 0, 1], waveform: gaussian(3.5, 0.7) },
      sources: [
        {
          type: "volume",
          shape: { type: "gaussian", width: 0.25 },
          center: [0.3, 0, 0],
          amplitude: 30,
          waveform: gaussian(3, 0.7),
        },
      ],
      domain: { radius: 1.2 },
      outputs: {
        times: steps(7, 15),
        probes: [
          [0.5, 0.4, 0.3],
          [0, 0, -2],
        ],
      },
      tolerance: 1e-2,
    });
    const [own, other] = await Promise.all(
      ["differences", "elements"].map((name) => solve({ ...problem, method: { name } })),
    );
    expectWithin(own, { probes: other.probes }, other.error);
  });
});

describe("the modal method", () => {
  it.each([
    [2, "hard", "newmark", "exact"],
    [2, { impedance: 0.5, spring: 2 }, "hht", { name: "exact", order: 2 }],
    [3, "soft", "crank-nicolson", "exact"],
    [3, { impedance: 2 }, "central", "exact"],
  ])(
    "keeps the order 2 through its banded factors, in %i dimensions for %j by %s",
    async (dimension, boundary, stepping, truncation) => {
      const method = (step) => ({
        name: "modal",
        degree: stepping === "central" ? 6 : 20,
        harmonics: 16,
        stepping,
        step,
      });
      const [long, short] = await Promise.all(
        [0.01, 0.005].map((step) => errorWith(dimension, boundary, truncation, method(step))),
      );
      expect(long / short).toBeCloseTo(4, 0);
      expect(short).toBeLessThan(1e-4);
    },
  );

  it.each([
    [2, "soft"],
    [3, "hard"],
    [2, { impedance: 2 }],
  ])("is the series' in %d dimensions, on %j", (dimension, boundary) =>
    expectLikeSeries(onBall(dimension, boundary, { tolerance: 1e-9, method: { name: "modal" } })),
  );

  it("takes Newmark's steps, and the local conditions", async () => {
    expect(await errorWith(2, "soft", "exact", { name: "modal", stepping: "newmark", step: 0.005 })).toBeLessThan(1e-4);
    const [own, other] = await Promise.all(
      [{ name: "modal" }, FINE].map((method) => errorWith(3, "hard", "bayliss-turkel", method)),
    );
    expect(own / other).toBeCloseTo(1, 2);
  });

  it.each([
    [2, "soft"],
    [2, "hard"],
    [3, "soft"],
  ])("sums its series for a ball off the centre, in %d dimensions and %s", async (dimension, boundary) => {
    const bodies = [
      { shape: (dimension === 2 ? circle : sphere)(0.9), center: [0.1, -0.05, 0.1].slice(0, dimension), boundary },
    ];
    const { method } = await expectLikeSeries(
      onBall(dimension, boundary, { bodies, domain: { radius: 1.5 }, method: { name: "modal" } }),
    );
    expect(method.terms).toBeGreaterThan(3);
  });

  it("sums its series for a spheroid, with a source off its axis", async () => {
    const [position, waveform] = [[0.1, 0, 0.1], gaussian(3.5, 1)];
    const bodies = [{ shape: { type: "spheroid", a: 0.9, c: 1.05 }, boundary: "hard" }];
    const result = await solve(
      transient({
        bodies,
        incident: { type: "point", position, waveform },
        outputs: {
          times: steps(7, 15),
          probes: [
            [0, 1.1, 0.3],
            [2, 0, 0],
          ],
        },
        tolerance: 3e-3,
        method: { name: "modal" },
      }),
    );
    expectWithin(result, {
      probes: atProbes(result, (x, t) => -pulse(waveform, t - distance(x, position)) / distance(x, position)),
    });
  });
});

describe("an adaptive mesh", () => {
  const [center, width] = [[0, 0, 0.5], 0.1];
  const problem = (method, rest = {}) =>
    transient({
      initial: { type: "gaussian", center, width },
      domain: { radius: 1 },
      outputs: {
        times: steps(1.4, 29),
        probes: [
          [0.4, 0, 0],
          [0, 0, 1.5],
        ],
        energy: true,
      },
      method: { name: "elements", ...method },
      ...rest,
    });
  const errorIn = (result) =>
    errorOf(
      result.probes,
      atProbes(result, (x, t) => fromRest((r) => Math.exp(-((r / width) ** 2)))(distance(x, center), t)),
    );

  it("follows a pulse with fewer unknowns than its finest level has", async () => {
    const [coarse, fine] = await Promise.all(
      [2, 3].map((levels) => solve(problem({ cells: [4, 16], adapt: { levels } }, { tolerance: "none" }))),
    );
    const even = await solve(
      problem(
        { cells: [32, 128], degree: 2, mass: "consistent", stepping: "crank-nicolson", step: fine.method.step },
        { tolerance: "none" },
      ),
    );
    expect(errorIn(fine)).toBeLessThan(errorIn(coarse) / 2.5);
    expect(errorIn(fine)).toBeLessThan(1.5 * errorIn(even));
    expect(fine.method.updates).toBeLessThan(0.6 * even.method.updates);
    const { inside, radiated } = fine.energy;
    expect((inside.at(-1) + radiated.at(-1)) / inside[0]).toBeCloseTo(1, 2);
  });

  it("finds a wave that arrives later, and meets a tolerance", () =>
    expectLikeSeries(onBall(2, "soft", { tolerance: 1e-2, method: { name: "elements", adapt: true } })));

  it("splits hexahedra too", async () => {
    const [position, waveform] = [[0.1, 0, 0], gaussian(2.5, 0.7)];
    const bodies = [{ shape: { type: "ellipsoid", semiAxes: [0.6, 0.5, 0.4] }, boundary: "soft" }];
    const method = { name: "elements", cells: [2, 8], adapt: { levels: 1 } };
    const result = await solve(
      transient({
        bodies,
        incident: { type: "point", position, waveform },
        domain: { radius: 1, truncation: { name: "exact", harmonics: 4 } },
        outputs: { times: steps(4, 9), probes: [[0, 0.8, 0.2]] },
        tolerance: "none",
        method,
      }),
    );
    expect(
      errorOf(
        result.probes,
        atProbes(result, (x, t) => -pulse(waveform, t - distance(x, position)) / distance(x, position)),
      ),
    ).toBeLessThan(5e-3);
    expect(result.method.elements).toBeGreaterThan(48);
  });
});

describe("outside the domain", () => {
  const far = (dimension) =>
    [
      [40, -30, 10],
      [0, 2, 0],
    ].map((x) => x.slice(0, dimension));

  it.each([2, 3])("stored modes give the field later, in %d dimensions, also from their JSON", async (dimension) => {
    const problem = onBall(dimension, "hard", { outputs: { times: [0, 10], modes: true }, tolerance: 1e-6 });
    const stored = JSON.parse(JSON.stringify(await solve(problem)));
    const outputs = {
      times: steps(10, 21),
      probes: far(dimension).slice(1),
      ...(dimension === 3 && { farField: [[1, 0, 0]] }),
    };
    const result = await extrapolate(stored, outputs);
    expectWithin(result, await bySynthesis({ ...problem, outputs }, result.times), 2e-9);
    const marched = await extrapolate(stored, {
      times: outputs.times,
      probes: outputs.probes,
      exterior: "marching",
      tolerance: 1e-3,
    });
    expectWithin(marched, { probes: result.probes }, result.error);
    await expect(extrapolate(stored, { times: [30], probes: outputs.probes })).rejects.toThrow(
      /after what the modes hold/,
    );
    await expect(extrapolate(stored, { times: [3], probes: [[0, 1.2, 0].slice(0, dimension)] })).rejects.toThrow(
      /inside the domain/,
    );
  });

  it.each([2, 3])("marching has the order 2, in %d dimensions", async (dimension) => {
    const [long, short] = await Promise.all(
      [0.008, 0.004].map((step) =>
        errorWith(dimension, "soft", "exact", { ...FINE, degree: 7, step, exterior: "marching" }),
      ),
    );
    expect(Math.log2(long / short)).toBeCloseTo(2, 0);
  });

  it("the far field in the plane is the limit of √r u", async () => {
    const r = 1e7;
    const { probes, farField } = await attempt(
      onBall(2, "soft", { outputs: { times: [3, 4, 5, 7], farField: [[0, 1]], probes: [[0, r]] } }),
    );
    expect(probes[0]).toEqual([0, 0, 0, 0]);
    const later = await solve(
      onBall(2, "soft", { outputs: { times: [3, 4, 5, 7].map((t) => t + r), probes: [[0, r]] } }),
    );
    expect(
      errorOf(
        later.probes[0].map((u) => u * Math.sqrt(r)),
        farField,
      ),
    ).toBeLessThan(1e-5);
  });

  it("the cascade holds at the degree 150", async () => {
    // A narrow source near the rim.
    const [center, width] = [[0, 0, 0.85], 0.035];
    const result = await solve(
      transient({
        initial: { type: "gaussian", center, width },
        domain: { radius: 1 },
        outputs: { times: steps(1.1, 61, 0.8), probes: [[0.9, 0, 1.1]] },
        tolerance: "none",
        method: { name: "elements", degree: 7, cells: [14, 96] },
      }),
    );
    expect(result.method.harmonics).toBeGreaterThan(150);
    expect(
      errorOf(
        result.probes,
        atProbes(result, (x, t) => fromRest((r) => Math.exp(-((r / width) ** 2)))(distance(x, center), t)),
      ),
    ).toBeLessThan(2e-3);
  });
});
