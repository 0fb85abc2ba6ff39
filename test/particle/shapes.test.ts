import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import {
  anyIndex,
  DEGREE,
  expectClose,
  forAll,
  missed,
  point,
  problem,
  randomParticle,
  refused,
  sphere,
  spheroid,
  wave,
} from "./support.js";

const sections = ({ average }) => [average.extinction, average.scattering];
const cylinder = { type: "cylinder", radius: 2, height: 4 };

describe("shapes", () => {
  // By a plain EBCM in 192 bits or more; the cylinder's values are good to 3e-4.
  it.each([
    [cylinder, "1.53+0.008i", 1e-3, [39.5876880397328, 38.26597616993411]],
    [
      { type: "chebyshev", radius: 4, order: 4, deformation: 0.1 },
      "1.5+0.02i",
      1e-7,
      [196.39862762529194, 178.69134331468695],
    ],
  ])("%o meets an independent answer", async (shape, index, tolerance, expected) => {
    const result = await solve(problem(shape, index, { tolerance }));
    expect(result.method).toMatchObject({ name: "ebcm", integrands: "textbook" });
    expectClose(sections(result.spectrum[0]), expected, tolerance);
  });

  it("a sphere off the origin, as a profile with no mirror plane, has Mie's cross sections", async () => {
    const radius = (theta) => 0.4 * Math.cos(theta * DEGREE) + Math.sqrt(4 - (0.4 * Math.sin(theta * DEGREE)) ** 2);
    const outputs = { scatteringMatrix: { angles: [0, 70, 180] }, efficiency: true };
    const shifted = await point({ type: "profile", radius }, "1.5+0.1i", { incidence: [wave(30, "theta")], outputs });
    const centred = await point(sphere(2), "1.5+0.1i", { outputs });
    expectClose([shifted.average, shifted.fixed], [centred.average, centred.average], 2e-10);
    expectClose(shifted.scatteringMatrix.f34, centred.scatteringMatrix.f34, 2e-10, centred.scatteringMatrix.f11[0]);
    expectClose(shifted.efficiency.area, 4 * Math.PI, 1e-13);
  });

  it("radii at equal angles are a profile", async () => {
    const radii = [0, 45, 90, 135, 180].map((theta) => 2 * (1 + 0.05 * Math.cos(3 * theta * DEGREE)));
    const chebyshev = { type: "chebyshev", radius: 2, order: 3, deformation: 0.05 };
    expectClose(sections(await point({ type: "profile", radii }, 1.5)), sections(await point(chebyshev, 1.5)), 2e-10);
  });

  it("a cylinder cannot reach many digits, and gives the few that it has", async () => {
    const { result, message } = await missed(solve(problem(cylinder, "1.53+0.008i")));
    expect(message).toMatch(/loosen the tolerance/);
    expect(result.error).toBeLessThan(5e-3);
    expectClose(sections(result.spectrum[0]), [39.5876880397328, 38.26597616993411], result.error);
  });

  it("a long cylinder takes extended precision, and conserves energy", async () => {
    const result = await solve(problem({ type: "cylinder", radius: 0.5, height: 4 }, 1.31, { tolerance: 1e-3 }));
    expect(result.method.precision).not.toBe("double");
    expectClose(...sections(result.spectrum[0]), 1e-3);
  });

  it.each([
    [{ type: "spheroid", aspectRatio: 8, equalVolumeRadius: 1 }, spheroid(0.5, 4)],
    [{ type: "spheroid", aspectRatio: 1 / 8, equalVolumeDiameter: 2 }, spheroid(2, 0.25)],
    [
      { type: "spheroid", aspectRatio: 0.6, equalAreaRadius: Math.sqrt((1 + (0.36 / 0.8) * Math.atanh(0.8)) / 2) },
      spheroid(1, 0.6),
    ],
    [{ type: "cylinder", aspectRatio: 1, equalAreaRadius: Math.sqrt(6) }, cylinder],
    [{ type: "cylinder", aspectRatio: 1, equalVolumeRadius: Math.cbrt(12) }, cylinder],
    [{ type: "sphere", equalVolumeDiameter: 3 }, sphere(1.5)],
    // The mean of (1 + ε cos θ)³ over the sphere is 1 + ε².
    [
      { type: "chebyshev", order: 1, deformation: 0.1, equalVolumeRadius: Math.cbrt(1.01) },
      { type: "chebyshev", order: 1, deformation: 0.1, radius: 1 },
    ],
  ])("%o is sized as it says", async (sized, explicit) => {
    const rest = { tolerance: "none", method: { name: "ebcm", order: 14, nodes: 60 } };
    expectClose(sections(await point(sized, 1.5, rest)), sections(await point(explicit, 1.5, rest)), 1e-10);
  });
});

describe("coated spheres", () => {
  const coat = (thickness, index) => ({ thickness, material: { index } });

  // By transfer matrices on ψ and χ, with mpmath in 300 to 900 digits.
  it.each([
    ["a very thin metal", 5, 1.5, [coat(1e-6, "0.2+30i")], [308.4231820597302, 308.419278316772]],
    ["a thick metal", 2, 1.5, [coat(60, "0.5+4i")], [27743.59840731813, 25589.52099579163]],
    ["a tiny core", 1e-3, "0.2+3i", [coat(100, 1.33)], [65957.14948056302, 65957.14948055615]],
    ["a tiny lossless pair", 1e-5, 2, [coat(1e-5, 1.3)], [2.837982838796919e-29, 2.837982838796919e-29]],
    [
      "forty layers",
      1,
      1.5,
      Array.from({ length: 40 }, (_, l) => coat(0.25, l % 2 ? 1.2 : "2.5+0.01i")),
      [850.608956771118, 769.1331418880202],
    ],
  ])("%s", async (_, radius, index, coatings, expected) => {
    const result = await point(sphere(radius), index, { coatings, tolerance: 1e-12 });
    expectClose(sections(result), expected, 1e-12);
  });

  it("a coating of the core's own material changes nothing, with gain too", async () => {
    const material = { index: "1.5-0.05i", gain: true };
    const coated = await point(sphere(2), 0, { material, coatings: [{ thickness: 3, material }] });
    expectClose(coated.average, (await point(sphere(5), 0, { material })).average, 2e-10);
  });
});

describe("the frontier", () => {
  it("random spheroids up to |index| x size 30 reach ten digits", () =>
    forAll(40, randomParticle(anyIndex, 30), async ({ shape, index }) => {
      expect((await point(shape, index)).converged).toBe(true);
    }));

  // By a plain EBCM in 192 to 640 bits.
  it.each([
    [spheroid(12.5, 50), "1.5+0.02i", [3490.2561010042596, 2316.5984547614817]],
    [spheroid(60, 30), 1.311, [16665.5862792613, 16665.5862792613]],
  ])("%o is right in extended precision", async (shape, index, expected) => {
    expectClose(sections(await point(shape, index)), expected, 1e-10);
  });

  it("three doubles agree with two", async () => {
    const method = { name: "ebcm", precision: "triple-double" };
    expectClose(
      sections(await point(spheroid(1.25, 5), "0.1+4i", { method })),
      [43.37343172323826, 42.03661286801715],
      1e-10,
    );
  });

  it("size 70 at aspect ratio 4 has eight digits, and conserves energy to them", async () => {
    const result = await solve(problem(spheroid(17.5, 70), 1.5, { tolerance: 1e-8 }));
    expect(result.method.precision).toBe("triple-double");
    expectClose(...sections(result.spectrum[0]), 1e-8);
  });

  it("a large particle near a sphere needs only double", async () => {
    const result = await solve(problem(spheroid(80, 84), "1.5+0.01i", { tolerance: 1e-8 }));
    expect(result.method.precision).toBe("double");
  });

  it("a hopeless one is given up without trying extended precision", async () => {
    const { result, message } = await missed(solve(problem(spheroid(35, 140), "1.5+0.02i")));
    expect(message).toMatch(/no digit is right/);
    expect(result.method.precision).toBe("double");
  });
});

describe("bad input", () => {
  it.each([
    [
      { shape: spheroid(1, 2), coatings: [{ thickness: 1, material: "gold" }] },
      "coatings",
      /a spheroid cannot take coatings/,
    ],
    [{ shape: cylinder, coatings: [{ thickness: 1, material: "gold" }] }, "coatings", /a cylinder cannot/],
    [
      { coatings: [{ thickness: 1, material: { index: 2 } }], method: { name: "ebcm" } },
      "method.name",
      /cannot take coatings/,
    ],
    [{ coatings: [{ thickness: 1, material: "gold" }] }, "coatings[0].material", /outside the range/],
    [{ coatings: [{ thickness: 1e9, material: { index: 2 } }] }, "coatings[0].thickness", /size parameter/],
    [{ shape: { type: "spheroid", a: 1 } }, "shape.c", /missing/],
    [{ shape: { type: "spheroid", a: 1, c: 2, equalVolumeRadius: 1 } }, "shape.a", /gives the size already/],
    [{ shape: { type: "spheroid", a: 1, aspectRatio: 2 } }, "shape.equalVolumeRadius", /in place of a and c/],
    [{ shape: { type: "cylinder", equalAreaRadius: 1 } }, "shape.aspectRatio", /missing/],
    [{ shape: { type: "chebyshev", radius: 1, order: 2, deformation: 1 } }, "shape.deformation", /between -1 and 1/],
    [{ shape: { type: "profile", radii: [1, 1, 50, 1, 1, 1, 1] } }, "shape.radii", /reaches the origin/],
    [{ shape: { type: "profile", radius: (theta) => 1 + Math.abs(theta - 90) / 500 } }, "shape.radius", /not smooth/],
    [{ shape: { type: "profile", radius: () => -1 } }, "shape.radius", /positive length/],
    [{ shape: cylinder, method: { name: "ebcm", integrands: "stable" } }, "method.integrands", /only on a spheroid/],
  ])("%j", (change, path, message) => refused(solve(problem(sphere(1), 1.5, change)), path, message));
});
