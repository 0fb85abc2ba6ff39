// node bench/volume.mjs [solves | products]: the methods "fft" and "polar", on every core.
import { parseOptions } from "../dist/core/options.js";
import { runKernel } from "../dist/native/index.js";
import { EVERYWHERE, measureSolves } from "./far-field.mjs";
import { brief, printTable } from "./measure.mjs";

const layered = (wavenumber, layers, tolerance) => ({
  kind: "harmonic",
  wavenumber,
  bodies: layers.map(([radius, permittivity]) => ({ shape: { type: "sphere", radius }, permittivity })),
  incident: [{ type: "plane", direction: [1, 0, 0] }],
  outputs: { farField: { ...EVERYWHERE, theta: { from: 6, to: 174, count: 29 } } },
  tolerance,
  method: { name: "fft" },
});
/** At 1 GHz, from the conductivity in S/m. */
const lossy = (re, conductivity) => ({ re, im: conductivity / (2e9 * Math.PI * 8.85e-12) });
const disc = (method) => ({
  kind: "harmonic",
  wavenumber: 100 / 1.5,
  bodies: [{ shape: { type: "circle", radius: 1 }, center: [0.5, 0], permittivity: 1.2 }],
  incident: [{ type: "plane", direction: [3, 4] }],
  outputs: { farField: { phi: { from: 0, to: 359.5, count: 720 } } },
  tolerance: 1e-4,
  method,
});

const SOLVES = {
  "Two-layer sphere, ka = 4": layered(
    4,
    [
      [1, 3],
      [0.5, 2],
    ],
    1.4e-6,
  ),
  "Lossy four-layer sphere, ka = 30": layered(
    (2 * Math.PI) / 0.3,
    [
      [1.4325, lossy(2.25, 0.02)],
      [1.2075, lossy(4, 0.1)],
      [1.0575, lossy(2.56, 0.07)],
      [0.7575, lossy(4, 0.1)],
    ],
    1.3e-5,
  ),
  "Disc off centre, kR = 100, by polar": disc({ name: "polar", center: [0, 0] }),
  "The same by fft": disc({ name: "fft" }),
};

const COLUMNS = {
  "True error (absolute)": (_, { relative, absolute }) => `${relative.toExponential(1)} (${absolute.toExponential(1)})`,
  Resolution: ({ method }) => method.grid?.join(" × ") ?? `${method.modes} modes`,
  Products: ({ method }) => method.iterations,
};

async function products() {
  const rows = [];
  for (const n of [32, 64, 100, 128, 160, 200, 256]) {
    const inputs = { grid: Float64Array.of(n, n, n, 1 / n), rounds: n < 100 ? 20 : 4 };
    const [whole, bare] = (await runKernel("convolutionTimes", inputs, parseOptions({}))).seconds;
    rows.push([
      `${n}³`,
      `${brief(1000 * whole)} ms`,
      (whole / bare).toFixed(2),
      brief((1e9 * whole) / n ** 3 / Math.log(n ** 3)),
    ]);
  }
  printTable(["Points N", "One product", "Over its bare FFTs", "Over N ln N, in ns"], rows);
}

const mode = process.argv[2];
if (mode !== "products") await measureSolves(SOLVES, COLUMNS);
if (mode === "products" || !mode) await products();
