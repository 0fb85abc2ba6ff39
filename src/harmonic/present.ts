// A harmonic result as lines to read.
import { type Complex, formatComplex } from "../core/complex.js";
import { describeAccuracy, labelled } from "../core/result.js";
import { brief } from "../core/schema.js";
import { type Decibels, type FieldValue, type HarmonicMethod, type HarmonicResult, pointsOf } from "./result.js";

const MOST_WAVES_SHOWN = 4;

export function describeMethod(method: HarmonicMethod): string {
  if (method.name === "series") return `series, degree ${method.degree}`;
  if (method.name === "fft" || method.name === "polar") {
    const size = method.name === "fft" ? `a grid of ${method.grid.join(" × ")}` : `modes to ${method.modes}`;
    return `${method.name}, ${size}${method.iterations > 0 ? `, ${method.iterations} products of ${method.krylov}` : ""}`;
  }
  if (method.name === "fem") {
    const { truncation, elements, degree, unknowns, orders, iterations } = method;
    const rest = [
      orders !== undefined && `azimuthal orders to ${orders}`,
      iterations > 0 && `${iterations} iterations`,
    ];
    return [`fem with ${truncation}`, `${elements} elements of degree ${degree}`, `${unknowns} unknowns`, ...rest]
      .filter(Boolean)
      .join(", ");
  }
  if (method.name !== "spectral") {
    const rule =
      method.name === "patches" &&
      `${method.rule === "panels" ? `panels of order ${method.order}` : `charts of ${method.steps} steps`}${method.accelerated ? ", accelerated" : ""}`;
    const iterations = method.iterations > 0 && `${method.iterations} iterations`;
    return [method.name, rule, method.equation, `${method.unknowns} unknowns`, iterations].filter(Boolean).join(", ");
  }
  const { equation, degree, unknowns, mirrors, revolution } = method;
  const symmetry = revolution ? "an axis of revolution" : `${mirrors || "no"} mirror plane${mirrors > 1 ? "s" : ""}`;
  return `spectral with the ${equation} equation and ${symmetry}, degree ${degree} (${unknowns} unknowns)`;
}

function describeField([first, ...rest]: readonly FieldValue[]): string {
  const digits = ({ re, im }: Complex): string => formatComplex({ re: brief(re, 7), im: brief(im, 7) });
  const text = Array.isArray(first) ? `[${first.map(digits).join(", ")}]` : digits(first);
  return rest.length > 0 ? `${text}, and ${rest.length} more` : text;
}

function describeLevels(levels: Decibels): string {
  const known = levels.filter((level) => level !== null);
  const ends =
    known.length === 0 ? [] : [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b)).toFixed(2));
  return ends.length === 0 ? "no power" : `${[...new Set(ends)].join(" to ")} dB`;
}

export function summarizeHarmonic(result: HarmonicResult): string[] {
  const points = pointsOf(result);
  const [{ wavenumber, solutions, monostatic }] = points;
  const area = result.dimension === 3 ? `${result.unit}²` : result.unit;
  const lines = [
    [
      "Wavenumber",
      `${brief(wavenumber, 7)} /${result.unit}${points.length > 1 ? `, the first of ${points.length}` : ""}`,
    ],
  ];
  solutions
    .slice(0, MOST_WAVES_SHOWN)
    .forEach(({ farField, nearField, crossSections, targetStrength, radarCrossSection }, j) => {
      const sections =
        crossSections &&
        `${Object.entries(crossSections)
          .map(([name, value]) => `${name} ${brief(value, 7)}`)
          .join(", ")} ${area}`;
      const parts = [
        sections,
        farField?.length && `far field ${describeField(farField)}`,
        targetStrength && `target strength ${describeLevels(targetStrength)}`,
        radarCrossSection && `radar cross section ${describeLevels(radarCrossSection.total)}`,
        nearField?.length && `near field ${describeField(nearField)}`,
      ];
      for (const part of parts) if (part) lines.push([`  wave ${j}`, part]);
    });
  for (const [name, levels] of Object.entries(
    monostatic?.radarCrossSection ?? { "target strength": monostatic?.targetStrength },
  )) {
    if (levels) lines.push(["  monostatic", `${name} ${describeLevels(levels)}`]);
  }
  lines.push(
    ["", "(--json and --out give every value)"],
    ["Worst error", describeAccuracy(result)],
    ["Method", describeMethod(result.method)],
  );
  return lines.map(([label, text]) => labelled(label, text));
}
