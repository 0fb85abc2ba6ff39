import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { freePort, startRedis } from "../../scripts/redis.mjs";
import { definitionKey, QUEUE, resultsKey } from "../../src/sweep/queue/protocol.js";
import { cli, put, scratchFolder } from "../package/harness.js";
import { collect, expectSameLines, growth, linesIn, longSweep, rods } from "./support.js";

const PASSWORD = "s3cret/p@ss";
const cwd = scratchFolder();
const elsewhere = scratchFolder();
const at = (name) => join(cwd, name);
put(cwd, "long.json", longSweep);

let server: Awaited<ReturnType<typeof startRedis>>;
let url: string;
let undisturbed: string[];
const running = [];
const start = (args, options) => running[running.push(cli(args, options)) - 1];
const worker = (address = url) => start(["worker", "--redis", address, "--threads", "1"], { cwd: elsewhere });
const submit = (out, address = url) => start(["sweep", "long.json", "--out", out, "--redis", address], { cwd });
const client = () => new Redis({ host: "127.0.0.1", port: server.port, password: PASSWORD });

beforeAll(async () => {
  server = await startRedis(["--requirepass", PASSWORD]);
  url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}`;
  undisturbed = (await collect(longSweep)).map((point) => JSON.stringify(point));
});
afterAll(() => server?.stop());
afterEach(async () => {
  for (const { child } of running) child.kill("SIGKILL");
  for (const { stdout, stderr } of await Promise.all(running.splice(0))) expect(stdout + stderr).not.toMatch(/s3cret/);
});

describe("a sweep through Redis ends with every point once, as if undisturbed,", () => {
  it.each(["SIGKILL", "SIGTERM"])("after a worker's %s", async (signal) => {
    const [doomed, run] = [worker(), submit(signal)];
    await growth(at(signal), run);
    doomed.child.kill(signal);
    expect((await doomed).signal).toBe(signal);
    worker();
    expect((await run).status).toBe(0);
    expectSameLines(at(signal), undisturbed);
  });

  it("after the submitter is killed and interrupted", async () => {
    worker();
    for (const signal of ["SIGKILL", "SIGINT"]) {
      const run = submit("submitter");
      await growth(at("submitter"), run);
      run.child.kill(signal);
      expect((await run).signal).toBe(signal);
    }
    expect((await submit("submitter")).status).toBe(0);
    expectSameLines(at("submitter"), undisturbed);
  });

  it.each([
    ["forgets everything", []],
    ["keeps a journal", ["--appendonly", "yes"]],
  ])("after a Redis that %s is killed", async (name, settings) => {
    const own = await startRedis(settings);
    try {
      worker(own.url);
      const run = submit(name, own.url);
      await growth(at(name), run);
      await own.kill();
      await sleep(500);
      await own.start();
      expect(await run).toMatchObject({ status: 0, stderr: expect.stringMatching(/lost Redis.*is back/s) });
      expectSameLines(at(name), undisturbed);
    } finally {
      await own.stop();
    }
  });
});

describe("a worker", () => {
  const table = "wavelength (nm),n,k\n400,1.5,0.1\n900,1.4,0\n";

  it("gets its files from the job, serves two sweeps at once, and leaves nothing of them in Redis", async () => {
    const redis = client();
    await redis.flushall();
    worker();
    put(cwd, "glass.csv", table);
    const problem = rods(
      { "material.file": ["glass.csv"], "shape.c": [20, -1], wavelength: [500, 600] },
      { material: undefined },
    );
    put(cwd, "glass.json", problem);
    const other = rods({ wavelength: [500, 600, 700] });
    const [ending, points] = await Promise.all([
      start(["sweep", "glass.json", "--out", "far", "--redis", url], { cwd }),
      collect(other, { redis: url }),
    ]);
    expect(ending).toMatchObject({ status: 2, stdout: expect.stringContaining("4 of 4, 2 invalid") });
    expect(points).toEqual(await collect(other));
    await start(["sweep", "glass.json", "--out", "near"], { cwd });
    expectSameLines(at("far"), linesIn(at("near")));
    expect(await redis.keys("scatterwave:*")).toEqual([]);
    redis.disconnect();
  });

  it("opens no path that a job names, and outlives a job that makes no sense", async () => {
    const redis = client();
    const queue = new Queue(QUEUE, { connection: redis });
    const run = "0".repeat(32);
    const problem = rods({ wavelength: [500] }, { material: { file: put(elsewhere, "private.csv", table) } });
    await redis.set(definitionKey(run), JSON.stringify({ format: 1, problem, files: [] }));
    await queue.add("points", { format: 2 });
    await queue.add("points", { format: 1, run, points: [0] });
    worker();
    const [, report] = await redis.blpop(resultsKey(run), 60);
    expect(JSON.parse(report.split("\n")[1]).error.message).toMatch(/private\.csv" did not come with the sweep/);
    await queue.close();
    redis.disconnect();
  });
});

describe("a Redis that cannot be used is a clear error, before any folder is made", () => {
  const expectRefusal = async (address, message) => {
    for (const ending of await Promise.all([submit("never", address), worker(address)])) {
      expect(ending).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    }
    expect(existsSync(at("never"))).toBe(false);
  };

  it("where nothing listens", async () => {
    await expectRefusal(
      `redis://:s3cret@127.0.0.1:${await freePort()}`,
      /cannot use Redis at 127\.0\.0\.1:\d+ \(.*ECONNREFUSED/,
    );
  });

  it("where nothing answers", async () => {
    const silent = createServer((socket) => socket.resume().on("error", () => {})).listen(0, "127.0.0.1");
    await once(silent, "listening");
    await expectRefusal(`redis://127.0.0.1:${silent.address().port}`, /no answer in 5 s/);
    silent.close();
  });

  it("with the wrong password, or none", async () => {
    await expectRefusal(`redis://:s3cret@127.0.0.1:${server.port}`, /WRONGPASS/);
    await expectRefusal(server.url, /NOAUTH/);
  });

  it("with a URL that is none", async () => {
    await expectRefusal(`redis://:${PASSWORD}@127.0.0.1:${server.port}`, /percent-encoded/);
    expect((await start(["worker", "--redis", url, `--rediss=${url}`])).stderr).toMatch(/unknown option/);
  });
});
