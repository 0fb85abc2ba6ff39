// What a step costs, what a long run does, and what a local condition would cost instead.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { attempt, brief } from "../measure.mjs";
import { ball, baylissTurkel, exact, gapOf, peakOf, run, short, spread } from "./support.mjs";

const STEP = 5e-4;
const LUMP = { type: "ellipsoid", semiAxes: [0.3, 0.28, 0.26] };
const pulse = (center, width) => ({ type: "gaussian", center, width });

/** Hexahedra of the degree 4, around a body with no axis. */
const solid = (steps, truncation, cells = [12, 40]) => ({
  bodies: [{ shape: LUMP, boundary: "hard" }],
  initial: { type: "gaussian", center: [0.5, 0, 0], width: 0.1 },
  domain: { radius: 1, truncation },
  outputs: { times: [steps * STEP], probes: [[0, 0.5, 0]] },
  method: { name: "elements", degree: 4, cells, step: STEP, stepping: { name: "taylor", order: 4 } },
});

/** The time of a step, between the first and the last report of progress: the least of three tries. */
async function stepOf(truncation, threads, rest = {}, steps = 100) {
  let [seconds, unknowns] = [Infinity, 0];
  for (let i = 0; i < 3; i++) {
    const marks = [];
    const onProgress = ({ time, end }) => time > 0 && time < end && marks.push([time, performance.now() / 1000]);
    ({ unknowns } = (await run({ ...solid(steps, truncation), ...rest }, { threads, onProgress })).method);
    seconds = Math.min(seconds, (STEP * (marks.at(-1)[1] - marks[0][1])) / (marks.at(-1)[0] - marks[0][0]));
  }
  return { seconds, rate: (4 * unknowns) / seconds / 1e6, unknowns };
}

export async function speed() {
  const [bare, one, two] = [await stepOf(baylissTurkel(1), 1), await stepOf(exact(32), 1), await stepOf(exact(32), 2)];
  return [
    [`millions of updates a second, ${one.unknowns} unknowns, one core, with B1`, brief(bare.rate), "40"],
    ["the same with 32 harmonics: one core, and two", `${brief(one.rate)}, ${brief(two.rate)}`, ""],
    ["the boundary's share of a step", brief(1 - bare.seconds / one.seconds), "0.2"],
  ];
}

/** The same cells, with a wall that vibrates throughout. */
export async function vectorSpeed() {
  const rows = [];
  for (const [physics, medium, boundary, local, target] of [
    ["elastic", { pSpeed: 1, sSpeed: 0.6 }, "rigid", "lysmer-kuhlemeyer", "15"],
    ["electromagnetic", {}, "conductor", { name: "peterson", order: 1 }, ""],
  ]) {
    const sources = [{ type: "vibration", amplitude: [1, 2, 3], waveform: { type: "sine", frequency: 1 } }];
    const rest = { physics, medium, bodies: [{ shape: LUMP, boundary }], initial: undefined, sources };
    const rates = [
      await stepOf(local, 1, rest, 25),
      await stepOf(exact(32), 1, rest, 25),
      await stepOf(exact(32), 2, rest, 25),
    ];
    rows.push([
      `${physics}, ${rates[0].unknowns} unknowns: millions of updates a second with dashpots; with 32 harmonics; on two cores`,
      rates.map(({ rate }) => brief(rate)).join("; "),
      target,
    ]);
  }
  return rows;
}

/** Of a process of its own. */
function peakWith(problem) {
  const script = `import { run } from ${JSON.stringify(fileURLToPath(new URL("support.mjs", import.meta.url)))};
    const result = await run(${JSON.stringify(problem)});
    console.log(JSON.stringify({ ...result, bytes: 1024 * process.resourceUsage().maxRSS }));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }));
}

export function memory() {
  const [small, large] = [24, 96].map((across) => peakWith(solid(2, exact(32), [across, 40])));
  const each = (large.bytes - small.bytes) / (large.method.unknowns - small.method.unknowns);
  return [
    ["bytes of the process for each further unknown", brief(each), "200"],
    [`all of it, Node included, for each of ${large.method.unknowns}`, brief(large.bytes / large.method.unknowns), ""],
  ];
}

export function million() {
  return [2, 3].map((dimension) => {
    const cut = (vector) => vector.slice(0, dimension);
    const [brisk, long] = [400, 40_000].map((end) =>
      peakWith({
        bodies: [{ shape: ball(dimension, 1), boundary: "hard" }],
        incident: { type: "plane", direction: cut([1, 0, 0]), waveform: pulse(4.5, 0.7) },
        domain: { radius: 1.4 },
        outputs: { times: [4, end / 2, end], probes: [cut([-1.2, 0, 0])] },
        method: { name: "elements", degree: 3, cells: [1, 8], step: 0.04 },
      }),
    );
    const [peak, ...late] = long.probes[0].map(Math.abs);
    const megabytes = [brisk, long].map(({ bytes }) => Math.round(bytes / 1e6)).join(" and ");
    return [
      `${dimension}D, ${long.method.steps} steps: what is left halfway and at the end`,
      `${late.map((u) => short(u / peak)).join(", ")}; ${megabytes} MB for a 100th of the run and for all`,
      "no growth",
    ];
  });
}

/** A hard sphere, with cells of one size and degree. The local condition's domain grows. */
export async function local() {
  const problem = {
    bodies: [{ shape: ball(3, 1), boundary: "hard" }],
    incident: { type: "plane", direction: [0, 0, 1], waveform: pulse(3, 0.4) },
    outputs: { times: spread(0, 30, 151), probes: [-1.2, 1.2].map((z) => [0, 0, z]) },
  };
  const known = (await attempt({ kind: "transient", ...problem, tolerance: 1e-8, method: { name: "modal" } })).probes;
  const rows = [];
  for (const [truncation, radii] of [
    ["exact", [1.4]],
    [baylissTurkel(2), [1.4, 3, 6]],
  ])
    for (const radius of radii) {
      const method = { name: "elements", degree: 6, size: 0.6 };
      const own = await run({ ...problem, domain: { radius, truncation }, method });
      const name = `${truncation.order ? `B${truncation.order}` : "exact"} at R = ${radius}`;
      rows.push([name, `${short(gapOf(own.probes, known) / peakOf(known))}, ${own.cost}`, ""]);
    }
  return rows;
}
