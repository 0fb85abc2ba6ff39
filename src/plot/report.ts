// One HTML page that needs no script and no other file.
import type { FigureName, Gallery } from "../core/figure.js";
import { packageVersion } from "../core/package.js";
import type { Table } from "../core/result.js";
import { brief } from "../core/schema.js";
import { type AnyResult, summarize, tabulate } from "../present.js";
import { element, escapeText } from "./markup.js";
import type { PlotOptions } from "./options.js";
import { problemTextOf } from "./problem-text.js";
import { renderSvgs } from "./render.js";

type Cell = Table["rows"][number][number];

const HEADINGS: Record<FigureName, string> = {
  spectrum: "Spectrum",
  pattern: "Angular pattern",
  map: "Near field",
  convergence: "Convergence",
  traces: "Traces",
  energy: "Energy",
};
const ROWS = 21;
const FRAME_SECONDS = 0.15;
const MOST_COLUMNS = 60;
/** Up to this many rows stand side by side instead. */
const MOST_TURNED = 6;

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #111; background: #fff; max-width: 1140px; margin: 2em auto; padding: 0 1em }
h1, li, pre, .verdict { overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em; break-after: avoid }
pre { background: #f5f5f5; padding: 0.8em 1em; white-space: pre-wrap; font-size: 13px }
svg { max-width: 100%; height: auto; vertical-align: bottom; break-inside: avoid }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.7em; border-bottom: 1px solid #ddd; text-align: right }
td { white-space: nowrap }
th[scope=row] { text-align: left }
.wide { overflow-x: auto }
.verdict { border-left: 5px solid #0072b2; background: #eaf4fa; padding: 0.6em 1em }
.doubt { border-color: #d55e00; background: #fcefe5 }
.film { display: grid; justify-items: start }
.film > div { grid-area: 1 / 1; visibility: hidden; animation: frame var(--whole) step-end var(--start) infinite }
input:checked ~ .film > div { animation-play-state: paused }
@media print { .film > div { animation: none } .film > div:last-child { visibility: visible } }
footer { color: #555; margin-top: 2em }
`;

function text(name: string, content: string, attributes: Record<string, string> = {}): string {
  return element(name, attributes, escapeText(content));
}

function cellText(cell: Cell): string {
  if (typeof cell !== "number") return String(cell ?? "none");
  const rounded = brief(cell, 7);
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

function tableOf({ header, rows }: Table): string {
  const cells = (row: readonly Cell[]): string => row.map((cell) => text("td", cellText(cell))).join("");
  const lines =
    rows.length <= MOST_TURNED
      ? header.map((name, i) => text("th", name, { scope: "row" }) + cells(rows.map((row) => row[i])))
      : [header.map((name) => text("th", name, { scope: "col" })).join(""), ...rows.map(cells)];
  const table = element("table", {}, lines.map((line) => element("tr", {}, line)).join("\n"));
  return element("div", { class: "wide" }, table);
}

function valuesOf(gallery: Gallery<AnyResult>): string[] {
  const { result, note } = gallery.excerpt(ROWS);
  const { header, rows } = tabulate(result, "spectrum");
  // The last columns hold the error and the verdict.
  const cut = <Item>(row: Item[]): Item[] => row.toSpliced(MOST_COLUMNS - 3, Math.max(0, row.length - MOST_COLUMNS));
  const notes = [
    "Rounded to 7 digits; the error says how many of them are right.",
    note,
    header.length > MOST_COLUMNS && `${MOST_COLUMNS} of ${header.length} quantities.`,
  ];
  const shown = rows.map((row) =>
    row.map((cell, i) => (header[i] === "error" && cell ? brief(Number(cell), 2) : cell)),
  );
  return [text("p", notes.filter(Boolean).join(" ")), tableOf({ header: cut(header), rows: shown.map(cut) })];
}

function verdictOf({ converged, error }: AnyResult): string {
  const estimate = `The estimated relative error is ${error?.toExponential(1)} at worst.`;
  if (converged) return text("p", `Converged: the tolerance was met. ${estimate}`, { class: "verdict" });
  const verdict =
    converged === null
      ? "Not checked: no error was estimated, so these values may be wrong."
      : `NOT converged: the tolerance was missed. ${estimate}`;
  return text("p", verdict, { class: "verdict doubt" });
}

function section(heading: string, parts: readonly string[]): string {
  return parts.length === 0 ? "" : element("section", {}, [text("h2", heading), ...parts].join("\n"));
}

/** The frames lie on one another, and each shows for its turn. */
function filmOf(frames: readonly string[]): string[] {
  if (frames.length === 0) return [];
  const turns = `@keyframes frame { 0% { visibility: visible } ${100 / frames.length}% { visibility: hidden } }`;
  const stack = frames.map((frame, i) => element("div", { style: `--start: ${brief(i * FRAME_SECONDS, 6)}s` }, frame));
  return [
    element("style", {}, turns),
    '<input type="checkbox" id="pause"> <label for="pause">Pause</label>',
    element("div", { class: "film", style: `--whole: ${brief(frames.length * FRAME_SECONDS, 6)}s` }, stack.join("\n")),
  ];
}

/** Each panel is an image of its own, so that they flow to suit the window. */
async function plotsOf(gallery: Gallery<AnyResult>, signal?: AbortSignal): Promise<string[]> {
  const names = [...new Set([...gallery.main, ...(Object.keys(HEADINGS) as FigureName[])])];
  const groups = [];
  for (const name of names.filter((one) => !gallery.obstacle(one)))
    groups.push({ name, panels: await gallery.panels(name) });
  const frames = gallery.frames?.() ?? [];
  const pages = [...frames, ...groups.flatMap(({ panels }) => panels)].map((panel) => ({ figures: [panel] }));
  // HTML knows these namespaces, and the page then names no address at all.
  const images = (await renderSvgs(pages, signal)).map((svg) => svg.replace(/ xmlns(:xlink)?="[^"]*"/g, ""));
  const film = section("Animation", filmOf(images.splice(0, frames.length)));
  return [film, ...groups.map(({ name, panels }) => section(HEADINGS[name], images.splice(0, panels.length)))];
}

export async function reportOf(result: AnyResult, gallery: Gallery<AnyResult>, options: PlotOptions): Promise<string> {
  const title = options.title || "Scattering report";
  const problem = await problemTextOf(options);
  const warnings = result.warnings.map((warning) => text("li", warning));
  const method = Object.entries(result.method);
  const parameters = method.map(([, value]): Cell => (typeof value === "object" ? JSON.stringify(value) : value));
  const body = [
    text("h1", title),
    verdictOf(result),
    section("Warnings", warnings.length > 0 ? [element("ul", {}, warnings.join("\n"))] : []),
    section("Summary", [text("pre", summarize(result).join("\n"))]),
    section("Problem", problem === undefined ? [] : [text("pre", problem)]),
    ...(await plotsOf(gallery, options.signal)),
    section("Values", valuesOf(gallery)),
    section("Method", [tableOf({ header: method.map(([key]) => key), rows: [parameters] })]),
    text("footer", `Written by scatterwave ${packageVersion()}`),
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${text("title", title)}
<style>${STYLE}</style>
</head>
<body>
${body.filter(Boolean).join("\n")}
</body>
</html>
`;
}
