// Hands a result, or a problem, to the figures of its kind. Nothing else in this folder knows the kinds.
import { z } from "zod";
import { InputError } from "../core/errors.js";
import { FIGURE_NAMES, type FigureName, type FigureRequest, type Gallery } from "../core/figure.js";
import { expected, oneOf, parseWith } from "../core/schema.js";
import { parseAsTyped } from "../core/spelling.js";
import { particleGallery, particleObstacle } from "../particle/figures/gallery.js";
import type { AnyResult } from "../present.js";

const KINDS = { particle: { gallery: particleGallery, obstacle: particleObstacle } };

const kindOf = (what: string): z.ZodType<{ kind: keyof typeof KINDS }> =>
  z.object({ kind: oneOf(["particle"]) }, expected(what));

export function galleryOf(result: unknown, request: FigureRequest): Promise<Gallery<AnyResult>> {
  return KINDS[parseWith(kindOf("a result of solve"), result, "result").kind].gallery(result, request);
}

export function figureFor(problem: unknown, figure: unknown, path: string): FigureName {
  const name = parseWith(oneOf(FIGURE_NAMES), typeof figure === "string" ? figure.toLowerCase() : figure, path);
  const obstacle = KINDS[parseAsTyped(kindOf("a problem"), problem).kind].obstacle(problem, name);
  if (obstacle) throw new InputError(path, obstacle);
  return name;
}
