// Places the sources, the points and the bodies themselves with respect to the bodies.
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { brief } from "../../core/schema.js";
import { type Vector, vectorAt } from "../../geometry/direction.js";
import { type Frame, pointIn, pointOut } from "../../geometry/frame.js";
import { inSlices } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import type { Scene } from "../parse.js";
import { checkClearOf, packRequest, packVectors, sourceOnSurface } from "../request.js";
import type { Part } from "./equation.js";

/** A point on a boundary is taken this far outside it, relative to the scene's size. */
export const CLEARANCE = 1e-8;

/** The bodies of a scene, as a kernel takes them. */
export interface Geometry {
  /** In which they are given. */
  frame: Frame;
  parts: readonly Part[];
  /** A point of each part. */
  marks: readonly Vector[];
  locator: "locateOnCurves" | "locateOnPanels";
  inputs: KernelInputs;
}

export interface Located {
  inputs: KernelInputs;
  /** In the geometry's frame. */
  sources: Vector[];
  hasSourceInside: boolean;
  touches: boolean;
}

/** `near` is in `frame`. */
export function contactError(
  scene: Scene,
  frame: Frame,
  first: Part,
  second: Part,
  near: Vector,
  fault = "touches or overlaps",
): InputError {
  const place = pointOut(frame, near)
    .slice(0, scene.dimension)
    .map((x) => (Math.abs(x) < 1e-4 * first.radius ? 0 : brief(x, 6)));
  const other = first === second ? "itself" : first.path === second.path ? "another part of itself" : second.path;
  return new InputError(
    first.path,
    `${fault} ${other} near [${place.join(", ")}]; move them apart, or make them one surface`,
  );
}

export async function locate(
  scene: Scene,
  { frame, parts, marks, locator, inputs }: Geometry,
  run: Run,
): Promise<Located> {
  const waves = scene.waves.slice(0, scene.listed).flatMap(({ type }, wave) => (type === "plane" ? [] : [wave]));
  const sources = waves.map((wave) => pointIn(frame, scene.waves[wave].place));
  const radius = parts.reduce((least, part) => Math.min(least, part.radius), Number.POSITIVE_INFINITY);
  const placesOf = async (points: Float64Array): Promise<Float64Array> => {
    const { places, contact } = await runKernel<"places" | "contact">(
      locator,
      { ...inputs, points, clearance: CLEARANCE * radius },
      run,
    );
    if (contact.length === 0) return places;
    throw contactError(
      scene,
      frame,
      parts[Math.max(contact[0], contact[1])],
      parts[Math.min(contact[0], contact[1])],
      vectorAt(contact, 2),
    );
  };

  const own = await placesOf(
    await inSlices(
      packVectors([...sources, ...marks], (point) => point),
      run.signal,
    ),
  );
  parts.forEach((part, i) => {
    const holder = parts[own[5 * (sources.length + i)]];
    if (holder && holder !== part) throw contactError(scene, frame, part, holder, marks[i], "lies inside");
  });
  const inside = new Set<number>();
  waves.forEach((wave, i) => {
    if (own[5 * i + 1] >= 0) throw sourceOnSurface(wave, parts[own[5 * i + 1]].path);
    if (own[5 * i] >= 0) inside.add(wave);
  });
  for (const wave of inside) checkClearOf(scene, wave, radius);

  const request = await inSlices(
    packRequest(scene, frame, (wave) => inside.has(wave)),
    run.signal,
  );
  const points = request.points as Float64Array;
  const places = points.length > 0 ? await placesOf(points) : points;
  const held = new Float64Array(scene.points.length);
  let touches = false;
  for (let i = 0; i < held.length; i++) {
    held[i] = Number(places[5 * i] >= 0);
    if (places[5 * i + 1] < 0) continue;
    touches = true;
    points.set(vectorAt(places, 5 * i + 2), 3 * i);
  }
  return { inputs: { ...request, inside: held }, sources, hasSourceInside: inside.size > 0, touches };
}
