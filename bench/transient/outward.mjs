// S6 and K4: one mode is given on the radius 1.25, and followed outward. From Thompson and Huan (2000), and with He (2001).
import { extrapolate } from "../../dist/index.js";
import { brief } from "../measure.mjs";
import { ball, decayOf, gapOf, peakOf, pointAt, ruleOn, run, short, sine, spread, steadyAt } from "./support.mjs";

const [RIM, OMEGA] = [1.25, 4 * Math.PI];

/** A result whose stored modes are this signal in the degree n, with the value 1 on the axis. */
async function stored(dimension, n, signal, step) {
  const result = await run({
    bodies: [{ shape: ball(dimension, 1), boundary: "soft" }],
    sources: [{ type: "vibration", waveform: sine(1) }],
    domain: { radius: RIM },
    outputs: { times: [1], modes: true },
  });
  const count = Math.ceil(15 / step);
  const size = Math.sqrt(dimension === 3 ? 2 * n + 1 : n > 0 ? 2 : 1);
  const values = new Array((n + 1) * count).fill(0);
  for (let j = 0; j < count; j++) values[n * count + j] = signal(j * step) / size;
  return { ...result, modes: { ...result.modes, from: 0, step, count, degree: n, orders: 0, sines: false, values } };
}

async function followed(dimension, n, signal, r, times, exterior) {
  // Marching takes a quarter of the samples' step.
  const result = await stored(dimension, n, signal, exterior === "marching" ? 0.02 : 0.004);
  const start = performance.now();
  const { probes } = await extrapolate(result, { times, probes: [pointAt(dimension, r, 0)], exterior });
  return { probes, milliseconds: performance.now() - start };
}

export async function outward(dimension) {
  // It rises as an error function, and so excites nothing that lingers.
  const rule = ruleOn([0, 1], 60);
  const rise = (t) => rule.reduce((sum, [s, weight]) => sum + weight * t * Math.exp(-(((s * t - 4.5) / 0.8) ** 2)), 0);
  const tone = (t) => (Math.sin(OMEGA * t) * rise(Math.min(t, 9))) / rise(9);
  const rows = [];
  for (const [exterior, r, target] of [
    ["marching", 2.5, "published: under 4e-3"],
    ["cascade", 2.5, "1e-10"],
    ["cascade", 2500, "1e-10, at the same cost"],
  ]) {
    let [worst, milliseconds] = [0, 0];
    for (const n of [0, 1, 5, 10, 15, 20]) {
      const times = spread(11.5 + r, 12 + r, 21);
      const own = await followed(dimension, n, tone, r, times, exterior);
      const steady = [times.map((t) => steadyAt(decayOf(dimension, n, OMEGA, RIM, r), OMEGA * t))];
      // The paper compares amplitudes, and so forgives a lag.
      const amplitudeOf = ([trace]) => Math.hypot(...trace.slice(1));
      const error =
        exterior === "marching"
          ? Math.abs(amplitudeOf(own.probes) / amplitudeOf(steady) - 1)
          : gapOf(own.probes, steady) / peakOf(steady);
      [worst, milliseconds] = [Math.max(worst, error), milliseconds + own.milliseconds];
    }
    rows.push([`sin 4πt, n ≤ 20, ${exterior} to r = ${r}`, `${short(worst)}, ${brief(milliseconds)} ms`, target]);
  }
  for (const n of dimension === 3 ? [0, 1] : []) {
    const [pulse, times] = [(t) => t * Math.exp(-4 * t), spread(1.35, 4.25, 30)];
    // For n = 1, r u gains (1/r − 1/R) times the pulse's convolution with exp(−t/R).
    const tail = (t) => ruleOn([0, t], 30).reduce((sum, [s, w]) => sum + w * Math.exp((s - t) / RIM) * pulse(s), 0);
    const known = [times.map((t) => (pulse(t - RIM) - (n * tail(t - RIM)) / 2.5) / 2)];
    const { probes } = await followed(3, n, pulse, 2.5, times, "cascade");
    rows.push([`t exp(−4t), n = ${n}, cascade`, short(gapOf(probes, known) / peakOf(known)), ""]);
  }
  return rows;
}
