// A body's own axes and origin, as seen from the laboratory.
import { dot, sineCosine, sphericalBasis, type Vector } from "./direction.js";

export interface Frame {
  origin: Vector;
  axes: readonly [Vector, Vector, Vector];
}

export const LABORATORY: Frame = {
  origin: [0, 0, 0],
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** Turned by γ about z, then β about y, then α about z. */
export function eulerFrame({ alpha = 0, beta = 0, gamma = 0 } = {}, origin = LABORATORY.origin): Frame {
  const { radial, theta, phi } = sphericalBasis(beta, alpha);
  const [sine, cosine] = sineCosine(gamma);
  const tilted: Frame = { origin, axes: [theta, phi, radial] };
  return { origin, axes: [turnOut(tilted, [cosine, sine, 0]), turnOut(tilted, [-sine, cosine, 0]), radial] };
}

/** A direction's components along the frame's axes. */
export function turnIn({ axes: [x, y, z] }: Frame, v: Vector): Vector {
  return [dot(x, v), dot(y, v), dot(z, v)];
}

export function turnOut({ axes: [x, y, z] }: Frame, [a, b, c]: Vector): Vector {
  return [a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]];
}

export function pointIn(frame: Frame, point: Vector): Vector {
  return turnIn(frame, displaced(point, frame.origin, -1));
}

export function pointOut(frame: Frame, point: Vector): Vector {
  return displaced(frame.origin, turnOut(frame, point));
}

/** `inner` is given in `outer`. */
export function compose(outer: Frame, { origin, axes: [x, y, z] }: Frame): Frame {
  return { origin: pointOut(outer, origin), axes: [turnOut(outer, x), turnOut(outer, y), turnOut(outer, z)] };
}

/** As seen from `outer`. */
export function frameIn(outer: Frame, { origin, axes: [x, y, z] }: Frame): Frame {
  return { origin: pointIn(outer, origin), axes: [turnIn(outer, x), turnIn(outer, y), turnIn(outer, z)] };
}

/** As seen from `outer`, which has the laboratory's axes. */
export function relativeTo(outer: Frame, frame: Frame): Frame {
  return { ...frame, origin: displaced(frame.origin, outer.origin, -1) };
}

export function displaced(point: Vector, by: Vector, times = 1): Vector {
  return [point[0] + times * by[0], point[1] + times * by[1], point[2] + times * by[2]];
}
