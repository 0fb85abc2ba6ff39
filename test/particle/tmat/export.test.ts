import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { exportTMatrix, solve } from "../../../src/index.js";
import { h5py, inH5py } from "../../io/h5py.js";
import { nanorodAt, scratchFolder } from "../../package/harness.js";
import { expectClose, missed, pair, problem, refused, sphere, spheroid, wave } from "../support.js";
import { imported } from "./support.js";

const folder = scratchFolder();
const file = join(folder, "particle.tmat.h5");
const sections = ({ spectrum }) => spectrum.map(({ average, fixed }) => [average, fixed]);

describe("an exported T-matrix", () => {
  const incidence = [wave(60, "theta", 20), wave(110, "right", 200)];

  it("reads back with the same cross sections", async () => {
    const rod = { ...nanorodAt(4), incidence, tolerance: 1e-8 };
    const result = await exportTMatrix(rod, file);
    const back = await solve(imported(file, { incidence }));
    expect([result.converged, result.warnings, back.warnings]).toEqual([true, [], []]);
    expectClose(sections(back), sections(result), 1e-12);
    expectClose(sections(result), sections(await solve({ ...rod, tolerance: 1e-12 })), result.error);
    expectClose(
      back.spectrum.map(({ index }) => index),
      result.spectrum.map(({ index }) => index),
      1e-15,
    );
  });

  const pairs = [pair([0, 0], [180, 0]), pair([56, 114], [65, 128])];
  const outputs = { amplitude: pairs, phaseMatrix: pairs, scatteringMatrix: { angles: [0, 45, 160] }, lidar: true };
  const farField = ({ spectrum: [{ average, fixed, amplitude, phaseMatrix, scatteringMatrix, lidar }] }) => [
    ...[average, fixed, amplitude, phaseMatrix, lidar],
    { ...scatteringMatrix, angles: [], matrix: [] },
  ];
  it.each([
    ["a spheroid", problem(spheroid(1, 2), "1.5+0.02i", { tolerance: 1e-9 })],
    ["a pear", problem({ type: "chebyshev", radius: 1, order: 3, deformation: 0.08 }, 1.4, { tolerance: 1e-6 })],
    ["a coated sphere", problem(sphere(1), "2+0.1i", { coatings: [{ thickness: 0.5, material: { index: 1.3 } }] })],
  ])("gives the far field of %s, turned before the file or after it", async (_, particle) => {
    const orientation = { alpha: 145, beta: 52 };
    const direct = farField(await solve({ ...particle, orientation, incidence, outputs }));
    for (const [before, after] of [
      [{ orientation }, {}],
      [{}, { orientation: { ...orientation, gamma: 33 } }],
    ]) {
      await exportTMatrix({ ...particle, ...before }, file);
      const read = farField(await solve(imported(file, { ...after, incidence, outputs })));
      for (const [i, output] of read.entries()) expectClose(output, direct[i], 5 * particle.tolerance);
    }
  });

  it("holds a small lossless particle's amplitudes to the tolerance, not only its cross sections", async () => {
    const outputs = { amplitude: [pair([30, 0], [30, 0])] };
    for (const shape of [spheroid(0.5, 1), sphere(1)]) {
      await exportTMatrix(problem(shape, 1.5, { tolerance: 1e-8 }), file);
      const [read, direct] = await Promise.all(
        [imported(file, { outputs }), problem(shape, 1.5, { outputs })].map((p) => solve(p)),
      );
      expectClose(read.spectrum[0].amplitude, direct.spectrum[0].amplitude, 1e-8);
      expect(read.method.order).toBeLessThan(10);
    }
  });

  it("says how much a given order leaves out, in the result and in the file", async () => {
    const result = await exportTMatrix(nanorodAt(2), file, { order: 1 });
    expect(result).toMatchObject({
      converged: true,
      warnings: [expect.stringMatching(/cut at 1, .* off by up to \d\.\de-[23]/)],
    });
    expect((await solve(imported(file))).warnings).toEqual([
      expect.stringMatching(/gives its own error as \d\.\de-[23]/),
    ]);
  });

  it("is written, and marked, where the tolerance is missed", async () => {
    const cylinder = problem({ type: "cylinder", radius: 0.5, height: 1 }, 1.5, { tolerance: 1e-9 });
    const { result } = await missed(exportTMatrix(cylinder, file));
    expect(result.converged).toBe(false);
    expect((await solve(imported(file))).warnings[0]).toMatch(/gives its own error/);
  });

  it.skipIf(!h5py)("opens in h5py as complex, with Mie's coefficients on a sphere's diagonal", async () => {
    await exportTMatrix(problem(sphere(0.01), 1.5, { medium: { index: 1.2 } }), file, { order: 2, name: "bead" });
    const read = `[str(f["tmatrix"].dtype), f["tmatrix"].shape, f["tmatrix"][0, 0, 0].imag, f.attrs["name"],
      f["modes/m"][:7].tolist(), f["modes/polarization"].asstr()[:2].tolist(), f["scatterer/geometry/radius"][()],
      f["embedding/relative_permittivity"][()].real]`;
    // Rayleigh: −a₁ = (2i/3) x³ (m² − 1)/(m² + 2).
    const dipole = ((2 / 3) * 0.012 ** 3 * (1.25 ** 2 - 1)) / (1.25 ** 2 + 2);
    expect(inH5py(file, read)).toEqual([
      ...["complex128", [1, 16, 16], expect.closeTo(dipole, 10), "bead"],
      ...[[-1, -1, 0, 0, 1, 1, -2], ["electric", "magnetic"], 0.01, 1.44],
    ]);
  });

  it("leaves nothing behind when it is refused or cancelled", async () => {
    const other = join(folder, "other.tmat.h5");
    const distribution = { size: { type: "lognormal", median: 1, geometricDeviation: 1.2 } };
    await refused(
      exportTMatrix(problem({ type: "sphere" }, 1.5, { distribution }), other),
      "distribution.size",
      /one particle/,
    );
    await refused(exportTMatrix(problem(sphere(100), 1.5), other), "order", /at most 50/);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(exportTMatrix(nanorodAt(5), other, options)).rejects.toMatchObject({ code: "CANCELLED" });
    expect(existsSync(other)).toBe(false);
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});
