// Joins the corners of elements that coincide, and clears away what that leaves without an area.
import { due, type Sliced } from "../../io/slices.js";
import { cross, dot, norm, type Vector } from "../direction.js";
import { displaced } from "../frame.js";
import type { Element } from "./soup.js";

/** Elements whose corners are shared where they meet. */
export interface Welded {
  points: Vector[];
  elements: Element[];
  /** An error that names the place. */
  refuse(fault: string, near: Vector, cure: string): Error;
}

/** The first point that was seen within `tolerance` of each. */
function welder(points: readonly Vector[], tolerance: number): (node: number) => number {
  const cells = new Map<number, number[]>();
  const spans = (x: number): number[] => [
    ...new Set([x - tolerance, x + tolerance].map((end) => Math.floor(end / (64 * tolerance) + 0.5))),
  ];
  const keyOf = (i: number, j: number, k: number): number =>
    (Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ Math.imul(k, 83492791)) >> 1;
  return (node) => {
    const [xs, ys, zs] = points[node].map(spans);
    const keys = xs.flatMap((i) => ys.flatMap((j) => zs.map((k) => keyOf(i, j, k))));
    const found = cells.get(keys[0])?.find((other) => norm(displaced(points[other], points[node], -1)) <= tolerance);
    if (found !== undefined) return found;
    for (const key of keys) cells.set(key, [...(cells.get(key) ?? []), node]);
    return node;
  };
}

/** Twice the area, along the normal, at each corner of a flat polygon as seen from `centre`. */
export function turnsOf(corners: readonly Vector[], centre?: Vector): Vector[] {
  return corners.map((corner, i) =>
    cross(
      displaced(corners[(i + 1) % corners.length], corner, -1),
      displaced(centre ?? (corners.at(i - 1) as Vector), corner, -1),
    ),
  );
}

function agree(turns: readonly Vector[]): boolean {
  const total = turns.reduce((a, b) => displaced(a, b));
  return turns.every((turn) => dot(turn, total) > (1e-6 * dot(total, total)) / turns.length);
}

/** A polygon that is no convex quadrilateral becomes a fan about a point that sees all of it. */
function cutPolygon({ points, refuse }: Welded, nodes: number[]): Element[] {
  const corners = nodes.map((node) => points[node]);
  if (nodes.length === 3 || (nodes.length === 4 && agree(turnsOf(corners))))
    return [{ corners: nodes.length, order: 1, nodes }];
  const mean = (list: readonly Vector[]): Vector =>
    list.reduce<Vector>((sum, p) => displaced(sum, p, 1 / list.length), [0, 0, 0]);
  const centres = nodes.length === 4 ? [0, 1].map((i) => mean([corners[i], corners[i + 2]])) : [mean(corners)];
  const centre = centres.find((point) => agree(turnsOf(corners, point)));
  if (!centre) throw refuse(`has a concave face of ${nodes.length} corners`, corners[0], "triangulate it");
  const hub = points.push(centre) - 1;
  return nodes.map((node, i) => ({ corners: 3, order: 1, nodes: [node, nodes[(i + 1) % nodes.length], hub] }));
}

export function* weld(mesh: Welded, tolerance: number): Sliced<Welded> {
  const first = welder(mesh.points, tolerance);
  const elements: Element[] = [];
  // Gmsh repeats an element for each group that holds it.
  const seen = new Set<string>();
  for (const { corners, order, nodes } of mesh.elements) {
    if (due(3000 * corners)) yield;
    const joined = nodes.slice(0, corners).map(first);
    const distinct = joined.filter((node, i) => node !== joined.at(i - 1));
    const key = joined.toSorted((a, b) => a - b).join();
    if (distinct.length < Math.min(3, corners) || (order === 1 && seen.has(key)) || seen.has(nodes.join(" "))) continue;
    seen.add(order === 1 ? key : nodes.join(" "));
    if (order === 1 && corners > 2) elements.push(...cutPolygon(mesh, distinct));
    else elements.push({ corners, order, nodes: [...joined, ...nodes.slice(corners)] });
  }
  return { ...mesh, elements };
}
