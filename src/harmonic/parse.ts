import { InputError } from "../core/errors.js";
import { convertLength, HERTZ_EXPONENT, LIGHT_SPEED } from "../core/units.js";
import type { ImportedMesh } from "../geometry/cells/imported.js";
import type { Vector } from "../geometry/direction.js";
import { type Dimension, inSpace } from "../geometry/placed.js";
import type { Sliced } from "../io/slices.js";
import { type Body, bodiesOf, type Contents, dimensionOf } from "./bodies.js";
import { surfaceRows } from "./result-size.js";
import type { HarmonicSpec } from "./schema.js";
import { type Directions, directionsOf, type Wave, wavesFrom, wavesOf } from "./waves.js";

/** A checked problem, in the laboratory's frame. */
export interface Scene {
  spec: HarmonicSpec;
  dimension: Dimension;
  isLight: boolean;
  wavenumbers: readonly number[];
  bodies: readonly Body[];
  /** Of `domain.mesh`. */
  cells?: ImportedMesh;
  /** The problem's own, and then those of `monostatic`. */
  waves: readonly Wave[];
  listed: number;
  farField?: Directions & { vectors: Vector[] };
  monostatic?: Directions;
  /** Those of `nearField`, and then those of `map`. */
  points: readonly Vector[];
  crossSections: boolean;
  /** Of the grid for the surface density. */
  surface?: { rows: number; columns: number };
}

/** The error for which a method sizes itself. */
export function aimOf({ spec: { tolerance } }: Scene): number {
  return tolerance === "none" ? 1e-6 : tolerance;
}

function wavenumbersOf({ wavenumber, frequency, frequencyUnit, medium, physics, unit }: HarmonicSpec): number[] {
  if (wavenumber && frequency) throw new InputError("frequency", "wavenumber is given too; remove one");
  if (wavenumber && medium)
    throw new InputError(
      "medium",
      "its speed serves only to turn a frequency into a wavenumber; remove it, or give frequency",
    );
  if (wavenumber) return [wavenumber].flat();
  if (!frequency)
    throw new InputError(
      "wavenumber",
      "missing; give a positive number or a range, or give frequency and medium: { speed }",
    );
  const speed = medium?.speed ?? (physics === "electromagnetic" ? LIGHT_SPEED : undefined);
  if (!speed)
    throw new InputError(
      "medium.speed",
      "missing; give the speed of sound in m/s, such as 343 for air or 1500 for water",
    );
  return [frequency]
    .flat()
    .map((value) => (2 * Math.PI * value * 10 ** HERTZ_EXPONENT[frequencyUnit]) / convertLength(speed, "m", unit));
}

function checkOutputs({ outputs, physics }: HarmonicSpec, waves: readonly Wave[], crossSections: boolean): void {
  const [own, other] =
    physics === "acoustic"
      ? (["targetStrength", "radarCrossSection"] as const)
      : (["radarCrossSection", "targetStrength"] as const);
  if (outputs[other])
    throw new InputError(`outputs.${other}`, `does not suit the physics, which is ${physics}; use ${own}`);
  if (outputs[own] && !outputs.farField && !outputs.monostatic)
    throw new InputError(`outputs.${own}`, "needs directions; add farField");
  const { monostatic, ...bistatic } = outputs;
  if (waves.length === 0 && (!monostatic || Object.entries(bistatic).some(([key, value]) => value && key !== own))) {
    throw new InputError("incident", "missing; give a list of waves, such as [{ type: plane, direction: [1, 0, 0] }]");
  }
  const source = waves.findIndex(({ type }) => type !== "plane");
  if (source < 0 || !(crossSections || (outputs[own] && outputs.farField))) return;
  if (crossSections && !outputs.crossSections)
    throw new InputError("outputs", "missing; give farField, nearField, map or surface");
  throw new InputError(
    `outputs.${crossSections ? "crossSections" : own}`,
    `is defined for plane waves, and incident[${source}] is a source; remove one of them`,
  );
}

function* pointsOf({ outputs: { nearField = [], map } }: HarmonicSpec, dimension: Dimension): Sliced<Vector[]> {
  const points: Vector[] = [];
  for (const [i, point] of nearField.entries())
    if (points.push(inSpace(point, dimension, `outputs.nearField[${i}]`)) % 1024 === 0) yield;
  if (!map) return points;
  if (dimension === 2 && map.z.some((z) => z !== 0))
    throw new InputError("outputs.map.z", "two dimensions have only x and y; remove it");
  for (const x of map.x) for (const y of map.y) for (const z of map.z) if (points.push([x, y, z]) % 1024 === 0) yield;
  return points;
}

export function* parseScene(spec: HarmonicSpec, contents: Contents, cells?: ImportedMesh): Sliced<Scene> {
  const { outputs } = spec;
  const isLight = spec.physics === "electromagnetic";
  const wavenumbers = wavenumbersOf(spec);
  const dimension = dimensionOf(spec, contents, cells?.dimension);
  const bodies = bodiesOf(spec, dimension, contents);
  const waves = wavesOf(spec, bodies, dimension);
  const listed = waves.length;
  const crossSections = outputs.crossSections || !Object.values(outputs).some(Boolean);
  checkOutputs(spec, waves, crossSections);

  const farField = outputs.farField && (yield* directionsOf(outputs.farField, dimension, "outputs.farField"));
  const monostatic = outputs.monostatic && (yield* directionsOf(outputs.monostatic, dimension, "outputs.monostatic"));
  const count = surfaceRows(spec);
  const surface = count > 0 ? { rows: dimension === 2 ? 1 : count, columns: 2 * count } : undefined;
  if (surface && !bodies.some(({ boundary }) => boundary))
    throw new InputError("outputs.surface", "needs a body with a boundary; use nearField on a material");

  for (const [i, theta] of monostatic?.theta.entries() ?? []) {
    waves.push(...wavesFrom(theta, (monostatic as Directions).phi[i], isLight));
    if (i % 256 === 0) yield;
  }
  const points = yield* pointsOf(spec, dimension);
  return {
    spec,
    dimension,
    isLight,
    wavenumbers,
    bodies,
    cells,
    waves,
    listed,
    farField,
    monostatic,
    points,
    crossSections,
    surface,
  };
}
