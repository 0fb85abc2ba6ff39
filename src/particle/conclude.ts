// Gathers the outcome at each wavelength into a result, or into the error that explains a missed tolerance.
import { ToleranceError } from "../core/errors.js";
import type { Tolerance } from "../core/result.js";
import { brief } from "../core/schema.js";
import { atOnce, due, type Sliced } from "../io/slices.js";
import type { Outcome } from "./kernel.js";
import { relativeError } from "./layout.js";
import type { Spectrum } from "./parse.js";
import { differentialShare, radarVariables } from "./radar.js";
import { type Fillings, readOutputs } from "./read.js";
import type { Reading } from "./request.js";
import type { FileMethod, ImportedPoint, ImportedResult, Outline, ParticleMethod, ParticleResult } from "./result.js";
import type { MethodSpec } from "./schema.js";

type Point = ImportedPoint<number | null>;

export function explain(obstacle: Outcome["obstacle"], asked?: MethodSpec): string {
  switch (obstacle) {
    case "order":
      return "it needs more multipoles than the method can use; loosen the tolerance, or solve a smaller, rounder or smoother particle";
    case "fixed":
      return "the parameters fixed in method do not allow it; raise them, or leave them out";
    case "series":
      return "the series does not converge on this shape; loosen the tolerance, and keep any field points away from its surface";
    case "quadrature":
      return "the results vary too sharply over the distribution, as narrow resonances do; loosen the tolerance";
    case "digits":
      return "that output is so small that the rounding of the matrix hides it; loosen the tolerance";
    case "table":
      return "end the distribution within the table, with from and to, or make a wider or finer table";
    default:
      if (asked?.precision && asked.precision !== "auto") {
        return `${asked.precision} precision has too few digits; leave method.precision out, or loosen the tolerance`;
      }
      return "rounding errors are too large even in extended precision; loosen the tolerance, or solve a smaller or rounder particle";
  }
}

export class Conclusion {
  private readonly points: Point[] = [];
  private worst?: { point: Point; outcome: Outcome };
  private missed = 0;
  private makesEnergy = false;
  /** About the problem itself. */
  warnings: readonly string[];
  /** By subject, so that each is given once. */
  private readonly doubts = new Map<string, string>();

  constructor(
    private readonly spectrum: Spectrum,
    private readonly reading: Reading,
    private readonly tolerance: Tolerance,
    private readonly concentration?: number,
  ) {
    this.warnings = spectrum.warnings;
  }

  /** For the spectrum's wavelength number `at`: by default, the next. */
  add(outcome: Outcome, at = this.points.length): Point {
    const fillings: Fillings = [];
    const point = this.begin(outcome, at, outcome.sample && this.reading.layout.sizes(outcome.sample.values), fillings);
    for (const filling of fillings) atOnce(filling);
    return point;
  }

  /** The same for the next wavelengths, in slices. It gives the last point. */
  *addAll(outcomes: readonly Outcome[]): Sliced<Point> {
    const { layout } = this.reading;
    const fillings: Fillings = [];
    for (const outcome of outcomes) {
      const values = outcome.sample?.values;
      const sizes = values && (values.length < 1000 ? layout.sizes(values) : yield* layout.measure(values));
      this.begin(outcome, this.points.length, sizes, fillings);
      while (fillings.length > 0) yield* fillings.pop() as Sliced<unknown>;
      if (due(2000 + 200 * layout.waves)) yield;
    }
    return this.points[this.points.length - 1];
  }

  private begin(outcome: Outcome, at: number, sizes: number[] | undefined, fillings: Fillings): Point {
    const { spectrum, reading, tolerance } = this;
    const { sample } = outcome;
    const estimate = sample && sizes ? reading.magnification * relativeError(sample.errors, sizes) : 1;
    const known = sample && (tolerance === "none" || estimate < 1);
    const error = !known ? 1 : tolerance === "none" ? null : estimate;
    const point = {
      wavelength: spectrum.wavelengths[at],
      index: spectrum.indices[at] && { ...spectrum.indices[at] },
      error,
      converged: error === null ? null : tolerance !== "none" && error <= tolerance,
    } as Point;
    if (!point.index) delete point.index;
    if (spectrum.frequencies) point.frequency = spectrum.frequencies[at];
    if (spectrum.energies) point.energy = spectrum.energies[at];
    if (known) {
      Object.assign(point, readOutputs(reading, sample.values, fillings));
      if (reading.layout.outputs.radar) {
        const inMedium = point.wavelength / spectrum.mediumIndices[at];
        point.radar = radarVariables(reading.layout, sample.values, inMedium, spectrum.unit, this.concentration ?? 1);
        const doubt = estimate / differentialShare(reading.layout, sample.values);
        if (doubt > 0.01 && Number.isFinite(doubt)) {
          this.doubts.set(
            "radar",
            `radar: H and V hardly differ, so kDP, zDR and the like may be off by ${brief(100 * doubt)}%; tighten the tolerance`,
          );
        }
      }
    } else {
      const unknown = (): Point["average"] => ({ extinction: null, scattering: null, absorption: null });
      point.average = unknown();
      point.fixed = reading.amplitudes.map(unknown);
    }
    this.points.push(point);
    const { absorption, extinction } = point.average;
    if ((point.index?.im ?? 0) >= 0 && (absorption ?? 0) < -1e-6 * Math.abs(extinction ?? 0)) this.makesEnergy = true;
    if (point.converged === false) this.missed++;
    if (!this.worst || (error ?? 0) > (this.worst.point.error ?? 0)) this.worst = { point, outcome };
    return point;
  }

  warn(warning: string): void {
    this.doubts.set(warning, warning);
  }

  finish(method: ParticleMethod, asked?: MethodSpec, outline?: Outline): ParticleResult;
  finish(method: FileMethod): ImportedResult;
  finish(method: ParticleMethod | FileMethod, asked?: MethodSpec, outline?: Outline): unknown {
    const { points, missed, tolerance, concentration } = this;
    const { unit, frequencyUnit } = this.spectrum;
    if (tolerance === "none" && method.name === "ebcm" && this.makesEnergy) {
      this.doubts.set(
        "energy",
        "the particle scatters more than it takes from the wave, so this result is wrong; give a tolerance",
      );
    }
    const { point, outcome } = this.worst as NonNullable<typeof this.worst>;
    const { error, converged, wavelength } = point;
    const result = {
      format: 1,
      kind: "particle",
      unit,
      ...(frequencyUnit && { frequencyUnit }),
      converged,
      error,
      method,
      warnings: [...this.warnings, ...this.doubts.values()],
      ...(concentration !== undefined && { concentration }),
      ...(outline && { outline }),
      spectrum: points,
    };
    if (missed === 0) return result;
    const what = tolerance === "none" ? "there is no result" : `the tolerance ${tolerance} was not met`;
    const share = points.length > 1 ? ` at ${missed} of ${points.length} wavelengths` : "";
    const reached = error === 1 ? "no digit is right" : `the error is ${error?.toExponential(1)}`;
    const why = [outcome.context, explain(outcome.obstacle, asked)].filter(Boolean).join(": ");
    throw new ToleranceError(`${what}${share}. At ${brief(wavelength, 10)} ${unit} ${reached}: ${why}`, result);
  }
}
