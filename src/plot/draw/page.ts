// Figures as the panels of one SVG document.

import type { Figure } from "../../core/figure.js";
import { element, escapeText } from "../markup.js";
import type { Page } from "../render.js";
import { drawBars } from "./bars.js";
import { type Block, moved } from "./frame.js";
import { drawLines } from "./lines.js";
import { drawMap } from "./map.js";
import { drawPolar } from "./polar.js";
import { FONT, FONT_SIZE, MARGIN, PANEL_WIDTH } from "./style.js";
import { label, wrap } from "./text.js";

/** More panels than this go in two columns. */
const MOST_STACKED = 3;

interface Heading {
  text: string;
  size: number;
  attributes: Record<string, string>;
}

const BOLD = { "font-weight": "bold" };

function headed(headings: readonly Heading[], { markup, width, height }: Block): Block {
  let y = MARGIN / 2;
  const lines = headings.flatMap(({ text, size, attributes }) =>
    // Bold letters are wider than the estimate.
    wrap(text, (width - 2 * MARGIN) / (attributes === BOLD ? 1.08 : 1), size, 3).map((line) => {
      y += 1.3 * size;
      return label(line, { x: width / 2, y, "text-anchor": "middle", "font-size": size, ...attributes });
    }),
  );
  const top = lines.length > 0 ? Math.round(y + 4) : 0;
  return { markup: lines.join("") + moved(markup, 0, top), width, height: top + height };
}

function drawBody(figure: Figure, id: string): Block & { note?: string } {
  switch (figure.type) {
    case "lines":
      return drawLines(figure, id);
    case "bars":
      return drawBars(figure, id);
    case "map":
      return drawMap(figure, id);
    case "polar":
      return drawPolar(figure, id);
  }
}

function drawPanel(figure: Figure, id: string): Block {
  const body = drawBody(figure, id);
  const note = [figure.note, body.note].filter(Boolean).join("; ");
  return headed(
    [
      { text: figure.title, size: FONT_SIZE + 1, attributes: BOLD },
      { text: note, size: FONT_SIZE - 1, attributes: { fill: "#444" } },
    ],
    body,
  );
}

function arranged(panels: readonly Block[]): Block {
  const columns = panels.length > MOST_STACKED ? 2 : 1;
  const pitch = Math.ceil(Math.max(PANEL_WIDTH, ...panels.map(({ width }) => width)));
  let [markup, top] = ["", 0];
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const height = Math.ceil(Math.max(...row.map((panel) => panel.height)));
    // Frames line up at the foot, whatever their headings.
    markup += row.map((panel, i) => moved(panel.markup, i * pitch, top + height - panel.height)).join("");
    top += height;
  }
  return { markup, width: columns * pitch, height: top };
}

/** `number` tells the pages of one document apart. */
export function drawPage({ title, figures }: Page, number: number): string {
  const panels = arranged(figures.map((figure, i) => drawPanel(figure, `${number}-${i}`)));
  const { markup, width, height } = headed([{ text: title ?? "", size: FONT_SIZE + 3, attributes: BOLD }], panels);
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": FONT,
    "font-size": FONT_SIZE,
  };
  const name = element("title", {}, escapeText(title || figures.map((figure) => figure.title).join("; ")));
  return `${element("svg", root, name + element("rect", { width, height, fill: "#fff" }) + markup)}\n`;
}
