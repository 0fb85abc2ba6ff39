// Materials as the kernel takes them: n²/ρ and 1/ρ for sound, and otherwise as native/transient/vector/interior.hpp does.
import { InputError } from "../core/errors.js";
import type { Cell } from "../geometry/cells/cell.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import type { Placed } from "../geometry/placed.js";
import { shareAt } from "../geometry/smooth-media.js";
import { isProfile } from "../geometry/solid-schema.js";
import { typicalWavenumber } from "./band.js";
import type { Body } from "./bodies.js";
import type { Site } from "./domain.js";
import type { Scene } from "./scene.js";
import { givenBy } from "./user-function.js";

/** Of a region that no cells follow, at a point of the laboratory. A node on a ball's surface belongs to it. */
export function sampledShare({ shape, frame }: Placed, point: Vector): number {
  if (isProfile(shape)) return shareAt(shape, frame, point);
  return Number("radius" in shape && norm(displaced(point, frame.origin, -1)) <= Number(shape.radius) * (1 + 1e-9));
}

/** What a profile blends: n², ρ, the loss, λ and μ. */
function materialAt(
  { path, index = 1, density = 1, loss = 0, moduli = [0, 0] }: Body,
  point: Vector,
  dimension: number,
): number[] {
  const [n, rho] = [index, density].map((own, i) =>
    typeof own === "number"
      ? own
      : givenBy(own, `${path}.${i === 0 ? "index" : "density"}`, [point.slice(0, dimension)], true),
  );
  return [n * n, rho, loss, ...moduli];
}

function outsideOf({ outside: { shear }, spec }: Scene): number[] {
  return spec.physics === "elastic" ? [1, 1, 0, 1 - 2 * shear * shear, shear * shear] : [1, 1, 0, 0, 0];
}

function forKernel([square, density, loss, lambda, mu]: readonly number[], { spec }: Scene, site: Site): number[] {
  if (spec.physics === "acoustic") return [square / density, 1 / density];
  return [spec.physics === "elastic" ? density : square, loss * site.major, lambda, mu];
}

/** `holders` are those of the point's cell, if there are cells. A profile moves from what lies before it towards its own. */
export function mediumAt(scene: Scene, site: Site, holders: readonly number[] | undefined, point: Vector): number[] {
  let values = outsideOf(scene);
  for (const [i, body] of scene.bodies.entries()) {
    const share = body.boundary
      ? 0
      : holders && !isProfile(body.shape)
        ? Number(holders.includes(i))
        : sampledShare(body, point);
    if (share === 0) continue;
    const own = materialAt(body, point, scene.dimension);
    values = values.map((value, k) => value + share * (own[k] - value));
  }
  return forKernel(values, scene, site);
}

/** For each cell; or nothing, if a medium varies within one. */
export function constantMediaOf(scene: Scene, site: Site, cells: readonly Cell[]): Float64Array {
  const { bodies } = scene;
  if (bodies.some(({ shape, varying }) => varying || isProfile(shape))) return new Float64Array();
  const outside = forKernel(outsideOf(scene), scene, site);
  const own = bodies.map((body) => forKernel(materialAt(body, [0, 0, 0], 3), scene, site));
  const media = new Float64Array(outside.length * cells.length);
  for (const [i, { holders }] of cells.entries())
    media.set(own[holders.findLast((held) => bodies[held]?.index) ?? -1] ?? outside, outside.length * i);
  return media;
}

/** In the open medium a wave would be this many times as long as in a material's skin. */
const MOST_SKIN = 40;

export function checkLosses({ bodies }: Scene, { bands }: Site): void {
  const metal = bodies.find(({ loss = 0 }) => loss > MOST_SKIN ** 2 * typicalWavenumber(bands, 5));
  if (metal)
    throw new InputError(
      `${metal.path}.conductivity`,
      "leaves a skin too thin to mesh; use boundary: conductor for a metal",
    );
}

/** From a first look at its function, between its hull and its origin. */
export function largestIndexOf(body: Body, { dimension }: Scene, { hulls, bands }: Site): number {
  // A skin must be resolved as a wave is.
  const withLoss = (square: number): number =>
    Math.sqrt(Math.hypot(square, (body.loss ?? 0) / typicalWavenumber(bands, 5)));
  if (typeof body.index !== "function") return body.loss ? withLoss((body.index ?? 1) ** 2) : (body.index ?? 1);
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
  return withLoss(Math.max(1, ...squares));
}
