// Identities and limits, on seeded random spheroids.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  anyIndex,
  between,
  expectClose,
  forAll,
  logBetween,
  losslessIndex,
  norm2,
  point,
  polarisabilities,
  randomParticle,
  sphere,
  spheroid,
  unitSpheroid,
  wave,
} from "./support.js";

const polarization = fc.constantFrom("theta", "phi");

describe("random spheroids", () => {
  it("scatter all that they take from a wave, if they are lossless", () =>
    forAll(60, randomParticle(losslessIndex, 12), between(0, 180), polarization, async ({ shape, index }, theta, e) => {
      const { average, fixed } = await point(shape, index, { incidence: [wave(theta, e)] });
      expectClose(average.scattering, average.extinction, 1e-10);
      expectClose(fixed[0].scattering, fixed[0].extinction, 1e-10);
    }));

  it("never make energy", () =>
    forAll(60, randomParticle(anyIndex, 12), between(0, 180), polarization, async ({ shape, index }, theta, e) => {
      const { average, fixed } = await point(shape, index, { incidence: [wave(theta, e)] });
      for (const { absorption, extinction } of [average, fixed[0]])
        expect(absorption).toBeGreaterThan(-1e-10 * extinction);
    }));

  it("average their fixed orientations, as a midpoint rule with Fejér's weights finds", () => {
    const count = 40;
    const angles = Array.from({ length: count }, (_, j) => (Math.PI * (j + 0.5)) / count);
    const weight = (theta) => {
      let total = 1;
      for (let k = 1; k <= count / 2; k++) total -= (2 * Math.cos(2 * k * theta)) / (4 * k * k - 1);
      return total / count / 2;
    };
    const incidence = angles.flatMap((theta) => ["theta", "phi"].map((e) => wave((theta * 180) / Math.PI, e)));
    return forAll(15, randomParticle(anyIndex, 6), async ({ shape, index }) => {
      const { average, fixed } = await point(shape, index, { incidence });
      for (const key of ["extinction", "scattering"]) {
        const mean = fixed.reduce((total, sections, j) => total + weight(angles[j >> 1]) * sections[key], 0);
        expectClose(mean, average[key], 5e-10);
      }
    });
  });

  it("do not care whether the particle or the wave is turned", () =>
    forAll(
      20,
      randomParticle(anyIndex, 6),
      between(-180, 180),
      between(0, 180),
      between(0, 90),
      async ({ shape, index }, alpha, beta, psi) => {
        const upright = (await point(shape, index, { incidence: [wave(beta, "theta"), wave(beta, "phi")] })).fixed;
        // Along z, θ̂ at the azimuth α + ψ makes the angle ψ with the plane of the axis.
        const turned = await point(shape, index, {
          orientation: { alpha, beta },
          incidence: [wave(0, "theta", alpha + psi)],
        });
        const share = Math.cos((psi * Math.PI) / 180) ** 2;
        const [along, across] = upright.map(({ extinction }) => extinction);
        expectClose(turned.fixed[0].extinction, share * along + (1 - share) * across, 3e-10, Math.max(along, across));
      },
    ));

  it("become Rayleigh's dipoles when they are small", () =>
    forAll(60, unitSpheroid, anyIndex, logBetween(1e-12, 1e-7), async (unit, index, size) => {
      const [a, c] = [unit.a * size, unit.c * size];
      const { fixed } = await point(spheroid(a, c), index, { incidence: [wave(90, "phi"), wave(90, "theta")] });
      const alphas = polarisabilities(a, c, index);
      const scattering = alphas.map((alpha) => norm2(alpha) / (6 * Math.PI));
      expectClose(
        fixed.map((one) => one.scattering),
        scattering,
        1e-9,
      );
      expectClose(
        fixed.map((one) => one.extinction),
        alphas.map(({ im }, j) => im + scattering[j]),
        1e-9,
      );
    }));

  it("become Mie's sphere when their axes meet", () =>
    forAll(30, anyIndex, logBetween(0.01, 8), fc.constantFrom(0, 1e-7, -1e-7), async (index, radius, stretch) => {
      // At equal volume, averages change only in the second order of the stretch.
      const shape = spheroid(radius / Math.sqrt(1 + stretch), radius * (1 + stretch));
      const { average } = await point(shape, index, { method: { name: "ebcm" } });
      expectClose(average, (await point(sphere(radius), index)).average, 3e-10);
    }));

  it("err by less than they say, at any tolerance", () =>
    forAll(150, randomParticle(anyIndex, 15), logBetween(1e-11, 1e-2), async ({ shape, index }, tolerance) => {
      const incidence = [wave(50, "theta")];
      const quick = await point(shape, index, { incidence, tolerance });
      const close = await point(shape, index, {
        incidence,
        tolerance: 1e-14,
        method: { name: "ebcm", precision: "double-double" },
      });
      expect(quick.error).toBeLessThanOrEqual(tolerance);
      expectClose([quick.average.scattering], [close.average.scattering], 2 * quick.error);
      expectClose(quick.average, close.average, 2 * quick.error);
      expectClose(quick.fixed, close.fixed, 2 * quick.error);
    }));
});
