import type { BarFigure } from "../../core/figure.js";
import { brief } from "../../core/schema.js";
import { type Block, drawFrame, leftOf } from "./frame.js";
import { areaSample, withLegend } from "./legend.js";
import { Plot } from "./libraries.js";
import { isDrawable, padded, type Scale, scaleOf, spanOf } from "./scale.js";
import { FRAME_HEIGHT, FRAME_RIGHT, penOf } from "./style.js";
import { raised } from "./text.js";

function valueText(value: number | null): string {
  if (!isDrawable(value, {})) return "none";
  const size = Math.abs(value);
  const [factor, exponent] = value.toExponential(2).split("e");
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  return (plain ? String(brief(value, 4)) : `${factor}×10${raised(Number(exponent))}`).replace("-", "−");
}

export function drawBars({ groups, series, y: axis }: BarFigure, id: string): Block {
  const x: Scale = {
    type: "linear",
    domain: [-0.5, groups.length - 0.5],
    ticks: new Map(groups.map((group, i) => [i, group])),
  };
  // Values are written upright where they would not fit side by side.
  const crowded = groups.length * series.length > 7;
  const placing = crowded ? ({ rotate: -90, textAnchor: "start", dy: -4 } as const) : { dy: -9 };
  const y = scaleOf({}, padded(spanOf([[0], ...series.map((one) => one.y)], {}), {}, crowded ? 0.28 : 0.12), 5);
  const pitch = Math.min(0.84 / series.length, 0.2 * groups.length);
  const marks = series.flatMap((one, j) => {
    const centre = (_: unknown, i: number): number => i + (j - (series.length - 1) / 2) * pitch;
    const top = (value: number | null): number => (isDrawable(value, {}) ? value : 0);
    return [
      Plot.rect(one.y, {
        x1: (value, i) => centre(value, i) - 0.42 * pitch,
        x2: (value, i) => centre(value, i) + 0.42 * pitch,
        y1: 0,
        y2: top,
        fill: penOf(j).colour,
      }),
      Plot.text(one.y, { x: centre, y: (value) => Math.max(0, top(value)), text: valueText, fontSize: 11, ...placing }),
    ];
  });
  const keys = series.map(({ label }, j) => ({ label, sample: areaSample(penOf(j).colour) }));
  const left = leftOf(y);
  const frame = { x, y, names: { y: axis }, left, width: FRAME_RIGHT - left, height: FRAME_HEIGHT, id };
  return withLegend(keys, left, drawFrame(frame, marks));
}
