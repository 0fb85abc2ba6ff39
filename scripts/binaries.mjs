// npm run binaries [-- --if-stale]: every level into prebuilds, by prebuildify. `npm pack` runs it first.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { installPackages } from "./install.mjs";
import { LEVELS } from "./native.mjs";
import { arePrebuilt, removeStalePrebuilds } from "./prebuilds.mjs";
import { command, isClone, root, run, tool } from "./run.mjs";
import { vendorLibraries } from "./vendor.mjs";

await command("Making the binaries", async () => {
  if (!isClone) throw new Error("it needs a clone of the repository");
  await installPackages();
  await vendorLibraries();
  if (!existsSync(join(root, "native", "vendor", "eigen"))) {
    console.error("Eigen is not in native/vendor, so a build from this package will need the system's.");
  }
  removeStalePrebuilds();
  if (process.argv.includes("--if-stale") && arePrebuilt(LEVELS)) return;

  // node-gyp would download Node's headers, which most installations have already.
  const prefix = dirname(dirname(process.execPath));
  if (existsSync(join(prefix, "include", "node", "common.gypi"))) process.env.npm_config_nodedir ||= prefix;
  const target = ["--napi", "--target", process.versions.node];
  await run(tool("prebuildify"), [...target, "--name", "cpu", "--artifacts", "build/Release/levels"], {
    hide: /^gyp info /,
  });
  removeStalePrebuilds();
  if (!arePrebuilt(LEVELS)) throw new Error("prebuildify did not leave every level in prebuilds");
});
