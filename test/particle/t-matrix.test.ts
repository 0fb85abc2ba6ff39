import { describe, expect, it } from "vitest";
import { solve, tMatrix } from "../../src/index.js";
import {
  expectClose,
  norm2,
  pair,
  plus,
  point,
  problem,
  refused,
  scale,
  sphere,
  spheroid,
  times,
  wave,
} from "./support.js";

const rod = problem(spheroid(1, 2.5), "1.5+0.1i");
const TYPES = ["electric", "magnetic"];
const modesUpTo = (order) =>
  Array.from({ length: order }, (_, i) => i + 1).flatMap((l) =>
    Array.from({ length: 2 * l + 1 }, (_, j) => TYPES.map((polarization) => ({ l, m: j - l, polarization }))).flat(),
  );

describe("a T-matrix", () => {
  it("answers as a solve does, however it is turned", async () => {
    const matrix = await tMatrix(rod);
    const orientation = { alpha: 100, beta: 35 };
    const question = {
      incidence: [wave(20, "left")],
      outputs: {
        amplitude: [pair([20, 0], [80, 45])],
        scatteringMatrix: { angles: [10, 100] },
        nearField: [[0, 1.5, 0]],
        surface: true,
      },
    };
    const [reused] = (await matrix.rotate(orientation).solve(question)).spectrum;
    const [fresh] = (await solve({ ...rod, ...question, orientation })).spectrum;
    for (const key of ["average", "fixed", "amplitude"]) expectClose(reused[key], fresh[key], 2e-10);
    expectClose(reused.scatteringMatrix.f22, fresh.scatteringMatrix.f22, 2e-10);
  });

  it("is reused, not solved again", async () => {
    const matrix = await tMatrix(rod);
    const canted = { incidence: [wave(90, "phi")], distribution: { orientation: { type: "gaussian", deviation: 10 } } };
    const { need } = await solve({ ...rod, ...canted }, { maxMemory: 1000 }).catch((error) => error);
    // Too little for any solve of this particle.
    const maxMemory = 0.6 * need;
    await expect(solve({ ...rod, ...canted }, { maxMemory })).rejects.toMatchObject({ code: "OUT_OF_MEMORY" });
    expect((await matrix.solve(canted, { maxMemory })).converged).toBe(true);
  });

  it("of a sphere has −a and −b on its diagonal, by either method", async () => {
    // a₁ = −(2i/3) x³ (ε − 1)/(ε + 2) for a small sphere.
    const [series, integrals] = await Promise.all(
      ["mie", "ebcm"].map(async (name) => (await tMatrix(problem(sphere(1e-6), 2, { method: { name } }))).elements(2)),
    );
    const dipole = { l: 1, m: -1, polarization: "electric" };
    expectClose(series.at(dipole, dipole), { re: 0, im: 1e-18 / 3 }, 1e-10);
    for (const mode of modesUpTo(2))
      expectClose(integrals.at(mode, mode), series.at(mode, mode), 1e-9, 1e-18 ** ((2 * mode.l + 1) / 3));
  });

  it("turned, has elements that give the turned particle's amplitudes", async () => {
    const orientation = { alpha: 65, beta: 40 };
    const elements = await (await tMatrix(rod)).rotate(orientation).elements();
    // Along z, a wave of helicity λ has the coefficients iˡ √(2π(2l+1)) (1, λ) at m = λ, up to a sign.
    const forward = (out, into) => {
      let sum = { re: 0, im: 0 };
      for (const row of modesUpTo(elements.order).filter(({ m }) => m === out)) {
        for (const column of modesUpTo(elements.order).filter(({ m }) => m === into)) {
          const sign = (row.polarization === "electric" ? out : 1) * (column.polarization === "electric" ? into : 1);
          const angle = (Math.PI / 2) * (column.l - row.l - 1);
          const factor = scale(
            { re: Math.cos(angle), im: Math.sin(angle) },
            (sign * Math.sqrt((2 * row.l + 1) * (2 * column.l + 1))) / 2,
          );
          sum = plus(sum, times(factor, elements.at(row, column)));
        }
      }
      return sum;
    };
    const [[[a, b], [c, d]]] = (
      await point(rod.shape, "1.5+0.1i", { orientation, outputs: { amplitude: [pair([0, 0], [0, 0])] } })
    ).amplitude;
    const i = { re: 0, im: 1 };
    const kept = scale([a, d, times(i, b), scale(times(i, c), -1)].reduce(plus), 0.5);
    expectClose(forward(1, 1), kept, 1e-9);
    // Straight ahead, m is conserved only by an upright particle; the rest of the matrix shows in its norm.
    const modes = modesUpTo(elements.order);
    const norm = modes.reduce(
      (sum, row) => modes.reduce((inner, column) => inner + norm2(elements.at(row, column)), sum),
      0,
    );
    expectClose(2 * Math.PI * norm, (await solve(rod)).spectrum[0].average.scattering, 1e-9);
  });

  it("turned, is Rayleigh's turned dipole", async () => {
    const tiny = await tMatrix(problem(spheroid(1e-7, 3e-7), 1.5));
    const [upright, turned] = await Promise.all([tiny.elements(1), tiny.rotate({ alpha: 30, beta: 45 }).elements(1)]);
    const mode = (m) => ({ l: 1, m, polarization: "electric" });
    // T_mm′ = T_⊥ δ + (T_∥ − T_⊥) (e_m*·û)(û·e_m′), with e₁ = −(x̂ + iŷ)/√2 and e₀ = ẑ.
    const gap = plus(upright.at(mode(0), mode(0)), scale(upright.at(mode(1), mode(1)), -1));
    expectClose(
      turned.at(mode(1), mode(0)),
      times(gap, scale({ re: Math.sqrt(3) / 2, im: -0.5 }, -0.5 * Math.SQRT1_2)),
      1e-9,
    );
  });

  it("has elements that are right up to its order, on the silver rod where a plain cut is not", async () => {
    const silver = await tMatrix(problem(spheroid(0.0326, 0.653), "1.02+13.45i", { tolerance: 1e-8 }));
    const elements = await silver.elements();
    const further = await silver.elements(silver.order + 6);
    const last = { l: elements.order, m: 0, polarization: "electric" };
    expect(elements.order).toBe(silver.order);
    expect(elements.error).toBeLessThanOrEqual(1e-8);
    expectClose(elements.at(last, last), further.at(last, last), 2e-8);
    expect(() => elements.at({ ...last, l: last.l + 1 }, last)).toThrow(/scattered: .*give l from 1/);
  });

  it.each([
    [{ wavelength: [5, 6] }, "wavelength", /has one/],
    [{ outputs: { lidar: true } }, "outputs", /solve\(\)/],
  ])("refuses %j", (change, path, message) => refused(tMatrix({ ...rod, ...change }), path, message));
});
