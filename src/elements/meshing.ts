// The cells between a scene's obstacles and its artificial boundary.

import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { Arc, arcsOfLoop, encloses, meridianOf, straightArc } from "../geometry/cells/arcs.js";
import { arrange, type Zone } from "../geometry/cells/arrangement.js";
import { BEYOND, type Cell, jacobianRange, refineCells, type Sizing } from "../geometry/cells/cell.js";
import { type Counts, layeredMesh, type Onion, sizeOfShell } from "../geometry/cells/layers.js";
import { cornersOf, quadrilateralsOf } from "../geometry/cells/quadrilaterals.js";
import { areConfocal, quadricShell, type Shell, shellOf } from "../geometry/cells/shell.js";
import { triangulate } from "../geometry/cells/triangles.js";
import { dot } from "../geometry/direction.js";
import { LABORATORY } from "../geometry/frame.js";
import { separation } from "../geometry/loop-gaps.js";
import { placeLoop } from "../geometry/loops.js";
import { liesOnSurface, loopsOf, TOUCHING } from "../geometry/placed.js";
import { isProfile } from "../geometry/solid-schema.js";
import { due, type Sliced } from "../io/slices.js";
import { describePlace, isMaterial, type Layout, type Region, visibleOf } from "./layout.js";

export interface Meshing {
  /** Before grading and cutting. */
  count: number;
  /** The least exponent of the field at a corner, if there is one. */
  exponent?: number;
  /** With corners graded for `digits`, and each cell cut into `splits` along each axis. */
  cellsFor(digits: number, splits: number): Sliced<Cell[]>;
}

export function rimOf({ dimension, domain: { major, minor } }: Layout): Shell {
  return quadricShell(LABORATORY, [major, minor, dimension === 3 ? minor : 0]);
}

/** Undefined unless each region has a shell. They are only taken to be nested. */
export function onionOf(layout: Layout): Onion | undefined {
  const { regions, dimension, domain } = layout;
  const solids = regions.flatMap(({ shape, frame, path }, i) =>
    isProfile(shape) ? [] : [{ i, shell: shellOf(shape, frame, `${path}.shape`) }],
  );
  if (!solids.every((solid): solid is { i: number; shell: Shell } => solid.shell !== undefined && !solid.shell.hasTips))
    return undefined;
  const [box, ...boxes] = solids.filter(({ shell }) => shell.isBox).map(({ shell }) => shell.frame.axes);
  if (!boxes.flat().every((axis) => box.some((own) => Math.abs(dot(own, axis)) > 1 - 1e-14))) return undefined;
  const size = ({ shell }: { shell: Shell }): number => sizeOfShell(shell, dimension);
  // A source may fill the very shape of a material.
  const nested = solids.toSorted((a, b) => size(a) - size(b));
  const isSame = (a: number, b: number): boolean =>
    [a, b].every((i) => regions[i].shape.type !== "map") &&
    JSON.stringify([regions[a].shape, regions[a].frame]) === JSON.stringify([regions[b].shape, regions[b].frame]);
  const layers = nested.flatMap(({ i, shell }, at) =>
    at > 0 && isSame(i, nested[at - 1].i)
      ? []
      : [
          {
            shell,
            holders: nested
              .slice(at)
              .map((own) => own.i)
              .sort((a, b) => a - b),
          },
        ],
  );
  const core = layers.findLastIndex(({ holders }) => holders.some((i) => regions[i].boundary));
  if (core > 0 || (layers[0]?.holders.filter((i) => regions[i].boundary).length ?? 0) > 1) return undefined;
  const visible = layers.map(({ shell, holders }) => ({ shell, holders: visibleOf(holders, regions) }));
  return {
    dimension: domain.revolves ? 2 : dimension,
    isHalf: domain.revolves,
    layers: [...visible, { shell: rimOf(layout), holders: [] }],
    obstacle: core === 0 ? visible[0].holders[0] : undefined,
  };
}

export function isConfocal(onion: Onion, dimension: number): boolean {
  return onion.layers.slice(1).every(({ shell }) => areConfocal(onion.layers[0].shell, shell, dimension));
}

export function notLayered(layout: Layout, hasCounts: boolean): InputError {
  if (hasCounts && (layout.dimension === 2 || layout.domain.revolves))
    return new InputError(
      "method.cells",
      "suits only smooth, star-like shapes that lie one inside another; leave it out",
    );
  return new InputError(
    "bodies",
    "the mesher takes bodies of revolution about one axis, or boxes and smooth star-like solids that lie one inside another; give domain.mesh for these, or use another method",
  );
}

export function* meshInLayers(layout: Layout, onion: Onion, sizing: Sizing, counts?: Counts): Sliced<Meshing> {
  const mesh = yield* layeredMesh(onion, sizing, counts);
  const boxes = layout.regions.filter(({ shape }) => shape.type === "box");
  const exponent =
    boxes.length === 0 ? undefined : boxes.some(({ boundary, density }) => boundary ?? density) ? 2 / 3 : 2;
  return {
    count: mesh.count,
    exponent,
    *cellsFor(digits, splits) {
      const cells = yield* mesh.cellsFor(exponent ? digits / exponent : 0);
      for (const { map } of cells) {
        if (!(jacobianRange(map, onion.dimension, counts ? 2 : 4)[0] > 0))
          throw notLayered(layout, counts !== undefined);
        if (due(30_000)) yield;
      }
      return yield* refineCells(cells, 0, splits);
    },
  };
}

function outlineOf(region: Region, { domain }: Layout): Arc[] {
  const { shape, frame, path } = region;
  if (isProfile(shape)) return [];
  return domain.revolves
    ? meridianOf(shape, frame, `${path}.shape`)
    : loopsOf(region).flatMap((loop) => arcsOfLoop(placeLoop(loop, frame)));
}

/** Any regions in the plane, or about an axis. */
export function* meshFreely(
  layout: Layout,
  sizing: Sizing,
  Triangulator: Parameters<typeof triangulate>[0],
): Sliced<Meshing> {
  const { regions, sources, domain, baffle } = layout;
  const { major, minor, revolves } = domain;
  const outlines: Arc[][] = [];
  for (const region of regions) if (outlines.push(outlineOf(region, layout))) yield;
  const rim = (revolves ? [0] : [0, 1]).map(
    (half) =>
      new Arc((t) => ({ re: major * Math.cos(Math.PI * (half + t)), im: minor * Math.sin(Math.PI * (half + t)) }), 64),
  );
  const axis = revolves ? [straightArc({ re: -major, im: 0 }, { re: major, im: 0 })] : [];
  const isBehind = ({ re, im }: Complex): boolean => baffle !== undefined && (revolves ? re : im) < 0;
  const ends = revolves
    ? [
        { re: 0, im: 0 },
        { re: 0, im: minor },
      ]
    : [
        { re: -major, im: 0 },
        { re: major, im: 0 },
      ];
  const plane = baffle === undefined ? [] : [straightArc(ends[0], ends[1])];
  const zones = new Map<string, Zone>();
  const zoneOf = (beyond: number, holders: readonly number[] = []): Zone => {
    const key = `${beyond} ${holders}`;
    if (!zones.has(key)) zones.set(key, { beyond, holders });
    return zones.get(key) as Zone;
  };
  const zoneAt = (z: Complex): Zone => {
    if (revolves && z.im < 0) return zoneOf(BEYOND.axis);
    if (Math.hypot(z.re / major, z.im / minor) > 1) return zoneOf(BEYOND.open);
    if (isBehind(z)) return zoneOf(baffle as number);
    const holders = visibleOf(
      outlines.flatMap((outline, i) => (encloses(outline, z) ? [i] : [])),
      regions,
    );
    return regions[holders[0]]?.boundary ? zoneOf(holders[0]) : zoneOf(BEYOND.cell, holders);
  };
  const marks: Complex[] = [];
  for (const {
    path,
    place: [re, im],
  } of sources) {
    const touched = outlines.findIndex((arcs) =>
      arcs.some((arc) => separation(arc.at(arc.foot({ re, im })), { re, im }) < TOUCHING * major),
    );
    if (touched >= 0) throw liesOnSurface(path, regions[touched].path);
    const { beyond, holders } = zoneAt({ re, im: revolves ? Math.max(im, TOUCHING * major) : im });
    const isInMedium =
      holders.some((i) => isMaterial(regions[i])) ||
      regions.some((region) => isProfile(region.shape) && isMaterial(region));
    if (beyond === BEYOND.cell && isInMedium) marks.push({ re, im });
    yield;
  }
  const near = ({ re, im }: Complex): string => describePlace(layout, [re, im, 0]);
  const arrangement = yield* arrange({
    outlines: [...outlines, rim, axis, plane],
    marks,
    size: major,
    zoneAt,
    crossesItself: (i, z) =>
      new InputError(`${regions[i].path}.shape`, `touches or crosses itself near ${near(z)}; mend its outline`),
  });
  const tooFine = (z: Complex): InputError =>
    new InputError(
      "bodies",
      `need too many cells near ${near(z)}, as surfaces do that touch without crossing, or that are very many wavelengths long; part or overlap them, or use another method`,
    );
  const corners = cornersOf(
    arrangement,
    regions.some(({ density }) => density),
  );
  // A baffle meets the rim, and the axis, as a mirror does.
  for (const [vertex, { re, im }] of baffle === undefined ? [] : arrangement.vertices.entries()) {
    if (ends.some((end) => separation(end, { re, im }) < TOUCHING * major)) corners.delete(vertex);
  }
  const cells = yield* quadrilateralsOf(yield* triangulate(Triangulator, arrangement, sizing, major, tooFine), corners);
  const exponents = [...corners.values()].map(({ exponent }) => exponent);
  return {
    count: cells.length,
    exponent: exponents.length > 0 ? Math.min(...exponents) : undefined,
    cellsFor: (digits, splits) => refineCells(cells, digits, splits),
  };
}
