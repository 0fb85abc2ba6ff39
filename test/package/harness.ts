// For tests that run the built package in processes of their own.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cliFile = join(root, "dist", "bin", "scatterwave.cjs");

export const nanorod = {
  kind: "particle",
  shape: { type: "spheroid", a: 15, c: 45 },
  material: "gold",
  medium: { index: 1.33 },
  wavelength: { from: 400, to: 900, count: 11 },
  tolerance: 1e-10,
} as const;

export const nanorodAt = (count) => ({ ...nanorod, wavelength: { ...nanorod.wavelength, count } });

/** Minutes of work, for tests that stop it. */
export const longProblem = {
  kind: "particle",
  shape: { type: "spheroid", a: 800, c: 1600 },
  material: { index: 1.3 },
  wavelength: { from: 500, to: 600, count: 50_000 },
  tolerance: 1e-6,
} as const;

/** A new folder, removed after the enclosing suite. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "scatterwave-test-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes text, bytes, or an object as JSON, and returns the path. */
export function put(folder, name, content) {
  const file = join(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return file;
}

/** A promise of how the program ended, with the running process as its `child`. */
export function launch(command, args, { cwd = root, env = {} } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, timeout: 100_000, killSignal: "SIGKILL" });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ending = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return Object.assign(ending, { child });
}

export const node = (args, options?) => launch(process.execPath, args, options);
export const cli = (args, options?) => node([cliFile, ...args], options);

/** Runs a CommonJS script from the project's root, where "scatterwave" names this package. */
export const script = (source, options?) => node(["-e", source], options);
