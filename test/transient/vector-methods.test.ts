import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { oneMode } from "../../bench/transient/one-mode.mjs";
import { modeBoundary, render, save, solve } from "../../src/index.js";
import { hankel1 } from "../../src/special/index.js";
import { scratchFolder } from "../package/harness.js";
import { errorOf, expectLikeSeries, gaussian, refusalOf, steps } from "./support.js";
import { cancelling, expectCancelled, hidden, missOf, PROBES, SOLID, struck, sum } from "./vector-support.js";

const peakOf = (lists) => Math.max(...[lists].flat(3).map(Math.abs));

describe("the papers' schemes", () => {
  it.each([
    ["electric-dipole", "magnetic", {}],
    ["magnetic-dipole", "magnetic", {}],
    ["force", "stress", { closure: "one-sided" }],
    ["force", "velocity", { closure: "balanced" }],
  ])("are of the second order for %s, in its %s too, with %o", async (type, key, own) => {
    const [coarse, fine] = await Promise.all(
      [8, 16].map(async (n) => {
        const method = { name: "differences", cells: [n, 12 * n], step: 0.06 / n, ...own };
        const problem = hidden(type, {
          method,
          outputs: {
            [key]: true,
            probes: [
              [0.9, 0.3, 0.1],
              [1, -1.5, 0.6],
            ],
          },
          tolerance: "none",
        });
        const result = await solve(problem);
        return Object.entries(cancelling(problem, result.times)).map(([name, known]) => errorOf(result[name], known));
      }),
    );
    for (const k of [0, 1]) expect(Math.log2(coarse[k] / fine[k])).toBeGreaterThan(1.75);
  });

  it.each([{ boundary: "conductor" }, { boundary: "rigid" }])("meet a tolerance for a plane wave on %o", (inside) =>
    expectLikeSeries(struck(inside, { tolerance: 2e-2, method: { name: "differences" } })),
  );

  it.each([
    [{ boundary: "conductor" }, { index: 1.3, conductivity: 1 }],
    [{ boundary: "free" }, { material: { pSpeed: 2, sSpeed: 0.9, density: 2.5 } }],
  ])("agree with the elements on a smooth medium beside %o", async (inside, material) => {
    const bump = { shape: { type: "bump", radius: 1.7, plateau: 0.3 }, ...material };
    const problem = struck(inside);
    const [a, b] = await Promise.all(
      ["differences", "elements"].map((name) =>
        solve({
          ...problem,
          bodies: [bump, ...problem.bodies],
          incident: { ...problem.incident, waveform: gaussian(5.5, 0.9) },
          tolerance: 2e-2,
          method: { name },
        }),
      ),
    );
    expect(errorOf(a.probes, b.probes)).toBeLessThan(a.error + b.error);
  });
});

describe("conditions on the rim", () => {
  const method = { name: "elements", degree: 8, cells: [1, 8] };
  const missWith = (truncation, type = "electric-dipole", rest = {}) =>
    missOf(hidden(type, { position: [0, 0, 0.25], domain: { radius: 1.1, truncation }, method, ...rest }));

  it("Peterson's second is exact for a dipole at the centre, and his first is not", async () => {
    for (const type of ["electric-dipole", "magnetic-dipole"]) {
      expect(await missWith("peterson", type, { position: [0, 0, 0] })).toBeLessThan(1e-6);
      expect(await missWith({ name: "peterson", order: 1 }, type, { position: [0, 0, 0] })).toBeGreaterThan(0.05);
    }
  });

  it("the local sequence is the ladder cut short, and converges", async () => {
    const [local, modal, deep] = await Promise.all(
      [{ depth: 3, form: "elements" }, { depth: 3 }, { depth: 8, form: "elements" }].map((own) =>
        missWith({ name: "hagstrom-hariharan", ...own }),
      ),
    );
    expect(local / modal).toBeCloseTo(1, 1);
    expect(deep).toBeLessThan(0.05 * local);
  });

  it("the second order gives the degrees beyond its own less error, and is exact with enough", async () => {
    const [first, second, whole] = await Promise.all(
      [{ harmonics: 3 }, { harmonics: 3, order: 2 }, { order: 2 }].map((own) => missWith({ name: "exact", ...own })),
    );
    expect(second).toBeLessThan(0.7 * first);
    expect(whole).toBeLessThan(1e-5);
  });

  it("local rungs work on hexahedra and on Yee's grid", async () => {
    const [truncation, position] = [{ name: "hagstrom-hariharan", form: "elements", depth: 2 }, [0, 0, 0.02]];
    const shape = { type: "ellipsoid", semiAxes: [0.69, 0.7, 0.71] };
    expect(
      await missWith(truncation, "electric-dipole", { position, shape, method: { ...method, degree: 5 } }),
    ).toBeLessThan(3e-3);
    const yee = { name: "differences", cells: [12, 96], step: 0.01 };
    expect(await missWith(truncation, "electric-dipole", { position, method: yee })).toBeLessThan(1e-2);
  });

  it("compressed kernels have fewer states", async () => {
    const [whole, short] = await Promise.all(
      [false, true].map((compress) =>
        expectCancelled(
          hidden("magnetic-dipole", {
            domain: { radius: 1.1, truncation: { name: "exact", compress } },
            tolerance: 1e-4,
          }),
        ),
      ),
    );
    expect(short.method.states).toBeLessThan(0.75 * whole.method.states);
  });

  it("Lysmer and Kuhlemeyer's dashpots reflect, and the result says so", async () => {
    const problem = hidden("point", { domain: { radius: 2, truncation: "lysmer-kuhlemeyer" }, tolerance: 1e-3 });
    const { code, result } = await refusalOf(problem);
    expect([code, result.method.states]).toEqual(["TOLERANCE_NOT_MET", 0]);
    expect(result.error / errorOf(result.probes, cancelling(problem, result.times).probes)).toBeCloseTo(1, 2);
  });

  it.each([
    ["electric-dipole", "newmark"],
    ["force", "crank-nicolson"],
    ["force", "central"],
  ])("%s is of the second order in time with %s", async (type, stepping) => {
    const [coarse, fine] = await Promise.all(
      (stepping === "central" ? [0.004, 0.002] : [0.06, 0.03]).map((step) =>
        missOf(hidden(type, { position: [0, 0, 0], method: { ...method, stepping, step } })),
      ),
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
  });
});

describe("a long run", () => {
  it.each([2, 12])("does not grow at c_p/c_s = 5, with %i harmonics", async (harmonics) => {
    const { probes } = await solve(
      hidden("force", {
        medium: { pSpeed: 2.5, sSpeed: 0.5 },
        domain: { radius: 1.1, truncation: { name: "exact", harmonics } },
        outputs: { times: steps(600, 1200), probes: [PROBES[0]] },
        method: { name: "elements", degree: 4, cells: [1, 8], step: 0.012 },
        tolerance: "none",
      }),
    );
    // Surface waves on the cavity ring long.
    const peaks = [0, 1, 2, 3].map((part) => peakOf(probes[0].slice(300 * part, 300 * part + 300)));
    expect(peaks).toEqual(peaks.toSorted((a, b) => b - a));
    expect(peaks[3]).toBeLessThan(1e-4 * peaks[0]);
  });

  it.each([
    ["a conductor", { boundary: "conductor" }, 7, 1e-10],
    ["a dielectric", { index: 1.3 }, 7, 1e-10],
    ["a dielectric on hexahedra", { index: 1.3, shape: { type: "ellipsoid", semiAxes: [0.7, 0.75, 0.8] } }, 4, 1e-5],
  ])("leaves no static field about %s, though the pulse has a mean", async (_, inside, degree, bound) => {
    const { probes, times } = await solve(
      struck(inside, {
        outputs: {
          times: [4, 5, ...Array.from({ length: 1200 }, (_, j) => 30 + j / 60)],
          probes: [PROBES[0]],
          farField: undefined,
        },
        domain: { radius: 1.2, truncation: { name: "exact", harmonics: 3 * degree } },
        method: { name: "elements", degree, cells: [2, 8], stepping: { name: "taylor", order: 8 } },
        tolerance: "none",
      }),
    );
    const mean = sum(
      ...times.map((t, j) => [Math.exp(-(((t - 40) / 2) ** 2)) / (120 * Math.sqrt(Math.PI)), probes[0][j]]),
    );
    expect(peakOf(mean)).toBeLessThan(bound * peakOf(probes));
  });
});

describe("the condition for one mode", () => {
  const driveAt = (t) => [1, -0.6].map((size) => size * (3 - t) * Math.exp(-((t - 3) ** 2) / 0.36));
  it.each([
    { type: "guide", size: [2, 1.5], mode: [1, 1] },
    { type: "cylinder", radius: 2, order: 2, wavenumber: 1.5 },
    { type: "cylinder", radius: 2, order: 0, wavenumber: 0.7 },
  ])("lets light leave %o as a longer domain does", async (surface) => {
    const shared = { surface, from: 1, driveAt, step: 0.004, steps: 2000, probe: 1.77 };
    const boundary = await modeBoundary({ surface, duration: 8, tolerance: 1e-8 });
    const known = oneMode({ ...shared, to: 5.2, count: 44 });
    expect(errorOf(oneMode({ ...shared, to: 2, count: 18, boundary }), known)).toBeLessThan(1e-6);
    expect(errorOf(oneMode({ ...shared, to: 2, count: 18 }), known)).toBeGreaterThan(1e-2);
  });

  const kernelAt = ({ poles, residues }, s) =>
    poles.reduce(
      (sum, { re, im }, j) =>
        sum + ((im === 0 ? 1 : 2) * (residues[j].re * (s - re) - residues[j].im * im)) / ((s - re) ** 2 + im ** 2),
      0,
    );

  it("has Hagstrom and Lau's count of poles on a plane", async () => {
    const own = await modeBoundary({ surface: { type: "plane", wavenumbers: [3, 4] }, duration: 1e3, speed: 2 });
    expect(own.poles.reduce((count, { im }) => count + (im === 0 ? 1 : 2), 0)).toBeLessThanOrEqual(31);
    for (const s of [0.01, 1, 30]) expect(Math.abs((kernelAt(own, s) + s) / Math.hypot(s, 5) - 1)).toBeLessThan(1e-6);
  });

  it("is Macdonald's function on a cylinder", async () => {
    const own = await modeBoundary({
      surface: { type: "cylinder", radius: 0.5, order: 3, wavenumber: 4 },
      duration: 100,
      tolerance: 1e-9,
    });
    for (const s of [0.05, 2, 40]) {
      const sigma = Math.hypot(s, 4);
      const [value, slope] = [false, true].map((derivative) =>
        Math.hypot(...Object.values(hankel1(3, { re: 0, im: sigma / 2 }, { derivative }))),
      );
      expect(Math.abs((kernelAt(own, s) + s + 1) / ((sigma * slope) / value) - 1)).toBeLessThan(1e-9);
    }
  });

  it("refuses a bad surface by its path", async () => {
    await expect(
      modeBoundary({ surface: { type: "guide", size: [1, 0], mode: [1, 0] }, duration: 1 }),
    ).rejects.toMatchObject({ path: "surface.size[1]" });
  });
});

describe("bad input for vectors", () => {
  const [glass, cavity] = [struck({ index: 1.5 }), struck({ boundary: "free" })];
  const wave = (problem, own) => ({ ...problem, incident: { ...problem.incident, ...own } });
  it.each([
    ["medium.sSpeed", /bulk modulus/, { ...cavity, medium: { pSpeed: 1, sSpeed: 0.9 } }],
    ["medium.pSpeed", /missing/, { ...cavity, medium: { sSpeed: 1 } }],
    ["medium.speed", /pSpeed, sSpeed/, { ...cavity, medium: { ...SOLID, speed: 1 } }],
    ["bodies[0].material.sSpeed", /bulk modulus/, struck({ material: { pSpeed: 1, sSpeed: 1, density: 1 } })],
    ["medium.density", /missing/, struck({ material: SOLID }, { medium: { pSpeed: 2, sSpeed: 1 } })],
    ["bodies[0].conductivity", /boundary: conductor/, struck({ index: 1, conductivity: 5.8e7 })],
    ["medium.conductivity", /lossless/, { ...glass, medium: { conductivity: 1 } }],
    ["bodies[0]", /reaches the artificial boundary/, { ...glass, domain: { radius: 0.7 } }],
    ["incident.polarization", /not transverse/, wave(glass, { polarization: [1, 0, 0.1] })],
    ["incident.polarization", /not transverse/, wave(cavity, { polarization: [0, 0, 1] })],
    ["incident.polarization", /missing/, wave(glass, { polarization: undefined })],
    [
      "incident.moment",
      /not symmetric/,
      wave(hidden("moment-tensor"), {
        moment: [
          [0, 1, 0],
          [0, 0, 0],
          [0, 0, 0],
        ],
      }),
    ],
    ["incident.type", /for physics: electromagnetic/, { ...cavity, incident: hidden("electric-dipole").incident }],
    ["incident.position", /in a material/, { ...glass, incident: hidden("electric-dipole").incident }],
    ["bodies[0].boundary", /give free or rigid/, struck({ boundary: "hard" })],
    ["domain.truncation", /peterson/, { ...glass, domain: { truncation: "bayliss-turkel" } }],
    ["outputs.stress", /elastic/, struck({ index: 1.5 }, { outputs: { stress: true } })],
    [
      "outputs.crossSections",
      /next to nothing at 9 Hz/,
      struck({ index: 1.5 }, { outputs: { crossSections: [0.1, 9] } }),
    ],
    ["sources[0].amplitude", /a vector/, { ...cavity, sources: [{ type: "vibration", waveform: gaussian(4, 1) }] }],
  ])("%s: %s", async (path, reason, problem) => {
    expect(await refusalOf(problem)).toMatchObject({
      code: "INVALID_INPUT",
      path,
      message: expect.stringMatching(reason),
    });
  });
});

describe("a vector result", async () => {
  const folder = scratchFolder();
  const map = { x: steps(2, 5, -2), z: [-1, 0.5], times: [4, 5] };
  const result = await solve(
    struck({ index: 1.3 }, { outputs: { times: [4, 5], probes: [[1, 0, 0.5]], magnetic: true, map }, tolerance: 1e-2 }),
  );

  it("has a map that agrees with its probes", () => {
    const at = (frame) => [...result.map.field.subarray(30 * frame + 21, 30 * frame + 24)];
    expect(errorOf([at(0), at(1)], result.probes[0])).toBeLessThan(1e-9);
  });

  it("has its components in files and figures", async () => {
    await save(result, join(folder, "pulse.csv"), { table: "magnetic" });
    expect(readFileSync(join(folder, "pulse.csv"), "utf8")).toMatch(
      new RegExp(`probe 0 Hz,error,converged\\s+4,${result.magnetic[0][0]},`),
    );
    await save(result, join(folder, "pulse.vtk"));
    expect(readFileSync(join(folder, "pulse.vtk"), "utf8")).toContain("E 3 10 double");
    await save(result, join(folder, "pulse.h5"));
    expect(await render(result, "html")).toContain("Magnetic field");
  });
});
