// A pulse on a dielectric sphere beside Meep, from Debian's python3-meep, each on one core. It draws meep.png.
// Meep needs a second run without the sphere for the scattered field; that run is not counted.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { renderImage } from "../../dist/plot/render.js";
import { brief } from "../measure.mjs";
import { ball, gapOf, peakOf, run, short, spread } from "./support.mjs";
import { bySynthesis } from "./synthesis.mjs";

const AIM = 1e-3;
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
    type: "plane",
    direction: [0, 0, 1],
    polarization: [1, 0, 0],
    waveform: { type: "gaussian", ...WAVEFORM },
  },
  outputs,
};

/** Its layer is as thick as Meep's manual asks: half the longest wavelength that matters. */
function byMeep(turns, resolution) {
  const task = { ...SPHERE, ...WAVEFORM, ...outputs, half: 1.25, layer: 1.5, turns, resolution };
  const script = fileURLToPath(new URL("meep-sphere.py", import.meta.url));
  const env = { ...process.env, OMP_NUM_THREADS: "1" };
  const text = execFileSync("/usr/bin/python3", [script, JSON.stringify(task)], { encoding: "utf8", env });
  const { probes, seconds } = JSON.parse(text.split("\n").findLast((line) => line.startsWith("{")));
  return { probes: probes.map((trace) => trace.map(([x, z]) => [x, 0, z])), seconds };
}

export async function meep() {
  const known = (await bySynthesis(PROBLEM, outputs.times)).probes;
  const ours = (tolerance) => run({ ...PROBLEM, tolerance }, { threads: 1 });
  await ours(1e-2);
  const curves = [
    ["scatterwave, with its estimate", [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6], ours],
    ["Meep, cylindrical", [12, 20, 32, 48, 72, 108], (resolution) => byMeep(true, resolution)],
    ["Meep, 3D with two mirrors", [8, 12, 20, 28], (resolution) => byMeep(false, resolution)],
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
