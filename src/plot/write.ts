import type { Figure } from "../core/figure.js";
import { checkDestination } from "../io/destination.js";
import { writeWhole } from "../io/write.js";
import { renderImage } from "./render.js";

/** As the panels of one image, in the format that the extension names. */
export async function writeFigures(figures: readonly Figure[], file: string, signal?: AbortSignal): Promise<void> {
  const format = checkDestination(file, "file", [".svg", ".png"]) === ".png" ? "png" : "svg";
  await writeWhole(file, await renderImage({ figures }, format, signal), signal);
}
