// Cells in layers between nested shells: annuli, discs, shells and balls of any star-like shape. Each layer has a block
// for each side of a square or a cube, and a solid has a box at its core.
import { due, type Sliced } from "../../io/slices.js";
import { dot, norm, scaled, type Vector } from "../direction.js";
import { displaced, type Frame, LABORATORY, turnOut } from "../frame.js";
import { BEYOND, type Cell, type CellMap, divide, equalSteps, type Sizing } from "./cell.js";
import { areConfocal, exitOf, extentsOf, type Shell } from "./shell.js";
import { breaksFor, gradeEnds } from "./spacing.js";

export interface Layer {
  /** Its outer surface. */
  shell: Shell;
  holders: readonly number[];
}

export interface Onion {
  dimension: 2 | 3;
  /** Whether only y ≥ 0 is wanted, in the plane. */
  isHalf: boolean;
  /** From the inside out. */
  layers: readonly Layer[];
  /** The number of the obstacle that fills the first, if one does. */
  obstacle?: number;
}

/** The cells across all layers, and along a great circle. */
export type Counts = readonly [across: number, around: number];

/** Of the innermost shell's chords. */
const CORE = 0.42;
/** The radians by which a surface may turn in one cell. An ellipsoid may turn freely: fields are smooth in its angles. */
const TURN = 1;
/** A cell's outer radius over its inner one is at most e to this power. */
const WIDENING = 0.7;
const SAMPLES = 96;

/** A point of the cube's surface, as two or three coordinates from −1 to 1, to a point in space. */
type Sheet = (cube: Vector) => Vector;
/** From a point on the inner sheet and one on the outer, to the point at t from 0 to 1 between them. */
type Blend = (inner: Vector, outer: Vector, t: number) => Vector;

const apart = (a: Vector, b: Vector): number => norm(displaced(a, b, -1));

/** The mean radius, which grows as exp μ among confocal shells. */
export function sizeOfShell(shell: Shell, dimension: number): number {
  const [a, b, c = b] = extentsOf(shell, LABORATORY.axes.slice(0, dimension)).halves.map(norm);
  return a / 2 + (b + c) / 4;
}

/** `growth` is the logarithm of the ratio of their sizes. */
function blendOf(growth: number, confocalAbout?: Vector): Blend {
  if (!(growth > 1e-6)) return (inner, outer, t) => displaced(scaled(inner, 1 - t), outer, t);
  if (!confocalAbout)
    return (inner, outer, t) =>
      displaced(inner, displaced(outer, inner, -1), Math.expm1(growth * t) / Math.expm1(growth));
  // These are the elliptic coordinates themselves, in which a field has no singularity at the foci.
  const whole = Math.sinh(growth);
  return (inner, outer, t) => {
    const [a, b] = [Math.sinh(growth * (1 - t)) / whole, Math.sinh(growth * t) / whole];
    return displaced(displaced(scaled(confocalAbout, 1 - a - b), inner, a), outer, b);
  };
}

class Layering {
  private readonly axes: number[];
  private readonly core: Sheet;
  private readonly sheets: Sheet[];
  private readonly growths: number[];
  private readonly blends: Blend[];
  /** The first that has cells. */
  private readonly first: number;

  constructor(private readonly onion: Onion) {
    const { dimension, layers, obstacle } = onion;
    const layout: Frame = layers.find(({ shell }) => shell.isBox)?.shell.frame ?? LABORATORY;
    const { centre, halves } = extentsOf(layers[0].shell, layout.axes.slice(0, dimension));
    this.axes = dimension === 2 ? [0, 1] : [0, 1, 2];
    this.first = obstacle === undefined ? 0 : 1;
    this.core = (cube) => halves.reduce((sum, half, axis) => displaced(sum, half, CORE * cube[axis]), centre);
    // At equal angles.
    const toward = ([x, y, z]: Vector): Vector => {
      const d: Vector = [Math.tan((Math.PI * x) / 4), Math.tan((Math.PI * y) / 4), Math.tan((Math.PI * z) / 4)];
      return turnOut(layout, scaled(d, 1 / Math.sqrt(dot(d, d))));
    };
    const lead = layers[0].shell;
    // About an irregular shell, rays from its middle keep the layers from folding.
    const sheetOf = (shell: Shell): Sheet =>
      shell.semiAxes && !lead.semiAxes
        ? (cube) => exitOf(shell.frame, shell.semiAxes as Vector, centre, lead.pointAt(toward(cube)))
        : (cube) => shell.pointAt(toward(cube));
    this.sheets = [this.core, ...layers.map(({ shell }) => sheetOf(shell))];
    const sizes = layers.map(({ shell }) => sizeOfShell(shell, dimension));
    this.growths = sizes.map((size, i) => (i === 0 ? 0 : Math.log(size / sizes[i - 1])));
    this.blends = layers.map(({ shell }, i) =>
      blendOf(
        this.growths[i],
        i > 0 && areConfocal(layers[i - 1].shell, shell, dimension) ? shell.frame.origin : undefined,
      ),
    );
  }

  /** Points of the cube's surface whose coordinate `axis` is 0. */
  private ringAbout(axis: number): Vector[] {
    const grid = equalSteps(4, -1, 1);
    const all = grid.flatMap((x) =>
      grid.flatMap((y) => (this.axes.length === 3 ? grid : [0]).map((z): Vector => [x, y, z])),
    );
    return all.filter((cube) => cube[axis] === 0 && cube.some((q) => Math.abs(q) === 1));
  }

  /** From 0 to 1, for the half of an axis on one side of the middle. Also the shortest cell that each shell wants. */
  *breaksAlong(axis: number, sign: number, sizing: Sizing, finest: number[]): Sliced<number[]> {
    const { layers } = this.onion;
    const longest: number[] = Array(SAMPLES).fill(1);
    for (const [i, { shell }] of layers.entries()) {
      const beside = layers.slice(Math.max(i, this.first), i + 2).map(({ holders }) => sizing.within(holders));
      const isBody = i < layers.length - 1;
      const turn = shell.isBox || shell.semiAxes ? Infinity : TURN;
      for (const start of this.ringAbout(axis)) {
        const line = equalSteps(2 * SAMPLES).map((q) =>
          this.sheets[i + 1](displaced(start, LABORATORY.axes[axis], sign * q)),
        );
        for (let j = 0; j < SAMPLES; j++) {
          const [a, b] = [1, 2].map((half) => displaced(line[2 * j + half], line[2 * j + half - 1], -1));
          const speed = (norm(a) + norm(b)) * SAMPLES;
          const curvature = (2 * SAMPLES * apart(scaled(a, 1 / norm(a)), scaled(b, 1 / norm(b)))) / speed;
          const detail = Math.min(turn / curvature, isBody ? sizing.onSurface(line[2 * j + 1]) : Infinity) || Infinity;
          longest[j] = Math.min(longest[j], Math.max(1e-3, Math.min(detail, ...beside) / speed) || 1);
          finest[i] = Math.min(finest[i], detail);
        }
        if (due(3000 * SAMPLES)) yield;
      }
    }
    return breaksFor(longest);
  }

  breaksAcross(layer: number, sizing: Sizing, finest: readonly number[]): number[] {
    const longest: number[] = Array(SAMPLES).fill(Math.min(1, WIDENING / this.growths[layer]));
    const allowed = sizing.within(this.onion.layers[layer].holders);
    for (const cube of this.axes.flatMap((axis) => this.ringAbout(axis))) {
      const [inner, outer] = [this.sheets[layer](cube), this.sheets[layer + 1](cube)];
      const line = equalSteps(SAMPLES).map((t) => this.blends[layer](inner, outer, t));
      for (let j = 0; j < SAMPLES; j++) {
        const detail = 2 * (j === 0 && layer > 0 ? finest[layer - 1] : j === SAMPLES - 1 ? finest[layer] : Infinity);
        longest[j] = Math.min(
          longest[j],
          Math.max(1e-3, Math.min(allowed, detail) / (SAMPLES * apart(line[j], line[j + 1]))),
        );
      }
    }
    return breaksFor(longest);
  }

  /** Equal steps of the logarithm of the radius, as nearly as the shells allow. */
  shareOut(across: number): number[][] {
    const widths = this.growths.map((growth, i) => (i < this.first ? 0 : i === 0 ? 1 - CORE : growth));
    const total = widths.reduce((a, b) => a + b);
    return widths.map((width) => equalSteps(Math.max(1, Math.round((across * width) / total))));
  }

  /** Its u runs outwards. `spans` has the coordinates of the cube at the ends of v and of w. */
  private block(layer: number, corner: Vector, spans: readonly Vector[]): CellMap {
    const blend = this.blends[layer];
    let [lastV, lastW, inner, outer] = [Number.NaN, 0, corner, corner];
    return (u, v, w) => {
      // A lattice runs along u first, and the shells are what takes time.
      if (v !== lastV || w !== lastW) {
        const cube = displaced(displaced(corner, spans[0], v), spans[1] ?? spans[0], w);
        [lastV, lastW, inner, outer] = [v, w, this.sheets[layer](cube), this.sheets[layer + 1](cube)];
      }
      return blend(inner, outer, u);
    };
  }

  /** `along` has the breaks of each axis from −1 to 1, and `across` those of each layer. */
  *cells(along: readonly number[][], across: readonly number[][]): Sliced<Cell[]> {
    const { layers, obstacle, isHalf, dimension } = this.onion;
    const cells: Cell[] = [];
    const kept = along.map((breaks, axis) => (isHalf && axis === 1 ? breaks.filter((q) => q >= 0) : breaks));
    const fromZero = (breaks: readonly number[]): number[] =>
      breaks.map((q) => (q - breaks[0]) / (breaks[breaks.length - 1] - breaks[0]));
    const ends = (breaks: readonly number[]): number[] =>
      [breaks[0], breaks[breaks.length - 1]].map((q) => (q === 0 ? BEYOND.axis : BEYOND.cell));
    if (obstacle === undefined) {
      const map: CellMap = (u, v, w) => this.core([2 * u - 1, isHalf ? v : 2 * v - 1, 2 * w - 1]);
      yield* divide({ map, holders: layers[0].holders, beyond: kept.flatMap(ends) }, kept.map(fromZero), cells);
    }
    for (let layer = this.first; layer < layers.length; layer++) {
      const radial = [
        layer === 1 ? (obstacle ?? BEYOND.cell) : BEYOND.cell,
        layer === layers.length - 1 ? BEYOND.open : BEYOND.cell,
      ];
      for (let side = 0; side < 2 * dimension; side++) {
        const [axis, sign] = [side >> 1, side % 2 === 0 ? 1 : -1];
        if (isHalf && side === 3) continue;
        const others = this.axes.slice(1).map((step) => (axis + step) % dimension);
        const isReversed = sign < 0 !== (dimension === 2 && axis === 1);
        const lists = others.map((other, i) => (i === 0 && isReversed ? kept[other].toReversed() : kept[other]));
        const corner = others.reduce(
          (sum, other, i) => displaced(sum, LABORATORY.axes[other], lists[i][0]),
          scaled(LABORATORY.axes[axis], sign),
        );
        const spans = others.map((other, i) =>
          scaled(LABORATORY.axes[other], lists[i][lists[i].length - 1] - lists[i][0]),
        );
        const block = {
          map: this.block(layer, corner, spans),
          holders: layers[layer].holders,
          beyond: [...radial, ...lists.flatMap(ends)],
        };
        yield* divide(block, [across[layer], ...lists.map(fromZero)], cells);
      }
    }
    return cells;
  }
}

export interface LayeredMesh {
  /** With no grading. */
  count: number;
  /** Cells shrink to exp(−depth) of their size at a box's edges. */
  cellsFor(depth: number): Sliced<Cell[]>;
}

export function* layeredMesh(onion: Onion, sizing: Sizing, counts?: Counts): Sliced<LayeredMesh> {
  const { layers, dimension, obstacle, isHalf } = onion;
  const layering = new Layering(onion);
  // In space the field of a needle is singular on its axis.
  const finest = layers.map(({ shell }) =>
    shell.semiAxes?.every(Boolean) ? shell.semiAxes.toSorted((a, b) => a - b)[1] : Infinity,
  );
  const halves: number[][] = [];
  for (let side = 0; side < 2 * dimension; side++)
    halves.push(
      counts
        ? equalSteps(counts[1] / 8)
        : yield* layering.breaksAlong(side >> 1, side % 2 === 0 ? -1 : 1, sizing, finest),
    );
  const across = counts ? layering.shareOut(counts[0]) : [];
  for (let layer = across.length; layer < layers.length; layer++) {
    across.push(layering.breaksAcross(layer, sizing, finest));
    yield;
  }
  const sides = halves.slice(0, dimension).map((_, axis) => halves[2 * axis].length + halves[2 * axis + 1].length - 2);
  const core = sides.reduce((a, b) => a * b);
  const rings = across.slice(obstacle === undefined ? 0 : 1).reduce((sum, { length }) => sum + length - 1, 0);
  return {
    count:
      (rings * sides.reduce((sum, side) => sum + (2 * core) / side, 0) + (obstacle === undefined ? core : 0)) /
      (isHalf ? 2 : 1),
    cellsFor: (depth) => {
      const at = (layer: number): number => (layers[layer]?.shell.isBox ? depth : 0);
      const edges = halves.map((half) => gradeEnds(half, [0, Math.max(...layers.map((_, i) => at(i)))]));
      const along = sides.map((_, axis) => [
        ...edges[2 * axis]
          .slice(1)
          .map((q) => -q)
          .reverse(),
        ...edges[2 * axis + 1],
      ]);
      return layering.cells(
        along,
        across.map((breaks, layer) => gradeEnds(breaks, [at(layer - 1), at(layer)])),
      );
    },
  };
}
