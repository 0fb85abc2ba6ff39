// Plot's own legends are HTML, which an image cannot hold.
import { element } from "../markup.js";
import { type Block, moved } from "./frame.js";
import { FONT_SIZE, LINE_HEIGHT, MARGIN, PANEL_WIDTH } from "./style.js";
import { label, widthOf, wrap } from "./text.js";

export interface Key {
  label: string;
  /** Centred on the origin. */
  sample: string;
}

const SAMPLE_WIDTH = 26;

export function lineSample(stroke: string, dash: string, width: number): string {
  const d = `M${-SAMPLE_WIDTH / 2},0h${SAMPLE_WIDTH}`;
  return element("path", { d, stroke, "stroke-width": width, "stroke-dasharray": dash });
}

export function areaSample(fill: string): string {
  return element("rect", { x: -SAMPLE_WIDTH / 2, y: -6, width: SAMPLE_WIDTH, height: 11, fill });
}

/** The keys go in rows above the frame, where they hide no data. */
export function withLegend(keys: readonly Key[], left: number, frame: Omit<Block, "width">): Block {
  const right = PANEL_WIDTH - MARGIN;
  let [x, rows] = [left, Math.min(1, keys.length)];
  const entries = keys.map(({ label: name, sample }) => {
    const [text = ""] = wrap(name, right - left - 2 * SAMPLE_WIDTH, FONT_SIZE, 1);
    const width = SAMPLE_WIDTH + 6 + widthOf(text);
    if (x > left && x + width > right) [x, rows] = [left, rows + 1];
    const entry = sample + label(text, { x: SAMPLE_WIDTH / 2 + 6, y: 4.5 });
    const placed = moved(entry, x + SAMPLE_WIDTH / 2, (rows - 0.4) * LINE_HEIGHT);
    x += width + 14;
    return placed;
  });
  return {
    markup: element("g", { "aria-label": "legend" }, entries.join("")) + moved(frame.markup, 0, rows * LINE_HEIGHT),
    width: PANEL_WIDTH,
    height: rows * LINE_HEIGHT + frame.height,
  };
}
