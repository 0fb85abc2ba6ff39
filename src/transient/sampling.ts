// Answers what the kernel asks of media, sources and the obstacle. Questions are as in native/transient/task.hpp.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { scaled, type Vector, vectorAt } from "../geometry/direction.js";
import { pointOut, turnOut } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import { inParts, type Sliced } from "../io/slices.js";
import type { Site } from "./domain.js";
import { mediumAt, sampledShare } from "./media.js";
import type { Driver, Scene } from "./scene.js";
import type { OnSurface } from "./schema.js";
import type { Grid, Scheme } from "./scheme.js";
import { givenBy } from "./user-function.js";

const TOPICS = ["medium", "source", "radius"] as const;
const WIDTH = 8;

/** Of a point in the laboratory, and of the place of its record. Values are in the kernel's units. */
type Sampler = (point: Vector, at: number) => number | readonly number[];

function mediumSampler(scene: Scene, site: Site, { cells }: Grid, question: Float64Array): Sampler {
  const varying = site.revolves && scene.bodies.find((body) => body.varying);
  return (point, at) => {
    const holders = cells?.[question[at + 4]].holders;
    const own = mediumAt(scene, holders, point);
    if (!varying) return own;
    // At an angle that no symmetry of a function is likely to have.
    const [x, y] = scaled(vectorAt(question, at), site.major);
    const turned = mediumAt(scene, holders, pointOut(site.frame, [x, y * Math.cos(2.2), y * Math.sin(2.2)]));
    if (own.every((value, i) => Math.abs(value - turned[i]) <= 1e-3 * scene.aim * value)) return own;
    const place = point.map((x) => brief(x, 4)).join(", ");
    throw new InputError(
      varying.path,
      `varies about the axis, near [${place}]; use the method "elements" with no method.orders`,
    );
  };
}

function sourceSampler(
  { path, spec, region, wall }: Driver,
  scene: Scene,
  site: Site,
  scheme: Scheme,
  question: Float64Array,
): Sampler {
  const { dimension, speed, bodies } = scene;
  const [radius, pace] = [site.major, speed / site.major];
  const isSampled = region && (isProfile(region.shape) || !scheme.regions.includes(region));
  const unit = wall === undefined ? radius ** 2 : bodies[wall as number]?.boundary?.isSoft ? 1 : radius;
  const vectorOf = (at: number, factor = 1): number[] =>
    scaled(turnOut(site.frame, vectorAt(question, at + 5)), factor).slice(0, dimension);
  return (point, at) => {
    const share = isSampled ? sampledShare(region, point) : 1;
    const [position, time] = [point.slice(0, dimension), question[at + 3] / pace];
    if (spec.type === "gaussian") return [share * spec.amplitude, 0];
    if (spec.type === "function")
      return (["value", "rate"] as const).map((key, i) =>
        share && spec[key] ? givenBy(spec[key], `${path}.${key}`, [position]) / pace ** i : 0,
      );
    if (share === 0) return 0;
    const key = `${path}.value`;
    if (spec.type === "nonlinear")
      return (
        unit *
        share *
        (spec.value ? givenBy(spec.value, key, [position, time, question[at + 4], vectorOf(at, 1 / radius)]) : 1)
      );
    if (spec.value) return unit * share * givenBy(spec.value, key, [position, time, vectorOf(at)]);
    return (
      unit *
      share *
      (typeof spec.amplitude === "number"
        ? spec.amplitude
        : givenBy(spec.amplitude as OnSurface, `${path}.amplitude`, [position, vectorOf(at)]))
    );
  };
}

export function* answer(
  question: Float64Array,
  scene: Scene,
  site: Site,
  scheme: Scheme,
  grid: Grid,
): Sliced<Float64Array> {
  const [topic, driver] = [TOPICS[question[0]], scene.drivers[question[1]]];
  const sampler: Sampler =
    topic === "medium"
      ? mediumSampler(scene, site, grid, question)
      : topic === "source"
        ? sourceSampler(driver, scene, site, scheme, question)
        : (_, at) => scheme.radiusToward?.(vectorAt(question, at)) ?? 0;
  const width = topic === "medium" || (topic === "source" && driver.path === "initial") ? 2 : 1;
  const count = (question.length - 2) / WIDTH;
  const values = new Float64Array(width * count);
  yield* inParts(count, topic === "radius" ? 50_000 : 1000, (from, to) => {
    for (let i = from; i < to; i++) {
      const at = 2 + WIDTH * i;
      const own = sampler(pointOut(site.frame, scaled(vectorAt(question, at), site.major)), at);
      if (typeof own === "number") values[i] = own;
      else values.set(own, width * i);
    }
  });
  return values;
}
