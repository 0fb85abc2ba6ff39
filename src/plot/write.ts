import type { Figure } from "../core/figure.js";
import { checkDestination } from "../io/destination.js";
import { writeWhole } from "../io/write.js";
import { renderPng, renderSvgs } from "./render.js";

export const IMAGE_EXTENSIONS = [".svg", ".png"] as const;

/** As the panels of one image, in the format that the extension names. */
export async function writeFigures(figures: readonly Figure[], file: string, signal?: AbortSignal): Promise<void> {
  const extension = checkDestination(file, "file", IMAGE_EXTENSIONS);
  const page = { figures };
  const image = extension === ".png" ? await renderPng(page, signal) : (await renderSvgs([page], signal))[0];
  await writeWhole(file, image, signal);
}
