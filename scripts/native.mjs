// Builds the binaries into native/build/Release. CMakeLists.txt owns the sources and the flags.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { messageOf, root, run } from "./run.mjs";
import { vendorLibraries } from "./vendor.mjs";

const require = createRequire(import.meta.url);
const LEVELS = process.arch === "x64" ? ["baseline", "avx2", "avx512"] : ["baseline"];
export const buildFolder = join(root, "native", "build");
const CHATTER = /^(ninja: no work|-- |\[\d+\/\d+\] Re-|Not searching for unused|$)/;

/** @param {string} name */
const binary = (name) => join(buildFolder, "Release", `${name}.node`);

/** For a new folder or new settings. A compilation notices new sources by itself; without one, ask to `rescan`. */
export async function configure({ rescan = false } = {}) {
  const definitions = [`--CDSCATTERWAVE_WERROR=${process.env.SCATTERWAVE_WERROR === "1" ? "ON" : "OFF"}`];
  const stamp = join(buildFolder, "configured.json");
  const settings = JSON.stringify({ root, definitions });
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === settings) {
    if (rescan) await run("cmake", [buildFolder], { hide: CHATTER });
    return;
  }

  await run("cmake", ["--version"], { hide: /^/ });
  await vendorLibraries();
  for (const outdated of [stamp, join(buildFolder, "CMakeCache.txt")]) rmSync(outdated, { force: true });
  const cmakeJs = [require.resolve("cmake-js/bin/cmake-js"), "configure", "--out", buildFolder, "--log-level", "error"];
  await run(process.execPath, [...cmakeJs, ...definitions], { hide: CHATTER }).catch((error) => {
    throw new Error(`CMake could not configure the build, which needs a C++20 compiler (${messageOf(error)})`);
  });
  writeFileSync(stamp, settings);
}

/** @param {string[]} targets */
function compile(targets) {
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(availableParallelism());
  return run("cmake", ["--build", buildFolder, "--parallel", jobs, "--target", ...targets], { hide: CHATTER });
}

function hostLevel() {
  const cpu = require(binary("cpu"));
  return LEVELS.findLast((level) => cpu[level]) ?? "baseline";
}

/**
 * A level left over from older sources would be loaded, and give older answers, without a word.
 * @param {string[]} levels
 */
function removeStale(levels) {
  const native = join(root, "native");
  const sources = readdirSync(native, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "build" && entry.name !== "vendor")
    .flatMap(({ name }) => readdirSync(join(native, name)).map((file) => join(native, name, file)));
  const newest = Math.max(...[...sources, join(root, "CMakeLists.txt")].map((file) => statSync(file).mtimeMs));
  for (const file of levels.map(binary).filter(existsSync)) {
    if (statSync(file).mtimeMs < newest) rmSync(file);
  }
}

/**
 * @param {string[]} names levels, "host" or "all"
 * @returns {Promise<string[]>} the levels built
 */
export async function buildNative(names) {
  const choices = [...LEVELS, "host", "all"];
  const unknown = names.find((name) => !choices.includes(name));
  if (unknown !== undefined) throw new Error(`--levels: unknown level "${unknown}"; choose from ${choices.join(", ")}`);

  await configure();
  await compile(["cpu"]);
  const wanted = names.flatMap((name) => (name === "all" ? LEVELS : name === "host" ? hostLevel() : name));
  const levels = LEVELS.filter((level) => wanted.includes(level));
  await compile(levels);
  removeStale(LEVELS.filter((level) => !levels.includes(level)));
  return levels;
}

/**
 * Lays the binaries out for prebuildify, which takes one from `folder` and the rest from `folder`/levels.
 * @param {string[]} levels
 * @param {string} folder
 */
export async function stage(levels, folder) {
  mkdirSync(join(folder, "levels"), { recursive: true });
  copyFileSync(binary("cpu"), join(folder, "cpu.node"));
  for (const level of levels) await run("strip", ["-x", "-o", join(folder, "levels", `${level}.node`), binary(level)]);
}
