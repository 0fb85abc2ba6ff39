// Sweeps of gold rods against the same solves made directly: here, through Redis, and at ten times the size.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { solve } from "../dist/index.js";
import { startRedis } from "../scripts/redis.mjs";
import { brief, median, printTable, spheroid } from "./measure.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const self = fileURLToPath(import.meta.url);
const cli = ["-r", join(self, "../report-memory.cjs"), join(self, "../../dist/bin/scatterwave.cjs")];
const rod = {
  kind: "particle",
  shape: spheroid(15, 45),
  material: "gold",
  medium: { index: 1.33 },
  wavelength: 700,
  tolerance: 1e-10,
};
const lengths = (count) => ({ from: 30, to: 60, count });
const light = { from: 400, to: 900, count: 1000 };

const SWEEPS = {
  "100 lengths × 1000 wavelengths": { "shape.c": lengths(100), wavelength: light },
  "100,000 lengths": { "shape.c": lengths(100_000) },
};

/** The fastest way without a sweep: each length's whole spectrum in one solve, two at a time, and nothing stored. */
async function bare({ "shape.c": { from, to, count }, wavelength = rod.wavelength }) {
  let next = 0;
  const lane = async () => {
    while (next < count)
      await solve(
        { ...rod, wavelength, shape: spheroid(15, from + ((to - from) * next++) / (count - 1)) },
        { threads: 1 },
      );
  };
  await Promise.all([lane(), lane()]);
}

/** Of a whole process, start-up included. */
async function measure(args) {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
  const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  if (status !== 0) throw new Error(`${args.join(" ")} ended with status ${status}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(output.join("").trim().split("\n").at(-1)) };
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), "scatterwave-bench-"));
  const redis = await startRedis();
  const sweep = async (ranges, ...flags) => {
    writeFileSync(join(folder, "problem.json"), JSON.stringify({ ...rod, sweep: ranges }));
    return measure([...cli, "sweep", join(folder, "problem.json"), "--out", join(folder, "out"), ...flags]).finally(
      () => rmSync(join(folder, "out"), { recursive: true, force: true }),
    );
  };
  const queued = async (ranges, count) => {
    const workers = Array.from({ length: count }, () =>
      spawn(process.execPath, [cli[2], "worker", "--redis", redis.url, "--threads", "1"]),
    );
    await Promise.all(workers.map(({ stderr }) => once(stderr, "data")));
    return sweep(ranges, "--redis", redis.url).finally(() =>
      Promise.all(workers.map((worker) => worker.kill() && once(worker, "close"))),
    );
  };
  try {
    const rows = [];
    for (const [name, ranges] of Object.entries(SWEEPS)) {
      const ways = [() => measure([self, name]), () => sweep(ranges), () => queued(ranges, 2), () => queued(ranges, 1)];
      const times = ways.map(() => []);
      // In turns, so that a busy host slows them alike.
      for (let round = 0; round < ROUNDS; round++)
        for (const [i, way] of ways.entries()) times[i].push((await way()).seconds);
      const [direct, local, two, one] = times.map(median);
      const over = (seconds) => `${brief(seconds)} s (${brief(seconds / direct)}×)`;
      rows.push([name, `${brief(direct)} s`, over(local), over(two), `${brief(one)} s`, brief(one / two)]);
    }
    printTable(["100,000 points", "Bare solves", "Sweep", "Two workers", "One worker", "Gain of two"], rows);

    const memory = [];
    for (const count of [100, 1000]) {
      const ranges = { "shape.c": lengths(count), wavelength: light };
      const ways = [await sweep(ranges), await queued(ranges, 2), await queued(ranges, 1)];
      const cells = ways.map(({ seconds, megabytes }) => `${brief(seconds)} s, ${megabytes} MB`);
      memory.push([count * light.count, ...cells, brief(ways[2].seconds / ways[1].seconds)]);
    }
    printTable(["Points", "Sweep", "Submitter, two workers", "Submitter, one worker", "Gain of two"], memory);
  } finally {
    await redis.stop();
    rmSync(folder, { recursive: true });
  }
}

await (process.argv[2] ? bare(SWEEPS[process.argv[2]]) : main());
