// Lagrange's triangles and quadrilaterals, with their nodes in Gmsh's order.
import type { Vector } from "../direction.js";
import type { FaceMap } from "../faces.js";
import { displaced } from "../frame.js";
import type { Element } from "./soup.js";

export const CORNERS: Record<number, readonly (readonly [number, number])[]> = {
  3: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  4: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
};

/** In steps of 1/order. */
function latticeOf(corners: number, order: number): number[][] {
  if (order <= 0) return order === 0 ? [[0, 0]] : [];
  const rim = CORNERS[corners];
  const sides = rim.flatMap(([u, v], side) => {
    const [nextU, nextV] = rim[(side + 1) % corners];
    return Array.from({ length: order - 1 }, (_, j) => [
      u * order + (nextU - u) * (j + 1),
      v * order + (nextV - v) * (j + 1),
    ]);
  });
  const inner = latticeOf(corners, order - (corners === 3 ? 3 : 2)).map(([i, j]) => [i + 1, j + 1]);
  return [...rim.map(([u, v]) => [u * order, v * order]), ...sides, ...inner];
}

/** 1 at x = n, and 0 at the whole numbers from 0 below it. */
function rising(n: number, x: number): number {
  return n === 0 ? 1 : (rising(n - 1, x) * (x - n + 1)) / n;
}

/** Over the unit square, or its lower triangle. */
export function mapOf({ corners, order, nodes }: Element, points: readonly Vector[]): FaceMap {
  const lattice = latticeOf(corners, order);
  return (u, v) => {
    const [x, y] = [u * order, v * order];
    return lattice.reduce<Vector>(
      (sum, [i, j], node) => {
        const rest =
          corners === 3
            ? rising(order - i - j, order - x - y)
            : rising(order - i, order - x) * rising(order - j, order - y);
        return displaced(sum, points[nodes[node]], rising(i, x) * rising(j, y) * rest);
      },
      [0, 0, 0],
    );
  };
}
