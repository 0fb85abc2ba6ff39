// What a plot shows, without how it is drawn. Each kind describes its results in these terms.
import type { Rung } from "./refine.js";
import type { Tolerance } from "./result.js";

export interface Axis {
  /** The quantity, such as "Wavelength". */
  label: string;
  /** Such as "nm²"; absent for a pure number. */
  unit?: string;
  /** A value that is not positive then leaves a gap, or takes the lowest colour. */
  logarithmic?: boolean;
  /** Ticks go at its multiples if a few of them fit, as at every 30 for degrees. */
  step?: number;
  /** The vertical axis of lines reaches at least these, so that noise is not magnified. */
  includes?: readonly number[];
}

interface Titled {
  title: string;
  /** A smaller line below the title: the conditions, and whatever is left out. */
  note?: string;
}

export interface Series {
  label: string;
  /** In any order: points are joined in the order of x. */
  x: ArrayLike<number>;
  /** Null or NaN leaves a gap. */
  y: ArrayLike<number | null>;
  /** Not 0 where a point missed the tolerance. It is crossed out, on the axis if it has no value. */
  unconverged?: ArrayLike<number>;
}

export interface LineFigure extends Titled {
  type: "lines";
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** A level to compare with, such as the tolerance. */
  rule?: { label: string; y: number };
  /** Below this level values mean little, and the plot is shaded. */
  noise?: { label: string; y: number };
  /** Places to point out, such as where a line enters a body. */
  boundaries?: { label: string; x: readonly number[] };
}

/** Values that have no axis to lie along: in each group, a bar for each series. */
export interface BarFigure extends Titled {
  type: "bars";
  groups: readonly string[];
  y: Pick<Axis, "label" | "unit">;
  series: readonly { label: string; y: readonly (number | null)[] }[];
}

export type Curve = readonly (readonly [x: number, y: number])[];

export interface MapFigure extends Titled {
  type: "map";
  /** In any order, and at any spacing. */
  x: Axis & { values: readonly number[] };
  y: Axis & { values: readonly number[] };
  /** A value for each point, x slowest. NaN leaves a gap. Values below `floor` take its colour. With `swing`
   * the colours run from minus that to it, and are pale at 0. */
  colour: Axis & { values: ArrayLike<number>; floor?: number; swing?: number };
  /** Both axes are lengths, to be drawn to one scale. */
  toScale?: boolean;
  /** Drawn over the colours. */
  outlines?: readonly Curve[];
}

/** Levels in decibels, against angles in degrees. */
export interface PolarFigure extends Titled {
  type: "polar";
  unit: string;
  /** From up, angles run clockwise; from the right, anticlockwise. */
  zero: "up" | "right";
  series: readonly Series[];
}

export type Figure = LineFigure | BarFigure | MapFigure | PolarFigure;

export function convergenceFigure(title: string, label: string, rungs: readonly Rung[], tolerance: Tolerance): Figure {
  return {
    type: "lines",
    title,
    x: { label },
    y: { label: "Relative change", logarithmic: true },
    series: [
      {
        label: "From the solve before",
        x: rungs.map(({ resolution }) => resolution),
        y: rungs.map(({ change }) => Math.max(change, 1e-17)),
      },
    ],
    rule: tolerance === "none" ? undefined : { label: "Tolerance", y: tolerance },
  };
}

/** What a user can ask for. Each is one or more panels. */
export const FIGURE_NAMES = ["spectrum", "pattern", "map", "convergence", "traces", "energy"] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

/** Those that a result at fixed frequencies may have. */
export type SteadyFigure = Exclude<FigureName, "traces" | "energy">;

export function isSteady(name: FigureName): name is SteadyFigure {
  return name !== "traces" && name !== "energy";
}

export const ONLY_FOR_PULSES = 'needs a problem of the kind "transient"';

export interface FigureRequest {
  /** As the user wrote it. */
  problem?: unknown;
  wavelength?: number;
  wave?: number;
  /** For extra solves. */
  signal?: AbortSignal;
  threads?: number;
}

/** What a kind can show of one of its results. */
export interface Gallery<Result> {
  /** The figures that the result is mainly about. */
  main: readonly FigureName[];
  /** Why a figure cannot be drawn, with the cure; undefined if it can. */
  obstacle(name: FigureName): string | undefined;
  panels(name: FigureName): Promise<Figure[]>;
  /** The frames of a film, if it has one. */
  frames?(): Figure[];
  /** The result with about so many rows in its table, the most telling among them. */
  excerpt(rows: number): { result: Result; note?: string };
}
