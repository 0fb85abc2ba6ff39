// What a plot shows, without how it is drawn. Each kind describes its results in these terms.

export interface Axis {
  /** The quantity, such as "Wavelength". */
  label: string;
  /** Such as "nm²"; absent for a pure number. */
  unit?: string;
  /** A value that is not positive then leaves a gap, or takes the lowest colour. */
  logarithmic?: boolean;
  /** Ticks go at its multiples if a few of them fit, as at every 30 for degrees. */
  step?: number;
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
  /** A value for each point, x slowest. NaN leaves a gap. Values below `floor` take its colour. */
  colour: Axis & { values: ArrayLike<number>; floor?: number };
  /** Both axes are lengths, to be drawn to one scale. */
  toScale?: boolean;
  /** Drawn over the colours. */
  outlines?: readonly Curve[];
}

export type Figure = LineFigure | BarFigure | MapFigure;
