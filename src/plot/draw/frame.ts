// A pair of axes around some marks, drawn by Observable Plot.
import type { AxisOptions, Markish } from "@observablehq/plot";
import type { Axis } from "../../core/figure.js";
import { element } from "../markup.js";
import { Plot, parseHTML } from "./libraries.js";
import type { Scale } from "./scale.js";
import { FONT_SIZE, LINE_HEIGHT, MARGIN } from "./style.js";
import { label, nameOf, typeset, widthOf } from "./text.js";

/** A piece of SVG whose top left corner is at the origin. */
export interface Block {
  markup: string;
  width: number;
  height: number;
}

export interface Frame {
  x: Scale;
  y: Scale;
  names: { x?: Axis; y: Axis };
  /** The distance from the block's left edge, and the size, of the area inside the axes. */
  left: number;
  width: number;
  height: number;
  /** Unique in the document. */
  id: string;
}

export const FRAME_TOP = 8;
/** From the frame to the text of a tick. */
export const TICK_GAP = 8;

const { document } = parseHTML("<html></html>");

/** With room for the wider font of a viewer that has none of ours. */
export function widthOfTicks({ ticks }: Scale): number {
  return Math.ceil(1.14 * Math.max(0, ...[...ticks.values()].map((text) => widthOf(text))));
}

/** The room that a vertical axis needs. Most need the same, so that stacked panels line up. */
export function leftOf(y: Scale): number {
  return MARGIN + LINE_HEIGHT + Math.max(46, widthOfTicks(y)) + TICK_GAP;
}

export function axisMarks(anchor: "left" | "right" | "bottom", { ticks }: Scale): Markish[] {
  const axis: (at: number[], options: AxisOptions) => Markish = anchor === "bottom" ? Plot.axisX : Plot.axisY;
  const values = [...ticks.keys()];
  const named = values.filter((value) => ticks.get(value));
  const minor = values.filter((value) => !ticks.get(value));
  const common = { anchor, label: null, fontVariant: "normal" };
  return [
    axis(named, { ...common, tickSize: 5, tickPadding: TICK_GAP - 5, text: (value: number) => ticks.get(value) }),
    minor.length > 0 ? axis(minor, { ...common, tickSize: 2.5, text: null }) : null,
  ];
}

/** The marks within a border, without Plot's own root and style sheet, which only a browser would honour. */
export function drawMarks(
  { x, y, left, width, height, id }: Omit<Frame, "names">,
  marks: Markish[],
  framed = true,
): string {
  const svg = Plot.plot({
    document,
    width: left + width,
    height: FRAME_TOP + height,
    margin: 0,
    marginLeft: left,
    marginTop: FRAME_TOP,
    x: { type: x.type, domain: x.domain, axis: null },
    y: { type: y.type, domain: y.domain, axis: null },
    marks: [...marks, framed ? Plot.frame() : null],
  });
  svg.querySelector("style")?.remove();
  const markup = (svg.innerHTML as string)
    .replace(/plot-clip-\d+/g, `clip-${id}`)
    .replaceAll("currentColor", "#000")
    // Plot shifts lines by half a pixel to suit coarse screens, which would misplace them on a raster.
    .replace(/ transform="translate\((?:0|0\.5),(?:0|0\.5)\)"/g, "")
    .replace(/="[^"]*"/g, (value) => value.replace(/\d+\.\d{3,}(?:e-\d+)?/g, (n) => `${Number(Number(n).toFixed(2))}`))
    .replace(/(?<=>)[^<]+/g, typeset);
  return element("g", { "text-anchor": "middle" }, markup);
}

export function uprightName(axis: Axis, x: number, frameHeight: number): string {
  const transform = `translate(${Math.round(x)},${Math.round(FRAME_TOP + frameHeight / 2)}) rotate(-90)`;
  return label(nameOf(axis), { transform, "text-anchor": "middle" });
}

/** With both axes and their names. */
export function drawFrame(frame: Frame, marks: Markish[]): Omit<Block, "width"> {
  const { x, y, names, left, width, height } = frame;
  const bottom = FRAME_TOP + height + TICK_GAP + FONT_SIZE + (names.x ? LINE_HEIGHT : 0);
  const parts = [
    drawMarks(frame, [...marks, ...axisMarks("bottom", x), ...axisMarks("left", y)]),
    uprightName(names.y, left - TICK_GAP - widthOfTicks(y) - 10, height),
    names.x ? label(nameOf(names.x), { x: left + width / 2, y: bottom, "text-anchor": "middle" }) : "",
  ];
  return { markup: parts.join(""), height: bottom + MARGIN };
}

export function moved(markup: string, x: number, y: number): string {
  return element("g", { transform: `translate(${Math.round(x)},${Math.round(y)})` }, markup);
}
