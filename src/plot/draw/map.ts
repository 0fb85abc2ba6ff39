import type { MapFigure } from "../../core/figure.js";
import {
  axisMarks,
  type Block,
  drawFrame,
  drawMarks,
  leftOf,
  moved,
  TICK_GAP,
  uprightName,
  widthOfTicks,
} from "./frame.js";
import { Plot } from "./libraries.js";
import { cellsOf, drawRaster, SHADES, shadesOf } from "./raster.js";
import { type Scale, type Span, scaleAcross, scaleOf, spanOf } from "./scale.js";
import { LINE_HEIGHT, MARGIN, PANEL_WIDTH } from "./style.js";

const LONGEST_SIDE = 380;
/** A map thinner than this cannot be read, so it is stretched and says so. */
const SHORTEST_SIDE = 24;
const BAR = { gap: 16, width: 14, shortest: 140 };

function sizeOf(toScale: boolean | undefined, x: Span, y: Span): { width: number; height: number; stretched: boolean } {
  if (!toScale) return { width: LONGEST_SIDE, height: 300, stretched: false };
  const sides = [x[1] - x[0], y[1] - y[0]];
  const [width, height] = sides.map((side) => (LONGEST_SIDE * side) / Math.max(...sides));
  if (Math.min(width, height) >= SHORTEST_SIDE) return { width, height, stretched: false };
  return { width: Math.max(width, BAR.shortest), height: Math.max(height, BAR.shortest), stretched: true };
}

function drawColourBar(figure: MapFigure, colour: Scale, left: number, height: number, id: string): Block {
  const frame = { x: scaleOf({}, [0, 1], 1), y: colour, left, width: BAR.width, height, id };
  const ramp = Uint8Array.from({ length: SHADES }, (_, i) => SHADES - i);
  const nameAt = left + BAR.width + TICK_GAP + widthOfTicks(colour) + LINE_HEIGHT;
  const parts = [
    drawRaster(ramp, 1, frame, figure.colour),
    drawMarks(frame, axisMarks("right", colour)),
    uprightName(figure.colour, nameAt, height),
  ];
  return { markup: parts.join(""), width: nameAt + MARGIN, height: height + 2 * MARGIN };
}

export function drawMap(figure: MapFigure, id: string): Block & { note?: string } {
  const [columns, rows] = [cellsOf(figure.x), cellsOf(figure.y)];
  const { width, height, stretched } = sizeOf(figure.toScale, columns.domain, rows.domain);
  const x = scaleAcross(figure.x, columns.domain, width);
  const y = scaleOf(figure.y, rows.domain, Math.max(1, height / 55));
  const { values, swing } = figure.colour;
  const [lowest, highest] = spanOf([swing === undefined ? values : [-swing, swing]], figure.colour);
  const { floor = lowest } = figure.colour;
  const barHeight = Math.max(height, BAR.shortest);
  const colour = scaleOf(figure.colour, [floor < highest ? Math.max(lowest, floor) : lowest, highest], barHeight / 55);

  const frame = { x, y, names: figure, left: leftOf(y), width, height, id };
  // White on black shows against every shade.
  const pens = [
    { stroke: "#000", strokeWidth: 1.9, strokeOpacity: 0.5 },
    { stroke: "#fff", strokeWidth: 1.1 },
  ];
  const outline = (figure.outlines ?? []).flatMap((curve) => [...curve, [Number.NaN, Number.NaN]]);
  const marks = outline.length > 0 ? pens.map((pen) => Plot.line(outline, { ...pen, clip: true })) : [];
  const axes = drawFrame(frame, marks);
  const raster = drawRaster(shadesOf(figure, columns, rows, colour), columns.pixels.length, frame, figure.colour);
  const bar = drawColourBar(figure, colour, frame.left + width + BAR.gap, barHeight, id);
  const shift = Math.max(0, (PANEL_WIDTH - bar.width) / 2);
  return {
    markup: moved(raster + axes.markup + bar.markup, shift, 0),
    width: Math.max(PANEL_WIDTH, bar.width),
    height: Math.max(axes.height, bar.height),
    note: stretched ? "the axes are not to one scale" : undefined,
  };
}
