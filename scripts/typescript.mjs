// Compiles src into dist, and bundles the command line.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bundleCommandLine } from "./bundle.mjs";
import { root, run, tool } from "./run.mjs";

/** tsc leaves behind what it made of sources that are gone. */
function removeOrphans() {
  const dist = join(root, "dist");
  for (const file of existsSync(dist) ? readdirSync(dist, { recursive: true, encoding: "utf8" }) : []) {
    const source = file.replace(/\.(js|d\.ts)$/, ".ts");
    if (source !== file && !existsSync(join(root, "src", source))) rmSync(join(dist, file));
  }
}

export async function buildTypeScript() {
  removeOrphans();
  // tsc emits in spite of type errors, and the bundle must not lag behind what it emitted.
  await run(tool("tsc"), []).finally(bundleCommandLine);
}
