import type { Markish } from "@observablehq/plot";
import type { LineFigure } from "../../core/figure.js";
import { element } from "../markup.js";
import { type Block, drawFrame, leftOf, widthOfTicks } from "./frame.js";
import { areaSample, type Key, lineSample, withLegend } from "./legend.js";
import { Plot } from "./libraries.js";
import { padded, scaleAcross, scaleOf, spanOf } from "./scale.js";
import { FRAME_HEIGHT, FRAME_RIGHT, PANEL_WIDTH, penOf } from "./style.js";
import { type Point, risingOrder, thin } from "./thin.js";

const LINE_WIDTH = 1.7;
/** Up to this many, every point has a dot, lest straight pieces pass for data. */
const MOST_DOTS = 32;
const RULE = { stroke: "#555", strokeDasharray: "1 3", strokeWidth: 1.3 };
const SHADE = "#e6e6e6";
const CROSS = { symbol: "times", r: 4, stroke: "#000", strokeWidth: 1.3 } as const;
const CROSS_SAMPLE = element("path", { d: "M-4,-4l8,8m0,-8l-8,8", stroke: "#000", "stroke-width": 1.3 });

function isGap(point: Point | undefined): boolean {
  return point === undefined || Number.isNaN(point[1]);
}

function seriesMarks(line: Point[], number: number, dotted: boolean): Markish[] {
  const { colour, dash } = penOf(number);
  // A point between two gaps has no line to show it.
  const dots = line.filter((point, i) => !isGap(point) && (dotted || (isGap(line[i - 1]) && isGap(line[i + 1]))));
  return [
    Plot.line(line, { stroke: colour, strokeDasharray: dash, strokeWidth: LINE_WIDTH, strokeLinecap: "butt" }),
    Plot.dot(dots, { fill: colour, r: 2.6 }),
  ];
}

export function drawLines(figure: LineFigure, id: string): Block {
  const { series, rule, noise, boundaries } = figure;
  const abscissas = [...new Set(series.map(({ x }) => x))];
  const orders = new Map(abscissas.map((x) => [x, risingOrder(x, figure.x)]));
  const xSpan = spanOf(abscissas, figure.x);
  const thinned = series.map((one) => thin(one, orders.get(one.x) as Uint32Array, figure, xSpan));
  const heights = thinned.map(({ line }) => line.map(([, y]) => y));
  const ySpan = spanOf([...heights, figure.y.includes ?? [], rule ? [rule.y] : []], figure.y);
  const dotted = series.map(({ x }) => x.length <= MOST_DOTS);
  const y = scaleOf(figure.y, padded(ySpan, figure.y, 0.05), 5);
  const left = leftOf(y);
  const x = scaleAcross(figure.x, dotted.includes(true) ? padded(xSpan, figure.x, 0.03) : xSpan, FRAME_RIGHT - left);
  // The last tick may stand at the corner, with half of its text beyond.
  const width = Math.min(FRAME_RIGHT, PANEL_WIDTH - 2 - widthOfTicks(x) / 2) - left;

  const crosses = thinned.flatMap((one) => one.crosses);
  const valued = crosses.filter((point) => !isGap(point));
  const lost = [...new Set(crosses.filter(isGap).map(([at]) => at))];
  const places = boundaries?.x.filter((at) => at >= xSpan[0] && at <= xSpan[1]) ?? [];
  const shaded = noise && noise.y > y.domain[0] ? noise : undefined;
  const marks = [
    shaded && Plot.rect([0], { y1: y.domain[0], y2: Math.min(shaded.y, y.domain[1]), fill: SHADE }),
    Plot.ruleX(places, RULE),
    rule && Plot.ruleY([rule.y], RULE),
    ...thinned.flatMap(({ line }, i) => seriesMarks(line, i, dotted[i])),
    Plot.dot(valued, CROSS),
    Plot.dot(lost, { ...CROSS, x: (at: number) => at, frameAnchor: "bottom" }),
  ];

  const keys: Key[] = series.map((one, i) => ({
    label: one.label,
    sample: lineSample(penOf(i).colour, penOf(i).dash, LINE_WIDTH),
  }));
  const ruleSample = lineSample(RULE.stroke, RULE.strokeDasharray, RULE.strokeWidth);
  if (rule) keys.push({ label: rule.label, sample: ruleSample });
  if (boundaries && places.length > 0) keys.push({ label: boundaries.label, sample: ruleSample });
  if (shaded) keys.push({ label: shaded.label, sample: areaSample(SHADE) });
  if (crosses.length > 0) keys.push({ label: "Not converged", sample: CROSS_SAMPLE });

  const frame = { x, y, names: figure, left, width, height: FRAME_HEIGHT, id };
  return withLegend(keys, left, drawFrame(frame, marks));
}
