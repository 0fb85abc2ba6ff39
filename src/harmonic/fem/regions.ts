import { InputError } from "../../core/errors.js";
import { isProfile } from "../../geometry/solid-schema.js";
import type { Body } from "../bodies.js";
import type { Scene } from "../parse.js";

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
