// Bundles the command line into dist/bin. Node takes longer to load its many small modules than to solve a
// spectrum. The library is not bundled. Like dist/native and dist/cli, dist/bin is two folders below package.json.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.mjs";

const folder = join(root, "dist", "bin");

/**
 * The bundled packages' licences ask to travel with their code.
 * @param {string[]} modules
 */
function licences(modules) {
  const packages = new Set(modules.flatMap((id) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? []));
  return [...packages].sort().map((home) => {
    const { name, version } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
    const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled`);
    return `${name} ${version}\n\n${readFileSync(join(home, file), "utf8").trim()}\n`;
  });
}

export async function bundleCommandLine() {
  // Imported late: on a fresh clone it is not there until the build has installed it.
  const { build } = await import("rolldown");
  const { output } = await build({
    input: { scatterwave: join(root, "dist", "cli", "main.js") },
    platform: "node",
    // CommonJS, because Node starts it sooner than an ES module.
    output: {
      dir: folder,
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      comments: false,
      cleanDir: true,
    },
  });
  const modules = output.flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
  writeFileSync(join(folder, "LICENSES.txt"), licences(modules).join("\n\n"));
  chmodSync(join(folder, "scatterwave.cjs"), 0o755);
}
