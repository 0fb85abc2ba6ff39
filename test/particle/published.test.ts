// Tables 1 and 2 of Somerville, Auguié and Le Ru (2013): their rows in arbitrary precision.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { difference, expectClose, missed, problem, spheroid, wave } from "./support.js";

/** The tables divide by a quarter of the surface. */
function efficiencies({ spectrum: [{ average }] }, { a, c }) {
  const e = Math.sqrt(1 - (a / c) ** 2);
  const area = (Math.PI * a * a * (1 + (c / (a * e)) * Math.asin(e))) / 2;
  return [average.scattering / area, average.extinction / area];
}

const silverRod = {
  kind: "particle",
  shape: spheroid(10, 200),
  material: { permittivity: { re: -318, im: 48.5 } },
  medium: { index: 1.33 },
  wavelength: 2560,
  tolerance: 1e-10,
};
const SILVER_ROD = [2.91644692910476, 18.6590264036833];
const model1 = problem(spheroid(2.519842, 10.079368), "1.55+0.01i");
const MODEL_1 = [3.21290554203154, 3.36721292620919];

describe("the published tables", () => {
  it.each([
    ["the silver rod", silverRod, SILVER_ROD],
    ["Table 2", model1, MODEL_1],
  ])("%s, in plain double and within its own estimate", async (_, given, table) => {
    const result = await solve(given);
    expect(result.method).toMatchObject({ name: "ebcm", integrands: "stable", precision: "double" });
    expect(result.error).toBeLessThanOrEqual(1e-10);
    expectClose(efficiencies(result, given.shape), table, result.error);
  });

  it("the large spheroid of Table 1, which takes double-double for its lower azimuthal orders only", async () => {
    const given = problem(spheroid(8.75, 35), "1.5+0.02i");
    const result = await solve(given);
    expectClose(efficiencies(result, given.shape), [1.68179883363743, 2.3411277033233], 1e-10);
    expect(result.method.precision).toBe("double-double");
    expect(result.method.extendedOrders).toBeLessThanOrEqual(result.method.azimuthalOrder);

    const error = await missed(solve({ ...given, method: { name: "ebcm", precision: "double" } }));
    expect(error.message).toMatch(/double precision has too few digits/);
    expect(error.result).toMatchObject({ converged: false, method: { precision: "double" } });
  });

  it("fixed orientations of Table 2's spheroid, against a plain EBCM in 192 bits or more", async () => {
    const incidence = [wave(0, "theta"), wave(40, "theta"), wave(40, "phi"), wave(90, "theta"), wave(90, "phi")];
    const { fixed } = (await solve({ ...model1, incidence })).spectrum[0];
    expectClose(
      fixed.map(({ extinction }) => extinction),
      [74.90517101596846, 269.4905001885884, 220.70627341512903, 253.26246023566605, 201.31046316816312],
      1e-10,
    );
    expectClose(
      fixed.map(({ scattering }) => scattering),
      [61.20597274204713, 257.31218388919115, 208.8867811978094, 244.61594239024868, 193.98282342662554],
      1e-10,
    );
  });
});

describe("the textbook integrands", () => {
  const once = (integrands, rest) =>
    solve({ ...silverRod, tolerance: "none", method: { name: "ebcm", integrands, order: 31, ...rest } });

  it("lose every digit on the silver rod, at parameters where ours keep ten", async () => {
    const [ours, theirs] = await Promise.all([once("stable", { nodes: 400 }), once("textbook", { nodes: 400 })]);
    expectClose(efficiencies(ours, silverRod.shape), SILVER_ROD, 1e-10);
    expect(difference(efficiencies(theirs, silverRod.shape), SILVER_ROD)).toBeGreaterThan(0.1);
  });

  it("say so when asked for a tolerance", async () => {
    const method = { name: "ebcm", integrands: "textbook", precision: "double" };
    expect((await missed(solve({ ...silverRod, method }))).result.converged).toBe(false);
  });

  it("are the same integrals: given enough digits, they reproduce Table 2", async () => {
    const result = await solve({ ...model1, method: { name: "ebcm", integrands: "textbook" } });
    expect(result.method).toMatchObject({ integrands: "textbook", precision: "double-double" });
    expectClose(efficiencies(result, model1.shape), MODEL_1, 1e-10);
  });
});
