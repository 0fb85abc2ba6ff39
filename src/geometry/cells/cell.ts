// Curved quadrilaterals and hexahedra, as native/elements/mesh.hpp takes them.
import { due, inParts, type Sliced } from "../../io/slices.js";
import type { Streamed } from "../../native/staging.js";
import { cross, dot, type Vector } from "../direction.js";
import { chebyshevExtrema } from "../faces.js";
import { displaced } from "../frame.js";

/** What lies beyond a side, if not an obstacle of that number. As in native/elements/mesh.hpp. */
export const BEYOND = { cell: -1, open: -2, axis: -3 } as const;

/** Over the unit square or cube, with a positive Jacobian. In the plane w and z are 0. */
export type CellMap = (u: number, v: number, w: number) => Vector;

/** Where a field goes as `kink` times r to the power `exponent`. */
export interface Corner {
  exponent: number;
  kink: number;
}

export interface Cell {
  map: CellMap;
  /** The numbers of the regions that it lies in. */
  holders: readonly number[];
  /** For u = 0, u = 1, v = 0 and so on. */
  beyond: readonly number[];
  /** At u = v = 0, in the plane. */
  corner?: Corner;
}

/** How long a cell may be. */
export interface Sizing {
  within(holders: readonly number[], point?: Vector): number;
  /** A further limit on the surface of a region. */
  onSurface(point: Vector): number;
}

/** Cells in a geometric layer shrink by at most e to this power. */
const STEEPEST = 1.7;
/** Below e to the minus this, the coordinates of a cell run out of digits. */
export const DEEPEST = 18;

export function dimensionOfCell({ beyond }: Cell): number {
  return beyond.length / 2;
}

/** From 1 down to exp(−depth), in equal ratios. */
export function gradedSizes(depth: number): number[] {
  const levels = depth > 0.3 ? Math.ceil(depth / STEEPEST) : 0;
  return Array.from({ length: levels + 1 }, (_, level) => Math.exp((-depth * level) / Math.max(1, levels)));
}

export function equalSteps(count: number, from = 0, to = 1): number[] {
  return Array.from({ length: count + 1 }, (_, j) => from + ((to - from) * j) / count);
}

/** Cuts a cell along each axis at `breaks`, which run from 0 to 1. */
export function* divide(
  { map, holders, beyond }: Cell,
  breaks: readonly (readonly number[])[],
  into: Cell[],
): Sliced<void> {
  const counts = breaks.map(({ length }) => length - 1);
  const total = counts.reduce((a, b) => a * b);
  for (let i = 0; i < total; i++) {
    const steps = [i % counts[0], Math.floor(i / counts[0]) % counts[1], Math.floor(i / (counts[0] * counts[1]))];
    const [[u0, u1], [v0, v1], [w0, w1] = [0, 0]] = breaks.map((own, axis) => own.slice(steps[axis], steps[axis] + 2));
    into.push({
      map: (u, v, w) => map(u0 + (u1 - u0) * u, v0 + (v1 - v0) * v, w0 + (w1 - w0) * w),
      holders,
      beyond: beyond.map((own, side) =>
        steps[side >> 1] === (side % 2) * (counts[side >> 1] - 1) ? own : BEYOND.cell,
      ),
    });
    if (due(2000)) yield;
  }
}

/** Rings of two cells each about the corner. Only the sides that meet there are cut, so its neighbours still fit. */
function graded(cell: Cell, depth: number): Cell[] {
  const { map, holders, beyond } = cell;
  const sizes = gradedSizes(depth);
  const within = BEYOND.cell;
  const rings = sizes.slice(1).flatMap((inner, level): Cell[] => {
    const at = (t: number): number => inner + (sizes[level] - inner) * t;
    return [
      { holders, map: (u, v) => map(at(u), at(u) * v, 0), beyond: [within, within, beyond[2], within] },
      { holders, map: (u, v) => map(at(v) * u, at(v), 0), beyond: [beyond[0], within, within, within] },
    ];
  });
  const last = sizes[sizes.length - 1];
  return [...rings, { holders, beyond, map: (u, v) => map(last * u, last * v, 0) }];
}

/** Grades each corner until its error is near exp(−`digits`) in the mean square, and cuts each cell into equal parts. */
export function* refineCells(cells: readonly Cell[], digits: number, splits: number): Sliced<Cell[]> {
  const refined: Cell[] = [];
  for (const cell of cells) {
    const { corner } = cell;
    const depth = corner ? (digits + Math.log(Math.min(1, corner.kink))) / corner.exponent : 0;
    for (const part of corner ? graded(cell, Math.min(DEEPEST - Math.log(splits), depth)) : [cell]) {
      if (splits === 1) refined.push(part);
      else yield* divide(part, Array(dimensionOfCell(cell)).fill(equalSteps(splits)), refined);
    }
  }
  return refined;
}

function forEachPoint(
  dimension: number,
  abscissae: readonly number[],
  visit: (u: number, v: number, w: number) => void,
): void {
  for (const w of dimension === 3 ? abscissae : [0])
    for (const v of abscissae) for (const u of abscissae) visit(u, v, w);
}

/** The least and the greatest Jacobian on a lattice of `count` points a side. */
export function jacobianRange(map: CellMap, dimension: number, count: number): [least: number, greatest: number] {
  const step = 1e-6;
  let [least, greatest] = [Infinity, -Infinity];
  forEachPoint(dimension, equalSteps(count - 1, 0.002, 0.998), (u, v, w) => {
    const at = map(u, v, w);
    const [a, b] = [displaced(map(u + step, v, w), at, -1), displaced(map(u, v + step, w), at, -1)];
    const volume = dot(cross(a, b), dimension === 3 ? displaced(map(u, v, w + step), at, -1) : [0, 0, step]);
    [least, greatest] = [Math.min(least, volume / step ** 3), Math.max(greatest, volume / step ** 3)];
  });
  return [least, greatest];
}

type Packed<Lattices> = { lattices: Lattices; beyond: Float64Array; cellDimension: number; latticeCount: number };

/** With each map at `count` points a side, in lengths of `unit`. */
export function* streamCells(cells: readonly Cell[], count: number, unit = 1): Sliced<Packed<Streamed>> {
  const dimension = dimensionOfCell(cells[0]);
  const abscissae = chebyshevExtrema(count);
  const lattice = new Float64Array(3 * count ** dimension);
  const beyond = new Float64Array(2 * dimension * cells.length);
  yield* inParts(cells.length, 100, (from, to) => {
    for (let i = from; i < to; i++) beyond.set(cells[i].beyond, 2 * dimension * i);
  });
  const lattices: Streamed = {
    length: cells.length * lattice.length,
    *write(append) {
      for (const cell of cells) {
        let at = 0;
        forEachPoint(dimension, abscissae, (u, v, w) => {
          const point = cell.map(u, v, w);
          for (let axis = 0; axis < 3; axis++) lattice[at++] = point[axis] / unit;
        });
        append(lattice);
        if (due(300 * count ** dimension)) yield;
      }
    },
  };
  return { cellDimension: dimension, latticeCount: count, lattices, beyond };
}

/** The same, for several kernels. */
export function* packCells(cells: readonly Cell[], count: number): Sliced<Packed<Float64Array>> {
  const streamed = yield* streamCells(cells, count);
  const lattices = new Float64Array(streamed.lattices.length);
  let at = 0;
  yield* streamed.lattices.write((part) => {
    lattices.set(part, at);
    at += part.length;
  });
  return { ...streamed, lattices };
}
