// Levels in decibels against an angle. The centre stands for the lowest ring's level, and for all that is below it.
import type { PolarFigure } from "../../core/figure.js";
import { type Block, drawMarks, FRAME_TOP } from "./frame.js";
import { lineSample, withLegend } from "./legend.js";
import { Plot } from "./libraries.js";
import { scaleOf } from "./scale.js";
import { MARGIN, PANEL_WIDTH, penOf } from "./style.js";

const SIDE = 420;
const RINGS = 5;
const LINE_WIDTH = 1.6;
const MOST_POINTS = 4000;
const GRID = { stroke: "#ccc", strokeWidth: 0.8 };

export function drawPolar({ series, unit, zero }: PolarFigure, id: string): Block {
  const levels = series.flatMap(({ y }) => Array.from(y)).filter((level): level is number => Number.isFinite(level));
  const [lowest, highest] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b), levels[0] ?? 0));
  const step = [1, 2, 5].find((size) => (RINGS - 2) * size >= highest - lowest) ?? 10;
  const top = step * Math.ceil(highest / step);
  const at = (degrees: number, radius: number): [number, number] => {
    const [sine, cosine] = [Math.sin, Math.cos].map((part) => radius * part((degrees * Math.PI) / 180));
    return zero === "up" ? [sine, cosine] : [cosine, sine];
  };
  const radiusOf = (level: number | null): number =>
    Math.max(0, 1 - (top - (level ?? Number.NEGATIVE_INFINITY)) / (RINGS * step));
  const curves = series.map(({ x, y }) => {
    const points = Array.from(x, (angle, i) => [angle, radiusOf(y[i])]).sort(([a], [b]) => a - b);
    // Of many points, the highest and the lowest of each run are kept.
    const run = Math.ceil(points.length / MOST_POINTS);
    return Array.from({ length: Math.ceil(points.length / run) }, (_, i) =>
      points.slice(i * run, (i + 1) * run).sort(([, a], [, b]) => a - b),
    ).flatMap((part) => [...new Set([part[0], part[part.length - 1]])].map(([angle, radius]) => at(angle, radius)));
  });
  const spokes = Array.from({ length: 12 }, (_, i) => 30 * i);
  const rings = Array.from({ length: RINGS }, (_, i) => (i + 1) / RINGS);
  const marks = [
    ...rings.map((radius) =>
      Plot.line(
        Array.from({ length: 181 }, (_, i) => at(2 * i, radius)),
        radius === 1 ? { stroke: "#000", strokeWidth: 1 } : GRID,
      ),
    ),
    ...spokes.map((angle) => Plot.line([at(angle, 0), at(angle, 1)], GRID)),
    ...curves.map((curve, i) =>
      Plot.line(curve, { stroke: penOf(i).colour, strokeDasharray: penOf(i).dash, strokeWidth: LINE_WIDTH }),
    ),
    Plot.text(
      spokes.map((angle) => at(angle, 1.11)),
      { text: spokes.map((angle) => `${angle}°`) },
    ),
    Plot.text(
      rings.map((radius) => at(105, radius - 0.01)),
      {
        text: rings.map((_, i) =>
          `${top - (RINGS - 1 - i) * step}${i === RINGS - 1 ? ` ${unit}` : ""}`.replace("-", "−"),
        ),
        fill: "#000",
        stroke: "#fff",
        strokeWidth: 3,
      },
    ),
  ];
  const scale = scaleOf({ label: "" }, [-1.2, 1.2], 2);
  const markup = drawMarks(
    { x: scale, y: scale, left: (PANEL_WIDTH - SIDE) / 2, width: SIDE, height: SIDE, id },
    marks,
    false,
  );
  const keys = series.map(({ label }, i) => ({
    label,
    sample: lineSample(penOf(i).colour, penOf(i).dash, LINE_WIDTH),
  }));
  return withLegend(keys, 2 * MARGIN, { markup, height: FRAME_TOP + SIDE + MARGIN });
}
