import { ToleranceError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import type { Obstacle } from "../core/refine.js";
import { labelled, listInJson, type Plan as Outline } from "../core/result.js";
import { brief } from "../core/schema.js";
import { outlineOf } from "../geometry/outline.js";
import { inParts, inSlices, type Sliced } from "../io/slices.js";
import { FIELDS, type FieldName, widthOf } from "./fields.js";
import { type Answer, bytesOf, runOnce, symmetryOf } from "./kernel.js";
import { type Plan, planOf, schemeOf } from "./plan.js";
import { describeMethod } from "./present.js";
import { tracesAcross, tracesOf } from "./receivers.js";
import type { AnyTransientResult, StoredModes } from "./result.js";
import { checkLength, type Found, firstAttempt, floorOf, search } from "./search.js";

function* framesOf(values: Float64Array, order: readonly number[]): Sliced<Float64Array> {
  const [field, signals] = [new Float64Array(values.length), values.length / order.length];
  yield* inParts(signals, 10 * order.length, (from, to) => {
    for (let p = from; p < to; p++)
      for (let j = 0; j < order.length; j++) field[order[j] * signals + p] = values[p * order.length + j];
  });
  return listInJson(field);
}

function storedModes(plan: Plan, { solution, check }: Found): StoredModes | undefined {
  const { kept, scene, site } = plan;
  const pace = scene.outside.speed / site.major;
  const listed = ({ modes }: Answer): Answer["modes"] => ({ ...modes, values: listInJson(modes.values) });
  const { sines, even } = symmetryOf(plan);
  const axes = site.frame.axes.map((axis) => axis.map((x) => x + 0));
  return (
    kept && {
      from: kept.from / pace,
      step: kept.step / pace,
      count: kept.count,
      speed: scene.outside.speed,
      ...(scene.spec.physics !== "acoustic" && { shear: scene.outside.shear }),
      axes,
      sines,
      even,
      tolerance: scene.spec.tolerance,
      ...listed(solution),
      ...(check && { check: listed(check) }),
    }
  );
}

function* resultOf(plan: Plan, found: Found): Sliced<AnyTransientResult> {
  const { scene, site, listening } = plan;
  const { spec, dimension, outside } = scene;
  const { times, probes, farField, energy, map, total, crossSections } = spec.outputs;
  const { solution, error, obstacle, rungs } = found;
  const { impedance, speed, metres, modulus } = outside;
  const ofEnergy = {
    acoustic: site.major ** (dimension - 2),
    electromagnetic: (site.major * metres) ** 3 / (impedance * speed * metres),
    elastic: modulus * site.major * metres ** 3,
  }[spec.physics];
  const [inside, radiated] = yield* tracesOf(solution.energy, listening.order, ofEnergy);
  const traces = (name: FieldName, factor: number): Sliced<number[][] | number[][][]> =>
    tracesAcross(solution[name], listening.order, widthOf(spec.physics, name), factor);
  const [extinction, scattering, absorption] = yield* tracesOf(solution.crossSections, [
    ...(crossSections ?? [0]).keys(),
  ]);
  const outline = yield* outlineOf(scene.bodies, dimension, map);
  return {
    format: 1,
    kind: "transient",
    physics: spec.physics,
    dimension,
    unit: spec.unit,
    converged: error === null ? null : !obstacle,
    error,
    method: solution.method,
    warnings: [],
    ...(total && { total }),
    times,
    ...(probes && {
      probes: yield* traces("probes", 1),
      points: probes.map((point) => [...point]),
    }),
    ...(spec.outputs.magnetic && { magnetic: yield* traces("magnetic", 1 / impedance) }),
    ...(spec.outputs.velocity && { velocity: yield* traces("velocity", speed / site.major) }),
    ...(spec.outputs.stress && { stress: yield* traces("stress", modulus / site.major) }),
    ...(farField && {
      farField: yield* traces("farField", site.major ** ((dimension - 1) / 2)),
      directions: scene.farField.map((direction) => direction.slice(0, dimension)),
    }),
    ...(energy && { energy: { inside, radiated } }),
    ...(map && {
      map: {
        x: map.x,
        y: map.y,
        z: map.z,
        times: map.times ?? times,
        field: yield* framesOf(solution.map, listening.mapOrder),
      },
    }),
    ...(crossSections && { crossSections: { frequencies: crossSections, extinction, scattering, absorption } }),
    ...(outline && { outline }),
    ...(plan.kept && { modes: storedModes(plan, found) }),
    refinement: rungs,
  } as AnyTransientResult;
}

function explain(plan: Plan, { solution, error, rings }: Found, obstacle: Obstacle): string {
  const { scene, site, timing } = plan;
  if (rings)
    return "a resonance rings on too long for outputs.crossSections; leave out the frequencies near it, or use kind: harmonic";
  if (obstacle === "fixed")
    return "what is fixed in method or in domain.truncation does not allow it; refine those settings, or leave them out";
  if (obstacle === "memory") return "a finer run does not fit in memory; loosen the tolerance, or allow more";
  if (floorOf(plan) > 0.3 * (error ?? 1) && site.spill + timing.missed > 1e-12)
    return site.spill > timing.missed
      ? "a Gaussian is cut off at the artificial boundary; enlarge domain.radius"
      : "the pulse is faintly on a body at t = 0; delay it";
  const faint = FIELDS.find(
    (key) => solution[key].length > 0 && solution[key].every((x) => Math.abs(x) < 1e-3 * solution.peak),
  );
  if (faint)
    return `outputs.${faint} stays far below the field's peak of ${brief(solution.peak)}, and the error is relative to it; extend the times, or loosen the tolerance`;
  if (obstacle === "rounding") return "rounding errors are too large; loosen the tolerance";
  const causes = {
    elements: "at corners, and for waveforms and sources that are not smooth",
    differences: "since it is of the second order",
    modal: "for data that are not smooth, and obstacles that are far from round",
  };
  return `the method converges slowly ${causes[scene.spec.method.name]}; loosen the tolerance`;
}

export async function solveTransient(problem: unknown, run: Run): Promise<AnyTransientResult> {
  const plan = await planOf(problem, run);
  const found = await search(plan, run);
  const result = await inSlices(resultOf(plan, found), run.signal);
  run.onProgress?.({ done: 1, total: 1 });
  if (!found.obstacle) return result;
  const reached =
    result.error === 1 ? "No digit is known to be right" : `The error is ${result.error?.toExponential(1)}`;
  throw new ToleranceError(
    `the tolerance ${plan.scene.spec.tolerance} was not met. ${reached}: ${explain(plan, found, found.obstacle)}`,
    result,
  );
}

export async function checkTransient(problem: unknown, run: Run): Promise<Outline> {
  const plan = await planOf(problem, run);
  const { drivers, spec } = plan.scene;
  const attempt = firstAttempt(await schemeOf(plan, plan.settings, run), plan.settings);
  const answer = await runOnce(plan, { ...attempt, mostUpdates: 0 }, run);
  checkLength(answer);
  const { times, ...outputs } = spec.outputs;
  const drives = [
    spec.incident && `${spec.incident.type} wave`,
    ...drivers.map(({ path, spec }) => (path === "initial" ? "initial data" : `${spec.type} source`)),
  ];
  const lines = [
    [
      "Bodies",
      spec.bodies
        .map(
          ({ shape, boundary = "penetrable" }) =>
            `${typeof boundary === "object" ? "impedance" : boundary} ${shape.type}`,
        )
        .join(", ") || "none",
    ],
    ["Driven by", drives.filter(Boolean).join(", ")],
    [
      "Times",
      `${times.length}, up to ${brief(
        times.reduce((a, b) => Math.max(a, b)),
        7,
      )} s`,
    ],
    [
      "Outputs",
      Object.entries(outputs)
        .flatMap(([name, value]) => (value ? [name] : []))
        .join(", "),
    ],
    ["Tolerance", `${spec.tolerance}`],
    ["Method", `${describeMethod(answer.method)} at first`],
    ["Memory", `${Math.ceil(bytesOf(plan, attempt) / 1e6)} MB at that resolution`],
  ];
  return { lines: lines.map(([label, text]) => labelled(label, text)), warnings: [] };
}
