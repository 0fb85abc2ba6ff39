// npm run lint: Biome, tsc, clang-format and clang-tidy. All of them run, whichever fail.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { installPackages } from "./install.mjs";
import { buildFolder, configure } from "./native.mjs";
import { messageOf, root, run, tool } from "./run.mjs";

function cppFiles() {
  return ["native", "test", "bench"]
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.[ch]pp$/.test(file) && !/^native\/(build|vendor)\//.test(file));
}

async function clangTidy() {
  await configure({ rescan: true });
  /** @type {{ file: string }[]} */
  const queue = JSON.parse(readFileSync(join(buildFolder, "compile_commands.json"), "utf8"));
  /** @type {string[]} */
  const faults = [];
  const work = async () => {
    for (let entry = queue.shift(); entry; entry = queue.shift()) {
      const args = ["-p", buildFolder, "--quiet", "--extra-arg=-Wno-unknown-warning-option", entry.file];
      await run("clang-tidy", args, { hide: /^\d+ warnings? generated/ }).catch((error) =>
        faults.push(messageOf(error)),
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (faults.length > 0) throw new Error(faults[0]);
}

/** @type {Record<string, () => Promise<void>>} */
const CHECKS = {
  biome: () => run(tool("biome"), ["ci", "--error-on-warnings", "--colors=off"]),
  "tsc (src)": () => run(tool("tsc"), ["--noEmit"]),
  "tsc (scripts)": () => run(tool("tsc"), ["-p", "scripts"]),
  "clang-format": () => run("clang-format", ["--dry-run", "--Werror", ...cppFiles()]),
  "clang-tidy": clangTidy,
};

await installPackages();
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check();
    console.error(`${name}: clean`);
  } catch (error) {
    console.error(`${name}: FAILED (${messageOf(error)})`);
    process.exitCode = 1;
  }
}
