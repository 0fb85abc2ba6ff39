// K5 to K8, Wang, Wang and Zhao's (2012) wave makers: u = G sin⁶ πt on the radius 2, by the method "modal".
import { kernelError } from "./kernels.mjs";
import { angleOf, ball, decayOf, exact, gapOf, harmonicAt, peakOf, pointAt, run, short, spread } from "./support.mjs";

const EIGHTH = { name: "taylor", order: 8 };
const waveform = { type: "function", value: (t) => Math.sin(Math.PI * t) ** 6, to: 5 };

function maker(dimension, amplitude, radius, speed, outputs) {
  return (truncation, method) =>
    run({
      medium: { speed },
      bodies: [{ shape: ball(dimension, 2), boundary: "soft" }],
      sources: [{ type: "vibration", amplitude, waveform }],
      domain: { radius, truncation },
      outputs,
      method: { name: "modal", ...method },
    });
}

const gridOn = (dimension, radii) => radii.flatMap((r) => spread(0.1, 6, 13).map((own) => pointAt(dimension, r, own)));

/** What the condition leaves of the exact field, at each frequency of sin⁶ ωt and relative to ∂u/∂r. */
async function residuals() {
  const frequencies = [10 * 2.22, 10 * 2.75, 20 * 2.38, 20 * 2.87].flatMap((own) =>
    [2, 4, 6].map((times) => (times * Math.PI * own) / 5),
  );
  const errors = await Promise.all(spread(0, 32, 33).map((n) => kernelError(2, n, frequencies)));
  return ["the rim's residual, n ≤ 32", short(Math.max(...errors.map(({ error }) => error))), "2.4e-15, absolute"];
}

/** Against elements. */
export async function K5() {
  const amplitude = ([x, y]) => 10 * Math.exp(-0.1 * ((x - 2.1) ** 2 + (y - 2.1) ** 2));
  const solve = maker(2, amplitude, 5, 5, { times: [4], probes: gridOn(2, [2.5, 3.5, 5]) });
  const { probes } = await solve("exact", {
    name: "elements",
    degree: 16,
    cells: [5, 32],
    stepping: EIGHTH,
    step: 5e-4,
  });
  const rows = [await residuals()];
  for (const [name, method, aim] of [
    ["Newmark, N = 50, Δt = 1e-3", { degree: 50, stepping: "newmark", step: 1e-3 }, "2.01e-5 in the worst mode"],
    ["Newmark, N = 50, Δt = 5e-4", { degree: 50, stepping: "newmark", step: 5e-4 }, "a quarter of that"],
    ["Taylor, N = 8", { degree: 8, step: 0.002 }, "4.1e-4 in L²"],
    ["Taylor, N = 10", { degree: 10, step: 0.002 }, "1.1e-5"],
    ["Taylor, N = 16", { degree: 16, step: 0.002 }, "1.3e-9 after 400,000 steps"],
    ["Taylor of the order 8, N = 24", { degree: 24, stepping: EIGHTH, step: 0.002 }, "1.2e-9"],
  ]) {
    const own = await solve("exact", { harmonics: 15, ...method });
    rows.push([name, `${short(gapOf(own.probes, probes) / peakOf(probes))} of the peak, ${own.cost}`, aim]);
  }
  return rows;
}

export async function K6() {
  const rows = [];
  for (const [n, share, aims] of [
    [60, 0.5, ["1.3e-12", "1.7e-7", "1.7e-7"]],
    [100, 0.4, ["7.5e-12", "2.7e-9", "6.9e-8"]],
  ]) {
    const solve = maker(3, (x) => harmonicAt(3, n, angleOf(x)), 2.1, 5, { times: [3.5], probes: [[0, 0, 2.099]] });
    // At that time 32 sin⁶ πt = 10 − 15 cos 2πt + 6 cos 4πt − cos 6πt has all its terms at their peaks.
    const waves = [15, 6, 1].map((weight, j) => weight * decayOf(3, n, 0.4 * Math.PI * (j + 1), 2, 2.099).re);
    const known = waves.reduce((a, b) => a + b, 10 * (2 / 2.099) ** (n + 1)) / 32;
    for (const [i, rest] of [{}, { drop: { share, lag: 0.2 } }, { compress: 1e-6 }].entries()) {
      const method = { degree: 14, harmonics: n, orders: 0 };
      const { probes, method: used } = await solve(exact(n, rest), method);
      const name = `n = ${n}, poles ${["whole", "dropped", "compressed"][i]}`;
      rows.push([name, `${short(Math.abs(probes[0][0] - known))}, ${used.states} states in all modes`, aims[i]]);
    }
  }
  return rows;
}

export async function K7() {
  const amplitude = ([x, y]) => Math.abs(y) ** 2.5 * Math.exp((x * y) / 2);
  const solve = maker(2, amplitude, 3, 3, { times: [2.5], probes: gridOn(2, [2.1, 2.5, 3]) });
  const method = { degree: 30, stepping: "newmark", step: 4e-3 };
  const { probes } = await solve("exact", { ...method, harmonics: 200 });
  const rows = [];
  for (const harmonics of [25, 50, 100]) {
    const errors = [];
    for (const rest of [{}, { drop: {} }])
      errors.push(short(gapOf((await solve(exact(harmonics, rest), { ...method, harmonics })).probes, probes)));
    rows.push([`${harmonics} harmonics against 200: poles whole, and dropped`, errors.join(", "), "the same"]);
  }
  return rows;
}

export async function K8() {
  const amplitude = (x) => 50 * (1 - Math.tanh(2 * Math.cos(Math.atan2(x[1], x[0])) * Math.sin(5 * angleOf(x))));
  const solve = maker(3, amplitude, 3, 3, { times: [4], probes: gridOn(3, [2.25, 2.5, 3]) });
  const newmark = (step) => solve("exact", { degree: 30, harmonics: 100, stepping: "newmark", step });
  const [long, halved] = [await newmark(2e-3), await newmark(1e-3)];
  const error = gapOf(long.probes, halved.probes) / 3;
  const ours = `${short(error)} of a peak of ${peakOf(long.probes).toFixed(0)}, ${halved.cost}`;
  return [["Newmark, Δt = 1e-3, 100 harmonics, against twice the step", ours, "3.52e-5 in L², in the worst mode"]];
}
