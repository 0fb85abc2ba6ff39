// The field outside the rim, after the run.
import type { z } from "zod";
import { InputError, ToleranceError } from "../core/errors.js";
import { parseOptions, type SolveOptions } from "../core/options.js";
import { toleranceSchema } from "../core/result.js";
import { brief, fields, oneOf } from "../core/schema.js";
import { parseAsTyped } from "../core/spelling.js";
import { norm, vectorAt } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import { inSpace } from "../geometry/placed.js";
import { inSlices } from "../io/slices.js";
import { runKernel } from "../native/index.js";
import { checkTransientResult } from "./check-result.js";
import { withoutSpectra } from "./cross-sections.js";
import { turnedOut, widthOf } from "./fields.js";
import { EXTERIORS } from "./method-schema.js";
import { type ModeSet, modeKeys } from "./modes.js";
import { changeOf, listeningOf, tracesAcross } from "./receivers.js";
import type { AnyTransientResult } from "./result.js";
import { countOf, receiversOf } from "./scene.js";
import { PHYSICS, receiverKeys } from "./schema.js";

const requestSchema = fields({
  ...receiverKeys,
  exterior: oneOf(EXTERIORS).default("cascade"),
  tolerance: toleranceSchema.optional(),
});

/** Lengths are in the result's unit. The `tolerance` is by default the run's own. */
export type Extrapolation = z.input<typeof requestSchema>;

export async function fromModes(given: unknown, request: unknown, options: SolveOptions): Promise<AnyTransientResult> {
  const run = parseOptions(options);
  const { modes, dimension, method, physics, unit, error: own, refinement } = checkTransientResult(given);
  if (!modes) throw new InputError("result.modes", "missing; solve with outputs: { modes: true }");
  const { unit: _, ...outputs } = parseAsTyped(requestSchema.extend({ unit: oneOf([unit]) }), {
    ...(request as object),
    unit,
  });
  countOf(outputs, physics);
  const marches = outputs.exterior === "marching";
  const receivers = await inSlices(
    receiversOf(outputs, dimension, dimension === 2 ? !modes.sines : modes.even),
    run.signal,
  );
  if (receivers.probes.length + receivers.farField.length === 0)
    throw new InputError("outputs", "has only times; add probes or farField");
  if (marches && outputs.farField?.length)
    throw new InputError("outputs.farField", "marching never gets that far; use exterior: cascade");
  const width = widthOf(physics, "probes");
  if (marches && width > 1) throw new InputError("outputs.exterior", "marching is for sound; use cascade");
  const [x, y, z] = modes.axes.map((axis) => vectorAt(axis, 0));
  const site = {
    frame: {
      origin: inSpace(method.domain.center, dimension, "result.method.domain.center"),
      axes: [x, y, z] as const,
    },
    major: method.domain.radius,
  };
  const pace = modes.speed / site.major;
  const inside = receivers.probes.findIndex(
    (point) => norm(displaced(point, site.frame.origin, -1)) < site.major * (1 - 1e-13),
  );
  if (inside >= 0)
    throw new InputError(
      `outputs.probes[${inside}]`,
      `lies inside the domain, of the radius ${brief(site.major, 7)}; ask for it in the run itself`,
    );
  const listening = await inSlices(
    listeningOf({ ...receivers, times: outputs.times }, site, { speed: modes.speed, shear: modes.shear ?? 1 }, marches),
    run.signal,
  );
  const late = listening.end / pace - (modes.from + (modes.count - 13) * modes.step);
  if (late > 0)
    throw new InputError(
      "outputs.times",
      `end ${brief(late)} s after what the modes hold; end earlier, or solve for longer`,
    );

  // The check takes every second sample, and so shows the error of the sampling and of the marching too.
  const fieldOf = (
    set: ModeSet,
    stride: number,
    path: string,
  ): Promise<Record<"probes" | "farField", Float64Array>> => {
    const [count, size] = [Math.ceil(modes.count / stride), modeKeys(set, { ...modes, dimension }).length];
    if (set.values.length !== size * modes.count)
      throw new InputError(
        `${path}.values`,
        `has ${set.values.length} numbers, not ${size * modes.count}; the result is damaged`,
      );
    const inputs = {
      ...listening.inputs,
      energyTimes: new Float64Array(),
      modeTimes: new Float64Array(),
      sampleTimes: Float64Array.from({ length: count }, (_, j) => (modes.from + j * stride * modes.step) * pace),
      samples: new Float64Array(size * count).map(
        (_, at) => set.values[Math.floor(at / count) * modes.count + (at % count) * stride],
      ),
      ...withoutSpectra(),
      physics: PHYSICS.indexOf(physics),
      shear: modes.shear ?? 1,
      terms: Float64Array.from(set.terms ?? []),
      frequency: 1,
      smooth: 0,
      addsIncident: 0,
      magnetic: 0,
      velocity: 0,
      stress: 0,
      dimension,
      outputDegree: set.degree,
      orders: set.orders,
      sines: Number(modes.sines),
      even: Number(modes.even),
      horizon: 2 + modes.count * modes.step * pace,
      accuracy: 1e-12 * stride ** 4,
      step: (modes.step * pace * stride) / 4,
    };
    return runKernel("transientExterior", inputs, run);
  };
  const fine = await fieldOf(modes, 1, "result.modes");
  const coarse = modes.check && (await fieldOf(modes.check, 2, "result.modes.check"));
  let error = coarse ? own : null;
  for (const key of ["probes", "farField"] as const)
    if (coarse) error = Math.min(1, Math.max(error ?? 0, await inSlices(changeOf(coarse[key], fine[key]), run.signal)));
  const { tolerance = modes.tolerance } = outputs;
  if (tolerance === "none") error = null;
  const isMissed = tolerance !== "none" && !((error ?? 1) <= tolerance);
  const traces = async (values: Float64Array, factor: number): Promise<number[][] | number[][][]> => {
    if (width > 1) await inSlices(turnedOut(values, width, outputs.times.length, site.frame), run.signal);
    return inSlices(tracesAcross(values, listening.order, width, factor), run.signal);
  };
  const result = {
    format: 1,
    kind: "transient",
    physics,
    dimension,
    unit,
    converged: tolerance === "none" ? null : !isMissed,
    error,
    method,
    warnings: [],
    times: outputs.times,
    ...(outputs.probes && { probes: await traces(fine.probes, 1), points: outputs.probes.map((point) => [...point]) }),
    ...(outputs.farField && {
      farField: await traces(fine.farField, site.major ** ((dimension - 1) / 2)),
      directions: receivers.farField.map((own) => own.slice(0, dimension)),
    }),
    refinement,
  } as AnyTransientResult;
  if (!isMissed) return result;
  throw new ToleranceError(
    `the tolerance ${tolerance} was not met. The error is ${error?.toExponential(1) ?? "unknown"}; solve to a tighter tolerance`,
    result,
  );
}
