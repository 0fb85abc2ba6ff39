// Nesting and exceptions cannot be reached through a solve, so the pool is compiled into a program of its own.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { root, scratchFolder } from "../package/harness.js";

const exec = promisify(execFile);

describe("the thread pool", () => {
  const program = join(scratchFolder(), "thread_pool_test");

  beforeAll(async () => {
    const sources = ["test/native/thread_pool_test.cpp", "native/core/thread_pool.cpp", "native/core/turns.cpp"];
    await exec(process.env.CXX ?? "c++", ["-std=c++20", "-pthread", "-Inative", ...sources, "-o", program], {
      cwd: root,
    });
  });

  it.each([
    "visits every index once",
    "uses as many threads as it may",
    "shares one budget among nested loops",
    "lends a waiting caller's place to a nested loop",
    "rethrows once the other items have ended",
    "starts no item after a cancellation",
    "lets a short task pass long ones",
    "bounds its threads",
  ])("%s", async (name) => {
    const { stdout } = await exec(program, [name], { timeout: 100_000 });
    expect(stdout).toBe("ok\n");
  });
});
