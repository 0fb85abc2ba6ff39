import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { solve } from "../../src/solve.js";
import { plane, scene, sphere } from "../harmonic/support.js";
import { longProblem, nanorod, nanorodAt, node, put, scratchFolder } from "./harness.js";

describe("examples/server.mjs", () => {
  const folder = scratchFolder();
  let [server, url, log] = [undefined, "", ""];

  async function logged(pattern) {
    while (!pattern.test(log)) await once(server.child.stdout, "data");
    return pattern.exec(log)[0];
  }
  const post = (problem, signal?) => fetch(url, { method: "POST", body: JSON.stringify(problem), signal });
  const linesOf = async (response) =>
    (await response.text())
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  beforeAll(async () => {
    server = node(["examples/server.mjs", "0"]);
    server.child.stdout.on("data", (text) => {
      log += text;
    });
    url = await logged(/http:\/\/127\.0\.0\.1:\d+(?=\n)/);
  });
  afterAll(() => {
    server.child.kill();
    return server;
  });

  it("streams progress, and then the result", async () => {
    const lines = await linesOf(await post(nanorodAt(3000)));
    expect(lines.pop()).toEqual({ result: await solve(nanorodAt(3000)) });
    expect(lines.at(-1)).toEqual({ progress: { done: 3000, total: 3000 } });
  });

  it("sends a result that has no spectrum", async () => {
    const ball = scene(1, { shape: sphere(1), boundary: "soft" }, [plane([1, 0, 0])], {});
    expect((await linesOf(await post(ball))).pop()).toEqual({ result: await solve(ball) });
  });

  it("cancels the solve of a client that leaves, and serves the next", async () => {
    const controller = new AbortController();
    const { value } = await (await post(longProblem, controller.signal)).body.getReader().read();
    expect(Buffer.from(value).toString()).toMatch(/^{"progress"/);
    controller.abort();
    await logged(/cancelled/);
    expect((await linesOf(await post(nanorod))).at(-1).result.converged).toBe(true);
  });

  it("opens no file that a problem names", async () => {
    const file = put(folder, "index.csv", "wavelength (nm),n,k\n300,1.5,0\n1000,1.5,0\n");
    expect((await solve({ ...nanorod, material: { file } })).converged).toBe(true);
    for (const problem of [
      { ...nanorod, material: { file } },
      { kind: "particle", tMatrix: { file } },
    ]) {
      const response = await post(problem);
      expect(response.status).toBe(400);
      expect((await linesOf(response))[0].error.message).toMatch(/no other is opened/);
    }
  });

  it("answers bad input, and a problem that is too large, with the cause", async () => {
    expect((await fetch(url, { method: "POST", body: "{" })).status).toBe(400);
    expect((await linesOf(await post({ ...nanorod, tolerance: 2 })))[0].error.message).toMatch(/^tolerance/);
    const large = await post(nanorodAt(1e6));
    expect([large.status, (await linesOf(large))[0].error.code]).toEqual([413, "OUT_OF_MEMORY"]);
  });
});
