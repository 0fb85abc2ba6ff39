// Builds the binaries into native/build/Release. CMakeLists.txt owns the sources and the flags.
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { isClone, messageOf, root, run } from "./run.mjs";
import { nativeSources } from "./sources.mjs";
import { checkToolchain } from "./toolchain.mjs";
import { vendorLibraries } from "./vendor.mjs";

const require = createRequire(import.meta.url);
export const LEVELS = process.arch === "x64" ? ["baseline", "avx2", "avx512"] : ["baseline"];
export const buildFolder = join(root, "native", "build");
const CHATTER = /^(ninja: no work|-- |\[\d+\/\d+\] Re-|$)/;

/** @param {string} name */
export const binary = (name) => join(buildFolder, "Release", `${name}.node`);

/** For a new folder or new settings. A compilation notices new sources by itself; without one, ask to `rescan`. */
export async function configure({ rescan = false } = {}) {
  const definitions = [
    "-DCMAKE_BUILD_TYPE=Release",
    `-DNODE_API_INCLUDES=${require("node-api-headers").include_dir};${dirname(require.resolve("node-addon-api"))}`,
    ...["SCATTERWAVE_WERROR", "SCATTERWAVE_SANITIZE"].map(
      (name) => `-D${name}=${process.env[name] === "1" ? "ON" : "OFF"}`,
    ),
  ];
  const stamp = join(buildFolder, "configured.json");
  const settings = JSON.stringify({ root, definitions });
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === settings) {
    if (rescan) await run("cmake", [buildFolder], { hide: CHATTER });
    return;
  }

  const generator = checkToolchain();
  // A packed copy brings Eigen with it.
  if (isClone) await vendorLibraries();
  for (const outdated of [stamp, join(buildFolder, "CMakeCache.txt")]) rmSync(outdated, { force: true });
  const folders = ["-S", root, "-B", buildFolder];
  await run("cmake", [...folders, "-G", generator, ...definitions], { hide: CHATTER }).catch((error) => {
    throw new Error(`CMake could not configure the build, for the reason above (${messageOf(error)})`);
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
  const newest = Math.max(...nativeSources().map((file) => statSync(join(root, file)).mtimeMs));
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
