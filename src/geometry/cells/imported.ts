// A Gmsh mesh of quadrilaterals or hexahedra, as cells with their physical groups.
import type { Run } from "../../core/options.js";
import { brief } from "../../core/schema.js";
import { due, inSlices, type Sliced } from "../../io/slices.js";
import { scaled, type Vector } from "../direction.js";
import { tensorMapOf } from "../mesh/element.js";
import { loadSoup } from "../mesh/load.js";
import type { Element, Refusal, Soup } from "../mesh/soup.js";
import { type CellMap, jacobianRange } from "./cell.js";

export interface ImportedCell {
  /** Its number in the file. */
  tag: number;
  map: CellMap;
  groups: readonly number[];
  /** The groups of each side that no other cell shares. */
  sides: (readonly number[] | undefined)[];
}

export interface ImportedMesh {
  dimension: 2 | 3;
  cells: ImportedCell[];
  groups: Soup["groups"];
  refuse: Refusal;
}

/** The corners of each side, in Gmsh's order. A quadrilateral's are the first two of the first four. */
const SIDES = [
  [0, 3, 4, 7],
  [1, 2, 5, 6],
  [0, 1, 4, 5],
  [2, 3, 6, 7],
  [0, 1, 2, 3],
  [4, 5, 6, 7],
];

const keyOf = (nodes: readonly number[]): string => nodes.toSorted((a, b) => a - b).join();

/** By their corners. Format 2.2 repeats an element for each group that holds it. */
function* distinct(elements: readonly Element[], corners: number): Sliced<Map<string, Element & { groups: number[] }>> {
  const found = new Map<string, Element & { groups: number[] }>();
  for (const element of elements) {
    if (due(1000)) yield;
    if (element.corners !== corners) continue;
    const key = keyOf(element.nodes.slice(0, corners));
    found.set(key, { ...element, groups: [...(found.get(key)?.groups ?? []), ...(element.source?.groups ?? [])] });
  }
  return found;
}

function* cellsOf({ points, elements, groups }: Soup, scale: number, refuse: Refusal): Sliced<ImportedMesh> {
  const dimension = elements.some(({ corners }) => corners === 8) ? 3 : 2;
  const own = [...(yield* distinct(elements, 2 ** dimension)).values()];
  if (own.length === 0 || (dimension === 2 && elements.some(({ corners }) => corners === 3)))
    throw refuse(
      "must be made of quadrilaterals or hexahedra alone, and all in physical groups; in Gmsh, set Mesh.SubdivisionAlgorithm to 1, or in space to 2",
    );
  const faces = yield* distinct(elements, 2 ** (dimension - 1));
  const sidesOf = ({ nodes }: Element): string[] =>
    SIDES.slice(0, 2 * dimension).map((side) => keyOf(side.slice(0, 2 * dimension - 2).map((corner) => nodes[corner])));
  const shares = new Map<string, number>();
  // Gmsh turns all the elements of a surface one way, but either way.
  const votes = new Map<number | undefined, number>();
  const maps: [CellMap, least: number, greatest: number][] = [];
  for (const element of own) {
    const nodes = element.nodes.map((node) => scaled(points[node], scale));
    if (dimension === 2 && nodes.some(([x, y, z]) => Math.abs(z) > 1e-9 * Math.hypot(x, y) + 1e-12 * scale))
      throw refuse(
        `has the element ${element.source?.tag} outside the plane z = 0, but no hexahedra; in Gmsh, mesh the volume and put it in a physical group`,
      );
    const map = tensorMapOf(
      element,
      nodes.map(([x, y, z]): Vector => [x, y, dimension === 2 ? 0 : z]),
    );
    const [least, greatest] = jacobianRange(map, dimension, 2 * element.order + 1);
    maps.push([map, least, greatest]);
    votes.set(element.source?.entity, (votes.get(element.source?.entity) ?? 0) + Math.sign(least + greatest));
    for (const key of sidesOf(element)) shares.set(key, (shares.get(key) ?? 0) + 1);
    yield;
  }
  const cells: ImportedCell[] = [];
  const open = new Set<string>();
  for (const [i, element] of own.entries()) {
    const [[map, least, greatest], tag, keys] = [maps[i], element.source?.tag ?? 0, sidesOf(element)];
    const isMirrored = (votes.get(element.source?.entity) ?? 0) < 0;
    const near = map(0.5, 0.5, 0.5)
      .slice(0, dimension)
      .map((x) => brief(x / scale, 4))
      .join(", ");
    if (!(isMirrored ? greatest < 0 : least > 0))
      throw refuse(`has the element ${tag} inverted, near [${near}]; mend it, or in Gmsh set Mesh.HighOrderOptimize`);
    if (keys.some((key) => (shares.get(key) ?? 0) > 2))
      throw refuse(`has the element ${tag} over another, near [${near}]; mesh each region once`);
    const sides = keys.map((key) => (shares.get(key) === 1 ? (faces.get(key)?.groups ?? []) : undefined));
    for (const key of keys.filter((own) => shares.get(own) === 1)) {
      const place = key
        .split(",")
        .map((node) => points[Number(node)].map((x) => brief(x, 11)))
        .sort()
        .join();
      if (open.has(place))
        throw refuse(
          `has the element ${tag}, near [${near}], against another whose nodes it does not share; join them (in Gmsh, by Coherence), or give a plate some thickness`,
        );
      open.add(place);
    }
    if (isMirrored) sides.splice(0, 2, sides[1], sides[0]);
    cells.push({ tag, groups: element.groups, sides, map: isMirrored ? (u, v, w) => map(1 - u, v, w) : map });
    if (due(10_000)) yield;
  }
  return { dimension, cells, groups, refuse };
}

export async function loadCells(
  { file, scale }: { file: string; scale: number },
  path: string,
  run: Run,
): Promise<ImportedMesh> {
  const { soup, refuse } = await loadSoup(file, path, run, true);
  return inSlices(cellsOf(soup, scale, refuse), run.signal);
}
