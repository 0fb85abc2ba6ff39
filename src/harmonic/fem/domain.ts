// The artificial boundary: the user's, or the smallest that leaves room for a layer of cells.

import { InputError } from "../../core/errors.js";
import { brief } from "../../core/schema.js";
import { commonAxis, frameAlong } from "../../elements/axis.js";
import { boundsOf, type Hull } from "../../elements/hulls.js";
import type { Layout as AnyLayout, Domain, Oval } from "../../elements/layout.js";
import { equalSteps } from "../../geometry/cells/cell.js";
import { semiAxesOf } from "../../geometry/cells/shell.js";
import { norm, type Vector } from "../../geometry/direction.js";
import { displaced, type Frame, LABORATORY, pointIn, pointOut, turnOut } from "../../geometry/frame.js";
import { frameOf } from "../../geometry/placed.js";
import { due, type Sliced } from "../../io/slices.js";
import type { Body } from "../bodies.js";
import type { Scene } from "../parse.js";
import type { DomainSpec } from "../schema.js";

export interface Layout extends AnyLayout<Body> {
  sources: readonly { wave: number; path: string; place: Vector }[];
}

const SIZE_KEYS = { circle: ["radius"], sphere: ["radius"], ellipse: ["semiAxes"], spheroid: ["a", "c"] } as const;
/** Of the body's half length. */
const FOCI = [0, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.997];

export function focalOf({ major, minor }: Omit<Oval, "frame">): number {
  return Math.sqrt((major - minor) * (major + minor));
}

/** The elliptic coordinate μ of the confocal surface with that major semi-axis, less that of the oval. */
export function depthOf(oval: Oval, major: number): number {
  return Math.log((major + Math.sqrt(Math.max(0, major ** 2 - focalOf(oval) ** 2))) / (oval.major + oval.minor));
}

export function majorAt([x, y, z]: Vector, focal: number): number {
  const across = y * y + z * z;
  return (Math.sqrt((x - focal) ** 2 + across) + Math.sqrt((x + focal) ** 2 + across)) / 2;
}

function givenOval(spec: DomainSpec, dimension: 2 | 3): Oval | undefined {
  const { type, radius, semiAxes, a, c } = spec;
  const given = (["radius", "semiAxes", "a", "c", "center", "orientation"] as const).filter((key) => spec[key]);
  if (type && (type === "circle" || type === "ellipse") !== (dimension === 2))
    throw new InputError(
      "domain.type",
      `the bodies are in ${dimension} dimensions; use ${dimension === 2 ? "circle or ellipse" : "sphere or spheroid"}`,
    );
  if (given.length === 0) return undefined;
  if (!type) throw new InputError("domain.type", `missing; give it with ${given[0]}`);
  const keys: readonly string[] = SIZE_KEYS[type];
  const [stray, missing] = [
    given.find((key) => ![...keys, "center", "orientation"].includes(key)),
    keys.find((key) => !given.some((own) => own === key)),
  ];
  if (stray ?? missing)
    throw new InputError(
      `domain.${stray ?? missing}`,
      `${stray ? "does not suit it" : "missing"}; a ${type} takes ${keys.join(" and ")}, or no size and no place at all`,
    );
  if (a && c && a > c) throw new InputError("domain.a", "is above c, and the boundary cannot be oblate; use a sphere");
  const lengths = semiAxes ?? (radius ? [radius] : [a ?? 0, 0, c ?? 0]);
  const placed = frameOf(spec, dimension, "domain");
  const [major, minor] = [Math.max(...lengths), Math.min(...lengths.filter(Boolean))];
  return { frame: frameAlong(placed.origin, placed.axes[lengths.lastIndexOf(major)], placed, dimension), major, minor };
}

/** The region's own surface, if that could be a boundary. A field is smoothest in its own elliptic coordinates. */
function ownOval({ shape, frame }: Body, dimension: number, axis?: Vector): Oval | undefined {
  const lengths = semiAxesOf(shape)?.slice(0, dimension);
  if (!lengths) return undefined;
  const [major, minor, least = minor] = lengths.toSorted((a, b) => b - a);
  const own = frameAlong(
    frame.origin,
    major === minor && axis ? axis : frame.axes[lengths.indexOf(major)],
    frame,
    dimension,
  );
  return least === minor ? { frame: own, major, minor } : undefined;
}

function* farthest(
  hulls: readonly Hull[],
  frame: Frame,
  focals: readonly number[],
): Sliced<{ major: number; path: string }[]> {
  const found = focals.map(() => ({ major: 0, path: "" }));
  for (const { path, points } of hulls) {
    for (const point of points) {
      const own = pointIn(frame, point);
      for (let i = 0; i < focals.length; i++) {
        const major = majorAt(own, focals[i]);
        if (major > found[i].major) found[i] = { major, path };
      }
      if (due(100 + 20 * focals.length)) yield;
    }
  }
  return found;
}

/** The tightest ovals, for several axes and foci. */
function* tightOvals(
  hulls: readonly Hull[],
  frames: readonly Frame[],
  staysOnAxis: boolean,
  isRound: boolean,
): Sliced<Oval[]> {
  const ovals: Oval[] = [];
  for (const trial of frames) {
    const { middle, half } = yield* boundsOf(hulls, trial);
    const frame = { ...trial, origin: pointOut(trial, staysOnAxis ? [middle[0], 0, 0] : middle) };
    const focals = FOCI.slice(0, isRound ? 1 : undefined).map((share) => share * half[0]);
    for (const [i, { major }] of (yield* farthest(hulls, frame, focals)).entries())
      ovals.push({ frame, major, minor: Math.sqrt(major ** 2 - focals[i] ** 2) });
  }
  return ovals;
}

/** `gapFor` gives the step in μ from a tight oval to the boundary. */
export function* domainOf(
  scene: Scene,
  regions: readonly Body[],
  hulls: readonly Hull[],
  gapFor: (major: number, isOwn: boolean, revolves: boolean) => number,
): Sliced<Domain> {
  const { dimension, waves, spec } = scene;
  const given = spec.domain && givenOval(spec.domain, dimension);
  const isRound = spec.domain?.type === "circle" || spec.domain?.type === "sphere";
  const size = norm((yield* boundsOf(hulls, LABORATORY)).half);
  const { origin } = regions[0].frame;
  const isSampled =
    regions.some(({ varying, density }) => varying ?? typeof density === "function") ||
    waves.some(({ drive }) => typeof drive?.amplitude === "function");
  const towardWave = waves
    .map(({ type, place }) => (type === "point" ? displaced(place, origin, -1) : place))
    .find((own) => norm(own) > 0);
  const rim: Body[] = given
    ? [
        {
          path: "domain",
          shape: { type: "ellipsoid", semiAxes: [given.major, given.minor, given.minor] },
          frame: given.frame,
        },
      ]
    : [];
  const axis =
    dimension === 2 || isSampled ? undefined : commonAxis([...regions, ...rim], towardWave ?? [0, 0, 1], size);
  const revolves = axis !== undefined;

  if (given) {
    const [{ major: held, path }] = yield* farthest(hulls, given.frame, [focalOf(given)]);
    if (!(depthOf(given, held) < -1e-3))
      throw new InputError(
        path,
        `reaches or crosses the artificial boundary; enlarge domain to a major semi-axis above ${brief(1.01 * held)} with the same foci, or leave out its size`,
      );
    return {
      ...given,
      frame: axis ? frameAlong(given.frame.origin, axis, given.frame, 3) : given.frame,
      held,
      revolves,
    };
  }
  const widened = ({ frame, major: a, minor: b }: Oval, isOwn: boolean): Domain => {
    const gap = gapFor(a, isOwn, revolves);
    const [cosh, sinh] = [Math.cosh(gap), Math.sinh(gap)];
    return { frame, major: a * cosh + b * sinh, minor: b * cosh + a * sinh, held: a, revolves };
  };
  const own = regions.flatMap((region) => ownOval(region, dimension, axis) ?? []).sort((a, b) => b.major - a.major)[0];
  if (own && (!isRound || own.major === own.minor)) {
    const [{ major }] = yield* farthest(hulls, own.frame, [focalOf(own)]);
    if (major < own.major * (1 + 1e-9)) return widened(own, regions.length === 1);
  }
  const like = regions[0].frame;
  const turned = equalSteps(11, 0, (11 * Math.PI) / 12).map((angle) =>
    turnOut(like, [Math.cos(angle), Math.sin(angle), 0]),
  );
  const frames = (axis ? [axis] : dimension === 2 ? turned : like.axes).map((own) =>
    frameAlong(origin, own, like, dimension),
  );
  const volume = ({ major, minor }: Oval): number => major * minor ** (dimension - 1);
  const trials = (yield* tightOvals(hulls, frames, revolves, isRound)).map((oval) => widened(oval, false));
  return trials.reduce((best, trial) => (volume(trial) < 0.999 * volume(best) ? trial : best));
}
