import { z } from "zod";
import { FIGURE_NAMES, type FigureName } from "../core/figure.js";
import { expected, fields, oneOf, parseWith, positiveNumber, wholeNumber } from "../core/schema.js";
import type { ImportedProblem } from "../particle/tmat/schema.js";
import type { AnyProblem } from "../solve.js";

export interface PlotOptions {
  /** By default, what the result is mainly about. A report always has every figure. */
  figure?: FigureName;
  /** The problem that was solved: for measuring convergence, for naming the waves, and for a report to show. */
  problem?: AnyProblem | ImportedProblem;
  /** What a report shows in place of `problem` as YAML, such as the user's own file. */
  problemText?: string;
  title?: string;
  /** In the result's unit. A pattern, a map and convergence show the nearest wavelength that has them. */
  wavelength?: number;
  /** The one wave of `incidence` to show, counted from 0. */
  wave?: number;
  /** The most threads for the solves that measure convergence. */
  threads?: number;
  signal?: AbortSignal;
}

const text = z.string(expected("text")).optional();

const optionsSchema = fields({
  figure: oneOf(FIGURE_NAMES).optional(),
  problem: z
    .custom<AnyProblem>((value) => typeof value === "object" && value !== null, expected("a problem"))
    .optional(),
  problemText: text,
  title: z.string(expected("text")).max(10_000, "too long; give at most 10000 characters").optional(),
  wavelength: positiveNumber.optional(),
  wave: wholeNumber(0, 1e6).optional(),
  threads: wholeNumber(1, 1024).optional(),
  signal: z.instanceof(AbortSignal, expected("an AbortSignal")).optional(),
});

export function parsePlotOptions(options: unknown): PlotOptions {
  return parseWith(optionsSchema, options, "options");
}
