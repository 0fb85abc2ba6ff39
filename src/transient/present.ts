// A transient result as lines to read.
import { describeAccuracy, labelled } from "../core/result.js";
import { brief } from "../core/schema.js";
import type { AnyTransientResult, TransientMethod } from "./result.js";
import { headingOf, peakOf, TRACED, type Trace, tracesIn } from "./traces.js";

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

/** One component at each place. */
function strongest(traces: readonly Trace[]): Trace[] {
  const best: Trace[] = [];
  for (const trace of traces)
    if (!best[trace.place] || peakOf(trace.values) > peakOf(best[trace.place].values)) best[trace.place] = trace;
  return best;
}

function largestOf(
  { frequencies, extinction }: NonNullable<AnyTransientResult["crossSections"]>,
  unit: string,
): string {
  const at = extinction.reduce((best, value, i) => (value > extinction[best] ? i : best), 0);
  return `peak ${brief(extinction[at], 7)} ${unit}² at ${brief(frequencies[at], 7)} Hz`;
}

export function summarizeTransient(result: AnyTransientResult): string[] {
  const { times, energy, crossSections, method } = result;
  const describePeak = (trace: readonly number[]): string => {
    const at = trace.reduce((best, value, j) => (Math.abs(value) > Math.abs(trace[best]) ? j : best), 0);
    return `peak ${brief(trace[at], 7)} at ${brief(times[at], 7)} s`;
  };
  const [first, last] = [Math.min, Math.max].map((pick) => times.reduce((a, b) => pick(a, b)));
  const lines = [
    ["Times", `${times.length}, from ${brief(first, 7)} to ${brief(last, 7)} s`],
    ...TRACED.flatMap((name) =>
      strongest(tracesIn(result, name, MOST_SHOWN)).map((trace) => {
        const label = `  ${headingOf(result, name, trace)}`;
        return [label, `${label.length > 12 ? " " : ""}${describePeak(trace.values)}`];
      }),
    ),
    ...(crossSections ? [["  extinction", ` ${largestOf(crossSections, result.unit)}`]] : []),
    ...(energy
      ? [
          [
            "  energy",
            `${describePeak(energy.inside)}; ${brief(energy.radiated[times.indexOf(last)], 7)} radiated by the end`,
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
