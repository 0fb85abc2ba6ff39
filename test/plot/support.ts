// Reads a drawing back as a person would: values come from the ticks, not from the code that drew them.
import { decode } from "fast-png";
import { DOMParser } from "linkedom";
import { solve, ToleranceError } from "../../src/index.js";
import { renderSvgs } from "../../src/plot/render.js";

export const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
export const draw = async (figure) => parse((await renderSvgs([{ figures: [figure] }]))[0]);
export const textsOf = (document) => [...document.querySelectorAll("text")].map((node) => node.textContent);
export const range = (from, to, count) => ({ from, to, count });

export const bestOf = (problem) =>
  solve(problem).catch((error) => (error instanceof ToleranceError ? error.result : Promise.reject(error)));

const shiftOf = (node) =>
  node
    .getAttribute("transform")
    .match(/-?[\d.]+/g)
    .map(Number);

/** "2×10" with a raised "−3" is 0.002. */
function numberOf(node) {
  const exponent = node.querySelector("tspan")?.textContent.replace("−", "-");
  const body = node.firstChild.textContent.replace("−", "-");
  return Number(exponent ? `${body.replace(/×?10$/, "") || 1}e${exponent}` : body);
}

/** From a coordinate to a value, by the outermost ticks of the `nth` axis of that name. */
export function axisOf(document, name, { log = false, nth = 0 } = {}) {
  const ticks = [...document.querySelectorAll(`[aria-label="${name}-axis tick label"]`)[nth].children];
  const [[p0, v0], [p1, v1]] = [ticks[0], ticks.at(-1)].map((tick) => [
    shiftOf(tick)[name === "x" ? 0 : 1],
    log ? Math.log(numberOf(tick)) : numberOf(tick),
  ]);
  return (place) => (log ? Math.exp : Number)(v0 + ((place - p0) * (v1 - v0)) / (p1 - p0));
}

/** For each line, its unbroken runs of [x, y]. */
export function linesOf(document, { logX = false, logY = false } = {}) {
  const [x, y] = [axisOf(document, "x", { log: logX }), axisOf(document, "y", { log: logY })];
  return [...document.querySelectorAll('[aria-label="line"] path')].map((path) =>
    (path.getAttribute("d") ?? "")
      .split("M")
      .slice(1)
      .map((run) =>
        run
          .replace("Z", "")
          .split("L")
          .map((pair) => pair.split(",").map(Number))
          .map(([px, py]) => [x(px), y(py)]),
      ),
  );
}

export function crossesOf(document) {
  const x = axisOf(document, "x");
  return [...document.querySelectorAll('[aria-label="dot"] path')].map((cross) => x(shiftOf(cross)[0]));
}

export const highestOf = (points) => points.reduce((a, b) => (b[1] > a[1] ? b : a));

/** The value whose colour a map has at (x, y), by its colour bar; undefined for a colour that is not on the bar. */
export function mapOf(document, { logX = false, logColour = false } = {}) {
  const [map, bar] = [...document.querySelectorAll("image")].map((image) => ({
    box: ["x", "y", "width", "height"].map((key) => Number(image.getAttribute(key))),
    ...decode(Buffer.from(image.getAttribute("xlink:href").split(",")[1], "base64")),
  }));
  const centres = ({ box }, k, count) =>
    Array.from({ length: count }, (_, i) => box[k] + ((i + 0.5) * box[k + 2]) / count);
  const xs = centres(map, 0, map.width).map(axisOf(document, "x", { log: logX }));
  const ys = centres(map, 1, map.height).map(axisOf(document, "y"));
  const values = centres(bar, 1, bar.height).map(axisOf(document, "y", { log: logColour, nth: 1 }));
  const nearest = (list, at) => list.reduce((a, v, i) => (Math.abs(v - at) < Math.abs(list[a] - at) ? i : a), 0);
  return (x, y) => values[bar.data.indexOf(map.data[nearest(ys, y) * map.width + nearest(xs, x)])];
}
