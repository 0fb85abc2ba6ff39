// Sudden starts on a sphere. S1 to S3 are Grote and Keller's (1996), who compare with the same scheme on a domain so
// large that nothing comes back. S9 is Thompson and Huan's (2000) piston.
import {
  angleOf,
  ball,
  baylissTurkel,
  cap,
  DEGREE,
  exact,
  gapOf,
  peakOf,
  pointAt,
  ruleOn,
  run,
  short,
  sine,
  spread,
} from "./support.mjs";

const core = (boundary) => [{ shape: ball(3, 0.5), boundary }];
/** A point of the rim itself would be summed from its modes, and show their truncation too. */
const EDGE = 1 - 1e-9;
const SHELL = [0.6, 0.8, EDGE].flatMap((r) => spread(0, Math.PI, 13).map((theta) => pointAt(3, r, theta)));

/** The share of the peak that the exact condition, B2 and B1 send back. */
async function echoes(problem, end, probes, harmonics, methodAt, from = 0) {
  const runTo = (radius, truncation) =>
    run({
      ...problem,
      domain: { radius, center: [0, 0, 0], truncation },
      outputs: { times: spread(from, end, 81), probes },
      method: { orders: 0, ...methodAt(radius) },
    });
  const wide = (await runTo(1 + end / 2, baylissTurkel(1))).probes;
  const errors = [];
  for (const truncation of [exact(harmonics), baylissTurkel(2), baylissTurkel(1)])
    errors.push(short(gapOf((await runTo(1, truncation)).probes, wide) / peakOf(wide)));
  return errors.join(", ");
}

/** `across` counts cells from 0.5 to 1. */
const leapfrog = (across) => (radius) => ({
  name: "differences",
  cells: [across * (2 * radius - 1), 12 * across],
  step: Math.PI / (12 * across) / Math.sqrt(3),
});

export async function S1() {
  const center = [0, 0, 0.75];
  const amplitude = (x) => 5e4 * Math.cos((Math.PI / 0.3) * Math.hypot(x[0], x[1], x[2] - 0.75)) ** 2;
  const rows = [];
  for (const omega of [Math.PI / 4, Math.PI]) {
    const source = { type: "volume", shape: ball(3, 0.15), center, amplitude, waveform: sine(omega) };
    const problem = { bodies: core("hard"), sources: [source] };
    const name = `ω = ${omega.toFixed(2)}: N = 25, B2 and B1`;
    for (const across of [10, 20, 40]) {
      const errors = await echoes(problem, 8, SHELL, 25, leapfrog(across));
      rows.push([`${name}, differences ${across} × ${6 * across}`, errors, "a 100th to a 1000th of theirs; order 2"]);
    }
    const errors = await echoes(problem, 2, SHELL, 50, () => ({ name: "elements", degree: 8, size: 0.15 }));
    rows.push([`${name.replace("25", "50")}, degree 8, t ≤ 2`, errors, "a 10,000th of B2's"]);
  }
  return rows;
}

export async function S2() {
  const incident = { type: "plane", direction: [0, 0, -1], waveform: sine(4 * Math.PI, 0, 0.5) };
  const from = (time) => echoes({ bodies: core("hard"), incident }, 4, SHELL, 20, leapfrog(40), time);
  // The front has a kink, and so harmonics of every degree.
  return [
    ["N = 20, B2 and B1, differences 40 × 240", await from(0), ""],
    ["once the front has left, t ≥ 3", await from(3), "the first is the least"],
  ];
}

export async function S3() {
  const value = (t) => {
    const q = Math.min(4 * t, 1);
    return q * q * (3 - 2 * q) * Math.sin(2 * Math.PI * t);
  };
  const profile = cap((s) => Math.sin((Math.PI * s) / 2) ** 2);
  const waveform = { type: "function", value, to: 11 };
  const problem = {
    bodies: core("soft"),
    sources: [{ type: "vibration", amplitude: (x) => profile(angleOf(x)), waveform }],
  };
  const errors = await echoes(problem, 10, [[0, 0, -EDGE]], 20, leapfrog(40));
  return [["N = 20, B2 and B1 in the shadow, differences 40 × 240", errors, "the first is the least"]];
}

export async function S9() {
  const [omega, end] = [3 * Math.PI, (2 * Math.sqrt(6)) / Math.PI];
  // The pressure's ∂p/∂n is minus the acceleration, whose integral is a Ricker pulse.
  const value = (t) => {
    const u = omega * t - 3 * Math.sqrt(6);
    return t > 0 && t < end ? -omega * u * (1.5 - (u * u) / 4) * Math.exp(-(u * u) / 4) : 0;
  };
  const disc = ruleOn([0, 1], 40).flatMap(([r, across]) =>
    ruleOn([0, Math.PI], 60).map(([phi, around]) => [r * Math.cos(phi), r * Math.sin(phi), r * across * around]),
  );
  const rayleigh = ([x, , z], t) =>
    disc.reduce((sum, [a, b, weight]) => {
      const distance = Math.hypot(x - a, b, z);
      return sum - (weight * value(t - distance)) / (Math.PI * distance);
    }, 0);
  const rows = [];
  for (const harmonics of [25, undefined]) {
    const probes = [1.25, 1.75, 8].flatMap((r) => [0, 30, 60, 90].map((theta) => pointAt(3, r, theta * DEGREE)));
    const times = [...spread(0.5, 4, 36), ...spread(7.5, 10, 26)];
    const result = await run({
      sources: [
        { type: "vibration", body: "baffle", shape: ball(3, 1), waveform: { type: "function", value, to: end } },
      ],
      domain: { radius: 1.25, baffle: true, truncation: exact(harmonics) },
      outputs: { times, probes },
      method: { name: "elements", degree: 8 },
    });
    const known = probes.map((point) => times.map((t) => rayleigh(point, t)));
    const error = short(gapOf(result.probes, known) / peakOf(known));
    rows.push([`N = ${result.method.harmonics}, against Rayleigh's integral`, `${error}, ${result.cost}`, "1e-4"]);
  }
  return rows;
}
