// Lets `npm start` and `npm test` work on a fresh clone. It may import nothing from node_modules.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.mjs";

/**
 * @param {string} folder
 * @returns {string | undefined}
 */
function installedVersion(folder) {
  const manifest = join(root, folder, "package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).version : undefined;
}

/** Installs the npm packages unless they already match the lock file. */
export async function installPackages() {
  const lock = join(root, "package-lock.json");
  // A packed copy has no lock file.
  if (!existsSync(lock)) return;
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const packages = JSON.parse(readFileSync(lock, "utf8")).packages;
  const current = Object.entries(packages).every(
    ([folder, { version, optional }]) => folder === "" || optional || installedVersion(folder) === version,
  );
  if (current) return;
  console.error("Installing npm packages");
  // Without scripts, since this package's own would start a second build.
  await run(
    "npm",
    ["install", "--ignore-scripts", "--no-dry-run", "--no-save", "--include=dev", "--no-audit", "--no-fund"],
    { hide: /^$/ },
  );
}
