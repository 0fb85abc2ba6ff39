// A dipole's pulse on a dielectric sphere beside Meep, from Debian's python3-meep and python3-matplotlib, each on one
// core. It draws meep.png. A plane wave would be unfair: in cylindrical coordinates Meep's layer distorts it by several
// per cent. Meep runs again without the sphere, for the scattered field and its source's strength; that is not counted.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { renderImage } from "../../dist/plot/render.js";
import { brief } from "../measure.mjs";
import { ball, exact, gapOf, peakOf, run, short, spread } from "./support.mjs";

const AIM = 1e-3;
const POSITION = [0, 0, -1.15];
const [SPHERE, WAVEFORM] = [
  { radius: 0.8, index: 1.5 },
  { center: 6.5, width: 1.5, frequency: 0.6 },
];
const outputs = {
  times: spread(0, 16, 65),
  probes: [
    [0.25, 0, 1],
    [1, 0, 0],
    [0.5, 0, -0.75],
  ],
};
const PROBLEM = {
  physics: "electromagnetic",
  bodies: [{ shape: ball(3, SPHERE.radius), index: SPHERE.index }],
  incident: {
    type: "electric-dipole",
    position: POSITION,
    moment: [0, 0, 1],
    waveform: { type: "gaussian", ...WAVEFORM },
  },
  outputs,
};

/** In cylindrical coordinates the usual layer leaves 3%, so it grows with the resolution. */
function byMeep(turns, [resolution, layer], incident) {
  const task = { ...SPHERE, ...WAVEFORM, ...outputs, position: POSITION, half: 1.25, layer, turns, resolution };
  const script = fileURLToPath(new URL("meep-sphere.py", import.meta.url));
  const env = { ...process.env, OMP_NUM_THREADS: "1" };
  const text = execFileSync("/usr/bin/python3", [script, JSON.stringify(task)], {
    encoding: "utf8",
    env,
    stdio: "pipe",
  });
  const own = JSON.parse(text.split("\n").findLast((line) => line.startsWith("{")));
  const [total, empty] = [own.total, own.incident].map((traces) => traces.flat().flatMap(([x, z]) => [x, 0, z]));
  const productWith = (list) => empty.reduce((sum, value, i) => sum + value * list[i], 0);
  const strength = productWith(incident) / productWith(empty);
  return { probes: total.map((value, i) => strength * (value - empty[i])), seconds: own.seconds };
}

export async function meep() {
  const known = (await run({ ...PROBLEM, tolerance: 1e-9 })).probes;
  const alone = { ...PROBLEM, bodies: [], domain: { radius: 0.1 }, outputs: { ...outputs, total: true } };
  const incident = (await run(alone)).probes.flat(2);
  const ours = (tolerance) => run({ ...PROBLEM, tolerance }, { threads: 1 });
  await ours(1e-2);
  const once = (degree) =>
    run(
      {
        ...PROBLEM,
        method: { name: "elements", degree, cells: [2, 16] },
        domain: { radius: 1.12, truncation: exact(3 * degree) },
      },
      { threads: 1 },
    );
  const curves = [
    ["scatterwave, with its estimate", [1e-2, 1e-3, 1e-4, 1e-5, 1e-6], ours],
    ["scatterwave, one run", [2, 3, 4, 5, 6], once],
    [
      "Meep, cylindrical",
      [
        [12, 1.25],
        [20, 2],
        [32, 3],
        [48, 4],
        [72, 5],
        [96, 6],
      ],
      (own) => byMeep(true, own, incident),
    ],
    [
      "Meep, 3D with two mirrors",
      [8, 12, 20, 28].map((resolution) => [resolution, 1]),
      (own) => byMeep(false, own, incident),
    ],
  ];
  const [rows, series] = [[], []];
  for (const [label, settings, solveAt] of curves) {
    const own = { label, x: [], y: [] };
    for (const setting of settings) {
      const { probes, seconds } = await solveAt(setting);
      own.x.push(seconds);
      own.y.push(gapOf(probes, known) / peakOf(known));
      rows.push([`${label}: ${setting}`, `${short(own.y.at(-1))} in ${brief(seconds)} s`, ""]);
    }
    series.push(own);
  }
  const figure = {
    type: "lines",
    title: "A pulse on a dielectric sphere",
    x: { label: "Time on one core", unit: "s", logarithmic: true },
    y: { label: "Error over the peak", logarithmic: true },
    series,
    rule: { label: "Aim", y: AIM },
  };
  writeFileSync("meep.png", await renderImage({ figures: [figure] }, "png"));
  return rows;
}
