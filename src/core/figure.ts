// What a plot shows, without how it is drawn. Each kind describes its results in these terms.

export interface Axis {
  /** The quantity, such as "Wavelength". */
  label: string;
  /** Such as "nm²"; absent for a pure number. */
  unit?: string;
  logarithmic?: boolean;
}

export interface Series {
  label: string;
  x: readonly number[];
  /** Null leaves a gap. */
  y: readonly (number | null)[];
}

export interface LineFigure {
  type: "lines";
  title: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
}

export interface MapFigure {
  type: "map";
  title: string;
  x: Axis & { values: readonly number[] };
  y: Axis & { values: readonly number[] };
  /** A value for each point, x slowest. NaN leaves a gap. */
  colour: Axis & { values: ArrayLike<number> };
}

export type Figure = LineFigure | MapFigure;
