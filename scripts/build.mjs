// npm run build [-- --levels host,baseline,avx2,avx512,all]: installs what is missing, then compiles what has changed.
import { parseArgs } from "node:util";
import { bundleCommandLine } from "./bundle.mjs";
import { installPackages } from "./install.mjs";
import { buildNative, stage } from "./native.mjs";
import { messageOf, run, tool } from "./run.mjs";

try {
  const { values } = parseArgs({ options: { levels: { type: "string", default: "host" }, stage: { type: "string" } } });
  await installPackages();
  const levels = await buildNative(values.levels.split(","));
  if (values.stage) await stage(levels, values.stage);
  // tsc emits in spite of type errors, and the bundle must not lag behind what it emitted.
  await run(tool("tsc"), []).finally(bundleCommandLine);
} catch (error) {
  console.error(`The build failed: ${messageOf(error)}`);
  process.exitCode = 1;
}
