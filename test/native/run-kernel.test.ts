import { getEventListeners } from "node:events";
import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { runKernel } from "../../src/native/index.js";
import { solve } from "../../src/solve.js";
import { longProblem, nanorod, nanorodAt } from "../package/harness.js";

/** A long solve, once it is under way. */
async function startLong(options = {}) {
  const controller = new AbortController();
  let ending: Promise<unknown>;
  await new Promise((onProgress, reject) => {
    ending = solve(longProblem, { signal: controller.signal, onProgress, ...options }).catch((error) => error);
    ending.then(reject);
  });
  return { controller, ending };
}

describe("the binding", () => {
  it.each([
    ["nothing", {}, /no such kernel/],
    ["particleBatch", {}, /input ".*" is missing/],
    ["particleBatch", { a: [1] }, /input "a" is neither a number nor a Float64Array/],
    ["particleBatch", { a: new Float32Array(4) }, /input "a" is neither/],
    ["particleBatch", null, /internal error/],
  ])("rejects %s with %j", async (name, inputs, message) => {
    await expect(runKernel(name, inputs, parseOptions({}))).rejects.toMatchObject({
      code: "INTERNAL",
      message: expect.stringMatching(message),
    });
  });
});

describe("cancellation", () => {
  it("rejects at once for a signal that has already fired", async () => {
    await expect(solve(longProblem, { signal: AbortSignal.abort("too late") })).rejects.toMatchObject({
      name: "AbortError",
      code: "CANCELLED",
      cause: "too late",
    });
  });

  it.each([1, 2])("stops a solve under way on %i threads", async (threads) => {
    const { controller, ending } = await startLong({ threads });
    controller.abort("enough");
    expect(await ending).toMatchObject({ name: "AbortError", cause: "enough" });
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  it("leaves no listener behind after a success", async () => {
    const { signal } = new AbortController();
    await Promise.all([solve(nanorod, { signal }), solve(nanorod, { signal })]);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it("still reaches a solve after another on the same signal has ended", async () => {
    const { controller, ending } = await startLong();
    await solve(nanorod, { signal: controller.signal });
    controller.abort();
    expect(await ending).toMatchObject({ code: "CANCELLED" });
  });
});

describe("progress", () => {
  it("grows, and ends at the total before the promise settles", async () => {
    const reports = [];
    await solve(nanorodAt(5000), { threads: 1, onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({ done: 5000, total: 5000 });
    const steps = reports.map(({ done }) => done);
    expect(steps).toEqual([...new Set(steps)].sort((a, b) => a - b));
  });

  it.each([
    ["under way", longProblem],
    ["at the end", nanorod],
  ])("rejects with what the callback throws %s, and calls it no more", async (_, problem) => {
    const fault = new Error("the display broke");
    let calls = 0;
    const onProgress = () => {
      calls++;
      throw fault;
    };
    await expect(solve(problem, { onProgress })).rejects.toBe(fault);
    expect(calls).toBe(1);
  });
});

describe("concurrent solves", () => {
  it("give the same result on any number of threads", async () => {
    const serial = await solve(nanorodAt(101), { threads: 1 });
    for (const threads of [2, 7]) expect(await solve(nanorodAt(101), { threads })).toEqual(serial);
  });

  it("give the same average over a canted particle, wherever their memory lies", async () => {
    const canted = {
      ...nanorodAt(24),
      incidence: [{ theta: 90, polarization: "phi" }],
      distribution: { orientation: { type: "gaussian", deviation: 10 } },
    };
    const results = await Promise.all(Array.from({ length: 30 }, (_, i) => solve(canted, { threads: 1 + (i % 5) })));
    expect(new Set(results.map((result) => JSON.stringify(result))).size).toBe(1);
  });

  it("give the results of serial ones", async () => {
    const problems = Array.from({ length: 100 }, (_, i) => ({
      ...nanorod,
      shape: { ...nanorod.shape, c: 20 + i / 4 },
    }));
    const serial = [];
    for (const problem of problems) serial.push(await solve(problem, { threads: 1 }));
    expect(await Promise.all(problems.map((problem) => solve(problem)))).toEqual(serial);
  });

  it("hold up neither a small solve nor Node's file calls", async () => {
    // Far more of them than libuv has threads, or the machine cores.
    const long = await Promise.all(Array.from({ length: 70 }, () => startLong()));
    expect((await solve(nanorod)).converged).toBe(true);
    expect(await readFile(new URL(import.meta.url), "utf8")).toContain("libuv");
    for (const { controller } of long) controller.abort();
    for (const { ending } of long) expect(await ending).toMatchObject({ code: "CANCELLED" });
  });
});
