// Bundles the command line into dist/bin. Node takes longer to load its many small modules than to solve a
// spectrum. The library is not, but for its YAML parser. Like dist/native and dist/cli, dist/bin is two folders below package.json.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { root } from "./run.mjs";

const folder = join(root, "dist", "bin");
/** What a plain run needs. Every other package stays in node_modules, and its code must `await import()` it. */
const BUNDLED = ["commander", "fastest-levenshtein", "papaparse", "yaml", "zod"];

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

/**
 * Runs the example, so that the functions which a solve calls are compiled, and saves each chunk's bytecode.
 * It is only a cache: the build goes on without it.
 * @param {string} launcher
 */
function saveBytecode(launcher) {
  const scratch = mkdtempSync(join(tmpdir(), "scatterwave-build-"));
  const save = join(scratch, "save.cjs");
  writeFileSync(
    save,
    `const chunks = require(${JSON.stringify(launcher)});
    process.on("exit", () => {
      for (const { script, cache } of chunks.values()) require("node:fs").writeFileSync(cache, script.createCachedData());
    });`,
  );
  spawnSync(process.execPath, [
    save,
    "run",
    join(root, "examples", "gold-nanorod.yaml"),
    "--out",
    join(scratch, "out.csv"),
  ]);
  rmSync(scratch, { recursive: true });
}

/** Node would load the `yaml` package's seventy files in one go, which holds up a host's event loop. */
async function inlineYaml() {
  const { build } = await import("rolldown");
  const file = join(root, "dist", "io", "yaml.js");
  await build({
    input: file,
    platform: "node",
    external: (id, importer) => importer === file && id.startsWith("."),
    resolve: { alias: { yaml: join(root, "node_modules", "yaml", "browser", "index.js") } },
    output: { file, format: "esm", comments: false, banner: "// Holds the yaml package: see ../bin/LICENSES.txt." },
  });
}

export async function bundleCommandLine() {
  // Imported late: on a fresh clone it is not there until the build has installed it.
  const { build } = await import("rolldown");
  const { output } = await build({
    input: { main: join(root, "dist", "cli", "main.js") },
    platform: "node",
    external: (id, importer) =>
      !id.startsWith(".") && !isAbsolute(id) && !importer?.includes("node_modules") && !BUNDLED.includes(id),
    plugins: [{ name: "imports", renderChunk: (code) => code.replace(/\bimport\((?=["'`])/g, "importModule(") }],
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
  const launcher = join(folder, "scatterwave.cjs");
  copyFileSync(join(root, "scripts", "launcher.cjs"), launcher);
  chmodSync(launcher, 0o755);
  saveBytecode(launcher);
  await inlineYaml();
  writeFileSync(join(root, "dist", "problem.schema.json"), execFileSync(process.execPath, [launcher, "schema"]));
}
