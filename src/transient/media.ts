// The index and the density, as n²/ρ and 1/ρ.
import type { Cell } from "../geometry/cells/cell.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import type { Placed } from "../geometry/placed.js";
import { shareAt } from "../geometry/smooth-media.js";
import { isProfile } from "../geometry/solid-schema.js";
import type { Site } from "./domain.js";
import type { Body, Scene } from "./scene.js";
import { givenBy } from "./user-function.js";

/** Of a region that no cells follow, at a point of the laboratory. A node on a ball's surface belongs to it. */
export function sampledShare({ shape, frame }: Placed, point: Vector): number {
  if (isProfile(shape)) return shareAt(shape, frame, point);
  return Number("radius" in shape && norm(displaced(point, frame.origin, -1)) <= Number(shape.radius) * (1 + 1e-9));
}

/** n² and ρ. */
function materialAt({ path, index = 1, density = 1 }: Body, point: Vector, dimension: number): [number, number] {
  const [n, rho] = [index, density].map((own, i) =>
    typeof own === "number"
      ? own
      : givenBy(own, `${path}.${i === 0 ? "index" : "density"}`, [point.slice(0, dimension)], true),
  );
  return [n * n, rho];
}

/** `holders` are those of the point's cell, if there are cells. A profile moves from what lies before it towards its own. */
export function mediumAt(
  { bodies, dimension }: Scene,
  holders: readonly number[] | undefined,
  point: Vector,
): [number, number] {
  let [square, density] = [1, 1];
  for (const [i, body] of bodies.entries()) {
    const share = body.boundary
      ? 0
      : holders && !isProfile(body.shape)
        ? Number(holders.includes(i))
        : sampledShare(body, point);
    if (share === 0) continue;
    const own = materialAt(body, point, dimension);
    [square, density] = [square + share * (own[0] - square), density + share * (own[1] - density)];
  }
  return [square / density, 1 / density];
}

/** For each cell; or nothing, if a medium varies within one. */
export function constantMediaOf(bodies: readonly Body[], cells: readonly Cell[]): Float64Array {
  if (bodies.some(({ shape, varying }) => varying || isProfile(shape))) return new Float64Array();
  const media = new Float64Array(2 * cells.length).fill(1);
  for (const [i, { holders }] of cells.entries()) {
    const body = bodies[holders.findLast((own) => bodies[own]?.index) ?? -1];
    const [square, density] = body ? materialAt(body, [0, 0, 0], 3) : [1, 1];
    media.set([square / density, 1 / density], 2 * i);
  }
  return media;
}

/** From a first look at its function, between its hull and its origin. */
export function largestIndexOf(body: Body, { dimension }: Scene, { hulls }: Site): number {
  if (typeof body.index !== "function") return body.index ?? 1;
  const hull = hulls.get(body.path) ?? [];
  const points = hull
    .filter((_, i) => i % Math.ceil(hull.length / 60) === 0)
    .flatMap((point) =>
      [0.1, 0.4, 0.7, 1].map((share) => displaced(point, displaced(body.frame.origin, point, -1), share)),
    );
  const squares = points.map((point) => {
    try {
      return materialAt(body, point, dimension)[0];
    } catch {
      // The point may lie outside the body. Those inside are checked when they are sampled.
      return 1;
    }
  });
  return Math.sqrt(Math.max(1, ...squares));
}
