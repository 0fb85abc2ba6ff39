// node bench/patches.mjs [solves | bean | products | equations]: the methods "patches" and "nystrom", on every core.
import { parseOptions } from "../dist/core/options.js";
import { runKernel } from "../dist/native/index.js";
import { EVERYWHERE, measureSolves } from "./far-field.mjs";
import { attempt, brief, printTable } from "./measure.mjs";

const DIAGONAL = { type: "plane", direction: [-1, -1, -1] };
const scene = (shape, boundary, wavenumber, wave, tolerance, method) => ({
  kind: "harmonic",
  wavenumber,
  bodies: [{ shape, boundary }],
  incident: [wave],
  outputs: { farField: EVERYWHERE },
  tolerance,
  method: { name: "patches", ...method },
});
const hardSphere = (tolerance, method) =>
  scene({ type: "sphere", radius: 1 }, "hard", 50 * Math.PI, DIAGONAL, tolerance, method);
const hardBean = (k, tolerance, method) => scene({ type: "bean", radius: 1 }, "hard", k, DIAGONAL, tolerance, method);

const SOLVES = {
  "Soft ellipsoid, 100 × 25 × 25 wavelengths": scene(
    { type: "ellipsoid", semiAxes: [1, 0.25, 0.25] },
    "soft",
    100 * Math.PI,
    { type: "point", position: [0.1, 0.02, 0.03] },
    1e-4,
  ),
  "Hard sphere, 50 wavelengths": hardSphere(1e-4),
  "Hard kite, k = 256": {
    ...scene({ type: "kite" }, "hard", 256, { type: "plane", direction: [1, 1] }, 1e-9, { name: "nystrom" }),
    outputs: { farField: { phi: { from: 0, to: 359, count: 360 } } },
  },
};
const BEAN = { "Hard bean, 100 wavelengths": hardBean(100 * Math.PI, 1e-2) };

const COLUMNS = {
  "ε∞": (_, errors) => errors?.absolute.toExponential(1),
  "ε₂": (_, errors) => errors?.square.toExponential(1),
  Unknowns: ({ method }) => method.unknowns.toLocaleString("en"),
  "Iterations (residual)": ({ method }) => `${method.iterations} (${method.residual.toExponential(0)})`,
};
const hasAnswer = ({ bodies: [{ shape }] }) => shape.type !== "kite" && shape.type !== "bean";

/** One product on a unit sphere with 50 nodes to a square wavelength, to five digits. */
async function products() {
  const rows = [];
  for (const count of [3e3, 1e4, 3e4, 1e5, 3e5, 1e6]) {
    const nodes = Float64Array.from({ length: 10 * count }, (_, at) => {
      const i = Math.floor(at / 10);
      const z = (2 * i + 1) / count - 1;
      const across = Math.sqrt(1 - z * z);
      return at % 10 < 6
        ? [across * Math.cos(2.399963 * i), across * Math.sin(2.399963 * i), z][(at % 10) % 3]
        : Math.sin(at);
    });
    const inputs = { nodes, wavenumber: Math.sqrt((Math.PI * count) / 50), decay: 0, digits: 11.5 };
    const secondsOf = async (acceleration) =>
      (await runKernel("layerSums", { ...inputs, acceleration }, parseOptions({}))).seconds[0];
    const fast = Math.min(await secondsOf(1), await secondsOf(1));
    const direct = count <= 1e5 ? `${brief(await secondsOf(0))} s` : "";
    rows.push([
      count.toLocaleString("en"),
      direct,
      `${brief(fast)} s`,
      brief((1e9 * fast) / count ** (4 / 3) / Math.log(count)),
    ]);
  }
  printTable(["Unknowns N", "Direct", "Accelerated", "Over N^(4/3) ln N, in ns"], rows);
}

/** Against the spectral method. */
async function equations() {
  const k = 8;
  const exact = (await attempt({ ...hardBean(k, 1e-7), method: { name: "spectral" } })).solutions[0].farField;
  const size = Math.max(...exact.map(({ re, im }) => Math.hypot(re, im)));
  const rows = [];
  const charts = { rule: "charts", steps: 40 };
  for (const settings of [
    ...["dcfie-r", "icfie-r"].flatMap((equation) => [
      { equation },
      { equation, ...charts },
      { equation, hypersingular: "derivatives", ...charts },
    ]),
    { equation: "dcfie-r", regularizer: "static" },
  ]) {
    const start = performance.now();
    const { solutions, method } = await attempt(hardBean(k, "none", { ...settings, residual: 1e-5 }));
    const gap = Math.max(
      ...solutions[0].farField.map(({ re, im }, i) => Math.hypot(re - exact[i].re, im - exact[i].im)),
    );
    const name = [method.rule, method.equation, method.regularizer, method.hypersingular].filter(Boolean).join(", ");
    rows.push([
      name,
      method.unknowns,
      method.iterations,
      (gap / size).toExponential(1),
      `${brief((performance.now() - start) / 1000)} s`,
    ]);
  }
  printTable(["Hard bean, 2.5 wavelengths", "Unknowns", "Iterations", "Error", "Time"], rows);
}

const mode = process.argv[2];
if (mode === "one") await measureSolves({ ...SOLVES, ...BEAN }, COLUMNS, hasAnswer);
if (mode === "solves" || !mode) await measureSolves(SOLVES, COLUMNS);
if (mode === "bean") await measureSolves(BEAN, COLUMNS);
if (mode === "products" || !mode) await products();
if (mode === "equations" || !mode) await equations();
