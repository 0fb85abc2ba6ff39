// Bodies of revolution with r(θ) = Σ c_j cos jθ.
import { ChebyshevGrid } from "../core/chebyshev.js";
import { InputError } from "../core/errors.js";
import { brief, show } from "../core/schema.js";
import { due, listed, type Sliced } from "../io/slices.js";

export const MOST_SAMPLES = 257;

/** The series through radii at equal steps of θ from 0 to π, without the terms that are only rounding. */
export function* cosineSeries(radii: readonly number[]): Sliced<number[]> {
  const steps = radii.length - 1;
  const half = (i: number): number => (i === 0 || i === steps ? 0.5 : 1);
  const term = (j: number): number =>
    radii.reduce((sum, r, i) => sum + half(i) * r * Math.cos((Math.PI * ((i * j) % (2 * steps))) / steps), 0);
  const rounding = 8 * Number.EPSILON * Math.max(...radii);
  const terms = yield* listed(radii.length, 50 * radii.length, (j) => (2 * half(j) * term(j)) / steps);
  const series = terms.map((c) => (Math.abs(c) > rounding ? c : 0));
  return series.slice(0, series.findLastIndex((c) => c !== 0) + 1);
}

export function evaluateProfile(series: readonly number[], theta: number): [radius: number, derivative: number] {
  let [radius, derivative] = [0, 0];
  series.forEach((c, j) => {
    radius += c * Math.cos(j * theta);
    derivative -= c * j * Math.sin(j * theta);
  });
  return [radius, derivative];
}

/** The series of a function of the polar angle in degrees, which must be smooth enough to have one. */
export function* seriesOfFunction(radius: (theta: number) => number, path: string): Sliced<number[]> {
  const at = (degrees: number): number => {
    const value: unknown = radius(degrees);
    if (typeof value === "number" && value > 0 && Number.isFinite(value)) return value;
    throw new InputError(path, `gives ${show(value)} at ${degrees}°; it must give a positive length from 0 to 180°`);
  };
  const series = yield* cosineSeries(
    Array.from({ length: MOST_SAMPLES }, (_, i) => at((180 * i) / (MOST_SAMPLES - 1))),
  );
  let misfit = 0;
  for (let i = 0; i < MOST_SAMPLES; i++) {
    const share = (i + 0.382) / MOST_SAMPLES;
    misfit = Math.max(misfit, Math.abs(evaluateProfile(series, Math.PI * share)[0] / at(180 * share) - 1));
    if (due(60 * series.length)) yield;
  }
  if (misfit < 1e-12) return series;
  throw new InputError(
    path,
    `is not smooth enough: ${MOST_SAMPLES} cosines miss it by ${brief(misfit)}; round its edges and tips, or give radii`,
  );
}

export interface Measures {
  volume: number;
  area: number;
  outerRadius: number;
  innerRadius: number;
}

export function* measureProfile(series: readonly number[]): Sliced<Measures> {
  const grid = new ChebyshevGrid(Math.min(4096, 128 * series.length));
  const measures = { volume: 0, area: 0, outerRadius: 0, innerRadius: Number.POSITIVE_INFINITY };
  const integrals = grid.integralsOfPolynomials();
  for (let j = 0; j < grid.count; j++) {
    const weight = grid.weight(integrals, j);
    const [r, derivative] = evaluateProfile(series, Math.acos(grid.nodes[j]));
    measures.volume += ((2 * Math.PI) / 3) * weight * r ** 3;
    measures.area += 2 * Math.PI * weight * r * Math.hypot(r, derivative);
    measures.outerRadius = Math.max(measures.outerRadius, r);
    measures.innerRadius = Math.min(measures.innerRadius, r);
    if (due(5 * grid.count + 60 * series.length)) yield;
  }
  return measures;
}
