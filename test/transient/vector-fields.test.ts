import { describe, expect, it } from "vitest";
import { elasticSphere } from "../../bench/transient/elastic-series.mjs";
import { steadyOf } from "../../bench/transient/synthesis.mjs";
import { extrapolate, solve } from "../../src/index.js";
import {
  atProbes,
  bySynthesis,
  errorOf,
  expectLikeSeries,
  expectWithin,
  gaussian,
  onBall,
  pulse,
  refusalOf,
  ruleOn,
  sphere,
  steps,
} from "./support.js";
import {
  cancelling,
  expectCancelled,
  hidden,
  incidentOf,
  light,
  PROBES,
  SOLID,
  SOURCES,
  solid,
  stressOf,
  struck,
  sum,
} from "./vector-support.js";

const SPHEROID = { type: "spheroid", a: 0.65, c: 0.8 };
const ELLIPSOID = { type: "ellipsoid", semiAxes: [0.65, 0.7, 0.75] };
const INCLUSION = { material: { pSpeed: 1.5, sSpeed: 0.8, density: 3 } };
const extrasOf = (type) => (type.endsWith("dipole") ? { magnetic: true } : { velocity: true, stress: true });

describe("an obstacle cancels a source within it", () => {
  it.each(Object.keys(SOURCES))("%s, with every output at the probes", (type) =>
    expectCancelled(
      hidden(type, { boundary: type.includes("point") ? "rigid" : "free", outputs: extrasOf(type), tolerance: 1e-5 }),
    ),
  );

  it.each(["electric-dipole", "force"])("%s off a spheroid's axis", async (type) => {
    const position = [0.06, -0.04, 0.1];
    const { method } = await expectCancelled(
      hidden(type, { shape: SPHEROID, position, outputs: extrasOf(type), tolerance: 3e-3 }),
    );
    expect(method.orders).toBeGreaterThan(4);
  });

  it.each(["magnetic-dipole", "shear-point"])("%s on hexahedra", async (type) => {
    const position = [0.05, -0.04, 0.06];
    const { method } = await expectCancelled(
      hidden(type, { shape: ELLIPSOID, position, outputs: extrasOf(type), tolerance: 2e-2 }),
    );
    expect(method.axis).toBeUndefined();
  });

  it.each(["electric-dipole", "moment-tensor"])("%s, whatever the rim's radius", async (type) => {
    const [near, far] = await Promise.all(
      [0.8, 2.1].map((radius) => solve(hidden(type, { domain: { radius }, outputs: extrasOf(type), tolerance: 1e-5 }))),
    );
    for (const key of ["probes", ...Object.keys(extrasOf(type))])
      expect(errorOf(near[key], far[key])).toBeLessThan(near.error + far.error);
  });

  it("leaves no total field, inside it or outside", async () => {
    const outputs = { probes: [[0.3, 0, 0], ...PROBES], stress: true };
    const [scattered, total] = await Promise.all(
      [false, true].map((own) => solve(hidden("force", { outputs: { ...outputs, total: own }, tolerance: "none" }))),
    );
    const known = cancelling(hidden("force", { outputs }), total.times);
    for (const key of ["probes", "stress"]) {
      expect(errorOf(scattered[key][0], known[key][0])).toBeLessThan(1e-9);
      const difference = known[key].map((trace, p) => trace.map((own, j) => sum([1, own], [1, total[key][p][j]])));
      expect(errorOf(difference.slice(1), known[key].slice(1))).toBeLessThan(1e-5);
      expect(total[key][0].flat().every((value) => value === 0)).toBe(true);
    }
  });
});

describe("the total field", () => {
  const faraway = (waveform) =>
    solid({
      bodies: [{ shape: sphere(0.3), boundary: "rigid" }],
      incident: { type: "force", force: [0, 1, 2], position: [0, 0, 100], waveform },
      outputs: { times: steps(60, 61), probes: [[0, 3, 100]], total: true, stress: true },
      tolerance: 1e-6,
    });
  const plain = gaussian(3.6, 0.8);

  it.each([plain, { type: "function", from: -2, to: 9, value: (t) => pulse(plain, t) }])(
    "is the source's own far from the body, for the waveform $type",
    async (waveform) => {
      const result = await solve(faraway(waveform));
      expectWithin(result, cancelling(faraway(plain), result.times, 1), 1e-10);
    },
  );

  it("has a stress on a rigid wall, which does not move", async () => {
    const result = await solve(
      struck(
        { boundary: "rigid" },
        { outputs: { probes: [[0, 0.48, 0.64]], total: true, stress: true }, tolerance: 1e-3 },
      ),
    );
    expect(Math.max(...result.probes.flat(2).map(Math.abs))).toBeLessThan(1e-3);
    expect(result.converged).toBe(true);
  });
});

describe("a plane wave on a ball agrees with the series", () => {
  const probes = [...PROBES, [0.2, 0.1, 0.3]];
  it.each([
    ["a conductor", { boundary: "conductor" }, PROBES],
    ["a lossy dielectric", { index: 1.4, conductivity: 2 }, probes],
    ["a cavity", { boundary: "free" }, PROBES],
    ["an inclusion", INCLUSION, probes],
  ])("%s", (_, inside, probes) => expectLikeSeries(struck(inside, { outputs: { probes }, tolerance: 1e-5 })));

  it.each([{ index: 1.3, conductivity: 0.5 }, INCLUSION])("%o on hexahedra", async (inside) => {
    const problem = struck(inside, { outputs: { probes }, tolerance: "none" });
    const [round, own] = await Promise.all(
      [sphere(0.8), { type: "ellipsoid", semiAxes: [0.8, 0.8001, 0.7999] }].map((shape) =>
        solve({
          ...problem,
          bodies: [{ shape, ...inside }],
          domain: { radius: 1.2, truncation: { name: "exact", harmonics: 8 } },
          method: { name: "elements", degree: 5, cells: [2, 8], stepping: { name: "taylor", order: 8 } },
        }),
      ),
    );
    expect(own.method.axis).toBeUndefined();
    expect(errorOf(own.probes, round.probes)).toBeLessThan(3e-3);
  });

  it("with a far field that is retarded from the origin by each wave's own speed, also from stored modes", async () => {
    const [center, d, times] = [
      [0.3, -0.2, 0.4],
      [0.6, 0, 0.8],
      [3, 4, 5, 6],
    ];
    const outputs = { times, probes: undefined, farField: [d], modes: true };
    const result = await solve(struck({ center, boundary: "rigid" }, { outputs, tolerance: 1e-4 }));
    const [p, s] = await Promise.all(
      [SOLID.pSpeed, SOLID.sSpeed].map(async (c) => {
        const lead = (d[0] * center[0] + d[2] * center[2]) / c - center[2] / SOLID.pSpeed;
        return (
          await bySynthesis(
            struck({ boundary: "rigid" }, { outputs }),
            times.map((t) => t + lead),
          )
        ).farField[0];
      }),
    );
    const along = (u) => d[0] * u[0] + d[2] * u[2];
    const known = { farField: [times.map((_, j) => sum([along(p[j]) - along(s[j]), d], [1, s[j]]))] };
    expectWithin(result, known, 2e-9);
    expectWithin(await extrapolate(JSON.parse(JSON.stringify(result)), { times, farField: [d] }), known, 2e-9);
  });
});

describe("cross sections from one pulse", () => {
  const crossSections = [0.1, 0.3, 0.55];
  const pulseOf = (problem) => solve({ ...problem, outputs: { times: 0, crossSections }, tolerance: 1e-4 });
  const expectSections = (result, known) => {
    const keys = ["extinction", "scattering", "absorption"];
    expect(
      errorOf(
        keys.map((key) => result.crossSections[key]),
        keys.map((key) => known.map((own) => own[key])),
      ),
    ).toBeLessThan(result.error + 1e-8);
  };
  const byHarmonic = (problem) =>
    Promise.all(
      crossSections.map(
        async (f) =>
          (await solve({ ...steadyOf(problem, 2 * Math.PI * f), outputs: { crossSections: true }, tolerance: 1e-9 }))
            .solutions[0].crossSections,
      ),
    );

  it("agree with the T-matrix of a spheroid", async () => {
    const problem = { ...struck({ index: 1.5 }), bodies: [{ shape: SPHEROID, center: [0.2, 0, -0.3], index: 1.5 }] };
    const { spectrum } = await solve({
      kind: "particle",
      shape: SPHEROID,
      material: { index: 1.5 },
      wavelength: crossSections.map((f) => 1 / f),
      incidence: [{ theta: 0, phi: 0, polarization: "theta" }],
    });
    expectSections(
      await pulseOf(problem),
      spectrum.map(({ fixed }) => fixed[0]),
    );
  });

  it.each([
    ["light on a lossy ball", struck({ index: 1.4, conductivity: 2 })],
    ["sound", onBall(3, { impedance: 0.5 })],
  ])("agree with the harmonic solver for %s", async (_, problem) =>
    expectSections(await pulseOf(problem), await byHarmonic(problem)),
  );

  it("agree with the series for an inclusion", async () => {
    const known = crossSections.map((f) => elasticSphere(struck(INCLUSION), 2 * Math.PI * f).scattering);
    expectSections(
      await pulseOf(struck(INCLUSION)),
      known.map((own) => ({ extinction: own, scattering: own, absorption: 0 })),
    );
  });

  it("are refused on a resonance that rings on", async () => {
    const frequency = 0.9493771015105833;
    const { incident } = struck({ index: 3.5 });
    const error = await refusalOf(
      light({
        bodies: [{ shape: sphere(0.5), index: 3.5 }],
        incident: { ...incident, waveform: gaussian(6, 1.2, frequency) },
        outputs: { times: 0, crossSections: [frequency] },
        tolerance: 0.05,
      }),
    );
    expect(error.message).toMatch(/resonance rings on/);
  });

  it("keep the energy of a shear wave", async () => {
    const { incident, ...rest } = struck(INCLUSION);
    const { crossSections: own, error } = await pulseOf({
      ...rest,
      incident: { ...incident, polarization: [0, 1, 0] },
    });
    expect(errorOf(own.extinction, own.scattering)).toBeLessThan(error);
  });
});

describe("sources of a vector field", () => {
  const waveform = gaussian(3.6, 0.8);
  const outputs = { times: steps(7, 22), probes: PROBES };

  it("a cavity's wall that is pressed radiates as the point source whose stress that is", async () => {
    const problem = hidden("point", { position: [0, 0, 0], tolerance: "none" });
    const stress = stressOf(incidentOf(problem), SOLID);
    const pressure = new Map();
    const pressureAt = (t) => pressure.get(t) ?? pressure.set(t, -stress([0.7, 0, 0], t)[0]).get(t);
    const sources = [{ type: "vibration", value: (_, t, normal) => sum([pressureAt(t), normal]), frequency: 0.8 }];
    const result = await solve({ ...problem, incident: undefined, sources, method: { name: "elements", orders: 0 } });
    expect(errorOf(result.probes, cancelling(problem, result.times, 1).probes)).toBeLessThan(1e-5);
  });

  // Its field outside is that of a point, for a pulse whose spectrum is multiplied by exp(−k²a²/4).
  const [a, volume] = [0.2, Math.PI ** 1.5 * 0.2 ** 3];
  const smeared = (c) => ({ center: 3.6, width: Math.hypot(0.8, a / c) });

  const once = { domain: { radius: 0.8 }, tolerance: "none" };
  const method = { name: "elements", degree: 6, cells: [5, 16] };
  const dipoleOf = (type, moment, medium) =>
    incidentOf({
      medium,
      incident: {
        type,
        position: [0, 0, 0],
        moment: sum([(volume * 0.8) / (4 * Math.PI * smeared(1).width), moment]),
        waveform: smeared(1),
      },
    });
  const blobOf = (amplitude) => [{ type: "volume", shape: { type: "gaussian", width: a }, amplitude, waveform }];

  it("a Gaussian current radiates as a dipole", async () => {
    const amplitude = [0.3, -1, 0.5];
    const result = await solve(
      light({ sources: blobOf(amplitude), outputs: { ...outputs, magnetic: true }, ...once, method }),
    );
    // H = curl(J w/4πr), which is what the magnetic dipole's E is.
    expect(errorOf(result.magnetic, atProbes(result, dipoleOf("magnetic-dipole", amplitude)))).toBeLessThan(1e-4);
  });

  it("a Gaussian torque radiates a shear wave", async () => {
    const sources = blobOf(([x, y]) => [(-2 * y) / a ** 2, (2 * x) / a ** 2, 0]);
    const result = await solve(solid({ sources, outputs, ...once, method: { ...method, orders: 0 } }));
    expect(
      errorOf(result.probes, atProbes(result, dipoleOf("shear-point", [0, 0, 1 / SOLID.density], SOLID))),
    ).toBeLessThan(1e-4);
  });

  it("a conductor keeps the tangential E that it is given", async () => {
    const sources = [{ type: "vibration", amplitude: [1, 0, 2], waveform }];
    const result = await solve(
      light({
        bodies: [{ shape: sphere(0.7), boundary: "conductor" }],
        sources,
        outputs: { times: steps(6, 13), probes: [[0, 0.7, 0]] },
        tolerance: 1e-5,
      }),
    );
    expectWithin(result, { probes: atProbes(result, (_, t) => sum([pulse(waveform, t), [1, 0, 2]])) }, 1e-8);
  });
});

describe("units and energy", () => {
  it("light in SI is light in natural units", async () => {
    const [c, impedance, cm] = [3e8, 1.25663706127e-6 * 3e8, 0.01];
    const [second, outputs] = [cm / c, { magnetic: true, energy: true }];
    const natural = await solve(struck({ index: 1.4, conductivity: 2 }, { outputs, tolerance: 1e-3 }));
    const problem = struck(
      { index: 1.4, conductivity: 2 / (impedance * cm) },
      { unit: "cm", medium: { speed: c }, outputs: { ...outputs, times: steps(10 * second, 21) }, tolerance: 1e-3 },
    );
    const own = await solve({
      ...problem,
      incident: { ...problem.incident, waveform: gaussian(4.5 * second, 0.9 * second) },
    });
    expect(errorOf(own.probes, natural.probes)).toBeLessThan(1e-6);
    expect(
      errorOf(
        own.magnetic.flat(2).map((h) => h * impedance),
        natural.magnetic,
      ),
    ).toBeLessThan(1e-6);
    expect(
      errorOf(
        own.energy.inside.map((w) => (w * impedance * c) / cm ** 3),
        natural.energy.inside,
      ),
    ).toBeLessThan(1e-6);
  });

  it("a solid in millimetres moves by the same lengths, under the same stress", async () => {
    const problem = hidden("moment-tensor", { outputs: { stress: true }, tolerance: 1e-3 });
    const own = await solve({
      ...hidden("moment-tensor", {
        shape: sphere(700),
        position: [0, 0, 150],
        outputs: { stress: true, probes: PROBES.map((x) => sum([1000, x])) },
        tolerance: 1e-3,
      }),
      unit: "mm",
      domain: { radius: 1100 },
    });
    const known = cancelling(problem, own.times);
    expectWithin(own, { probes: known.probes.flat(2).map((u) => 1000 * u), stress: known.stress });
  });

  it("a pressure source radiates 4πρ/c times the integral of w″²", async () => {
    const result = await solve(hidden("point", { outputs: { times: [12], probes: undefined, energy: true } }));
    const bend = (t) => ((4 * (t / 0.8) ** 2 - 2) / 0.8 ** 2) * Math.exp(-((t / 0.8) ** 2));
    const integral = ruleOn([-6, -2, 0, 2, 6]).reduce((total, [t, weight]) => total + weight * bend(t) ** 2, 0);
    expect(result.energy.radiated[0] / ((4 * Math.PI * SOLID.density * integral) / SOLID.pSpeed)).toBeCloseTo(1, 4);
  });
});
