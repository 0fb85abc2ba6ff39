// Runs the tools of the build from the project's root.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
/** Otherwise it is a packed copy: compiled JavaScript and the C++ sources, with no development tools. */
export const isClone = existsSync(join(root, "src"));

/** @param {string} name a command of an installed npm package */
export function tool(name) {
  return join(root, "node_modules", ".bin", name);
}

/**
 * Passes the tool's output to standard error, less the lines that match `hide`. Rejects if the tool fails.
 * @param {string} command
 * @param {string[]} args
 * @param {{ cwd?: string, hide?: RegExp, timeout?: number }} [options]
 * @returns {Promise<void>}
 */
export function run(command, args, { cwd = root, hide, timeout } = {}) {
  const child = spawn(command, args, { cwd, timeout, stdio: ["ignore", "pipe", "pipe"] });
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", (line) => {
      if (!hide?.test(line)) console.error(line);
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", (cause) => reject(new Error(`cannot run ${command}; is it installed?`, { cause })));
    child.on("close", (status, signal) => {
      if (status === 0) resolve();
      else reject(new Error(`${command} ${signal ? `was ended by ${signal}` : `failed with status ${status}`}`));
    });
  });
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * The body of a command: a failure becomes one line and an exit status.
 * @param {string} what
 * @param {() => Promise<void>} work
 */
export async function command(what, work) {
  try {
    await work();
  } catch (error) {
    console.error(`${what} failed: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
