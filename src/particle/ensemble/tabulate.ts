// Builds a table over sizes. Not knowing the distributions to come, it makes every size accurate in its own right.
import { InputError, ToleranceError } from "../../core/errors.js";
import { parseOptions, type SolveOptions } from "../../core/options.js";
import { checkResultRoom } from "../../core/result-room.js";
import { brief, fields, parseWith, positiveNumber } from "../../core/schema.js";
import { inSlices, listed } from "../../io/slices.js";
import { explain } from "../conclude.js";
import type { Kernel } from "../kernel.js";
import { relativeError, type Sample } from "../layout.js";
import { admit } from "../memory.js";
import { parseParticle } from "../parse.js";
import { planning } from "../plan.js";
import { tableSize } from "../result-size.js";
import { type ParticleProblem, readParticleSpec } from "../schema.js";
import type { SizeKey } from "../shape-schema.js";
import { kernelFor } from "../solve.js";
import { rayleighSize, solveSizes } from "./ensemble.js";
import {
  divide,
  halve,
  type Interval,
  NOISE,
  nodesOf,
  PANEL_NODES,
  type Panel,
  panelOf,
  sizesOfEach,
} from "./panel.js";
import { sizeKeySchema } from "./schema.js";
import { SizeTable, Tabulated } from "./size-table.js";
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
    for (const [i, interval] of batch.entries()) {
      const samples = outcomes.slice(i * PANEL_NODES, (i + 1) * PANEL_NODES).map(({ sample }) => sample as Sample);
      const panel = await inSlices(panelOf(interval, samples, layout), kernel.run.signal);
      const largest = await inSlices(sizesOfEach(samples, layout), kernel.run.signal);
      const relative = (errors: (sample: Sample) => number[]): number =>
        Math.max(...samples.map((sample, j) => relativeError(errors(sample), largest[j])));
      const rough = relative(() => panel.roughness) > Math.max(tolerance / 2, NOISE * relative(({ errors }) => errors));
      const room = panels.length + waiting.length + batch.length < MOST_PANELS && interval.to - interval.from > 1e-10;
      if (rough && room) waiting.push(...halve(interval));
      else panels.push(panel);
    }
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
  const spec = await readParticleSpec(problem, run.signal);
  const { to, from = to * 1e-6, of } = parseWith(rangeSchema, sizes, "sizes");
  if (from >= to) throw new InputError("sizes.to", `${to} must exceed from, ${from}`);
  if (spec.distribution.size)
    throw new InputError("distribution.size", "a table takes this later, in average(); remove it");
  if (spec.tolerance === "none") throw new InputError("tolerance", 'a table needs a number, not "none"');
  const particle = await parseParticle(spec, { of, largest: to, path: "sizes" }, run);
  const { request, wavelengths, family } = particle;
  await inSlices(planning(particle, from), run.signal);
  const kernel = await kernelFor(particle, run, to);
  const tolerance = spec.tolerance / request.magnification;
  // Panels exclude their upper ends, and `to` itself must be inside.
  const intervals = divide(Math.log(from), Math.log(to) + 1e-14 * (1 + Math.abs(Math.log(to))), family.joins);
  kernel.resultSize = tableSize(request.layout, wavelengths.length, 1.5 * PANEL_NODES * intervals.length);
  await admit(kernel, tolerance / 20, to);

  const spectrum: StoredTable["spectrum"] = [];
  const allPanels: Panel[][] = [];
  let held = 0;
  for (const [at, wavelength] of wavelengths.entries()) {
    const panels = await tabulateAt(kernel, at, [...intervals], tolerance);
    allPanels.push(panels);
    // Resonances may have taken far more panels than were foreseen.
    const more = tableSize(request.layout, 1, PANEL_NODES * panels.length);
    held += more.total;
    await checkResultRoom(more, held - more.total, run.maxMemory);
    const stored: StoredTable["spectrum"][number]["panels"] = [];
    for (const { from, to, samples } of panels) {
      const storing = listed(PANEL_NODES, 10_000 + 30 * request.layout.length, (j) =>
        storeSample(samples[j], request.layout),
      );
      stored.push({ from, to, samples: await inSlices(storing, run.signal) });
    }
    spectrum.push({
      wavelength,
      frequency: particle.frequencies?.[at],
      energy: particle.energies?.[at],
      index: particle.indices[at],
      mediumIndex: particle.mediumIndices[at],
      rayleighSize: rayleighSize(kernel, at, to),
      panels: stored,
    });
    run.onProgress?.({ done: at + 1, total: wavelengths.length });
  }
  const table: StoredTable = {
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
  };
  return new SizeTable(new Tabulated(table, allPanels));
}
