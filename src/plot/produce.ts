// From a result to the content of an image or a report.
import { AbortError, InputError } from "../core/errors.js";
import type { Figure } from "../core/figure.js";
import { oneOf, parseWith } from "../core/schema.js";
import { checkDestination } from "../io/destination.js";
import { writeWhole } from "../io/write.js";
import type { AnyResult } from "../present.js";
import { galleryOf } from "./kinds.js";
import { type PlotOptions, parsePlotOptions } from "./options.js";
import { renderImage } from "./render.js";
import { reportOf } from "./report.js";

const FORMATS = { ".svg": "svg", ".png": "png", ".html": "html", ".htm": "html" } as const;

export async function produce(result: AnyResult, wanted: unknown, given: unknown): Promise<string | Uint8Array> {
  const format = parseWith(oneOf(["svg", "png", "html"]), wanted, "format");
  const options = parsePlotOptions(given);
  const { figure, title, signal } = options;
  if (signal?.aborted) throw new AbortError(signal.reason);
  const gallery = await galleryOf(result, options);
  if (format === "html") return reportOf(result, gallery, options);

  const obstacle = figure && gallery.obstacle(figure);
  if (obstacle) throw new InputError("options.figure", obstacle);
  const figures: Figure[] = [];
  for (const name of figure ? [figure] : gallery.main) figures.push(...(await gallery.panels(name)));
  return renderImage({ title, figures }, format, signal);
}

export async function save(
  result: AnyResult,
  file: string,
  extensions: readonly (keyof typeof FORMATS)[],
  options: PlotOptions,
): Promise<void> {
  const format = FORMATS[checkDestination(file, "file", extensions)];
  await writeWhole(file, await produce(result, format, options), options.signal);
}
