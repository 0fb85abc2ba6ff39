// The error: measured against the multipole order, and as estimated across the spectrum.
import { InputError } from "../../core/errors.js";
import type { Figure, LineFigure } from "../../core/figure.js";
import { parseOptions } from "../../core/options.js";
import { atWavelength, bestResult, truncations } from "../convergence.js";
import { QUANTITIES } from "../present.js";
import type { CrossSections } from "../result.js";
import type { ParticleSpec } from "../schema.js";
import { abscissaOf, column } from "./columns.js";
import { best, CROSS_SECTIONS, doubtOf, lightOf, nearest, noteOf, type Point, type Subject } from "./subject.js";

type Sections = CrossSections<number | null>;

/** Where an error of zero is drawn. */
const ROUNDING = 1e-16;

function toleranceRule({ spec }: Subject): LineFigure["rule"] {
  return typeof spec?.tolerance === "number" ? { label: "Tolerance", y: spec.tolerance } : undefined;
}

/** As a solve measures it: over the largest magnitude among the waves, and absorption over extinction. */
function deviation(found: readonly Sections[], reference: readonly Sections[], key: keyof Sections): number {
  const over = key === "absorption" ? "extinction" : key;
  const scale = Math.max(...reference.map((sections) => Math.abs(sections[over] ?? Number.NaN)));
  const gap = Math.max(
    ...found.map((sections, j) => Math.abs((sections[key] ?? Number.NaN) - Number(reference[j][key]))),
  );
  return gap === 0 ? ROUNDING : Math.max(ROUNDING, gap / scale);
}

function worstOfWaves({ fixed }: Point, reference: Point): number {
  return Math.max(...QUANTITIES.map((key) => deviation(fixed, reference.fixed, key)));
}

/** The worst that missed the tolerance, or else the shortest wavelength in the particle or outside it. */
function hardest(points: readonly Point[]): Point {
  const missed = points.filter(({ converged }) => converged === false);
  if (missed.length > 0) return best(missed, ({ error }) => error ?? 0);
  return best(
    points,
    ({ index = { re: 1, im: 0 }, wavelength }) => Math.max(1, index.re ** 2 + index.im ** 2) / wavelength ** 2,
  );
}

async function againstOrder(subject: Subject, spec: ParticleSpec): Promise<Figure[]> {
  const { result, wavelength, signal, threads } = subject;
  const points = result.spectrum.filter(({ average }) => average.extinction !== null);
  if (points.length === 0) return [];
  const reference = wavelength === undefined ? hardest(points) : nearest(points, wavelength);
  const light = lightOf(result, reference);
  const run = parseOptions({ signal, threads });

  const particle = await atWavelength(spec, reference.wavelength, run);
  const again = await bestResult(particle, run);
  const [check] = again.spectrum;
  const allowed = 10 * ((reference.error ?? 0) + (check.error ?? 0)) + 1e-12;
  const gaps = QUANTITIES.map((key) => deviation([check.average], [reference.average], key));
  if (Math.max(...gaps, reference.fixed.length > 0 ? worstOfWaves(check, reference) : 0) > allowed)
    throw new InputError("options.problem", `it has other cross sections at ${light}; give this result's own problem`);

  const found = await truncations(particle, again, run);
  const x = found.map(({ order }) => order);
  const series = QUANTITIES.map((key) => ({
    label: CROSS_SECTIONS[key] as string,
    x,
    y: found.map(({ point }) => deviation([point.average], [reference.average], key)),
  }));
  if (reference.fixed.length > 0)
    series.push({ label: "Worst of the waves", x, y: found.map(({ point }) => worstOfWaves(point, reference)) });
  const note = noteOf(
    doubtOf(reference),
    `solves at fixed orders against the result, whose estimated error is ${reference.error?.toExponential(1)}`,
  );
  return [
    {
      type: "lines",
      title: `Convergence of the cross sections at ${light}`,
      note,
      x: { label: "Multipole order N", step: 1 },
      y: { label: "Relative error", logarithmic: true },
      series,
      noise: { label: "Within the result's own error", y: reference.error ?? 0 },
      rule: toleranceRule(subject),
    },
  ];
}

async function acrossSpectrum(subject: Subject): Promise<Figure> {
  const { axis, ...shared } = await abscissaOf(subject);
  const y = await column(subject, ({ error }) => (error === null ? null : Math.max(ROUNDING, error)));
  return {
    type: "lines",
    title: "Estimated error",
    note: noteOf(
      "the solver's own estimate, for the worst output",
      subject.result.method.name === "file" && "without the error of the file's matrix",
    ),
    x: axis,
    y: { label: "Estimated relative error", logarithmic: true },
    series: [{ label: "Estimate", ...shared, y }],
    rule: toleranceRule(subject),
  };
}

export async function convergenceFigures(subject: Subject): Promise<Figure[]> {
  const { result, spec } = subject;
  // The members of an ensemble have no one order, and an imported matrix cannot be solved again.
  const solvable = ["mie", "ebcm"].includes(result.method.name);
  const single = spec && "shape" in spec && result.concentration === undefined && !spec.distribution.aspectRatio;
  const measured = solvable && single ? await againstOrder(subject, spec) : [];
  return measured.length > 0 && result.spectrum.length === 1 ? measured : [...measured, await acrossSpectrum(subject)];
}
