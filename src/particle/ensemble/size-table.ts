// Results over a range of sizes, solved once and then averaged over any number of size distributions.
import { InputError } from "../../core/errors.js";
import { brief, parseWith } from "../../core/schema.js";
import { atOnce } from "../../io/slices.js";
import { Conclusion } from "../conclude.js";
import type { Outcome } from "../kernel.js";
import { relativeError } from "../layout.js";
import type { Spectrum } from "../parse.js";
import { type Reading, readingOf } from "../request.js";
import type { ParticleResult } from "../result.js";
import { sizeGrowth } from "./ensemble.js";
import { shareOfResult } from "./integrand.js";
import { type Measure, measureOf } from "./measure.js";
import { integrate, type Panel, panelOf, totalOf } from "./panel.js";
import { type SizeDistribution, sizeDistributionSchema } from "./schema.js";
import { parseStoredTable, restoreSample, type StoredTable } from "./table-format.js";

/** A table that was just made needs no checking, and has its panels already. */
export class Tabulated {
  constructor(
    readonly stored: StoredTable,
    readonly panels: Panel[][],
  ) {}
}

export class SizeTable {
  readonly #stored: StoredTable;
  readonly #spectrum: Spectrum;
  readonly #reading: Reading;
  readonly #panels: Panel[][];

  /** Takes what `toJSON` gave, as from `JSON.parse`. */
  constructor(data: unknown) {
    this.#stored = data instanceof Tabulated ? data.stored : parseStoredTable(data);
    const { unit, frequencyUnit, spectrum, warnings, outputs, waves } = this.#stored;
    this.#reading = readingOf(outputs, new Array<number>(waves).fill(1));
    const { layout } = this.#reading;
    this.#spectrum = {
      unit,
      warnings,
      wavelengths: spectrum.map(({ wavelength }) => wavelength),
      frequencies: spectrum[0].frequency ? spectrum.map(({ frequency = 0 }) => frequency) : undefined,
      frequencyUnit,
      energies: spectrum[0].energy ? spectrum.map(({ energy = 0 }) => energy) : undefined,
      indices: spectrum.map(({ index }) => index),
      mediumIndices: spectrum.map(({ mediumIndex }) => mediumIndex),
    };
    this.#panels =
      data instanceof Tabulated
        ? data.panels
        : spectrum.map(({ panels }) =>
            panels.map((panel) =>
              atOnce(
                panelOf(
                  panel,
                  panel.samples.map((sample) => restoreSample(sample, layout)),
                  layout,
                ),
              ),
            ),
          );
  }

  toJSON(): unknown {
    return structuredClone(this.#stored);
  }

  #averageAt(at: number, measure: Measure): Outcome {
    const { layout } = this.#reading;
    const { coated, spectrum, unit } = this.#stored;
    const panels = this.#panels[at];
    const pieces = panels.map((panel) => atOnce(integrate(panel, measure)));
    const { sample, below, above } = atOnce(
      totalOf(pieces, measure, sizeGrowth(layout, this.#spectrum, at, spectrum[at].rayleighSize, coated)),
    );
    const share = relativeError(
      below.map((error, output) => (error + above[output]) / 2),
      layout.sizes(sample.values),
    );
    const range = `${brief(Math.exp(panels[0].from))} to ${brief(Math.exp(panels[panels.length - 1].to))} ${unit}`;
    const context = `sizes outside the table's ${range} carry ${shareOfResult(share)}`;
    return { sample, obstacle: "table", context };
  }

  /** The result that `solve` would give with this `distribution.size`. It solves nothing, and so is synchronous. */
  average(distribution: SizeDistribution): ParticleResult {
    const { of, tolerance, method } = this.#stored;
    const spec = parseWith(sizeDistributionSchema, distribution, "distribution");
    if ((spec.of ?? of) !== of)
      throw new InputError("distribution.of", `the table is over ${of}, not ${spec.of}; leave it out`);
    const measure = atOnce(measureOf(spec, "distribution"));
    const conclusion = new Conclusion(this.#spectrum, this.#reading, tolerance, measure.total);
    for (let at = 0; at < this.#panels.length; at++) conclusion.add(this.#averageAt(at, measure));
    return conclusion.finish({ ...method });
  }
}
