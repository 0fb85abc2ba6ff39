// One run of the kernel, at one resolution. native/addon/transient.cpp is its other side.
import { InputError, ToleranceError } from "../core/errors.js";
import { MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import { brief } from "../core/schema.js";
import { inSlices, type Sliced } from "../io/slices.js";
import { runKernel } from "../native/index.js";
import { highestWavenumber, typicalWavenumber } from "./band.js";
import { broadbandInputs, crossSectionsOf, latestOf } from "./cross-sections.js";
import { onSite } from "./domain.js";
import { driveInputs } from "./drives.js";
import { FIELDS, finishFields, widthOf } from "./fields.js";
import { MOST_HARMONICS, type Settings } from "./method-schema.js";
import { laidOutAs, type ModeSet, modeKeys, type Symmetry } from "./modes.js";
import type { Plan } from "./plan.js";
import { changeOf } from "./receivers.js";
import type { TransientMethod } from "./result.js";
import { rimOf } from "./rim.js";
import { answer } from "./sampling.js";
import { PHYSICS } from "./schema.js";
import type { Scheme } from "./scheme.js";
import { harmonicsFor, leastOrderOf, ordersFor, solvesTotal } from "./spectrum.js";
import { steppingInputs, steppingOf } from "./stepping.js";
import { peakOf } from "./traces.js";

/** As in native/transient/run.hpp. */
const ENDINGS = ["finished", "unstable", "too long", "blew up", "source in material"] as const;
const LISTS = [...FIELDS, "energy"] as const;
const MOST_KEPT = 5e7;

/** Each list goes by signal, and then by rising time. */
export interface Answer extends Record<(typeof LISTS)[number], Float64Array> {
  modes: ModeSet & { values: Float64Array };
  crossSections: Float64Array;
  /** The share that those may still have lacked when the run ended. */
  ringing: number;
  method: TransientMethod;
  isFinished: boolean;
  /** The field's largest value anywhere. */
  peak: number;
  /** For the next sweep of an adaptive run. */
  indicator: number;
}

export interface Attempt {
  scheme: Scheme;
  settings: Settings;
  resolution: number;
  boost: number;
  /** A run that would take more is not begun. */
  mostUpdates: number;
  earlier?: Answer;
}

export function symmetryOf({ scene, site }: Plan): Symmetry {
  const { dimension, spec } = scene;
  // A series for the obstacle's shape differentiates about the axis.
  const isMirrored =
    dimension === 2
      ? spec.domain.baffle
      : site.isMirrored &&
        spec.physics === "acoustic" &&
        (spec.method.name !== "modal" ||
          (scene.bodies[0].shape.type === "sphere" &&
            onSite(site, scene.bodies[0].frame.origin).every((x) => Math.abs(x) < 1e-13)));
  return { dimension, sines: !isMirrored, even: dimension === 3 && spec.domain.baffle };
}

function accuracyOf(
  { scene }: Plan,
  { scheme, resolution, boost }: Pick<Attempt, "scheme" | "resolution" | "boost">,
): number {
  return Math.max(1e-15, (0.1 * scene.aim) ** scheme.effortAt(resolution) / 4 ** boost);
}

function ordersOf(plan: Plan, { method }: Settings, digits: number): number {
  return plan.site.revolves ? Math.min(MOST_HARMONICS, method.orders ?? ordersFor(plan.scene, plan.site, digits)) : 0;
}

/** Roughly. The kernel counts its large lists before it makes them. */
export function bytesOf(plan: Plan, attempt: Pick<Attempt, "scheme" | "settings" | "resolution" | "boost">): number {
  const digits = -Math.log(accuracyOf(plan, attempt));
  const isSolid = plan.scene.dimension === 3 && !plan.site.revolves;
  const orders =
    isSolid && attempt.scheme.kernel === "transientModal"
      ? harmonicsFor(plan.scene, plan.site, digits)
      : ordersOf(plan, attempt.settings, digits);
  const fields = 1 + orders * (symmetryOf(plan).sines ? 2 : 1);
  const parts = plan.scene.spec.physics === "acoustic" ? 1 : 3;
  return 3e6 + parts * attempt.scheme.unknownsAt(attempt.resolution) * ((isSolid ? 250 : 150) + 100 * fields);
}

export async function runOnce(plan: Plan, attempt: Attempt, run: Run): Promise<Answer> {
  const { scene, site, listening, kept, broadband, timing } = plan;
  const { scheme, settings, resolution, boost, earlier } = attempt;
  const { method, truncation } = settings;
  const bytes = bytesOf(plan, attempt);
  if (bytes > plan.room)
    throw new MemoryError(
      Math.ceil(bytes + run.maxMemory - plan.room),
      true,
      run.maxMemory,
      "loosen the tolerance, or lengthen the pulse",
    );
  const pace = scene.outside.speed / site.major;
  const accuracy = accuracyOf(plan, attempt);
  const digits = -Math.log(accuracy);
  const isSolid = scene.dimension === 3 && !site.revolves;
  // Each run is finer than the last in every way, so that its change shows every error.
  const planned = ordersOf(plan, settings, digits);
  const orders =
    planned > leastOrderOf(scene) && method.orders === undefined
      ? Math.max(planned, 1 + (earlier?.modes.orders ?? 0))
      : planned;
  const fixed = "harmonics" in truncation ? (truncation.harmonics ?? 0) : 0;
  const wanted = Math.min(
    MOST_HARMONICS,
    Math.max(orders, harmonicsFor(scene, site, digits), 2 + (earlier?.modes.degree ?? 0)),
  );
  const grid = await scheme.gridAt(resolution, boost, method.name === "elements" && fixed ? fixed : wanted);
  // With hexahedra, modes that have no memory serve only the outputs.
  const useful = isSolid && fixed && !kept && !broadband && !listening.reachesOut ? 0 : wanted;
  const degree = Math.min(
    MOST_HARMONICS,
    grid.harmonics ?? Math.max(fixed, Math.min(useful, grid.mostHarmonics ?? Infinity)),
  );
  const modes = { degree, orders: isSolid ? degree : Math.min(orders, degree) };
  const symmetry = symmetryOf(plan);
  if (kept && kept.count * modeKeys(modes, symmetry).length * widthOf(scene.spec.physics, "probes") > MOST_KEPT)
    throw new InputError(
      "outputs.modes",
      `would be more than ${MOST_KEPT} numbers; shorten the run, or give the probes now`,
    );
  const rim = rimOf(plan, truncation, degree, accuracy, boost);
  const stepping = steppingOf(method);
  // A run that ends before the pulse has come still takes some steps.
  const start = Math.min(timing.startFor(1e-2 * accuracy) * pace, Math.max(0, plan.end - 1));
  const end = Math.max(start, plan.end);
  const highest = highestWavenumber(site.bands, digits) * site.major;
  const demand = {
    accuracy,
    frequencyFor: (power: number) => Math.max(1, typicalWavenumber(site.bands, power) * site.major),
    highest: Math.max(4, highest),
    stay: Math.min(end - start, 2 * scheme.index ** 3),
    longest: grid.longest ?? Infinity,
    isAdaptive: grid.described.levels !== undefined,
    earlier: earlier && { order: earlier.method.order, step: earlier.method.step * pace },
  };
  const shrinks =
    earlier?.method.levels === undefined
      ? 0
      : 4 ** (Number(grid.described.degree) * (earlier.method.levels - Number(grid.described.levels)));
  // The incident field is added at every output's time, and a run goes some steps beyond its end.
  const until =
    Math.max(end, ...[listening.inputs.times, listening.inputs.mapTimes].map((times) => times.at(-1) ?? 0)) +
    30 * Math.max(1, (method.step ?? 0) * pace) +
    (broadband ? 2 * (latestOf(broadband, scene, accuracy) - start) : 0);
  const { outputs, physics } = scene.spec;
  const inputs = {
    ...grid.inputs,
    ...rim.inputs,
    ...listening.inputs,
    ...(await inSlices(driveInputs(scene, site, scheme, grid, { until, resolution }), run.signal)),
    ...broadbandInputs(broadband, scene, site, accuracy),
    ...steppingInputs(stepping, (method.step ?? 0) * pace, demand),
    marches: Number(method.exterior === "marching"),
    physics: PHYSICS.indexOf(physics),
    shear: scene.outside.shear,
    frequency: demand.highest,
    addsIncident: Number(outputs.total),
    magnetic: Number(outputs.magnetic),
    velocity: Number(outputs.velocity),
    stress: Number(outputs.stress),
    dimension: scene.dimension,
    revolves: Number(site.revolves && method.name !== "modal"),
    outputDegree: degree,
    orders: modes.orders,
    sines: Number(symmetry.sines),
    even: Number(symmetry.even),
    energyTimes: outputs.energy ? listening.inputs.times : new Float64Array(),
    modeTimes: Float64Array.from({ length: kept?.count ?? 0 }, (_, j) => (kept ? kept.from + j * kept.step : 0)),
    start,
    end,
    horizon: Math.min(1e14, end - start + 2),
    mostUpdates: attempt.mostUpdates,
    indicator: shrinks * (earlier?.indicator ?? 0),
  };
  const onAdvance =
    run.onProgress &&
    ((_: number, time: number): void =>
      run.onProgress?.({ done: 0, total: 1, time: Math.max(0, Math.min(time, end)) / pace, end: end / pace }));
  const onAsk = (question: Float64Array): Promise<Float64Array> =>
    inSlices(answer(question, scene, site, scheme, grid), run.signal);
  const { report, terms, spectra, ...lists } = await runKernel<
    "report" | "terms" | "spectra" | "modes" | (typeof LISTS)[number]
  >(scheme.kernel, inputs, { ...run, maxMemory: plan.room }, onAdvance, onAsk);
  const [ending, order, step, limit, time, steps, updates, unknowns, elements, states, peak, indicator] = report;
  if (ENDINGS[ending] === "unstable")
    throw new InputError(
      method.step ? "method.step" : "method.adapt.courant",
      `a step of ${brief(step / pace, 4)} s is above the limit of stability, ${brief(limit / pace, 4)} s; lower it, or leave it out`,
    );
  if (ENDINGS[ending] === "blew up") {
    const cause = scene.drivers.some(({ spec }) => spec.type === "nonlinear")
      ? "the nonlinear source may have no solution beyond that; weaken it, or end earlier"
      : "the scheme is unstable; shorten method.step, or use the default stepping and truncation";
    throw new ToleranceError(`the run blew up at t = ${brief(time / pace, 4)} s: ${cause}`, undefined);
  }
  if (ENDINGS[ending] === "source in material")
    throw new InputError(
      "incident.position",
      "lies in a material, where its wave is not that of the surroundings; move it, or use a volume source",
    );
  await inSlices(finishFields(lists, start, plan), run.signal);
  return {
    ...lists,
    modes: { ...modes, ...(terms.length > 0 && { terms: [...terms] }), values: lists.modes },
    crossSections: broadband && spectra.length > 0 ? crossSectionsOf(broadband, scene, site, spectra) : spectra,
    ringing: spectra.at(-1) ?? 0,
    isFinished: ENDINGS[ending] === "finished",
    peak,
    indicator,
    method: {
      name: method.name,
      truncation: truncation.name,
      domain: { radius: site.major, center: site.frame.origin.slice(0, scene.dimension).map((x) => x + 0) },
      ...(site.revolves && { axis: site.frame.axes[0].map((x) => x + 0), orders: modes.orders }),
      ...grid.described,
      ...(elements > 0 && { elements }),
      unknowns,
      ...(rim.harmonics >= 0 && { harmonics: rim.harmonics }),
      ...(rim.depth !== undefined && { depth: rim.depth }),
      states,
      ...(scene.wave && { field: solvesTotal(scene) ? "total" : "scattered" }),
      stepping: stepping.name,
      order,
      step: step / pace,
      steps,
      updates,
    },
  };
}

/** The relative difference in the worst output. */
export function* compareAnswers(plan: Plan, coarse: Answer, fine: Answer): Sliced<number> {
  let worst = yield* changeOf(laidOutAs(coarse.modes, fine.modes, symmetryOf(plan)), fine.modes.values);
  const { total, stress } = plan.scene.spec.outputs;
  for (const key of [...LISTS, "crossSections"] as const) {
    // The stress on a rigid wall comes with a motion that is zero, and has no digits of its own.
    const isStill =
      total && stress && (key === "probes" || key === "velocity") && peakOf(fine[key]) < plan.scene.aim * fine.peak;
    if (!isStill) worst = Math.max(worst, yield* changeOf(coarse[key], fine[key]));
  }
  return worst;
}
