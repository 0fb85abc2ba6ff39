// Lengths are in CSS pixels, 96 to the inch.

/** Arimo, which PNG is set in, has the metrics of the others. */
export const FONT = "Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif";
export const FONT_SIZE = 13;
export const LINE_HEIGHT = 18;
export const MARGIN = 12;

export const PANEL_WIDTH = 560;
export const FRAME_RIGHT = PANEL_WIDTH - 26;
export const FRAME_HEIGHT = 260;

/** Okabe and Ito (2008), with the paler colours last. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/** So that lines differ in grey print too. Their number is prime to that of the colours. */
const DASHES = ["none", "7 3", "2 2.5", "9 3 2 3", "13 4", "4 4"];

export function penOf(series: number): { colour: string; dash: string } {
  return { colour: COLOURS[series % COLOURS.length], dash: DASHES[series % DASHES.length] };
}
