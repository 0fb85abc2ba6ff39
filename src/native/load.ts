// Finds and loads the best binary that this CPU can run.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ScatterwaveError } from "../core/errors.js";
import { inPackage } from "../core/package.js";
import { show, suggest } from "../core/schema.js";
import { type Addon, LEVELS, type Level } from "./addon.js";

/** The exports of native/addon/probe/cpu.cpp. */
export type CpuSupport = Record<Exclude<Level, "baseline">, boolean>;

const PLATFORM = `${process.platform}-${process.arch}`;

function unavailable(message: string, cause?: unknown): ScatterwaveError {
  return new ScatterwaveError("NATIVE_UNAVAILABLE", message, cause === undefined ? undefined : { cause });
}

function remedy(level?: Level): string {
  const command = level ? `npm run build -- --levels ${level}` : "npm run build";
  return `run "${command}" in ${inPackage()} (it needs CMake and a C++20 compiler)`;
}

/** The best of the `built` levels that the CPU supports, or else the `forced` one. */
export function chooseLevel(built: readonly Level[], cpu: CpuSupport, forced?: string): Level {
  const runnable = LEVELS.filter((level) => level === "baseline" || cpu[level]);
  if (!forced) {
    const best = runnable.find((level) => built.includes(level));
    if (best) return best;
    throw unavailable(`no binary suits this CPU (built: ${built.join(", ") || "none"}); ${remedy()}`);
  }
  const level = LEVELS.find((name) => name === forced);
  if (!level) throw unavailable(`SCATTERWAVE_ISA: unknown level ${show(forced)}; ${suggest(forced, LEVELS)}`);
  if (!runnable.includes(level)) {
    throw unavailable(`SCATTERWAVE_ISA: this CPU cannot run ${level}; unset it, or use ${runnable.join(" or ")}`);
  }
  if (!built.includes(level)) {
    throw unavailable(`SCATTERWAVE_ISA: the ${level} binary is not built; unset it, or ${remedy(level)}`);
  }
  return level;
}

function open<Exports>(file: string): Exports {
  try {
    return createRequire(import.meta.url)(file);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw unavailable(`cannot load ${file} (${reason}); remove it and ${remedy()}`, error);
  }
}

function findAndOpen(): Addon {
  // A local build hides the prebuilt binaries altogether, since they may come from other sources.
  const folders = [inPackage("native", "build", "Release"), inPackage("prebuilds", PLATFORM)];
  const folder = folders.find((candidate) => existsSync(join(candidate, "cpu.node")));
  if (!folder) throw unavailable(`there is no binary for ${PLATFORM}; ${remedy()}`);
  const file = (name: string): string => join(folder, `${name}.node`);
  // Merely loading a binary runs its code, so a separate one, safe on every CPU, is asked first.
  const cpu = open<CpuSupport>(file("cpu"));
  const built = LEVELS.filter((level) => existsSync(file(level)));
  return open<Addon>(file(chooseLevel(built, cpu, process.env.SCATTERWAVE_ISA)));
}

let addon: Addon | undefined;

/** Loads on first use. A failure is not remembered, so a later call may find a new build. */
export function loadAddon(): Addon {
  addon ??= findAndOpen();
  return addon;
}
