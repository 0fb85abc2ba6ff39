// The thread that render.ts starts. Only it may import draw/. What it throws ends it, and fails the job at hand.
import { parentPort } from "node:worker_threads";
import { drawPage } from "./draw/page.js";
import type { Job } from "./render.js";

async function perform(job: Job): Promise<string[] | Uint8Array> {
  if (job.format === "svg") return job.pages.map(drawPage);
  const { rasterize } = await import("./draw/png.js");
  return rasterize(drawPage(job.page, 0));
}

parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await perform(job)));
