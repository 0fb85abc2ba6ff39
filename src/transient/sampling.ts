// Answers what the kernel asks of media, sources and the obstacle. Questions are as in native/transient/task.hpp.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { scaled, type Vector, vectorAt } from "../geometry/direction.js";
import { pointOut, turnIn, turnOut } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import { inParts, type Sliced } from "../io/slices.js";
import type { Site } from "./domain.js";
import { mediumAt, sampledShare } from "./media.js";
import type { Scene } from "./scene.js";
import type { OnSurface } from "./schema.js";
import type { Grid, Scheme } from "./scheme.js";
import type { Driver } from "./sources.js";
import { givenBy, vectorGivenBy } from "./user-function.js";

const TOPICS = ["medium", "source", "radius"] as const;
const WIDTH = 8;

/** Of a point in the laboratory, and of the place of its record. Values are in the kernel's units. */
type Sampler = (point: Vector, at: number) => number | readonly number[];

function mediumSampler(scene: Scene, site: Site, { cells }: Grid, question: Float64Array): Sampler {
  const varying = site.revolves && scene.bodies.find((body) => body.varying);
  return (point, at) => {
    const holders = cells?.[question[at + 4]].holders;
    const own = mediumAt(scene, site, holders, point);
    if (!varying) return own;
    // At an angle that no symmetry of a function is likely to have.
    const [x, y] = scaled(vectorAt(question, at), site.major);
    const turned = mediumAt(scene, site, holders, pointOut(site.frame, [x, y * Math.cos(2.2), y * Math.sin(2.2)]));
    if (own.every((value, i) => Math.abs(value - turned[i]) <= 1e-3 * scene.aim * Math.abs(value))) return own;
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
  const { dimension, outside, bodies } = scene;
  const [radius, pace] = [site.major, outside.speed / site.major];
  const isSampled = region && (isProfile(region.shape) || !scheme.regions.includes(region));
  const isFixed = bodies[wall as number]?.boundary?.isSoft;
  const unit = isFixed
    ? 1
    : {
        acoustic: wall === undefined ? radius ** 2 : radius,
        // A current density, a force on each volume, or a traction.
        electromagnetic: -outside.impedance * radius * outside.metres,
        elastic: (wall === undefined ? radius ** 2 * outside.metres : radius) / outside.modulus,
      }[scene.spec.physics];
  const isVector = scene.spec.physics !== "acoustic";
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
    if (share === 0) return isVector ? [0, 0, 0] : 0;
    const key = `${path}.value`;
    if (spec.type === "nonlinear")
      return (
        unit *
        share *
        (spec.value ? givenBy(spec.value, key, [position, time, question[at + 4], vectorOf(at, 1 / radius)]) : 1)
      );
    const [{ value, amplitude }, take] = [spec, isVector ? vectorGivenBy : givenBy];
    const own = value
      ? take(value, key, [position, time, vectorOf(at)])
      : typeof amplitude === "function"
        ? take(amplitude as OnSurface, `${path}.amplitude`, [position, vectorOf(at)])
        : amplitude;
    return typeof own === "number" ? unit * share * own : scaled(turnIn(site.frame, vectorAt(own, 0)), unit * share);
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
  const [ofMedium, ofSource] = scene.spec.physics === "acoustic" ? [2, driver?.path === "initial" ? 2 : 1] : [4, 3];
  const width = { medium: ofMedium, source: ofSource, radius: 1 }[topic];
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
