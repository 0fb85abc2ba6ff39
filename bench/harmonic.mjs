// node bench/harmonic.mjs [solves | rates | radar]: the spectral surface method on large bodies, on every core.
import { execFileSync } from "node:child_process";
import { parseOptions } from "../dist/core/options.js";
import { prepareHarmonic } from "../dist/harmonic/solve.js";
import { EVERYWHERE, measureSolves } from "./far-field.mjs";
import { brief, printTable } from "./measure.mjs";

const BEAN = { type: "bean", radius: 2 };
const INSIDE = [0, 0.05, 0.1 * Math.cos(Math.PI / 6)];
const DIPOLE = { type: "magnetic-dipole", position: INSIDE, moment: [1, 1, 0] };
const plane = (polarization) => ({ type: "plane", direction: [1, 0, 0], polarization });

const scene = (shape, boundary, wavenumber, wave, tolerance, method) => ({
  kind: "harmonic",
  physics: boundary === "conductor" ? "electromagnetic" : "acoustic",
  wavenumber,
  bodies: [{ shape, boundary }],
  incident: [wave],
  outputs: { farField: EVERYWHERE },
  tolerance,
  method: { name: "spectral", ...method },
});
const softBean = (method) => scene(BEAN, "soft", 8 * Math.PI, { type: "point", position: INSIDE }, 7.9e-6, method);
const softSphere = (method) => scene({ type: "sphere", radius: 0.5 }, "soft", 48 * Math.PI, plane(), 4e-8, method);
const conductingBean = (wavelengths, method) =>
  scene(BEAN, "conductor", (wavelengths * Math.PI) / 2, DIPOLE, 5e-5, method);

const SOLVES = {
  "Soft bean, 16 wavelengths": softBean(),
  "The same, without symmetry": softBean({ symmetry: false }),
  "Soft sphere, 24 wavelengths": softSphere(),
  "The same sphere, without symmetry": softSphere({ symmetry: false }),
  "Conducting sphere, 48 wavelengths": scene(
    { type: "sphere", radius: 1 },
    "conductor",
    48 * Math.PI,
    plane([0, 1, 0]),
    1e-6,
  ),
  "Conducting bean, 8 wavelengths": conductingBean(8),
  "The same bean, without symmetry": conductingBean(8, { symmetry: false }),
};

// Ganesh and Hawkins (2008) take 1,201 directions around the equator, in both polarisations.
const RADAR = {
  "Conducting bean, 30 wavelengths": conductingBean(30),
  "Its 2,402 monostatic waves, at degree 155": {
    ...conductingBean(30, { degree: 155 }),
    outputs: { farField: EVERYWHERE, monostatic: { theta: 90, phi: { from: 0, to: 360, count: 1201 } } },
    tolerance: "none",
  },
};

const COLUMNS = {
  "True error": (_, { relative }) => relative.toExponential(1),
  "Degree (unknowns)": ({ method }) => `${method.degree} (${method.unknowns.toLocaleString("en")})`,
};

/** In operations per second: the best of five complex products of order 3000, by NumPy's BLAS. */
function productRate() {
  const program = `import numpy, timeit
a = numpy.ones((3000, 3000), complex); b = a + 1j
print(8 * 3000**3 / min(timeit.repeat(lambda: a @ b, number=1, repeat=5)))`;
  return Number(execFileSync("python3", ["-c", program]));
}

/** Of the matrix products alone, in native/surface: the Green function's own arithmetic is not counted. */
function assemblyOperations({ degree: n, innerDegree, unknowns, mirrors }, isLight) {
  // A bean has one mirror that halves the targets of a latitude, and one that halves the latitudes.
  const share = mirrors === 0 ? 1 : 1 / 2;
  const [entries, slots, rings] = [isLight ? 5 : 1, isLight ? 3 : 1, innerDegree + 1];
  const [latitudes, targets, labels] = [share * (n + 1), 2 * share * (n + 1), 2 * share * (n + 1)];
  const sums = 2 * targets * entries * (n + 1) * (2 * rings * rings + 2 * rings * (n + 2) + (4 * (n + 1) ** 2) / 3);
  return latitudes * (sums + 4 * unknowns * slots * (targets * labels + unknowns * share * share));
}

async function rates() {
  const peak = productRate();
  const rows = [];
  for (const [name, problem, degree] of [
    ["Soft bean", softBean(), 92],
    ["Soft bean, without symmetry", softBean({ symmetry: false }), 92],
    ["Conducting bean", conductingBean(16), 92],
  ]) {
    const [, method] = await prepareHarmonic(problem, parseOptions({}));
    const [, assembly, factoring] = (await method.ladderAt(problem.wavenumber).solve(degree)).report;
    const used = method.describe(degree);
    const cell = (operations, seconds) => `${brief(seconds)} s, ${Math.round((100 * operations) / seconds / peak)}%`;
    rows.push([
      name,
      cell(assemblyOperations(used, problem.physics !== "acoustic"), assembly),
      cell(((8 / 3) * used.unknowns ** 3) / 4 ** used.mirrors, factoring),
    ]);
  }
  printTable([`At degree 92, against ${brief(peak / 1e9)} Gflop/s`, "Assembly", "LU"], rows);
}

const mode = process.argv[2];
if (mode === "one") await measureSolves({ ...SOLVES, ...RADAR }, COLUMNS);
if (mode === "solves" || !mode) await measureSolves(SOLVES, COLUMNS);
if (mode === "rates" || !mode) await rates();
if (mode === "radar") await measureSolves(RADAR, COLUMNS);
