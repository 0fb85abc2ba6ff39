// A Redis of their own for the tests and the benchmarks, on a free port of the loopback.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { withDebianPackages } from "./debian.mjs";
import { root } from "./run.mjs";

const cache = join(root, "node_modules", ".cache", "redis");

/** The system's server, or else Debian's, unpacked into node_modules. */
async function obtain() {
  if (spawnSync("redis-server", ["--version"]).status === 0) return { command: "redis-server", env: process.env };
  if (!existsSync(cache)) {
    if (!existsSync("/etc/debian_version")) throw new Error("redis-server is needed, and is not on PATH; install it");
    await withDebianPackages(async (unpack) => {
      const partial = `${cache}.partial`;
      // One program is the server and its checkers, by the name that it is given.
      cpSync(join(await unpack("redis-tools"), "usr", "bin", "redis-check-rdb"), join(partial, "redis-server"));
      for (const name of ["libjemalloc2", "liblzf1", "libatomic1"]) {
        const libraries = join(
          await unpack(name),
          "usr",
          "lib",
          `${process.arch === "x64" ? "x86_64" : "aarch64"}-linux-gnu`,
        );
        cpSync(libraries, partial, { recursive: true, verbatimSymlinks: true });
      }
      renameSync(partial, cache);
    });
  }
  return { command: join(cache, "redis-server"), env: { ...process.env, LD_LIBRARY_PATH: cache } };
}

/** @returns {Promise<number>} */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * `kill` and `start` restart it on the same port, and `stop` ends it for good.
 * @param {string[]} settings more arguments of the server
 */
export async function startRedis(settings = []) {
  const { command, env } = await obtain();
  const folder = mkdtempSync(join(tmpdir(), "scatterwave-redis-"));
  const port = await freePort();
  /** @type {import("node:child_process").ChildProcess | undefined} */
  let server;
  const onExit = () => server?.kill("SIGKILL");
  process.on("exit", onExit);

  async function start() {
    const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", "", ...settings];
    const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "inherit"] });
    server = child;
    await new Promise((resolve, reject) => {
      createInterface({ input: child.stdout }).on("line", (line) => /Ready to accept/.test(line) && resolve(undefined));
      child.on("error", reject).on("exit", (status) => reject(new Error(`redis-server ended with status ${status}`)));
    });
  }

  async function kill() {
    if (server?.kill("SIGKILL")) await once(server, "exit");
    server = undefined;
  }

  async function stop() {
    await kill();
    process.off("exit", onExit);
    rmSync(folder, { recursive: true, force: true });
  }

  await start();
  return { port, url: `redis://127.0.0.1:${port}`, start, kill, stop };
}
