// A particle's result as lines to read and as a table.
import type { Table } from "../core/result.js";
import type { CrossSections, ParticleResult, SpectrumPoint } from "./result.js";

type Result = ParticleResult<number | null>;
type Point = SpectrumPoint<number | null>;

const QUANTITIES = ["extinction", "scattering", "absorption"] as const;
const MOST_WAVES_SHOWN = 8;

function digits(value: number | null, count = 7): string {
  return value === null ? "unknown" : String(Number(value.toPrecision(count)));
}

function describe(sections: CrossSections<number | null>, unit: string): string {
  return `${QUANTITIES.map((name) => `${name} ${digits(sections[name])}`).join(", ")} ${unit}²`;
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

export function summarizeParticle({ spectrum, unit, method, error, converged }: Result): string[] {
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
  }
  const verdict = converged ? "converged" : "NOT converged";
  lines.push(["Worst error", error === null ? "not estimated" : `${error.toExponential(1)}, ${verdict}`]);
  const { name, precision, order } = method;
  const more = method.name === "ebcm" ? `, ${method.nodes} nodes, m up to ${method.azimuthalOrder}` : "";
  lines.push(["Method", `${name} in ${precision}, order ${order}${more}`]);
  return lines.map(([label, text]) => label.padEnd(13) + text);
}

export function tabulateParticle({ spectrum, unit }: Result): Table {
  const groups = ["average", ...spectrum[0].fixed.map((_, j) => `fixed[${j}]`)];
  return {
    header: [
      `wavelength (${unit})`,
      "n",
      "k",
      ...groups.flatMap((group) => QUANTITIES.map((name) => `${group}.${name} (${unit}^2)`)),
      "error",
      "converged",
    ],
    rows: spectrum.map(({ wavelength, index, average, fixed, error, converged }) => {
      const row: Table["rows"][number] = [wavelength, index.re, index.im];
      for (const { extinction, scattering, absorption } of [average, ...fixed])
        row.push(extinction, scattering, absorption);
      row.push(error, converged);
      return row;
    }),
  };
}
