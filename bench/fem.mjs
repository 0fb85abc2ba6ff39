// node bench/fem.mjs [paper | peer | solves | audit]: the method "fem", on every core. `peer` needs Debian's freefem++.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as special from "../dist/special/index.js";
import { separable } from "../test/harmonic/separable.mjs";
import { EVERYWHERE, measureSolves } from "./far-field.mjs";
import { attempt, brief, printTable, time } from "./measure.mjs";

const short = (value) => value?.toExponential(1) ?? "none";

async function paper() {
  const rows = [];
  for (const [name, dimension] of [
    ["Ellipse", 2],
    ["Spheroid", 3],
  ]) {
    const { problem, domain, errorOf } = separable(special, dimension);
    const own = { degree: 1, cells: [40, 480], harmonics: 15, solver: "qmr", residual: 1e-10 };
    for (const [setting, rest, method] of [
      ["to 1e-6", { tolerance: 1e-6 }, {}],
      [
        "to 1e-6, in a round boundary",
        { tolerance: 1e-6, domain: { type: dimension === 2 ? "circle" : "sphere" } },
        {},
      ],
      ["one solve of degree 8", { tolerance: "none" }, { degree: 8, cells: [1, 16] }],
      ["the paper's mesh, QMR", { tolerance: "none", domain }, { ...own, preconditioner: false }],
      ["the paper's mesh, QMR with SSOR", { tolerance: "none", domain }, own],
    ]) {
      const job = () => attempt({ ...problem, ...rest, method: { name: "fem", ...method } });
      const { milliseconds, value } = await time(job);
      const { unknowns, iterations } = value.method;
      rows.push([
        `${name}, ${setting}`,
        `${brief(milliseconds)} ms`,
        unknowns,
        iterations || "",
        short(value.error),
        short(errorOf(value.solutions[0].nearField)),
      ]);
    }
  }
  printTable(["Case", "Time", "Unknowns", "Iterations", "Estimate", "True error in L²"], rows);
}

function peer() {
  const { errorOf } = separable(special, 2);
  const script = fileURLToPath(new URL("ellipse.edp", import.meta.url));
  const rows = [
    [8, 12, 60],
    [12, 14, 80],
    [14, 16, 100],
    [16, 18, 120],
  ].map((counts) => {
    const env = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env };
    const lines = execFileSync("FreeFem++-nw", ["-v", "0", "-ne", script, ...counts.map(String)], {
      encoding: "utf8",
      env,
    }).split("\n");
    const numbers = (word) =>
      lines.filter((line) => line.startsWith(word)).map((line) => line.split(" ").slice(1).map(Number));
    const [[unknowns, seconds]] = numbers("unknowns");
    return [
      counts.join(", "),
      `${brief(1000 * seconds)} ms`,
      unknowns,
      short(errorOf(numbers("field").map(([re, im]) => ({ re, im })))),
    ];
  });
  printTable(["FreeFEM's cells", "Mesh and solve", "Unknowns", "True error in L²"], rows);
}

const scene = (wavenumber, body, tolerance) => ({
  kind: "harmonic",
  wavenumber,
  bodies: [body],
  incident: [{ type: "plane", direction: [1, 2, 2] }],
  outputs: { farField: EVERYWHERE },
  tolerance,
  method: { name: "fem" },
});
const SOLVES = {
  "Soft ellipsoid, 1 × 0.3 × 0.2, k = 10": scene(
    10,
    { shape: { type: "ellipsoid", semiAxes: [1, 0.3, 0.2] }, boundary: "soft" },
    1e-4,
  ),
  "Hard spheroid, 1 × 0.2, k = 100": scene(100, { shape: { type: "spheroid", a: 0.2, c: 1 }, boundary: "hard" }, 1e-6),
};

/** Seeded problems, against the series or an integral equation. */
async function audit(count = 240) {
  let state = 9;
  const random = () => {
    state = (48271 * state) % 2147483647;
    return state / 2147483647;
  };
  const between = (low, high) => low * (high / low) ** random();
  const pick = (...list) => list[Math.floor(random() * list.length)];
  const tally = { drawn: count, converged: 0, over: 0, worst: 0 };
  for (let i = 0; i < count; i++) {
    const isPlane = i % 3 > 0;
    const around = (radius) => {
      const vector = Array.from({ length: isPlane ? 2 : 3 }, () => random() - 0.5);
      return vector.map((x) => (radius * x) / Math.hypot(...vector));
    };
    const boundary = pick("soft", "hard", { impedance: between(0.1, 10) });
    const round = (radius) => ({ type: isPlane ? "circle" : "sphere", radius });
    const shapes = isPlane
      ? [
          { type: "ellipse", semiAxes: [1, between(0.05, 1)] },
          { type: "box", size: [1.4, between(0.1, 1.4)] },
          { type: "star", radius: 0.75, lobes: pick(3, 4, 7), amplitude: between(0.05, 0.3) },
        ]
      : [
          { type: "spheroid", a: between(0.4, 1), c: 1 },
          { type: "spheroid", a: 1, c: between(0.5, 1) },
        ];
    const coated = [
      { shape: round(1), index: { re: between(0.5, 2.5), im: pick(0, between(1e-3, 1)) } },
      { shape: round(between(0.1, 0.95)), ...pick({ boundary }, { index: between(0.5, 2) }) },
    ];
    const problem = {
      kind: "harmonic",
      wavenumber: between(0.05, isPlane ? 25 : 6),
      bodies: pick(coated, ...shapes.map((shape) => [{ shape, boundary, orientation: { alpha: 360 * random() } }])),
      incident: [pick({ type: "plane", direction: around(1) }, { type: "point", position: around(between(1.3, 5)) })],
      outputs: {
        farField: Array.from({ length: 6 }, () => around(1)),
        ...pick({}, { nearField: [1.02, 1.2, 3].map(around) }),
      },
      tolerance: between(1e-8, 1e-2),
    };
    const own = await attempt({ ...problem, method: { name: "fem" } });
    const exact = await attempt({ ...problem, tolerance: Math.max(1e-11, own.error / 10) });
    const gaps = Object.keys(problem.outputs).map((key) => {
      const [a, b] = [own, exact].map(({ solutions }) => solutions[0][key]);
      return (
        Math.max(...a.map(({ re, im }, j) => Math.hypot(re - b[j].re, im - b[j].im))) /
        Math.max(...b.map(({ re, im }) => Math.hypot(re, im)))
      );
    });
    const error = Math.max(...gaps) - exact.error;
    if (!own.converged || error > own.error) console.error(i, short(error), short(own.error), JSON.stringify(problem));
    if (!own.converged) continue;
    tally.converged++;
    tally.over += Number(error > problem.tolerance);
    tally.worst = Math.max(tally.worst, brief(error / own.error));
  }
  printTable(["Drawn", "Converged", "Over the tolerance", "Worst true error over estimate"], [Object.values(tally)]);
}

const mode = process.argv[2];
if (mode === "paper" || !mode) await paper();
if (mode === "peer") peer();
if (mode === "audit") await audit();
if (["solves", "one", undefined].includes(mode))
  await measureSolves(
    SOLVES,
    { Degree: ({ method }) => method.degree, Unknowns: ({ method }) => method.unknowns.toLocaleString("en") },
    () => false,
  );
