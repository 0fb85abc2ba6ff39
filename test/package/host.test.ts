// The built package as a guest in someone else's process.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/solve.js";
import { longProblem, nanorod, node, script } from "./harness.js";

const small = JSON.stringify(nanorod);
const long = JSON.stringify(longProblem);
const quiet = { status: 0, signal: null, stderr: "" };
const expected = `${JSON.stringify(await solve(nanorod))}\n`;

describe("loading", () => {
  it("works by import, and the idle pool lets the process end", async () => {
    const source = `import { solve } from "scatterwave"; console.log(JSON.stringify(await solve(${small})));`;
    expect(await node(["--input-type=module", "-e", source])).toEqual({ ...quiet, stdout: expected });
  });

  it("works by require", async () => {
    const source = `require("scatterwave").solve(${small}).then((result) => console.log(JSON.stringify(result)));`;
    expect(await script(source)).toMatchObject({ status: 0, stdout: expected });
  });

  it("leaves the binary, the YAML parser and the command line's libraries for later", async () => {
    const { stdout } = await script(`require("scatterwave"); console.log(JSON.stringify(Object.keys(require.cache)));`);
    const loaded = JSON.parse(stdout);
    expect(loaded.filter((file) => /\.node$|node_modules\/(yaml|commander|cli-progress)\//.test(file))).toEqual([]);
  });
});

describe("the process", () => {
  it("may exit in mid-solve", async () => {
    const source = `require("scatterwave").solve(${long}, { onProgress: () => process.exit(7) });`;
    expect(await script(source)).toMatchObject({ status: 7, signal: null });
  });

  it("hears no warning when many solves share a signal, and running and queued ones all stop", async () => {
    const source = `
      import { solve } from "scatterwave";
      const controller = new AbortController();
      const problem = { ...${long}, wavelength: { from: 500, to: 600, count: 500 } };
      const options = { signal: controller.signal, threads: 1, onProgress: () => controller.abort() };
      const endings = await Promise.allSettled(Array.from({ length: 300 }, () => solve(problem, options)));
      console.log([...new Set(endings.map(({ reason }) => reason?.name))].join());`;
    expect(await node(["--input-type=module", "-e", source])).toEqual({ ...quiet, stdout: "AbortError\n" });
  });
});

describe("memory", () => {
  /** The megabytes by which the process grows during `body`, after `warmUp`. */
  async function growth(warmUp, body) {
    const source = `
      import { setTimeout as sleep } from "node:timers/promises";
      import { solve } from "scatterwave";
      // V8 hands pages back some time after a collection, so a single reading may be 15 MB too high.
      const read = async () => (gc(), await sleep(75), process.memoryUsage.rss() / 1e6);
      const settled = async () => Math.min(await read(), await read(), await read(), await read());
      ${warmUp};
      const before = await settled();
      ${body};
      console.log((await settled()) - before);`;
    const { stdout, ...ending } = await node(["--expose-gc", "--input-type=module", "-e", source]);
    expect(ending).toEqual(quiet);
    return Number.parseFloat(stdout);
  }

  it("stays flat over 10,000 solves", async () => {
    const solves = (count) => `
      const { signal } = new AbortController();
      for (let i = 0; i < ${count}; i++) await solve({ ...${small}, wavelength: 500 + i / 100 }, { signal, onProgress() {} })`;
    expect(await growth(`{${solves(10_000)}}`, `{${solves(10_000)}}`)).toBeLessThan(5);
  });

  it("is handed back after an abort", async () => {
    const large = {
      ...nanorod,
      shape: { type: "spheroid", a: 2500, c: 10_000 },
      material: { index: 1.5 },
      medium: undefined,
      wavelength: 700,
    };
    const aborted = `
      const controller = new AbortController();
      const timer = setInterval(() => process.memoryUsage.rss() / 1e6 > before + 100 && controller.abort(), 2);
      const { code } = await solve(${JSON.stringify(large)}, { signal: controller.signal }).catch((error) => error);
      clearInterval(timer);
      if (code !== "CANCELLED") throw new Error("it never grew")`;
    expect(await growth(`await solve(${small})`, aborted)).toBeLessThan(15);
  });
});

describe("a Worker", () => {
  const inWorker = (body) =>
    JSON.stringify(
      `const { parentPort } = require("node:worker_threads"), { solve } = require("scatterwave"); ${body}`,
    );
  const host = (body) =>
    script(`
      const { Worker } = require("node:worker_threads"), { once } = require("node:events");
      (async () => { ${body} })();`);

  it("may be the only one to load the binary, and end by itself", async () => {
    const ending = await host(`
      for (let i = 0; i < 2; i++) {
        const worker = new Worker(${inWorker(`solve(${small}).then((r) => parentPort.postMessage(r));`)}, { eval: true });
        const [[result]] = await Promise.all([once(worker, "message"), once(worker, "exit")]);
        console.log(JSON.stringify(result));
      }`);
    expect(ending).toMatchObject({ status: 0, stdout: expected + expected });
  });

  it("may be terminated in mid-solve, and while results are arriving", async () => {
    const busy = inWorker(`
      solve(${long}, { onProgress: () => parentPort.postMessage("busy") });
      for (let i = 0; i < 4; i++) (async () => { for (;;) await solve(${small}); })();`);
    const ending = await host(`
      for (let i = 0; i < 5; i++) {
        const worker = new Worker(${busy}, { eval: true });
        await once(worker, "message");
        await worker.terminate();
      }
      console.log(JSON.stringify(await require("scatterwave").solve(${small})));`);
    expect(ending).toMatchObject({ status: 0, stdout: expected });
  });

  it("may be terminated while long inputs cross to the binary", async () => {
    const busy = inWorker(`
      const outputs = { scatteringMatrix: { angles: { from: 0, to: 180, count: 500_000 } } };
      solve({ ...${small}, wavelength: 700, outputs });
      parentPort.postMessage("busy");`);
    const ending = await host(`
      for (const wait of [0, 5, 10, 20, 40]) {
        const worker = new Worker(${busy}, { eval: true });
        await once(worker, "message");
        await require("node:timers/promises").setTimeout(wait);
        await worker.terminate();
      }
      console.log(JSON.stringify(await require("scatterwave").solve(${small})));`);
    expect(ending).toMatchObject({ status: 0, stdout: expected });
  });

  it("may be in mid-solve when the process exits", async () => {
    const busy = inWorker(`solve(${long}, { onProgress: () => parentPort.postMessage("busy") });`);
    const ending = await host(`new Worker(${busy}, { eval: true }).on("message", () => process.exit(7));`);
    expect(ending).toMatchObject({ status: 7, signal: null });
  });
});
