// A scene's bodies and volume sources, as the regions that a mesh must follow.
import { InputError } from "../../core/errors.js";
import { equalSteps } from "../../geometry/cells/cell.js";
import { quadricShell, type Shell, semiAxesOf, shellOf } from "../../geometry/cells/shell.js";
import type { Vector } from "../../geometry/direction.js";
import { pointOut, turnOut } from "../../geometry/frame.js";
import { polylinesOf } from "../../geometry/loops.js";
import { isProfile } from "../../geometry/solid-schema.js";
import { unitVector } from "../../geometry/solids.js";
import { due, type Sliced } from "../../io/slices.js";
import { type Body, loopsOf } from "../bodies.js";
import type { Scene } from "../parse.js";
import { reachOf } from "../volume/regions.js";

/** Those of the bodies keep their numbers. */
export function regionsOf({ bodies, waves, cells, isLight, surface }: Scene): Body[] {
  if (isLight) throw new InputError("method.name", '"fem" takes sound; for radar use "spectral" or "series"');
  if (surface) throw new InputError("outputs.surface", '"fem" does not give it; put nearField points on the surface');
  const regions = [...bodies, ...waves.flatMap(({ type, drive }) => (drive && type === "volume" ? [drive.body] : []))];
  for (const { shape, path, frame } of regions) {
    const refuse = (reason: string): InputError => new InputError(`${path}.shape`, reason);
    if (shape.type === "voxels") throw refuse('"fem" takes no voxels; give the index as a function, or use "fft"');
    if (shape.type === "group" && !cells) throw refuse("a group is part of a mesh; add domain: { mesh: { file } }");
    if (cells && shape.type !== "group" && !isProfile(shape))
      throw refuse("domain.mesh does not follow it; name its part of the mesh, as in { type: group, name }");
    if (shape.type === "group" && (frame.origin.some(Boolean) || frame.axes.some((axis, i) => axis[i] !== 1)))
      throw refuse("a group lies where its mesh has it; remove its center and orientation");
  }
  return regions;
}

/** A profile's is where it has died out. */
export function surfaceOf({ shape, frame, path }: Body, scene: Scene): Shell | undefined {
  if (!isProfile(shape)) return shellOf(shape, frame, `${path}.shape`);
  const reach = reachOf(shape, scene);
  return quadricShell(frame, [reach, reach, scene.dimension === 3 ? reach : 0]);
}

/** Points on its surface, which hold it between them. */
export function* hullOf(region: Body, scene: Scene): Sliced<Vector[]> {
  const { shape, frame, mesh } = region;
  const around = equalSteps(scene.dimension === 2 ? 256 : 48, 0, 2 * Math.PI).slice(1);
  if (shape.type === "group") return [];
  if (scene.dimension === 2 && !isProfile(shape))
    return loopsOf(region)
      .flatMap(polylinesOf)
      .flat()
      .map(({ re, im }) => pointOut(frame, [re, im, 0]));
  if (mesh) return mesh.shells.flat().map(({ samples }) => pointOut(frame, samples[0]));
  if (shape.type === "cylinder")
    return around.flatMap((phi) =>
      [-0.5, 0.5].map((z) =>
        pointOut(frame, [shape.radius * Math.cos(phi), shape.radius * Math.sin(phi), z * shape.height]),
      ),
    );
  if (shape.type === "box")
    return [0, 1, 2, 3, 4, 5, 6, 7].map((i) => {
      const [x, y, z] = shape.size.map((side, axis) => (((i >> axis) & 1) - 0.5) * side);
      return pointOut(frame, [x, y, z]);
    });
  const shell = surfaceOf(region, scene) as Shell;
  const points: Vector[] = [];
  for (const theta of scene.dimension === 2
    ? [Math.PI / 2]
    : equalSteps(shape.type === "chebyshev" ? 24 + 8 * shape.order : 24, 0, Math.PI)) {
    points.push(...around.map((phi) => shell.pointAt(turnOut(shell.frame, unitVector(theta, phi)))));
    if (due(100_000)) yield;
  }
  return points;
}

/** The direction of its axis of revolution, through its origin; "any" if it is round. */
export function axisOf({ shape, frame }: Body): Vector | "any" | undefined {
  const semiAxes = semiAxesOf(shape);
  if (isProfile(shape) || semiAxes?.every((length) => length === semiAxes[0])) return "any";
  if (semiAxes) return frame.axes.find((_, i) => semiAxes[(i + 1) % 3] === semiAxes[(i + 2) % 3]);
  if (shape.type === "ogive" || shape.type === "cone-sphere") return frame.axes[0];
  const isZonal = shape.type === "harmonics" && shape.radius?.every(({ m }) => m === 0);
  return shape.type === "cylinder" || shape.type === "chebyshev" || isZonal ? frame.axes[2] : undefined;
}
