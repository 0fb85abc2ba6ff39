import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ScatterwaveError, solve } from "../../../src/index.js";
import { along, basis, DEGREE, expectClose, gauss, pair, plus, refused, scale, times, wave } from "../support.js";
import { complex, contents, fileWriter, imported, irregular, modeSets, modesTo } from "./support.js";

const write = fileWriter();
const ZERO = { re: 0, im: 0 };
const at = async (datasets, rest?) => (await solve(imported(write(datasets), rest))).spectrum[0];
const conjugate = ({ re, im }) => ({ re, im: -im });

describe("a matrix with no symmetry", () => {
  it("scatters as a dipole of any polarisability: S = ê·α·ê", async () => {
    const alpha = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => ({ re: Math.sin(1 + i + 5 * j) / 50, im: Math.cos(2 * i * j + j) / 50 })),
    );
    const apply = (left, right) =>
      left.flatMap((a, i) => right.map((b, j) => times(times(a, b), alpha[i][j]))).reduce(plus);
    // N₁ₘ at the origin lies along the spherical unit vector e_m, so T = (2i/3) e*·α·e.
    const unit = (m) =>
      m === 0 ? [ZERO, ZERO, { re: 1, im: 0 }] : [{ re: -m * Math.SQRT1_2, im: 0 }, { re: 0, im: -Math.SQRT1_2 }, ZERO];
    const modes = modesTo(1, ["electric"]);
    const file = contents(modes, (row, column) =>
      times({ re: 0, im: 2 / 3 }, apply(unit(row.m).map(conjugate), unit(column.m))),
    );
    const [from, to] = [
      [40, 20],
      [120, 250],
    ];
    const { amplitude } = await at(file, { outputs: { amplitude: [pair(from, to)] } });
    const [ins, outs] = [from, to].map((angles) => basis(...angles).slice(1));
    const expected = outs.map((out) =>
      ins.map((e) =>
        along(
          alpha.map((row) => along(row, e)),
          out,
        ),
      ),
    );
    expectClose(amplitude[0], expected, 1e-14);
  });

  it("has the mean that a quadrature over all three angles gives", async () => {
    const file = write(contents(modesTo(2), irregular));
    const angles = [0, 50, 130, 180];
    const { scatteringMatrix, average } = (await solve(imported(file, { outputs: { scatteringMatrix: { angles } } })))
      .spectrum[0];
    // Turning the detector about the beam stands for the first angle. Nine steps and five nodes are exact to degree 8.
    const turns = Array.from({ length: 9 }, (_, i) => 40 * i);
    const mean = angles.map(() => [0, 1, 2, 3].map(() => [0, 0, 0, 0]));
    let extinction = 0;
    const phaseMatrix = angles.flatMap((theta) => turns.map((phi) => pair([0, phi], [theta, phi])));
    for (const [cosine, weight] of gauss(5)) {
      for (const gamma of turns) {
        const orientation = { beta: Math.acos(cosine) / DEGREE, gamma };
        const incidence = [wave(0, "theta"), wave(0, "phi")];
        const [point] = (await solve(imported(file, { orientation, incidence, outputs: { phaseMatrix } }))).spectrum;
        extinction += ((point.fixed[0].extinction + point.fixed[1].extinction) * weight) / 36;
        point.phaseMatrix.forEach((z, p) => {
          for (let e = 0; e < 16; e++)
            mean[Math.floor(p / 9)][e >> 2][e % 4] +=
              (4 * Math.PI * z[e >> 2][e % 4] * weight) / 162 / average.scattering;
        });
      }
    }
    expectClose(average.extinction, extinction, 1e-13);
    expectClose(scatteringMatrix.matrix, mean, 1e-13);
    expect(Math.abs(mean[1][0][3])).toBeGreaterThan(1e-3);
    for (const name of ["f11", "f22", "f33", "f44", "f12", "f34"]) {
      expectClose(
        scatteringMatrix[name],
        mean.map((f) => f[name[1] - 1][name[2] - 1]),
        1e-13,
        mean[0][0][0],
      );
    }
  });

  it("takes positive helicity for left circular light", async () => {
    const [positive, negative] = [
      { re: -0.3, im: 0.2 },
      { re: -0.1, im: 0.05 },
    ];
    const entry = (row, column) => (row !== column ? ZERO : row.polarization === "positive" ? positive : negative);
    const { fixed } = await at(contents(modesTo(1, ["negative", "positive"]), entry), {
      incidence: [wave(70, "left", 30), wave(70, "right", 30)],
    });
    expectClose(
      fixed.map(({ extinction }) => extinction),
      [12 * Math.PI * 0.3, 12 * Math.PI * 0.1],
      1e-14,
    );
  });
});

describe("the same matrix, stored in other ways", () => {
  const modes = modesTo(2);
  const plain = contents(modes, irregular);
  const asked = {
    incidence: [wave(30, "left", 10)],
    outputs: { amplitude: [pair([10, 20], [80, 200])], scatteringMatrix: { angles: [70] } },
  };
  const outputsOf = async (datasets) => {
    const { wavelength, average, fixed, amplitude, scatteringMatrix } = await at(datasets, asked);
    return [wavelength, average, fixed, amplitude, scatteringMatrix.matrix];
  };
  const shuffled = (step) => modes.map((_, i) => modes[(i * step + 3) % modes.length]);
  const helical = (row, column) =>
    ["electric", "magnetic"]
      .flatMap((p) =>
        ["electric", "magnetic"].map((q) => {
          const sign = (type, mode) => (type === "magnetic" && mode.polarization === "negative" ? -1 : 1);
          return scale(
            irregular({ ...row, polarization: p }, { ...column, polarization: q }),
            (sign(p, row) * sign(q, column)) / 2,
          );
        }),
      )
      .reduce(plus);
  const axis = (name, data, unit) => ({ ...plain, vacuum_wavelength: undefined, [name]: { data, unit } });
  const c = 299_792_458;

  it.each([
    ["in another order", contents(shuffled(5), irregular)],
    ["with rows and columns in different orders", contents(shuffled(5), irregular, shuffled(7))],
    ["in the helicity basis", contents(modesTo(2, ["negative", "positive"]), helical)],
    ["with TM and TE", { ...plain, ...modeSets(modesTo(2, ["TM", "TE"])) }],
    ["with MATLAB's names", contents(modes, irregular, modes, { names: ["real", "imag"] })],
    ["with a leading axis", { ...plain, tmatrix: { ...plain.tmatrix, shape: [1, 16, 16] } }],
    ["in metres", axis("vacuum_wavelength", 2e-9 * Math.PI, "m")],
    ["in µm", axis("vacuum_wavelength", [2e-3 * Math.PI], "µm")],
    ["by frequency", axis("frequency", c / (2e3 * Math.PI), "THz")],
    ["by frequency in s⁻¹", axis("frequency", Float64Array.of(c / (2e-9 * Math.PI)), "s^{-1}")],
    ["by angular frequency", axis("angular_frequency", c * 1e-6, "fs^{-1}")],
    ["by angular frequency in rad/s", axis("angular_frequency", Float64Array.of(c * 1e9), "rad/s")],
    ["by wavenumber", axis("vacuum_wavenumber", 1e7 / (2 * Math.PI), "cm^{-1}")],
    ["by angular wavenumber", axis("angular_vacuum_wavenumber", 1000, "1/um")],
  ])("%s", async (_, datasets) => {
    expectClose(await outputsOf(datasets), await outputsOf(plain), 1e-14);
  });

  it("in single precision", async () => {
    expectClose(
      await outputsOf(contents(modes, irregular, modes, { Numbers: Float32Array })),
      await outputsOf(plain),
      1e-6,
    );
  });

  it.each([
    [{ "embedding/relative_permittivity": { data: 2 }, "embedding/relative_permeability": { data: 2 } }],
    [{ "embedding/relative_permittivity": undefined, "embedding/refractive_index": complex([{ re: 2, im: 0 }], []) }],
  ])("has a quarter of the cross section where the index is 2", async (embedding) => {
    expectClose(
      (await at({ ...plain, ...embedding })).average.scattering,
      (await at(plain)).average.scattering / 4,
      1e-15,
    );
  });
});

describe("a spectrum", () => {
  const modes = modesTo(1);
  const diagonal = (re) => modes.flatMap((row) => modes.map((column) => ({ re: row === column ? re : 0, im: 0 })));
  const spectrum = (values = [-0.1, -0.2, -0.3]) => ({
    ...contents(modes, () => ZERO),
    tmatrix: complex(values.flatMap(diagonal), [3, 6, 6]),
    vacuum_wavelength: { data: [700, 500, 600], unit: "nm" },
  });

  it("keeps the file's order, or gives the wavelengths asked for", async () => {
    const file = write(spectrum());
    expect((await solve(imported(file))).spectrum.map(({ wavelength }) => wavelength)).toEqual([700, 500, 600]);
    const [point] = (await solve(imported(file, { unit: "um", wavelength: 0.6 }))).spectrum;
    expectClose(point.average.extinction, (6 * 0.3 * 0.36) / (2 * Math.PI), 1e-15);
    await refused(
      solve(imported(file, { wavelength: 590 })),
      "wavelength",
      /no matrix at 590 nm.*nearest is at 600 nm/,
    );
  });

  it("warns of truncation, and of a particle that makes energy", async () => {
    const { warnings } = await solve(imported(write(spectrum([-0.1, 0.2, -0.3]))));
    expect(warnings).toEqual([
      expect.stringMatching(/last degree, 1/),
      expect.stringMatching(/at 500 nm.*scatters more/),
    ]);
  });

  it("names the matrix that is not finite", async () => {
    await refused(solve(imported(write(spectrum([-0.1, Number.NaN, -0.3])))), "tMatrix.file", /not finite at 500 nm/);
  });
});

describe("what is refused", () => {
  const modes = modesTo(1);
  const plain = contents(modes, irregular);
  it.each([
    [{ tmatrix: undefined }, /no dataset \/tmatrix/],
    [{ tmatrix: { link: write(plain) } }, /link that leads nowhere/],
    [{ tmatrix: { data: [1, 2] } }, /shape \(2\)/],
    [{ tmatrix: { data: Array(36).fill("x"), shape: [6, 6] } }, /does not hold .* numbers/],
    [{ "modes/m": undefined }, /no \/modes\/m/],
    [{ "modes/l": { data: [1, 1] } }, /\/modes\/l of shape \(2\), but \/tmatrix has 6/],
    [{ "modes/m": { data: [-2, -1, 0, 0, 1, 1] } }, /l = 1, m = -2/],
    [{ "modes/m": { data: [0, 0, 0, 0, 1, 1] } }, /repeats the scattered mode 2/],
    [{ "modes/l": { data: [1, 1, 1, 1, 1, 5000] } }, /limit is l = 50/],
    [modeSets(modesTo(1, ["electric", "positive"])), /mixes the parity and helicity/],
    [modeSets(modesTo(1, ["s", "p"])), /"s"\); a polarization is/],
    [{ "modes/positions": { data: [0, 0, 0, 1, 1, 1], shape: [2, 3] } }, /several centres/],
    [{ vacuum_wavelength: undefined }, /at which wavelengths/],
    [{ vacuum_wavelength: { data: 500 } }, /no unit/],
    [{ vacuum_wavelength: { data: 500, unit: "THz" } }, /the unit "THz"/],
    [{ vacuum_wavelength: { data: -500, unit: "nm" } }, /not a positive real number/],
    [{ vacuum_wavelength: { data: [500, 600], unit: "nm" } }, /does not fit/],
    [{ frequency: { data: 3, unit: "THz" } }, /disagree/],
    [{ "embedding/relative_permittivity": undefined }, /in what the particle lies/],
    [{ "embedding/relative_permittivity": complex([{ re: 2, im: 0.1 }], []) }, /clear medium/],
    [{ "embedding/chirality": { data: 0.1 } }, /non-zero \/embedding\/chirality/],
  ])("in a file: %#", async (change, message) => {
    await refused(solve(imported(write({ ...plain, ...change }))), "tMatrix.file", message);
  });

  it.each([
    [{ medium: { index: 1.33 } }, "medium", /gives one particle and its medium/],
    [{ outputs: { efficiency: true } }, "outputs.efficiency", /needs the particle's shape/],
  ])("in a problem: %j", async (rest, path, message) => {
    await refused(solve(imported(write(plain), rest)), path, message);
  });

  it.each([
    [() => "", /is empty/],
    [() => "wl n k", /not in HDF5/],
    [(bytes) => bytes.subarray(0, 3000), /cannot be read: truncated file/],
  ])("in place of a file: %#", async (change, message) => {
    const file = write(plain);
    writeFileSync(file, change(readFileSync(file)));
    await refused(solve(imported(file)), "tMatrix.file", message);
  });

  it("a damaged file ends in a result or a typed error", async () => {
    const file = write(plain);
    const whole = readFileSync(file);
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), {
      minLength: 5,
      maxLength: 40,
      size: "max",
    });
    const property = fc.asyncProperty(damage, async (changes) => {
      const bytes = Buffer.from(whole);
      for (const [place, byte] of changes) bytes[place] = byte;
      writeFileSync(file, bytes);
      const ending = await solve(imported(file)).catch((error) => error);
      expect(ending instanceof ScatterwaveError ? ending.code : ending.kind).toMatch(
        /INVALID_INPUT|TOLERANCE_NOT_MET|particle/,
      );
    });
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true });
  });
});
