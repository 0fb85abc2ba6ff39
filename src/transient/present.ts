// A transient result as lines to read.
import { describeAccuracy, labelled } from "../core/result.js";
import { brief } from "../core/schema.js";
import type { TransientMethod, TransientResult } from "./result.js";

const MOST_SHOWN = 4;

export function describeMethod(method: TransientMethod): string {
  const {
    name,
    truncation,
    harmonics,
    elements,
    degree,
    cells,
    terms,
    levels,
    orders,
    unknowns,
    stepping,
    order,
    steps,
  } = method;
  return [
    `${name} with the ${truncation} condition${harmonics === undefined ? "" : ` to degree ${harmonics}`}`,
    elements
      ? `${elements} elements of degree ${degree}`
      : cells
        ? `a grid of ${cells.join(" × ")}`
        : `radial degree ${degree}`,
    terms && `${terms} terms`,
    levels !== undefined && `${levels} levels`,
    orders && `azimuthal orders to ${orders}`,
    `${unknowns} unknowns`,
    `${steps} steps of ${stepping}${stepping === "taylor" ? ` ${order}` : ""}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function summarizeTransient(result: TransientResult): string[] {
  const { times, probes = [], farField = [], energy, method } = result;
  const peakOf = (trace: readonly number[]): string => {
    const at = trace.reduce((best, value, j) => (Math.abs(value) > Math.abs(trace[best]) ? j : best), 0);
    return `peak ${brief(trace[at], 7)} at ${brief(times[at], 7)} s`;
  };
  const [first, last] = [Math.min, Math.max].map((pick) => times.reduce((a, b) => pick(a, b)));
  const lines = [
    ["Times", `${times.length}, from ${brief(first, 7)} to ${brief(last, 7)} s`],
    ...probes.slice(0, MOST_SHOWN).map((trace, i) => [`  probe ${i}`, peakOf(trace)]),
    ...farField.slice(0, MOST_SHOWN).map((trace, i) => [`  far field ${i}`, ` ${peakOf(trace)}`]),
    ...(energy
      ? [
          [
            "  energy",
            `${peakOf(energy.inside)}; ${brief(energy.radiated[times.indexOf(last)], 7)} radiated by the end`,
          ],
        ]
      : []),
    ["", "(--json and --out give every value)"],
    ["Worst error", describeAccuracy(result)],
    ["Domain", `radius ${brief(method.domain.radius, 7)} ${result.unit}`],
    ["Method", describeMethod(method)],
  ];
  return lines.map(([label, text]) => labelled(label, text));
}
