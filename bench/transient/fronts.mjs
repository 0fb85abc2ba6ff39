// Sharp pulses in the unit ball: S10 to S12, after Bangerth, Grote and Hohenegger (2004).
import { brief } from "../measure.mjs";
import { ball, DEGREE, exact, gapOf, peakOf, pointAt, run, short, spread } from "./support.mjs";

const [CENTER, SIZE] = [[0, 0, 0.8], 0.1];
const distanceTo = ([x, y, z]) => Math.hypot(x, y, z - CENTER[2]);
/** The pulse is u = f(d − t)/d, with f(r) = 27 r² (s − r)²/4s³ on [0, s]. This is f(r)/r. */
const shell = (r) => (r > 0 && r < SIZE ? (27 * r * (SIZE - r) ** 2) / (4 * SIZE ** 3) : 0);
const atRest = { type: "function", center: CENTER, radius: SIZE, value: (x) => shell(distanceTo(x)) };
const outgoing = {
  ...atRest,
  rate: (x) => (-27 * (SIZE - distanceTo(x)) * (SIZE - 2 * distanceTo(x))) / (2 * SIZE ** 3),
};
/** With it, the layers of cells lie about the centre and not about the pulse. */
const AIR = [{ shape: ball(3, 0.4), index: 1 }];
const elements = (rest) => ({ name: "elements", orders: 0, ...rest });

/** The pulse has kinks, whose slow ripples on a coarser mesh would outlast what the rim reflects. */
export async function S10() {
  const rows = [];
  for (const [harmonics, across, aim] of [
    [0, 32, "2e-2"],
    [75, 32, "2e-3; rays give 1e-3"],
    [200, 52, "2e-4; rays give 7e-5"],
  ]) {
    const { energy, cost } = await run({
      bodies: AIR,
      initial: outgoing,
      domain: { radius: 1, center: [0, 0, 0], truncation: exact(harmonics) },
      outputs: { times: [0, 1.8], energy: true },
      method: elements({ degree: 8, cells: [across, 6 * across] }),
    });
    const [first, last] = energy.inside;
    rows.push([
      `N = ${harmonics}: E(1.8)/E(0), with E(0) = ${first.toFixed(4)}`,
      `${short(last / first)}, ${cost}`,
      aim,
    ]);
  }
  return rows;
}

/** S10 on a mesh that is fine only where the pulse is, and on an even one with about the same error. */
export async function adaptivity(levels = 6) {
  const probes = [0.3, 0.6].flatMap((d) => [100, 140, 180].map((theta) => pointAt(3, d, theta * DEGREE)));
  for (const point of probes) point[2] += CENTER[2];
  const times = spread(0, 1, 201);
  const known = probes.map(distanceTo).map((d) => times.map((t) => ((d - t) * shell(d - t)) / d));
  const solve = (method, bodies) =>
    run({
      bodies,
      initial: outgoing,
      domain: { radius: 1, center: [0, 0, 0], truncation: exact(75) },
      outputs: { times, probes },
      method: elements({ degree: 2, ...method }),
    });
  const adaptive = await solve({ cells: [4, 16], adapt: { levels } });
  const even = await solve({ cells: [144, 576], mass: "consistent", stepping: "crank-nicolson", step: 1e-3 }, AIR);
  const told = (own) => `${short(gapOf(own.probes, known) / peakOf(known))}, ${own.cost}`;
  const { unknowns, updates, steps } = adaptive.method;
  const [most, mean] = [unknowns, updates / steps].map((count) => brief(count / even.method.unknowns));
  return [
    ["uniform", told(even), ""],
    [`${levels} levels`, told(adaptive), ""],
    ["share of the unknowns: at most, and on average", `${most}, ${mean}`, "0.2"],
  ];
}

export async function S11() {
  const times = spread(0, 2.4, 481);
  const traceWith = async (harmonics) =>
    run({
      bodies: [{ shape: ball(3, 0.5), boundary: "hard" }],
      initial: atRest,
      domain: { radius: 1, truncation: exact(harmonics) },
      outputs: { times, probes: [pointAt(3, 0.5, 144 * DEGREE)] },
      method: elements({ degree: 6, cells: [12, 128] }),
    });
  const { probes, cost } = await traceWith(150);
  const before = peakOf([probes[0].filter((_, j) => times[j] < 1.325)]) / peakOf(probes);
  // A creeping wave rises smoothly, so a threshold finds it late.
  const risen = times.find((_, j) => Math.abs(probes[0][j]) > 1e-3 * peakOf(probes));
  const rows = [
    ["share of the peak before 1.325", `${short(before)}, ${cost}`, "arrivals at 1.33 and 1.96"],
    ["first above a 1000th of the peak", risen.toFixed(3), "1.33 ± 0.01"],
  ];
  for (const harmonics of [0, 50]) {
    const error = gapOf((await traceWith(harmonics)).probes, probes) / peakOf(probes);
    rows.push([`N = ${harmonics} against 150`, short(error), harmonics ? "clear" : "the second arrival is hidden"]);
  }
  return rows;
}

/** The paper's shape is lost, so this glass is ours. */
export async function S12() {
  const arc = (r, from, to) => spread(from, to, 7).map((theta) => pointAt(2, r, (90 - theta) * DEGREE));
  const foot = [0.05, 0.3, 0.3, 0].map((x, i) => [x, i < 2 ? -0.8 : -0.85]);
  const vertices = [[0, -0.45], ...arc(0.45, 162.9, 60), ...arc(0.5, 60, 174.26), ...foot];
  const bodies = [{ shape: { type: "revolution", vertices }, boundary: "soft" }];
  const value = (t) => Math.sin(6 * Math.PI * (2 - t)) * Math.exp(-1 / Math.max(1e-9, 1 - (2 - t) ** 2));
  const probes = [0, 0.7].map((x) => [x, 0, 0]);
  const solve = (radius, truncation) =>
    run({
      // A ball of air keeps the cells about the corners much as they were.
      bodies: radius > 1 ? [{ shape: ball(3, 1), index: 1 }, ...bodies] : bodies,
      incident: { type: "plane", direction: [0, 0, 1], waveform: { type: "function", value, from: 1, to: 3 } },
      domain: { radius, center: [0, 0, 0], truncation },
      outputs: { times: spread(0, 5, 201), probes, total: true },
      method: { name: "elements", degree: 10, size: 0.15 },
    });
  const [whole, rows] = [await solve(1, exact(100)), []];
  for (const [name, radius, truncation, aim] of [
    ["N = 0", 1, exact(0), "tenfold, and 0.2"],
    ["N = 50", 1, exact(50), ""],
    ["R = 1.5", 1.5, "exact", "1e-4"],
  ]) {
    const own = await solve(radius, truncation);
    const errors = whole.probes.map((trace, p) => short(gapOf([own.probes[p]], [trace]) / peakOf([trace])));
    rows.push([`${name}, against N = 100: in the glass, and beside it`, `${errors.join(", ")}, ${own.cost}`, aim]);
  }
  return rows;
}
