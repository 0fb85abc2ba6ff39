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
import { unitVectorOf, type Wave, waveOf } from "./incident.js";
import { checkPhysics, checkSolid, type Surroundings, surroundingsOf } from "./physics.js";
import type { InitialSpec, OfPosition, Physics, SourceSpec, TransientSpec } from "./schema.js";
import { type Waveform, waveformOf } from "./waveform.js";

/** With n out of the body: u = g if it is soft, and otherwise ∂u/∂n − (impedance/c) ∂u/∂t − spring u = g. A conductor and a rigid body are soft. */
export interface Wall {
  isSoft: boolean;
  impedance: number;
  spring: number;
}

export interface Body extends Region {
  boundary?: Wall;
  index?: number | OfPosition;
  /** For a vector field it is there for every material, whose corners are then graded for. */
  density?: number | OfPosition;
  /** Of a solid, over the surroundings' ρc_p²: λ and μ. Its index is that for shear waves. */
  moduli?: readonly [number, number];
  /** Of a conducting material: σ times the surroundings' impedance, for each unit of length. */
  loss?: number;
}

/** A source, or the initial data. */
export interface Driver {
  path: string;
  spec: SourceSpec | InitialSpec;
  /** Where it acts. A vibration with none has its whole wall. */
  region?: Region;
  /** Of a vibration: the number of its body. */
  wall?: number | "baffle";
  waveform?: Waveform;
  /** Whether a function of the user's gives it. */
  isArbitrary: boolean;
}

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
const MATERIALS = {
  acoustic: "an index or a density",
  electromagnetic: "an index or a conductivity",
  elastic: "a material",
};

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

type BodySpec = TransientSpec["bodies"][number];

function materialOf(
  { index, density, conductivity, material }: BodySpec,
  path: string,
  spec: TransientSpec,
  outside: Surroundings,
): Required<Pick<Body, "index">> & Pick<Body, "moduli" | "loss"> & { density: Body["density"] } {
  if (spec.physics === "electromagnetic")
    return { index: index ?? 1, density: 1, loss: (conductivity ?? 0) * outside.impedance * outside.metres };
  if (!material) return { index: index ?? 1, density };
  if (!spec.medium.density)
    throw new InputError("medium.density", `missing; give it in kg/m³, as ${path}.material has its own`);
  checkSolid(material, `${path}.material`);
  const [pressure, mu] = [material.pSpeed, material.sSpeed].map((c) => (material.density * c * c) / outside.modulus);
  const own = material.density / (spec.medium.density ?? 1);
  return { index: outside.shear * Math.sqrt(own / mu), density: own, moduli: [pressure - 2 * mu, mu] };
}

function bodyOf(
  body: BodySpec,
  region: Region,
  spec: TransientSpec,
  outside: Surroundings,
  cells?: ImportedMesh,
): Body {
  const { boundary, index, density } = body;
  const { path, shape } = region;
  if (cells && shape.type !== "group" && !isProfile(shape))
    throw new InputError(
      `${path}.shape`,
      "domain.mesh does not follow it; name its part of the mesh, as in { type: group, name }",
    );
  if (!boundary === ((index ?? density ?? body.conductivity ?? body.material) === undefined))
    throw new InputError(
      path,
      `give a boundary, or else ${MATERIALS[spec.physics]}, got ${boundary ? "both" : "none"}`,
    );
  const varying = [index, density].some((own) => typeof own === "function");
  if (isProfile(shape) && (boundary || varying))
    throw new InputError(
      `${path}.${boundary ? "boundary" : "index"}`,
      `a ${shape.type} is a smooth medium; give its index at the centre, as a number`,
    );
  if (!boundary)
    return { ...region, boundary, ...materialOf(body, path, spec, outside), varying: varying || undefined };
  return {
    ...region,
    index: undefined,
    density: undefined,
    boundary: {
      isSoft: boundary === "soft" || boundary === "conductor" || boundary === "rigid",
      impedance: 0,
      spring: 0,
      ...(typeof boundary === "object" && boundary),
    },
  };
}

function wallOf(
  { body }: { body?: number | "baffle" },
  { domain, bodies }: TransientSpec,
  path: string,
): number | "baffle" {
  const wall = body ?? (bodies.length === 0 && domain.baffle ? "baffle" : 0);
  if (wall === "baffle" ? domain.baffle : bodies[wall]?.boundary) return wall;
  throw new InputError(
    `${path}.body`,
    wall === "baffle"
      ? "there is none; add domain: { baffle: true }"
      : `bodies[${wall}] is no obstacle; name a body that has a boundary`,
  );
}

function checkStrength(source: SourceSpec, path: string, { physics }: TransientSpec): void {
  if (source.type === "nonlinear") return;
  const { amplitude, value } = source;
  if (!value && typeof amplitude === (physics === "acoustic" ? "object" : "number"))
    throw new InputError(
      `${path}.amplitude`,
      `expected ${physics === "acoustic" ? "a number" : "a vector [x, y, z]"} for physics: ${physics}`,
    );
  if (value && source.type === "vibration" && physics === "electromagnetic")
    throw new InputError(`${path}.value`, "E on a conductor needs its integral in time; give amplitude and waveform");
}

function checkSignal(source: SourceSpec, path: string): void {
  const [key, given] = source.type === "nonlinear" ? ["powers", source.powers] : ["waveform", source.waveform];
  if (!given === !source.value)
    throw new InputError(
      `${path}.${key}`,
      given ? "value is given too; remove one" : "missing; give it, or in the API a function as value",
    );
  if (source.type === "nonlinear") {
    if (source.gradient && given) throw new InputError(`${path}.gradient`, "serves a function as value; remove it");
  } else if (source.value && source.amplitude !== 1) {
    throw new InputError(`${path}.amplitude`, "value is the whole source; remove it");
  } else if (!source.value === !!source.frequency) {
    throw new InputError(
      `${path}.frequency`,
      source.value
        ? "missing; give the highest frequency that matters in value"
        : "the waveform has its own; remove it",
    );
  }
}

function initialOf(spec: InitialSpec, dimension: Dimension): Driver {
  const frame = frameOf(spec, dimension, "initial");
  if (spec.type === "gaussian")
    return {
      path: "initial",
      spec,
      isArbitrary: false,
      region: { path: "initial", frame, shape: { type: "gaussian", width: spec.width } },
    };
  if (!spec.value && !spec.rate) throw new InputError("initial.value", "missing; give value, rate or both");
  const shape: ShapeSpec = { type: dimension === 2 ? "circle" : "sphere", radius: spec.radius };
  return { path: "initial", spec, isArbitrary: true, region: { path: "initial", frame, shape } };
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

  const drivers: Driver[] = spec.initial ? [initialOf(spec.initial, dimension)] : [];
  for (const [i, source] of spec.sources.entries()) {
    const path = `sources[${i}]`;
    checkSignal(source, path);
    checkStrength(source, path, spec);
    const signal = source.type === "nonlinear" ? undefined : source;
    drivers.push({
      path,
      spec: source,
      region: regions.find((region) => region.path === path),
      wall: source.type === "vibration" ? wallOf(source, spec, path) : undefined,
      waveform: signal?.waveform && (await waveformOf(signal.waveform, `${path}.waveform`, run)),
      isArbitrary: Boolean(source.value) || typeof signal?.amplitude === "function",
    });
  }
  const open = drivers.find(({ wall, region }) => wall === "baffle" && !region);
  if (open)
    throw new InputError(
      `${open.path}.shape`,
      "missing; give the shape that cuts the piston out of the baffle, such as a sphere",
    );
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
