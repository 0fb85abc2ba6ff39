// A checked problem, in the laboratory's frame.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import type { Region } from "../elements/layout.js";
import { type ImportedMesh, loadCells } from "../geometry/cells/imported.js";
import { norm, type Vector } from "../geometry/direction.js";
import { compose, LABORATORY } from "../geometry/frame.js";
import { loadMesh, type Mesh } from "../geometry/mesh/load.js";
import { checkSurfaces, type Dimension, frameOf, inSpace, type Placement } from "../geometry/placed.js";
import { isCurve, isProfile, type ShapeSpec } from "../geometry/solid-schema.js";
import { inSlices, listed, type Sliced } from "../io/slices.js";
import { type Body, bodyOf } from "./bodies.js";
import { unitVectorOf, type Wave, waveOf } from "./incident.js";
import { checkPhysics, type Surroundings, surroundingsOf } from "./physics.js";
import type { Physics, TransientSpec } from "./schema.js";
import { type Driver, driversOf } from "./sources.js";

export interface Scene {
  spec: TransientSpec;
  dimension: Dimension;
  outside: Surroundings;
  /** The error for which a method sizes itself. */
  aim: number;
  bodies: readonly Body[];
  /** Of `domain.mesh`. */
  cells?: ImportedMesh;
  wave?: Wave;
  drivers: readonly Driver[];
  probes: readonly Vector[];
  farField: readonly Vector[];
  /** With z fastest. */
  map: readonly Vector[];
}

const MOST_NUMBERS = 2e7;

/** Of the normal to the baffle. */
export function heightAxis(dimension: Dimension): number {
  return dimension - 1;
}

/** Each shape, and failing that the first vector, tells. */
function dimensionOf(
  spec: TransientSpec,
  shapes: readonly { shape: ShapeSpec; path: string; mesh?: Mesh }[],
  cells?: ImportedMesh,
): Dimension {
  const { domain, incident, initial, outputs, bodies, sources } = spec;
  const owns = shapes.map(({ shape, mesh }) =>
    isProfile(shape) || shape.type === "group" ? undefined : isCurve(shape) || mesh?.loops.length ? 2 : 3,
  );
  const vectors = [
    ...[initial, domain, ...bodies, ...sources].map((own) => own?.center),
    incident && (incident.type === "plane" ? incident.direction : incident.position),
    outputs.probes?.[0],
    outputs.farField?.[0],
  ];
  const typed = domain.type && (domain.type === "circle" ? 2 : 3);
  const dimension = (cells?.dimension ??
    owns.find(Boolean) ??
    typed ??
    vectors.find(Boolean)?.length ??
    3) as Dimension;
  const odd = owns.findIndex((own) => own && own !== dimension);
  if (odd >= 0)
    throw new InputError(
      `${shapes[odd].path}.shape`,
      `is not in ${dimension} dimensions, as the rest is; use curves or solids, not both`,
    );
  if (typed && typed !== dimension)
    throw new InputError(
      "domain.type",
      `the bodies are in ${dimension} dimensions; use ${dimension === 2 ? "circle" : "sphere"}`,
    );
  return dimension;
}

function regionOf(
  shape: ShapeSpec,
  placement: Placement,
  mesh: Mesh | undefined,
  path: string,
  dimension: Dimension,
  cells?: ImportedMesh,
): Region {
  const refuse = (reason: string): InputError => new InputError(`${path}.shape`, reason);
  if (shape.type === "voxels") throw refuse("a pulse takes no voxels; give the index as a function");
  if (shape.type === "group" && !cells) throw refuse("a group is part of a mesh; add domain: { mesh: { file } }");
  if (shape.type === "group" && (placement.center || placement.orientation))
    throw refuse("a group lies where its mesh has it; remove its center and orientation");
  const frame = frameOf(placement, dimension, path);
  return { path, shape, mesh, frame: mesh ? compose(frame, { ...LABORATORY, origin: mesh.origin }) : frame };
}

export function* receiversOf(
  { probes = [], farField = [] }: Pick<TransientSpec["outputs"], "probes" | "farField">,
  dimension: Dimension,
  hasBaffle: boolean,
): Sliced<Pick<Scene, "probes" | "farField">> {
  const all = (lists: readonly (readonly number[])[], key: string, make: typeof inSpace): Sliced<Vector[]> =>
    listed(lists.length, 500, (i) => {
      const own = make(lists[i], dimension, `outputs.${key}[${i}]`);
      if (hasBaffle && own[heightAxis(dimension)] < -1e-12 * norm(own))
        throw new InputError(
          `outputs.${key}[${i}]`,
          `lies behind the baffle; keep ${"xyz"[heightAxis(dimension)]} ≥ 0`,
        );
      return own;
    });
  return { probes: yield* all(probes, "probes", inSpace), farField: yield* all(farField, "farField", unitVectorOf) };
}

type Outputs = TransientSpec["outputs"];

/** How many numbers the traces and the map have. */
export function countOf(
  { times, probes = [], farField = [], map, magnetic, velocity, stress }: Pick<Outputs, "times"> & Partial<Outputs>,
  physics: Physics,
): number {
  const mapped = map ? map.x.length * map.y.length * map.z.length * (map.times ?? times).length : 0;
  const each = 1 + (magnetic || velocity ? 1 : 0) + (stress ? 2 : 0);
  const count =
    times.length +
    (physics === "acoustic" ? 1 : 3) * (times.length * (each * probes.length + farField.length) + mapped);
  if (count <= MOST_NUMBERS) return count;
  throw new InputError(
    "outputs",
    `the result would hold ${count} numbers, beyond ${MOST_NUMBERS}; ask for fewer times or points`,
  );
}

function mapOf({ outputs: { map } }: TransientSpec, dimension: Dimension): Sliced<Vector[]> {
  if (dimension === 2 && map?.z.some(Boolean))
    throw new InputError("outputs.map.z", "two dimensions have only x and y; remove it");
  const { x, y, z } = map ?? { x: [], y: [], z: [] };
  return listed(
    x.length * y.length * z.length,
    100,
    (i): Vector => [x[Math.floor(i / (y.length * z.length))], y[Math.floor(i / z.length) % y.length], z[i % z.length]],
  );
}

export async function sceneOf(spec: TransientSpec, run: Run): Promise<Scene> {
  const { outputs, domain, tolerance } = spec;
  checkPhysics(spec);
  const outside = surroundingsOf(spec);
  if (!spec.incident && !spec.initial && !spec.sources.some(({ type, value }) => type !== "nonlinear" || value))
    throw new InputError("incident", "missing; give an incident wave, sources or initial data");
  if (
    !(
      outputs.probes?.length ||
      outputs.farField?.length ||
      outputs.map ||
      outputs.energy ||
      outputs.modes ||
      outputs.crossSections
    )
  )
    throw new InputError("outputs", "has only times; add probes, farField, map, energy, modes or crossSections");
  const extra = (["magnetic", "velocity", "stress"] as const).find((key) => outputs[key]);
  if (extra && !outputs.probes?.length)
    throw new InputError("outputs.probes", `missing; ${extra} is taken at the probes`);
  const shaped = [];
  for (const [key, list] of [
    ["bodies", spec.bodies],
    ["sources", spec.sources],
  ] as const) {
    for (const [i, { shape, center, orientation }] of list.entries()) {
      const path = `${key}[${i}]`;
      if (!shape && (center || orientation))
        throw new InputError(`${path}.shape`, "missing; give the shape that center places");
      if (shape)
        shaped.push({
          path,
          shape,
          center,
          orientation,
          mesh: shape.type === "mesh" ? await loadMesh(shape, `${path}.shape.file`, run) : undefined,
        });
    }
  }
  const cells = domain.mesh && (await loadCells(domain.mesh, "domain.mesh.file", run));
  const dimension = dimensionOf(spec, shaped, cells);
  if (dimension === 2 && spec.physics !== "acoustic")
    throw new InputError(
      "physics",
      `${spec.physics} pulses are followed only in space; use solids, and vectors with three parts`,
    );
  const regions = shaped.map((own) => regionOf(own.shape, own, own.mesh, own.path, dimension, cells));
  const bodies = spec.bodies.map((body, i) => bodyOf(body, regions[i], spec, outside, cells));
  await checkSurfaces(regions, run);

  const drivers = await driversOf(spec, regions, dimension, run);
  return {
    spec,
    dimension,
    outside,
    aim: tolerance === "none" ? 1e-6 : tolerance,
    bodies,
    cells,
    wave: await waveOf(spec, dimension, outside, run),
    drivers,
    ...(await inSlices(receiversOf(outputs, dimension, domain.baffle), run.signal)),
    map: await inSlices(mapOf(spec, dimension), run.signal),
  };
}
