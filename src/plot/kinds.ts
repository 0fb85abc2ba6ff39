// Hands a result, or a problem, to the figures of its kind. Nothing else in this folder knows the kinds.
import { InputError } from "../core/errors.js";
import { FIGURE_NAMES, type FigureName, type FigureRequest, type Gallery } from "../core/figure.js";
import { oneOf, parseWith } from "../core/schema.js";
import { harmonicGallery, harmonicObstacle } from "../harmonic/figures.js";
import { particleGallery, particleObstacle } from "../particle/figures/gallery.js";
import { type AnyResult, kindOfResult } from "../present.js";
import { kindNameOf } from "../solve.js";
import { transientGallery, transientObstacle } from "../transient/figures.js";

const KINDS = {
  particle: { gallery: particleGallery, obstacle: particleObstacle },
  harmonic: { gallery: harmonicGallery, obstacle: harmonicObstacle },
  transient: { gallery: transientGallery, obstacle: transientObstacle },
};

export function galleryOf(result: unknown, request: FigureRequest): Promise<Gallery<AnyResult>> {
  return KINDS[kindOfResult(result)].gallery(result, request);
}

export function figureFor(problem: unknown, figure: unknown, path: string): FigureName {
  const name = parseWith(oneOf(FIGURE_NAMES), typeof figure === "string" ? figure.toLowerCase() : figure, path);
  const obstacle = KINDS[kindNameOf(problem)].obstacle(problem, name);
  if (obstacle) throw new InputError(path, obstacle);
  return name;
}
