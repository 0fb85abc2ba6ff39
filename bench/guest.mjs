// node bench/guest.mjs [delay | memory | abort | crowd] [PATTERN]: what a solve does to the process that hosts it.
// Each case runs in a new process, so it is that process's first solve.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PerformanceObserver } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { solve, ToleranceError } from "../dist/index.js";
import { CASES, rod } from "./guest-cases.mjs";
import { brief, printTable, scaled, spheroid } from "./measure.mjs";

const megabytes = () => process.memoryUsage.rss() / 1e6;
const milliseconds = (value) => `${value.toFixed(0)} ms`;

function allow(error) {
  if (!(error instanceof ToleranceError)) throw error;
}

async function timed(job) {
  const start = performance.now();
  await job();
  return performance.now() - start;
}

/** The longest gap between the ticks of a 1 ms timer, and the largest resident size that it saw. */
async function watched(job) {
  const seen = { delay: 0, peak: 0, collection: 0 };
  const observer = new PerformanceObserver((entries) => {
    for (const { duration } of entries.getEntries()) seen.collection = Math.max(seen.collection, duration);
  });
  observer.observe({ type: "gc" });
  let last = performance.now();
  const timer = setInterval(() => {
    seen.delay = Math.max(seen.delay, performance.now() - last);
    seen.peak = Math.max(seen.peak, megabytes());
    last = performance.now();
  }, 1);
  const time = await timed(job);
  await sleep(5);
  clearInterval(timer);
  observer.disconnect();
  return { ...seen, time };
}

const MODES = {
  delay: {
    header: ["Time", "Longest delay", "Longest garbage collection"],
    async measure(job) {
      const { time, delay, collection } = await watched(() => job({}).catch(allow));
      return [time, delay, collection].map(milliseconds);
    },
  },
  memory: {
    header: ["Foreseen", "Peak, on one thread"],
    async measure(job) {
      await solve(rod);
      const before = megabytes();
      const { peak } = await watched(() => job({ threads: 1 }).catch(allow));
      const { need } = await job({ maxMemory: 1 }).catch((error) => error);
      return [need / 1e6, peak - before].map((value) => `${brief(value)} MB`);
    },
  },
  abort: {
    header: ["Slowest rejection", "Memory left"],
    async measure(job) {
      await solve(rod);
      const before = megabytes();
      let slowest = 0;
      for (const after of [3, 10, 30, 100, 250, 600, 1500]) {
        const due = performance.now() + after;
        const ending = await job({ signal: AbortSignal.timeout(after) }).catch((error) => error);
        slowest = Math.max(slowest, performance.now() - due);
        if (ending.code !== "CANCELLED") break;
      }
      globalThis.gc();
      await sleep(300);
      return [milliseconds(slowest), `${Math.round(megabytes() - before)} MB`];
    },
  },
};

async function crowd() {
  const long = { ...scaled(spheroid(10, 20), 1.3), wavelength: { from: 6, to: 7, count: 2000 } };
  const rows = [];
  for (const count of [1, 8, 100]) {
    const controller = new AbortController();
    const endings = Array.from({ length: count }, () => solve(long, { signal: controller.signal }).catch(() => {}));
    await sleep(1500);
    const worst = [0, 0];
    const { delay } = await watched(async () => {
      for (let i = 0; i < 10; i++) {
        worst[0] = Math.max(
          worst[0],
          await timed(() => solve({ ...rod, wavelength: { from: 400, to: 900, count: 11 } })),
        );
        worst[1] = Math.max(worst[1], await timed(() => readFile(new URL(import.meta.url))));
        await sleep(50);
      }
    });
    controller.abort();
    rows.push([count, ...[...worst, delay, await timed(() => Promise.all(endings))].map(milliseconds)]);
  }
  printTable(["Long solves", "A small solve", "Reading a file", "Longest delay", "Aborting all"], rows);
}

const [only, pattern = "", inside] = process.argv.slice(2);
if (inside) {
  const folder = mkdtempSync(join(tmpdir(), "scatterwave-bench-"));
  const job = await CASES[pattern](folder);
  globalThis.gc();
  await sleep(100);
  console.log(JSON.stringify(await MODES[only].measure(job).finally(() => rmSync(folder, { recursive: true }))));
} else {
  for (const [mode, { header }] of Object.entries(MODES).filter(([mode]) => mode === (only ?? mode))) {
    const inNewProcess = (name) =>
      JSON.parse(execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), mode, name, "inside"]));
    const names = Object.keys(CASES).filter((name) => new RegExp(pattern, "i").test(name));
    printTable(
      ["Case", ...header],
      names.map((name) => [name, ...inNewProcess(name)]),
    );
  }
  if ((only ?? "crowd") === "crowd") await crowd();
}
