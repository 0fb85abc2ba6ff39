export { loadAddon } from "./load.js";
export { runKernel } from "./run-kernel.js";
