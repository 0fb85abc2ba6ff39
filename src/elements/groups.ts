// The user's own mesh: its physical groups are the regions, and a collar of cells joins it to the artificial boundary.
import { InputError } from "../core/errors.js";
import { show, suggest } from "../core/schema.js";
import {
  BEYOND,
  type Cell,
  divide,
  equalSteps,
  jacobianRange,
  refineCells,
  type Sizing,
} from "../geometry/cells/cell.js";
import { collarOn } from "../geometry/cells/collar.js";
import type { ImportedMesh } from "../geometry/cells/imported.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced, pointIn } from "../geometry/frame.js";
import { due, type Sliced } from "../io/slices.js";
import { describePlace, type Layout, type Region, visibleOf } from "./layout.js";
import type { Meshing } from "./meshing.js";

/** Points of the sides that no other cell shares. */
export function* hullOfCells({ cells, dimension }: ImportedMesh): Sliced<Vector[]> {
  const points: Vector[] = [];
  const grid = equalSteps(2);
  for (const { map, sides } of cells) {
    if (sides.some(Boolean))
      points.push(...(dimension === 3 ? grid : [0]).flatMap((w) => grid.flatMap((v) => grid.map((u) => map(u, v, w)))));
    if (due(20_000)) yield;
  }
  return points;
}

/** An obstacle is a group of sides, and any other region a group of cells. */
function groupOf({ shape, boundary, path }: Region, { groups, cells, dimension }: ImportedMesh): number | undefined {
  if (shape.type !== "group") return undefined;
  const used = new Set(cells.flatMap((cell) => (boundary ? cell.sides.flatMap((own) => own ?? []) : cell.groups)));
  const named = groups.filter((group) => group.dimension === dimension - (boundary ? 1 : 0));
  const number = named.find(({ name }) => name === shape.name)?.number ?? Number(shape.name);
  if (used.has(number)) return number;
  const valid = [...used].map((own) => named.find((group) => group.number === own)?.name ?? `${own}`);
  const what = boundary ? `${dimension === 2 ? "lines" : "faces"} on its boundary` : "cells";
  throw new InputError(
    `${path}.shape.name`,
    `the mesh has no physical group ${show(shape.name)} of ${what}; ${valid.length > 0 ? suggest(shape.name, valid) : "add one in Gmsh"}`,
  );
}

export function* meshByGroups(layout: Layout, mesh: ImportedMesh, sizing: Sizing): Sliced<Meshing> {
  const { regions, domain, dimension } = layout;
  const numbers = regions.map((region) => groupOf(region, mesh));
  const among = (groups: readonly number[], isWall: boolean): number[] =>
    visibleOf(
      numbers.flatMap((number, i) =>
        number !== undefined && groups.includes(number) && isWall === Boolean(regions[i].boundary) ? [i] : [],
      ),
      regions,
    );
  const [cells, collars]: Cell[][] = [[], []];
  for (const { tag, map, groups, sides } of mesh.cells) {
    const walls = sides.map((side) => (side ? among(side, true)[0] : BEYOND.cell));
    const cell: Cell = {
      map: (u, v, w) => pointIn(domain.frame, map(u, v, w)),
      holders: among(groups, false),
      beyond: walls.map((wall) => wall ?? BEYOND.cell),
    };
    cells.push(cell);
    for (const side of walls.flatMap((wall, i) => (wall === undefined ? [i] : []))) {
      const collar = collarOn(cell, side, [domain.major, domain.minor, domain.minor]);
      if (!(jacobianRange(collar.map, dimension, 4)[0] > 0))
        throw mesh.refuse(
          `has an open side of the element ${tag}, near ${describePlace(layout, collar.map(0, 0.5, 0.5))}, that faces inward; name its group as an obstacle, join the cells there, or make the mesh's outside convex`,
        );
      collars.push(collar);
    }
    yield;
  }
  if (collars.length === 0) throw mesh.refuse("has obstacles on every side; leave its outside out of their groups");
  const thickness = collars.reduce(
    (most, { map }) => Math.max(most, norm(displaced(map(1, 0.5, 0.5), map(0, 0.5, 0.5), -1))),
    0,
  );
  const across = equalSteps(Math.ceil(thickness / sizing.within([])));
  for (const collar of collars) yield* divide(collar, [across, [0, 1], [0, 1]].slice(0, dimension), cells);
  // Its sides meet at angles, which nothing grades.
  return { count: cells.length, exponent: 0.5, cellsFor: (_, splits) => refineCells(cells, 0, splits) };
}
