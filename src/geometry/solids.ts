// Each solid as a map of the unit sphere. The bean, the peanut and the three tipped bodies are those of Ganesh and
// Graham (2004). Angles are in radians here.
import { InputError } from "../core/errors.js";
import { brief, show } from "../core/schema.js";
import { scaled, type Vector } from "./direction.js";
import { type Frame, LABORATORY } from "./frame.js";
import { harmonicSum, randomTerms } from "./harmonic-sum.js";
import type { SolidSpec } from "./solid-schema.js";

export type SphereMap = (theta: number, phi: number) => Vector;

export interface Solid {
  /** In `frame`. */
  map: SphereMap;
  frame: Frame;
  /** Polar angles at which it is not smooth. */
  joints: readonly number[];
  /** The polar angles, 0 or π, of its tips. */
  tips: readonly number[];
  /** Whether nothing but a check says that it is a surface at all. */
  isArbitrary: boolean;
}

/** With its z along the laboratory's x. */
export const ALONG_X: Frame = {
  origin: [0, 0, 0],
  axes: [
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ],
};

export function unitVector(theta: number, phi: number): Vector {
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

function smooth(map: SphereMap, isArbitrary = false): Solid {
  return { map, frame: LABORATORY, joints: [], tips: [], isArbitrary };
}

function ellipsoid([a, b, c]: Vector): Solid {
  return smooth((theta, phi) => {
    const [x, y, z] = unitVector(theta, phi);
    return [a * x, b * y, c * z];
  });
}

function starShaped(radius: (theta: number, phi: number) => number, path: string): Solid {
  return smooth((theta, phi) => {
    const r = radius(theta, phi);
    if (r > 0) return scaled(unitVector(theta, phi), r);
    throw new InputError(
      path,
      `gives a radius of ${brief(r)} at θ = ${brief((theta * 180) / Math.PI)}°; it must be positive everywhere`,
    );
  });
}

/**
 * A body along x from `back` to `front`, scaled to the length `size`. Its axis goes as cosθ, which makes a blunt end
 * smooth and crowds the points towards a tip. `radius` takes the distances to both ends, which keep their digits.
 */
function tipped(
  size: number,
  [back, front]: [number, number],
  tips: number[],
  radius: (toBack: number, toFront: number) => number,
  joint?: number,
  flattening = 1,
): Solid {
  const [whole, scale] = [front - back, size / (front - back)];
  const map: SphereMap = (theta, phi) => {
    const [toBack, toFront] = [whole * Math.cos(theta / 2) ** 2, whole * Math.sin(theta / 2) ** 2];
    const r = radius(toBack, toFront);
    return scaled([r * Math.cos(phi), flattening * r * Math.sin(phi), back + toBack], scale);
  };
  const joints = joint === undefined ? [] : [2 * Math.asin(Math.sqrt((front - joint) / whole))];
  return { map, frame: ALONG_X, joints, tips, isArbitrary: false };
}

/** (√(1 − (x/5)² sin²β) − cos β)/(1 − cos β), without its cancellation at the tips. */
function ogive(size: number): Solid {
  const beta = (22.62 * Math.PI) / 180;
  return tipped(size, [-5, 5], [0, Math.PI], (toBack, toFront) => {
    const excess = (toBack * toFront * Math.sin(beta) ** 2) / 25;
    return excess / (Math.sqrt(Math.cos(beta) ** 2 + excess) + Math.cos(beta)) / (1 - Math.cos(beta));
  });
}

/** NASA's almond. Its rounded constants leave a step of 3e-5 at the joint and an open tip; both are closed here. */
function almond(size: number): Solid {
  const [blunt, long, width] = [0.41667, 2.08335, 0.193333];
  const tip = 0.28 * long;
  const radius = (toBack: number, toFront: number): number => {
    if (toBack <= blunt) return (width * Math.sqrt(toBack * (2 * blunt - toBack))) / blunt;
    const excess = (toFront * (2 * tip - toFront)) / long ** 2;
    return (width * excess) / (Math.sqrt(0.96 ** 2 + excess) + 0.96) / 0.04;
  };
  return tipped(size, [-blunt, tip], [0], radius, 0, 1 / 3);
}

function coneSphere(size: number): Solid {
  const [apex, radius, front] = [23.821, 2.947, 3.306];
  const cap = (toFront: number): number => Math.sqrt(toFront * (2 * radius - toFront));
  return tipped(
    size,
    [-apex, front],
    [Math.PI],
    (toBack, toFront) => (toFront < front ? cap(toFront) : (cap(front) * toBack) / apex),
    0,
  );
}

function harmonics({ radius, x, y, z }: Extract<SolidSpec, { type: "harmonics" }>, path: string): Solid {
  if (radius && !x && !y && !z) return starShaped(harmonicSum(radius), `${path}.radius`);
  if (radius || !x || !y || !z) throw new InputError(path, "give the terms of radius, or else those of x, y and z");
  const [a, b, c] = [x, y, z].map(harmonicSum);
  return smooth((theta, phi) => [a(theta, phi), b(theta, phi), c(theta, phi)], true);
}

function usersMap({ map }: Extract<SolidSpec, { type: "map" }>, path: string): Solid {
  return smooth((theta, phi) => {
    const direction = unitVector(theta, phi);
    const point = map([...direction]);
    if (point?.length === 3 && Array.from(point).every(Number.isFinite)) return [point[0], point[1], point[2]];
    throw new InputError(
      `${path}.map`,
      `gives ${show(point)} at [${direction.map((x) => brief(x))}]; it must give three finite numbers`,
    );
  }, true);
}

export function solidOf(shape: SolidSpec, path: string): Solid {
  switch (shape.type) {
    case "sphere":
      return ellipsoid([shape.radius, shape.radius, shape.radius]);
    case "spheroid":
      return ellipsoid([shape.a, shape.a, shape.c]);
    case "ellipsoid":
      return ellipsoid(shape.semiAxes);
    case "chebyshev":
      return starShaped((theta) => shape.radius * (1 + shape.deformation * Math.cos(shape.order * theta)), path);
    case "bean":
      return smooth((theta, phi) => {
        const [x, y, z] = unitVector(theta, phi);
        const c = Math.cos(Math.PI * z);
        return scaled([0.8 * Math.sqrt(1 - 0.1 * c) * x, 0.8 * Math.sqrt(1 - 0.4 * c) * y - 0.3 * c, z], shape.radius);
      });
    case "peanut":
      return smooth((theta, phi) => {
        const [x, y, z] = unitVector(theta, phi);
        const p = Math.cos(2 * theta);
        const square = (p + Math.sqrt(shape.alpha + p * p)) / (4 * (1 + Math.sqrt(1 + shape.alpha)));
        return scaled([x, 2 * y, z], shape.size * Math.sqrt(square));
      });
    case "ogive":
      return ogive(shape.size);
    case "almond":
      return almond(shape.size);
    case "cone-sphere":
      return coneSphere(shape.size);
    case "harmonics":
      return harmonics(shape, path);
    case "random": {
      if (shape.lowestDegree > shape.highestDegree)
        throw new InputError(`${path}.highestDegree`, "must not be below lowestDegree");
      const logarithm = harmonicSum(randomTerms(shape));
      return starShaped(
        (theta, phi) => (shape.radius * Math.exp(logarithm(theta, phi))) / Math.hypot(1, shape.deviation),
        path,
      );
    }
    case "map":
      return usersMap(shape, path);
  }
}
