// npm runs this after installing a clone's packages, and before packing one, as it does for a git URL.
// It leaves a current dist, and current binaries in prebuilds: this CPU's, unless every level is there.
import { installPackages } from "./install.mjs";
import { buildNative, LEVELS } from "./native.mjs";
import { arePrebuilt, platformFolder, removeStalePrebuilds, stage } from "./prebuilds.mjs";
import { command, isClone } from "./run.mjs";
import { buildTypeScript } from "./typescript.mjs";

await command("The build", async () => {
  if (!isClone) return;
  await installPackages();
  removeStalePrebuilds();
  if (!arePrebuilt(LEVELS)) await stage(["cpu", ...(await buildNative(["host"]))], platformFolder);
  await buildTypeScript();
});
