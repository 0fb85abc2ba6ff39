// Plots and reports. All of the work loads on first use.
import type { FigureName } from "../core/figure.js";
import type { AnyResult } from "../present.js";
import type { PlotOptions } from "./options.js";

export type { FigureName, PlotOptions };

/** Draws a result into an `.svg` or `.png` file, which is written whole or not at all. */
export async function plot(result: AnyResult, file: string, options: PlotOptions = {}): Promise<void> {
  return (await import("./produce.js")).save(result, file, [".svg", ".png"], options);
}

/** Writes an `.html` page that works offline, with the problem, every plot, the main values, method and error. */
export async function report(result: AnyResult, file: string, options: PlotOptions = {}): Promise<void> {
  return (await import("./produce.js")).save(result, file, [".html", ".htm"], options);
}

/** What `plot` or `report` would write, as a value. */
export function render(result: AnyResult, format: "svg" | "html", options?: PlotOptions): Promise<string>;
export function render(result: AnyResult, format: "png", options?: PlotOptions): Promise<Uint8Array>;
export async function render(result: AnyResult, format: string, options = {}): Promise<string | Uint8Array> {
  return (await import("./produce.js")).produce(result, format, options);
}

/** Refuses, before any solve, a figure that the problem's result will not have. `path` is the flag that named it. */
export async function checkFigure(problem: unknown, figure: unknown, path = "figure"): Promise<FigureName> {
  return (await import("./kinds.js")).figureFor(problem, figure, path);
}
