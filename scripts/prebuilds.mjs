// The binaries that travel with the package. Each platform's folder records the sources that it was made from.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { binary } from "./native.mjs";
import { root, run } from "./run.mjs";
import { sourceHash } from "./sources.mjs";

const STAMP = "sources.sha256";
const prebuilds = join(root, "prebuilds");
export const platformFolder = join(prebuilds, `${process.platform}-${process.arch}`);

/** Of every platform. */
export function removeStalePrebuilds() {
  const current = sourceHash();
  for (const platform of existsSync(prebuilds) ? readdirSync(prebuilds) : []) {
    const stamp = join(prebuilds, platform, STAMP);
    if (existsSync(stamp) && readFileSync(stamp, "utf8").trim() === current) continue;
    rmSync(join(prebuilds, platform), { recursive: true });
  }
}

/** @param {string[]} levels */
export function arePrebuilt(levels) {
  return ["cpu", ...levels].every((name) => existsSync(join(platformFolder, `${name}.node`)));
}

/**
 * Copies binaries that were just built, stripped.
 * @param {string[]} names
 * @param {string} folder
 */
export async function stage(names, folder) {
  if (process.env.SCATTERWAVE_SANITIZE === "1")
    throw new Error("a sanitized binary is not for packing; unset SCATTERWAVE_SANITIZE");
  mkdirSync(folder, { recursive: true });
  for (const name of names) await run("strip", ["-x", "-o", join(folder, `${name}.node`), binary(name)]);
  writeFileSync(join(folder, STAMP), `${sourceHash()}\n`);
}
