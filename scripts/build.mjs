// npm run build [-- --levels host,baseline,avx2,avx512,all]: installs what is missing, then compiles what has changed.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { installPackages } from "./install.mjs";
import { buildNative } from "./native.mjs";
import { stage } from "./prebuilds.mjs";
import { command, isClone } from "./run.mjs";
import { buildTypeScript } from "./typescript.mjs";

await command("The build", async () => {
  const { values } = parseArgs({ options: { levels: { type: "string", default: "host" }, stage: { type: "string" } } });
  await installPackages();
  const levels = await buildNative(values.levels.split(","));
  if (values.stage) {
    // prebuildify takes one binary from the folder, and the rest as artifacts.
    await stage(["cpu"], values.stage);
    await stage(levels, join(values.stage, "levels"));
  }
  if (isClone) await buildTypeScript();
});
