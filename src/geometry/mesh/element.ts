// Lagrange's triangles, quadrilaterals and hexahedra, with their nodes in Gmsh's order.
import { scaled, type Vector } from "../direction.js";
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

const CUBE = [0, 1].flatMap((w) => CORNERS[4].map(([u, v]): Vector => [u, v, w]));
const CUBE_EDGES = ["01", "03", "04", "12", "15", "23", "26", "37", "45", "47", "56", "67"];
/** A corner of each face, and its neighbours along the face's two axes. */
const CUBE_FACES = ["031", "014", "043", "125", "236", "457"];

function cubeLattice(order: number): Vector[] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const walk = (corners: string, steps: readonly number[]): Vector => {
    const [start, ...ends] = [...corners].map((digit) => CUBE[Number(digit)]);
    return ends.reduce((sum, end, i) => displaced(sum, displaced(end, start, -1), steps[i] + 1), scaled(start, order));
  };
  return [
    ...CUBE.map((corner) => scaled(corner, order)),
    ...CUBE_EDGES.flatMap((edge) => Array.from({ length: order - 1 }, (_, j) => walk(edge, [j]))),
    ...CUBE_FACES.flatMap((face) => latticeOf(4, order - 2).map((steps) => walk(face, steps))),
    ...cubeLattice(order - 2).map((steps) => displaced(steps, [1, 1, 1])),
  ];
}

const lattices = new Map<string, readonly (readonly number[])[]>();

/** Of a quadrilateral or a hexahedron through `points`, over the unit square or cube. */
export function tensorMapOf(
  { corners, order }: Element,
  points: readonly Vector[],
): (u: number, v: number, w: number) => Vector {
  const key = `${corners} ${order}`;
  const lattice = lattices.get(key) ?? (corners === 8 ? cubeLattice(order) : latticeOf(4, order));
  lattices.set(key, lattice);
  const weightsAt = (t: number): number[] => {
    const weights: number[] = [];
    for (let i = 0; i <= order; i++) weights.push(rising(i, t * order) * rising(order - i, order - t * order));
    return weights;
  };
  return (u, v, w) => {
    const [a, b, c] = [weightsAt(u), weightsAt(v), corners === 8 ? weightsAt(w) : [1]];
    let [x, y, z] = [0, 0, 0];
    for (let node = 0; node < points.length; node++) {
      const steps = lattice[node];
      const weight = a[steps[0]] * b[steps[1]] * c[steps[2] ?? 0];
      x += weight * points[node][0];
      y += weight * points[node][1];
      z += weight * points[node][2];
    }
    return [x, y, z];
  };
}
