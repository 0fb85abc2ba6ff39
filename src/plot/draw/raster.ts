// A grid of values as an embedded image: a rectangle for each would make a file of many megabytes.
import type { MapFigure } from "../../core/figure.js";
import { element } from "../markup.js";
import { FRAME_TOP } from "./frame.js";
import { d3, encodePng, Plot } from "./libraries.js";
import { type Scale, type Span, spanOf, warpOf } from "./scale.js";
import { risingOrder } from "./thin.js";

/** The cells of an axis reach halfway to their neighbours. */
export interface Cells {
  domain: Span;
  /** For each pixel, the places of the values that it covers. */
  pixels: Uint32Array[];
}

/** More than print shows. */
const MOST_PIXELS = 1200;
/** A viewer may smooth the image, which would invent values between coarse cells. */
const FEWEST_PIXELS = 400;
export const SHADES = 255;

/** Shade 0 is a gap, in a grey that the scheme does not have. */
function paletteOf(scheme: "inferno" | "burd"): number[][] {
  const scale = Plot.scale({ color: { type: "linear", scheme, domain: [1, SHADES] } });
  return d3.range(SHADES + 1).map((shade) => {
    const colour: string = shade === 0 ? "#c8c8c8" : scale.apply(shade);
    if (colour.startsWith("rgb")) return (colour.match(/\d+/g) ?? []).map(Number);
    return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  });
}

const PALETTES = { rising: paletteOf("inferno"), signed: paletteOf("burd") };

export function cellsOf(axis: MapFigure["x"]): Cells {
  const { forward, back } = warpOf(axis);
  const order = risingOrder(axis.values, axis);
  const centres = Array.from(order, (place) => forward(axis.values[place]));
  const count = centres.length;
  if (count === 0 || centres[0] === centres[count - 1]) return { domain: spanOf([axis.values], axis), pixels: [order] };
  const start = 1.5 * centres[0] - 0.5 * centres[1];
  const end = 1.5 * centres[count - 1] - 0.5 * centres[count - 2];
  const step = (end - start) / count;
  const even = centres.every((centre, i) => Math.abs((centre - start) / step - i - 0.5) < 0.01);
  const size = even ? Math.min(count * Math.ceil(FEWEST_PIXELS / count), MOST_PIXELS) : MOST_PIXELS;
  const placeAt = (pixel: number): number => start + (pixel * (end - start)) / size;
  const pixels = d3.range(size).map((pixel) => {
    const [from, to] = [pixel, pixel + 1].map((edge) => d3.bisectLeft(centres, placeAt(edge)));
    if (to > from) return order.subarray(from, to);
    const nearest = d3.bisectCenter(centres, placeAt(pixel + 0.5));
    return order.subarray(nearest, nearest + 1);
  });
  return { domain: [back(start), back(end)], pixels };
}

/** Row by row from the top. A pixel that covers several values shows the largest, so that no peak is lost. */
export function shadesOf({ y, colour }: MapFigure, columns: Cells, rows: Cells, { domain }: Scale): Uint8Array {
  const { forward } = warpOf(colour);
  const [lowest, highest] = domain.map(forward);
  const shades = new Uint8Array(columns.pixels.length * rows.pixels.length);
  let at = 0;
  for (const row of rows.pixels.toReversed()) {
    for (const column of columns.pixels) {
      let value = Number.NEGATIVE_INFINITY;
      for (let i = 0; i < column.length; i++) {
        for (let j = 0; j < row.length; j++) {
          const candidate = colour.values[column[i] * y.values.length + row[j]];
          const isStronger =
            colour.swing !== undefined && Number.isFinite(value)
              ? Math.abs(candidate) > Math.abs(value)
              : candidate > value;
          if (isStronger) value = candidate;
        }
      }
      const share = (forward(Math.max(value, domain[0])) - lowest) / (highest - lowest);
      shades[at++] = Number.isFinite(value) ? 1 + Math.round((SHADES - 1) * Math.min(1, share)) : 0;
    }
  }
  return shades;
}

/** Stretched over a frame. */
export function drawRaster(
  shades: Uint8Array,
  columns: number,
  { left, width, height }: Record<"left" | "width" | "height", number>,
  { swing }: MapFigure["colour"],
): string {
  const image = {
    width: columns,
    height: shades.length / columns,
    data: shades,
    channels: 1,
    palette: swing === undefined ? PALETTES.rising : PALETTES.signed,
  };
  return element("image", {
    x: left,
    y: FRAME_TOP,
    width,
    height,
    preserveAspectRatio: "none",
    "image-rendering": "optimizeSpeed",
    "xlink:href": `data:image/png;base64,${Buffer.from(encodePng(image)).toString("base64")}`,
  });
}
