// The install script of a packed copy. It does nothing where a prebuilt binary loads, and otherwise builds one.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildNative } from "./native.mjs";
import { command, isClone, root } from "./run.mjs";

await command("No prebuilt binary of scatterwave fits this machine, and building one", async () => {
  if (isClone) return;
  delete process.env.SCATTERWAVE_ISA;
  const { loadAddon } = await import(pathToFileURL(join(root, "dist", "native", "load.js")).href);
  try {
    loadAddon();
  } catch {
    await buildNative(["host"]);
    loadAddon();
  }
});
