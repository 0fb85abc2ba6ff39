// A particle's result as lines to read.
import { describeAccuracy, labelled } from "../core/result.js";
import { brief } from "../core/schema.js";
import type { AnyParticleResult, CrossSections, ImportedPoint } from "./result.js";

type Point = ImportedPoint<number | null>;

export const QUANTITIES = ["extinction", "scattering", "absorption"] as const;
const MOST_WAVES_SHOWN = 8;
const MOST_SCALARS_SHOWN = 30;
export const RADAR_UNITS = {
  zH: "dBZ",
  zV: "dBZ",
  zDR: "dB",
  kDP: "deg/km",
  aH: "dB/km",
  aV: "dB/km",
  aDP: "dB/km",
  ldr: "dB",
  rhoHV: "",
  delta: "deg",
};

function digits(value: number | null): string {
  return value === null ? "unknown" : String(brief(value, 7));
}

function describe(sections: CrossSections<number | null>, unit: string): string {
  return `${QUANTITIES.map((name) => `${name} ${digits(sections[name])}`).join(", ")} ${unit}²`;
}

type Scalar = [name: string, unit: string, value: number | null];

/** The single numbers among a point's optional outputs. Lists and maps are only in the full result. */
export function scalarsOf({ efficiency, scatteringMatrix, lidar, radar, fixed }: Point, unit: string): Scalar[] {
  const scalars: Scalar[] = [];
  const add = (group: string, values: object | undefined, units: Record<string, string>): void => {
    for (const [name, own] of values ? Object.entries(units) : []) {
      scalars.push([`${group}.${name}`, own, (values as Record<string, number | null>)[name]]);
    }
  };
  add("efficiency.average", efficiency?.average, { extinction: "", scattering: "", absorption: "" });
  add("efficiency", efficiency, { area: `${unit}^2`, albedo: "" });
  add("scatteringMatrix", scatteringMatrix, { asymmetry: "", albedo: "" });
  add("lidar", lidar, { backscatter: `${unit}^2/sr`, ratio: "sr", depolarization: "" });
  add("radar", radar, RADAR_UNITS);
  for (const [j, { surface }] of fixed.entries()) add(`fixed[${j}].surface`, surface, { meanE2: "", meanE4: "" });
  return scalars;
}

/** The converged point of highest average extinction, and whether it has a lower neighbour on both sides. */
function peakOf(spectrum: readonly Point[]): { peak: Point; interior: boolean } | undefined {
  const trusted = spectrum.filter(({ converged }) => converged !== false);
  if (trusted.length === 0) return undefined;
  const peak = trusted.reduce((a, b) => ((b.average.extinction ?? 0) > (a.average.extinction ?? 0) ? b : a));
  const interior =
    trusted.some(({ wavelength }) => wavelength < peak.wavelength) &&
    trusted.some(({ wavelength }) => wavelength > peak.wavelength);
  return { peak, interior };
}

export function summarizeParticle({ spectrum, unit, method, error, converged }: AnyParticleResult): string[] {
  const lines: [string, string][] = [];
  let shown: Point | undefined = spectrum[0];
  if (spectrum.length === 1) {
    lines.push(["Wavelength", `${digits(shown.wavelength)} ${unit}`]);
  } else {
    const ends = [spectrum[0], spectrum[spectrum.length - 1]].map(({ wavelength }) => digits(wavelength));
    lines.push(["Spectrum", `${spectrum.length} wavelengths, ${ends.join(" to ")} ${unit}`]);
    const found = peakOf(spectrum);
    shown = found?.peak;
    if (found) {
      const where = `${digits(found.peak.wavelength)} ${unit}`;
      lines.push(found.interior ? ["Resonance", where] : ["Largest at", `${where}, an end of the range`]);
    }
  }
  if (shown) {
    lines.push(["  average", describe(shown.average, unit)]);
    shown.fixed.slice(0, MOST_WAVES_SHOWN).forEach((wave, j) => {
      lines.push([`  wave ${j}`, describe(wave, unit)]);
    });
    if (shown.fixed.length > MOST_WAVES_SHOWN) lines.push(["", "(--json and --out give every wave)"]);
    for (const [name, own, value] of scalarsOf(shown, unit).slice(0, MOST_SCALARS_SHOWN)) {
      lines.push([`  ${name} `, value === null ? "none" : `${digits(value)} ${own}`.trim()]);
    }
    const { scatteringMatrix, amplitude, phaseMatrix, fixed } = shown;
    if (scatteringMatrix || amplitude || phaseMatrix || fixed[0]?.nearField || fixed[0]?.map) {
      lines.push(["", "(--json gives the matrices and the fields)"]);
    }
  }
  lines.push(["Worst error", describeAccuracy({ error, converged })]);
  const { name, precision, order } = method;
  const more = method.name === "ebcm" ? `, ${method.nodes} nodes, m up to ${method.azimuthalOrder}` : "";
  const how = name === "file" ? "the T-matrix of a file" : `${name} in ${precision}`;
  lines.push(["Method", `${how}, order ${order}${more}`]);
  return lines.map(([label, text]) => labelled(label, text));
}
