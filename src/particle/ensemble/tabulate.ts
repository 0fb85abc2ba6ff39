// Builds a table over sizes. Not knowing the distributions to come, it makes every size accurate in its own right.
import { InputError, ToleranceError } from "../../core/errors.js";
import { parseOptions, type SolveOptions } from "../../core/options.js";
import { brief, fields, parseWith, positiveNumber } from "../../core/schema.js";
import { explain } from "../conclude.js";
import { Kernel } from "../kernel.js";
import { relativeError, type Sample } from "../layout.js";
import { parseParticle } from "../parse.js";
import { plan } from "../plan.js";
import { type ParticleProblem, parseParticleSpec } from "../schema.js";
import type { SizeKey } from "../shape-schema.js";
import { rayleighSize, solveSizes } from "./ensemble.js";
import { divide, halve, type Interval, NOISE, nodesOf, PANEL_NODES, type Panel, panelOf } from "./panel.js";
import { sizeKeySchema } from "./schema.js";
import { SizeTable } from "./size-table.js";
import { type StoredTable, storeSample } from "./table-format.js";

export interface SizeRange {
  /** Default: a millionth of `to`. */
  from?: number;
  to: number;
  /** Default: `equalVolumeRadius`. */
  of?: SizeKey;
}

const MOST_PANELS = 1000;

const rangeSchema = fields({
  from: positiveNumber.optional(),
  to: positiveNumber,
  of: sizeKeySchema.default("equalVolumeRadius"),
});

async function tabulateAt(kernel: Kernel, at: number, intervals: Interval[], tolerance: number): Promise<Panel[]> {
  const { request, unit, wavelengths } = kernel.particle;
  const { layout } = request;
  const panels: Panel[] = [];
  for (let waiting = intervals; waiting.length > 0; ) {
    const batch = waiting.splice(0, Math.max(1, Math.floor(kernel.batchSize / PANEL_NODES)));
    const sizes = batch.flatMap(nodesOf);
    // The last coefficients of a panel magnify the errors of its samples.
    const outcomes = await solveSizes(kernel, at, sizes, tolerance / 20);
    const failed = outcomes.findIndex(({ sample }) => !sample);
    if (failed >= 0) {
      const where = `at ${brief(wavelengths[at])} ${unit} the size ${brief(sizes[failed])} ${unit} failed, so end the table below it`;
      throw new ToleranceError(`${where}: ${explain(outcomes[failed].obstacle, kernel.method)}`, undefined);
    }
    batch.forEach((interval, i) => {
      const samples = outcomes.slice(i * PANEL_NODES, (i + 1) * PANEL_NODES).map(({ sample }) => sample as Sample);
      const panel = panelOf(interval, samples, layout);
      const relative = (errors: (sample: Sample) => number[]): number =>
        Math.max(...samples.map((sample) => relativeError(errors(sample), layout.sizes(sample.values))));
      const rough = relative(() => panel.roughness) > Math.max(tolerance / 2, NOISE * relative(({ errors }) => errors));
      const room = panels.length + waiting.length + batch.length < MOST_PANELS && interval.to - interval.from > 1e-10;
      if (rough && room) waiting.push(...halve(interval));
      else panels.push(panel);
    });
  }
  return panels.sort((a, b) => a.from - b.from);
}

/** Solves a problem whose shape has no size over the range `sizes`, for size distributions that are given later. */
export async function sizeTable(
  problem: ParticleProblem,
  sizes: SizeRange,
  options: SolveOptions = {},
): Promise<SizeTable> {
  const run = parseOptions(options);
  const spec = parseParticleSpec(problem);
  const { to, from = to * 1e-6, of } = parseWith(rangeSchema, sizes, "sizes");
  if (from >= to) throw new InputError("sizes.to", `${to} must exceed from, ${from}`);
  if (spec.distribution.size)
    throw new InputError("distribution.size", "a table takes this later, in average(); remove it");
  if (spec.tolerance === "none") throw new InputError("tolerance", 'a table needs a number, not "none"');
  const particle = await parseParticle(spec, { of, largest: to, path: "sizes" }, run);
  const { request, wavelengths, family } = particle;
  plan(particle, from);
  const kernel = new Kernel(particle, plan(particle, to), run);

  const spectrum: StoredTable["spectrum"] = [];
  for (const [at, wavelength] of wavelengths.entries()) {
    // Panels exclude their upper ends, and `to` itself must be inside.
    const intervals = divide(Math.log(from), Math.log(to) + 1e-14 * (1 + Math.abs(Math.log(to))), family.joins);
    const panels = await tabulateAt(kernel, at, intervals, spec.tolerance / request.magnification);
    spectrum.push({
      wavelength,
      frequency: particle.frequencies?.[at],
      energy: particle.energies?.[at],
      index: particle.indices[at],
      mediumIndex: particle.mediumIndices[at],
      rayleighSize: rayleighSize(kernel, at, to),
      panels: panels.map(({ from, to, samples }) => ({
        from,
        to,
        samples: samples.map((sample) => storeSample(sample, request.layout)),
      })),
    });
    run.onProgress?.({ done: at + 1, total: wavelengths.length });
  }
  return new SizeTable({
    format: 1,
    kind: "size-table",
    unit: particle.unit,
    frequencyUnit: particle.frequencyUnit,
    of,
    tolerance: spec.tolerance,
    coated: particle.coatings.length > 0,
    waves: request.layout.waves,
    outputs: spec.outputs,
    method: kernel.methodUsed(),
    warnings: [...particle.warnings],
    spectrum,
  } satisfies StoredTable);
}
