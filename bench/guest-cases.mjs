// The jobs of bench/guest.mjs. Each case prepares its input, and gives a function of the solve's options.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exportTMatrix, sizeTable, solve, tMatrix } from "../dist/index.js";
import { FIVE_WAVES, scaled, spheroid } from "./measure.mjs";

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i, i / count));
const range = (from, to, count) => ({ from, to, count });
const solving = (problem) => (options) => solve(problem, options);

export const rod = {
  kind: "particle",
  shape: spheroid(15, 45),
  material: "gold",
  medium: { index: 1.33 },
  wavelength: 700,
};
const ball = { ...rod, shape: { type: "sphere", radius: 40 } };
const lit = { incidence: [{ theta: 90, polarization: "theta" }], tolerance: 1e-4 };
const map = (count) => ({ ...lit, outputs: { map: { x: range(-60, 60, count), z: range(-90, 90, count) } } });
const angles = (count) => ({ outputs: { scatteringMatrix: { angles: range(0, 180, count) } } });
const pairs = (count) =>
  list(count, (i, t) => ({ incident: { theta: 30 }, scattered: { theta: 180 * t, phi: i % 360 } }));
const sizes = (size, rest) => ({
  ...rod,
  shape: { type: "spheroid", aspectRatio: 2 },
  distribution: { size },
  tolerance: 1e-5,
  ...rest,
});
const lognormal = { type: "lognormal", median: 60, geometricDeviation: 1.3 };
const LOSSY = "1.5+0.02i";
const drops = {
  kind: "particle",
  unit: "mm",
  shape: { type: "raindrop" },
  material: { microwave: "water", temperature: 10 },
};

async function example(name) {
  const { parse } = await import("yaml");
  return solving(parse(readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), "utf8")));
}

function withTable(file, head, rows, indent = "") {
  writeFileSync(file, head + list(rows, (_, t) => `${indent}${0.3 + t} ${1.5 + t} 0.1\n`).join(""));
  return solving({ ...rod, material: { file } });
}

export const CASES = {
  "501 wavelengths": () => solving({ ...rod, wavelength: range(400, 900, 501) }),
  "100,000 wavelengths": () => solving({ ...ball, wavelength: range(400, 900, 1e5) }),
  "A million wavelengths, as a range": () => solving({ ...ball, wavelength: range(400, 900, 1e6) }),
  "A million wavelengths, as a list": () => solving({ ...ball, wavelength: list(1e6, (_, t) => 400 + 500 * t) }),
  "500 × 500 map of a rod": () => solving({ ...rod, ...map(500) }),
  "1000 × 1000 map of a sphere": () => solving({ ...ball, ...map(1000) }),
  "100,000 field points": () =>
    solving({ ...rod, ...lit, outputs: { nearField: list(1e5, (_, t) => [30 + 50 * t, 0, 20]) } }),
  "100,000 amplitude pairs": () => solving({ ...rod, outputs: { amplitude: pairs(1e5) } }),
  "100,000 phase matrices": () => solving({ ...ball, outputs: { phaseMatrix: pairs(1e5) } }),
  "10,000 waves": () => solving({ ...rod, incidence: list(1e4, (_, t) => ({ theta: 180 * t, polarization: "phi" })) }),
  "10,000 coatings": () =>
    solving({
      ...ball,
      wavelength: range(400, 900, 50),
      coatings: list(1e4, (i) => ({ thickness: 0.01, material: i % 2 ? "silica" : "gold" })),
    }),
  "100,000 angles": () => solving({ ...rod, ...angles(1e5) }),
  "100,000 orientations": () =>
    solving({
      ...rod,
      ...lit,
      distribution: { orientation: { type: "table", axes: list(1e5, (i, t) => ({ alpha: i % 360, beta: 180 * t })) } },
    }),
  "dust.yaml": () => example("dust"),
  "rain-radar.yaml": () => example("rain-radar"),
  "ice-column.yaml": () => example("ice-column"),
  "An ensemble at 20,000 angles": () => solving(sizes(lognormal, angles(2e4))),
  "A table of 200,000 sizes": () =>
    solving(
      sizes(
        { type: "table", values: list(2e5, (i) => 20 + ((i * 7919) % 2e5) / 1e4), weights: list(2e5, () => 1) },
        { shape: { type: "sphere" } },
      ),
    ),
  "A histogram of 10,000 bins": () =>
    solving(sizes({ type: "histogram", edges: list(10_001, (_, t) => 20 + 50 * t), weights: list(1e4, () => 1) })),
  "sizeTable, 20 frequencies": () => (options) =>
    sizeTable({ ...drops, frequency: range(2, 12, 20), outputs: { radar: true } }, { to: 3.5 }, options),
  "A profile of 257 radii": () =>
    solving(
      scaled({ type: "profile", radii: list(257, (i, t) => 1 + 0.1 * t * t + 1e-9 * (i % 3)) }, 1.5, {
        tolerance: 1e-3,
      }),
    ),
  "Chebyshev order 100": () =>
    solving(scaled({ type: "chebyshev", radius: 1, order: 100, deformation: 1e-3 }, 1.5, { tolerance: 1e-2 })),
  "Spheroid, size 35, five waves": () => solving(scaled(spheroid(8.75, 35), LOSSY, { incidence: FIVE_WAVES })),
  "Spheroid, size 70": () => solving(scaled(spheroid(17.5, 70), LOSSY, { tolerance: 1e-8 })),
  "Spheroid, size 120, nearly round": () => solving(scaled(spheroid(110, 120), LOSSY, { tolerance: 1e-8 })),
  "Oblate, size 50, scattering matrix": () =>
    solving(scaled(spheroid(50, 25), LOSSY, { tolerance: 1e-6, ...angles(181) })),
  "Sphere, size 50,000": () =>
    solving(scaled({ type: "sphere", radius: 49_999 }, 1.33, { tolerance: 1e-6, ...angles(1801) })),
  "Sphere, size 50,000, index 300": () =>
    solving(scaled({ type: "sphere", radius: 49_999 }, 300, { tolerance: 1e-12 })),
  "tMatrix and its elements": () => async (options) =>
    (await tMatrix(scaled(spheroid(20, 40), LOSSY, { tolerance: 1e-6 }), options)).elements(40, options),
  exportTMatrix: (folder) => (options) =>
    exportTMatrix(scaled(spheroid(5, 10), LOSSY), join(folder, "t.tmat.h5"), { ...options, order: 30 }),
  "A T-matrix file": async (folder) => {
    const file = join(folder, "t.tmat.h5");
    await exportTMatrix(scaled(spheroid(5, 10), LOSSY), file, { order: 25 });
    return solving({ kind: "particle", tMatrix: { file }, ...angles(181) });
  },
  "A material of a million rows": (folder) => withTable(join(folder, "n.txt"), "wavelength(um) n k\n", 1e6),
  "A material in YAML": (folder) =>
    withTable(join(folder, "n.yml"), "DATA:\n  - type: tabulated nk\n    data: |\n", 100, "        "),
};
