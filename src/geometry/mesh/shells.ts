// From welded elements to closed surfaces that face outward, with their edges marked.
import { due, type Sliced } from "../../io/slices.js";
import { cross, dot, norm, scaled, type Vector } from "../direction.js";
import { type Face, type FaceMap, SIDES, sampleFace } from "../faces.js";
import { displaced } from "../frame.js";
import { CORNERS, mapOf } from "./element.js";
import type { Element } from "./soup.js";
import { turnsOf, type Welded } from "./weld.js";

/** Of the angle by which a surface turns at an edge that is graded: 25°. */
const SHARP_COSINE = 0.9;

interface Linked extends Element {
  /** Across each side, which runs from the corner of its number to the next. */
  links: { element: Linked; side: number }[];
  /** −1 if its nodes run clockwise as seen from outside; 0 until that is known. */
  sense: number;
}

function endsOf({ nodes, corners }: Element, side: number): [number, number] {
  return [nodes[side], nodes[(side + 1) % corners]];
}

function* linked({ points, elements, refuse }: Welded): Sliced<Linked[]> {
  const all = elements.map((element): Linked => ({ ...element, links: [], sense: 0 }));
  const middle = ([a, b]: [number, number]): Vector => scaled(displaced(points[a], points[b]), 0.5);
  const edges = new Map<number, Linked["links"][number]>();
  for (const element of all) {
    for (let side = 0; side < element.corners; side++) {
      const ends = endsOf(element, side);
      const key = Math.min(...ends) * points.length + Math.max(...ends);
      const other = edges.get(key);
      if (other?.element.links[other.side])
        throw refuse(
          "is not a manifold: over two faces share an edge",
          middle(ends),
          "remove its inner faces, or move touching parts apart",
        );
      if (other) [element.links[side], other.element.links[other.side]] = [other, { element, side }];
      else edges.set(key, { element, side });
    }
    if (due(1500)) yield;
  }
  for (const { element, side } of edges.values()) {
    if (!element.links[side])
      throw refuse(
        "is open: an edge has only one face",
        middle(endsOf(element, side)),
        "close the hole, or raise weld",
      );
    if (due(50)) yield;
  }
  return all;
}

/** All that `first` is joined to, turned to face out of the volume that they enclose. */
function* shellOf(first: Linked, { points, refuse }: Welded): Sliced<Linked[]> {
  first.sense = 1;
  const shell = [first];
  const origin = points[first.nodes[0]];
  let [volume, scale] = [0, 0];
  for (const element of shell) {
    element.links.forEach(({ element: other, side }, own) => {
      const sense = other.nodes[side] === element.nodes[own] ? -element.sense : element.sense;
      if (other.sense === -sense) throw refuse("has only one side", points[element.nodes[own]], "repair the surface");
      if (other.sense === 0) shell.push(Object.assign(other, { sense }));
    });
    const corners = element.nodes.slice(0, element.corners).map((node) => displaced(points[node], origin, -1));
    for (const turn of turnsOf(corners, corners[0])) {
      volume += element.sense * dot(turn, corners[0]);
      scale += norm(turn) * norm(corners[0]);
    }
    if (due(2000)) yield;
  }
  if (!(Math.abs(volume) > 1e-9 * scale))
    throw refuse("has a part that encloses no volume", origin, "give it a thickness");
  for (const element of shell) element.sense *= Math.sign(volume);
  return shell;
}

function unitNormal(element: Linked, side: number, points: readonly Vector[]): Vector {
  const map = mapOf(element, points);
  const [a, b] = [side, (side + 1) % element.corners].map((corner) => CORNERS[element.corners][corner]);
  const [u, v, step] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, 0.01];
  const normal = cross(
    displaced(map(u + step, v), map(u - step, v), -1),
    displaced(map(u, v + step), map(u, v - step), -1),
  );
  return scaled(normal, element.sense / norm(normal));
}

/** Two flat triangles in one plane make a better face than the six that they would be cut into. */
function merged(element: Linked, side: number, points: readonly Vector[]): Linked | undefined {
  const { element: other, side: across } = element.links[side];
  if ([element, other].some(({ corners, order }) => corners !== 3 || order !== 1)) return undefined;
  const nodes = [
    element.nodes[(side + 1) % 3],
    element.nodes[(side + 2) % 3],
    element.nodes[side],
    other.nodes[(across + 2) % 3],
  ];
  const corners = nodes.map((node) => points[node]);
  const turns = turnsOf(corners);
  const normal = scaled(turns[1], 1 / norm(turns[1]));
  const sides = corners.map((corner, i) => norm(displaced(corner, corners[(i + 1) % 4], -1)));
  const isFlat = Math.abs(dot(normal, displaced(corners[3], corners[0], -1))) < 1e-6 * Math.min(...sides);
  if (!isFlat || turns.some((turn) => !(dot(turn, normal) > 0.25 * Math.max(...turns.map(norm))))) return undefined;
  const far = [(across + 1) % 3, (across + 2) % 3];
  const links = [
    element.links[(side + 1) % 3],
    element.links[(side + 2) % 3],
    ...(other.sense === element.sense ? far : far.reverse()).map((own) => other.links[own]),
  ];
  return { corners: 4, order: 1, nodes, links, sense: element.sense };
}

/** A triangle is cut into three quadrilaterals, one at each corner. */
function facesOfElement(element: Linked, points: readonly Vector[]): Face[] {
  const { corners, order, sense, links } = element;
  const map = mapOf(element, points);
  const isSharp = links.map(
    (link, side) => dot(unitNormal(element, side, points), unitNormal(link.element, link.side, points)) < SHARP_COSINE,
  );
  const face = (own: FaceMap, [lowV, highU, highV, lowU]: boolean[]): Face => {
    const marks = sense > 0 ? { lowU, highU, lowV, highV } : { lowU: lowV, highU: highV, lowV: lowU, highV: highU };
    const sharp = Object.entries(SIDES).reduce(
      (sum, [name, bit]) => sum + (marks[name as keyof typeof SIDES] ? bit : 0),
      0,
    );
    return sampleFace(sense > 0 ? own : (u, v) => own(v, u), order + 1, sharp);
  };
  if (corners === 4) return [face(map, isSharp)];
  const [a, b, c] = element.nodes.map((node) => points[node]);
  if (norm(turnsOf([a, b, c])[0]) < 1e-9 * norm(displaced(a, b, -1)) * norm(displaced(a, c, -1))) return [];
  return [0, 1, 2].map((corner) => {
    const part: FaceMap = (u, v) => {
      const [next, previous] = [u * (0.5 - v / 6), v * (0.5 - u / 6)];
      const shares = [1 - next - previous, next, previous];
      return map(shares[(4 - corner) % 3], shares[(5 - corner) % 3]);
    };
    return face(part, [isSharp[corner], false, false, isSharp[(corner + 2) % 3]]);
  });
}

function* facesOfShell(shell: readonly Linked[], points: readonly Vector[]): Sliced<Face[]> {
  const faces: Face[] = [];
  const done = new Set<Linked>();
  const lengthOf = (element: Linked, side: number): number =>
    norm(displaced(points[element.nodes[side]], points[endsOf(element, side)[1]], -1));
  const byLength = (element: Linked): number[] => [0, 1, 2].sort((a, b) => lengthOf(element, b) - lengthOf(element, a));
  // Pairs across a longest side go first, since that is how a quadrilateral was cut.
  for (const choices of [1, 3]) {
    for (const element of shell) {
      for (const side of byLength(element).slice(0, choices)) {
        const other = element.links[side].element;
        const pair = done.has(element) || done.has(other) ? undefined : merged(element, side, points);
        if (pair) faces.push(...facesOfElement(pair, points));
        if (pair) done.add(element).add(other);
      }
      if (choices === 3 && !done.has(element)) faces.push(...facesOfElement(element, points));
      if (choices === 3) done.add(element);
      if (due(30_000)) yield;
    }
  }
  return faces;
}

export function* shellsOf(mesh: Welded): Sliced<Face[][]> {
  const shells: Face[][] = [];
  for (const element of yield* linked(mesh)) {
    if (element.sense === 0) shells.push(yield* facesOfShell(yield* shellOf(element, mesh), mesh.points));
  }
  return shells;
}
