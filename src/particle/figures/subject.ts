// A result that is to be drawn: the choices and the words that all of its figures share.
import type { Axis, FigureRequest } from "../../core/figure.js";
import { brief } from "../../core/schema.js";
import type { AnyParticleResult, ImportedPoint } from "../result.js";
import type { ParticleSpec } from "../schema.js";
import type { ImportedSpec } from "../tmat/schema.js";

export type Point = ImportedPoint<number | null>;
export type Result = Omit<AnyParticleResult, "spectrum"> & { spectrum: Point[] };

export interface Subject extends Omit<FigureRequest, "problem"> {
  result: Result;
  spec?: ParticleSpec | ImportedSpec;
}

export const CROSS_SECTIONS = { extinction: "Extinction", scattering: "Scattering", absorption: "Absorption" } as const;

export const UNCHECKED = "the error was not estimated";

const MOST_WAVES = 6;

export function lengthSymbol({ unit }: Result): string {
  return unit === "um" ? "µm" : unit;
}

/** The quantity in which the problem gave its light. */
export function spectralAxis(result: Result): Axis & { of: (point: Point) => number | undefined } {
  const [{ energy, frequency }] = result.spectrum;
  if (energy !== undefined) return { label: "Photon energy", unit: "eV", of: (point) => point.energy };
  // A stored result may have frequencies without their unit.
  if (frequency !== undefined && result.frequencyUnit)
    return { label: "Frequency", unit: result.frequencyUnit, of: (point) => point.frequency };
  return { label: "Wavelength", unit: lengthSymbol(result), of: (point) => point.wavelength };
}

/** Such as "532 nm". */
export function lightOf(result: Result, point: Point): string {
  const { of, unit } = spectralAxis(result);
  return `${brief(Number(of(point)), 7)} ${unit}`;
}

/** For a figure of one wavelength, which has no crosses to say so. */
export function doubtOf({ converged, error }: Point): string | undefined {
  if (converged !== false) return converged ? undefined : UNCHECKED;
  return `NOT converged: ${error === null || error >= 1 ? "no digit is right" : `error ${error.toExponential(1)}`}`;
}

export function noteOf(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("; ");
}

/** The first of the highest score. */
export function best(points: readonly Point[], score: (point: Point) => number): Point {
  return points.reduce((leader, point) => (score(point) > score(leader) ? point : leader));
}

export function nearest(points: readonly Point[], wavelength: number): Point {
  return best(points, (point) => -Math.abs(point.wavelength - wavelength));
}

/** At equal steps through the list, with both ends. */
export function spread<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** The waves that get a panel each, and a note if that is not all of them. */
export function wavesShown({ result, wave }: Subject): { waves: number[]; omission?: string } {
  if (wave !== undefined) return { waves: [wave] };
  const { length } = result.spectrum[0].fixed;
  const waves = Array.from({ length: Math.min(length, MOST_WAVES) }, (_, j) => j);
  return { waves, omission: length > MOST_WAVES ? `only ${MOST_WAVES} of ${length} waves are shown` : undefined };
}

/** Its direction and polarisation, if the problem is known. */
export function describeWave({ spec }: Subject, wave: number): string | undefined {
  if (!spec) return undefined;
  const { theta, phi, polarization } = spec.incidence[wave];
  const names = { theta: "E along θ", phi: "E along φ", left: "left circular", right: "right circular" };
  const state = typeof polarization === "string" ? names[polarization] : "a Jones vector";
  return `travelling along θ = ${brief(theta, 5)}°, φ = ${brief(phi, 5)}°, ${state}`;
}
