// A map of the sphere as native/geometry/surface.hpp takes it: a Fourier series in φ, whose coefficients are piecewise
// Chebyshev series in θ. Its symmetries are read from those coefficients.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import type { Sliced } from "../io/slices.js";
import { norm, type Vector } from "./direction.js";
import { compose, displaced, type Frame, LABORATORY, turnIn, turnOut } from "./frame.js";
import { ALONG_X, type Solid, type SphereMap, unitVector } from "./solids.js";

const TERMS = 16;
const MOST_LONGITUDES = 512;
const MOST_PANELS = 256;
/** Relative to the body's size: the rounding of a sample, and what still counts as a symmetry. */
const ROUNDING = 4e-15;
const SYMMETRIC = 1e-13;
/** A map that no table fits better than this is not smooth. */
const ROUGHEST = 1e-6;

const NODES = Array.from({ length: TERMS }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / TERMS));

export interface Symmetry {
  /** In the planes x = 0, y = 0 and z = 0. */
  mirrors: [boolean, boolean, boolean];
  /** About z. */
  revolution: boolean;
}

export interface SurfaceTable {
  breaks: Float64Array;
  surfaceOrder: number;
  /** By panel, term, function of φ and coordinate. */
  series: Float64Array;
  /** In which the table is given. */
  frame: Frame;
  symmetry: Symmetry;
  /** Its distance from the map, relative to the body's size. */
  misfit: number;
}

interface Panel {
  from: number;
  to: number;
  /** For each Chebyshev term, the three coordinates of each function of φ. */
  terms: Float64Array[];
}

/** The coefficients of 1, cos φ, sin φ, ... from `count` longitudes. */
function fourierOf(map: SphereMap, count: number): (theta: number) => Float64Array {
  const angles = Array.from({ length: 2 * count }, (_, j) => (Math.PI * j) / count);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  return (theta) => {
    const row = new Float64Array(3 * (count - 1));
    for (let j = 1; j < 2 * count; j += 2) {
      const point = map(theta, angles[j]);
      for (let c = 0; c < 3; c++) {
        const value = point[c] / count;
        row[c] += value;
        for (let m = 1, turn = j; 2 * m < count; m++, turn = (turn + j) % (2 * count)) {
          row[6 * m - 3 + c] += 2 * value * cosines[turn];
          row[6 * m + c] += 2 * value * sines[turn];
        }
      }
    }
    return row;
  };
}

function largest(rows: readonly Float64Array[], counts: (index: number) => boolean = () => true): number {
  let most = 0;
  for (const row of rows) for (let i = 0; i < row.length; i++) if (counts(i)) most = Math.max(most, Math.abs(row[i]));
  return most;
}

const orderAt = (index: number): number => Math.floor((index + 3) / 6);

function* panelOf(fourier: (theta: number) => Float64Array, from: number, to: number): Sliced<Panel> {
  const rows: Float64Array[] = [];
  for (const x of NODES) {
    rows.push(fourier((from + to + x * (to - from)) / 2));
    yield;
  }
  const terms = NODES.map((_, k) => {
    const term = new Float64Array(rows[0].length);
    rows.forEach((row, j) => {
      const weight =
        ((k === 0 ? 1 : 2) / TERMS) * Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * TERMS))) / (2 * TERMS));
      for (let i = 0; i < row.length; i++) term[i] += weight * row[i];
    });
    return term;
  });
  return { from, to, terms };
}

/** Panels are halved until their last terms are rounding. Undefined if the longitudes are too few. */
function* panelsOf(solid: Solid, count: number, size: number, accuracy: number): Sliced<Panel[] | undefined> {
  const fourier = fourierOf(solid.map, count);
  const breaks = [...new Set([0, 0.25, 0.5, 0.75, 1].map((share) => share * Math.PI).concat(solid.joints))].sort(
    (a, b) => a - b,
  );
  const waiting = breaks.slice(1).map((to, i) => [breaks[i], to]);
  const panels: Panel[] = [];
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const [from, to] = next;
    const panel = yield* panelOf(fourier, from, to);
    if (count < MOST_LONGITUDES && largest(panel.terms, (i) => orderAt(i) > 0.35 * count) > accuracy * size)
      return undefined;
    const isRough = largest(panel.terms.slice(-2)) > ROUNDING * size;
    if (isRough && panels.length + waiting.length < MOST_PANELS && to - from > 1e-3)
      waiting.push([from, (from + to) / 2], [(from + to) / 2, to]);
    else panels.push(panel);
  }
  return panels.sort((a, b) => a.from - b.from);
}

function coefficientsAt(panels: readonly Panel[], theta: number): Float64Array {
  const { from, to, terms } = panels.find((panel) => theta <= panel.to) ?? panels[panels.length - 1];
  const angle = Math.acos(Math.max(-1, Math.min(1, (2 * theta - from - to) / (to - from))));
  const row = new Float64Array(terms[0].length);
  terms.forEach((term, k) => {
    const weight = Math.cos(k * angle);
    for (let i = 0; i < row.length; i++) row[i] += weight * term[i];
  });
  return row;
}

/** Of panels about their centre. */
function* symmetryOf(panels: readonly Panel[], size: number): Sliced<Symmetry> {
  const terms = panels.flatMap((panel) => panel.terms);
  const vanishes = (rows: readonly Float64Array[], counts?: (index: number) => boolean): boolean =>
    largest(rows, counts) < SYMMETRIC * size;
  const isSine = (i: number): boolean => i >= 3 && i % 6 < 3;
  // A mirror reverses its own coordinate only. φ → −φ reverses the sines, and φ → π − φ odd cosines and even sines.
  const x = vanishes(terms, (i) => (isSine(i) !== (orderAt(i) % 2 === 1)) !== (i % 3 === 0));
  const y = vanishes(terms, (i) => isSine(i) !== (i % 3 === 1));
  let z = true;
  for (const { from, to } of panels) {
    const unlike = NODES.map((node) => {
      const theta = (from + to + node * (to - from)) / 2;
      const opposite = coefficientsAt(panels, Math.PI - theta);
      return coefficientsAt(panels, theta).map((value, i) => value + (i % 3 === 2 ? opposite[i] : -opposite[i]));
    });
    z = vanishes(unlike);
    if (!z) break;
    yield;
  }
  // Then only z has a constant term, and x and y go as the same multiple of cos φ and sin φ.
  const isRound =
    vanishes(terms.map((term) => Float64Array.of(term[3] - term[7]))) && vanishes(terms, (i) => ![2, 3, 7].includes(i));
  return { mirrors: [x, y, z], revolution: isRound };
}

function* tableOf(solid: Solid, accuracy: number, path: string): Sliced<SurfaceTable> {
  const [north, south] = [solid.map(0, 0), solid.map(Math.PI, 0)];
  const samples = [north, south, ...[0, 1, 2, 3].map((quarter) => solid.map(Math.PI / 2, (quarter * Math.PI) / 2))];
  const size = Math.max(...samples.map(norm));
  let [count, panels]: [number, Panel[]?] = [4];
  while (!panels) {
    count *= 2;
    panels = yield* panelsOf(solid, count, size, Math.max(accuracy, ROUNDING));
  }
  const middle = coefficientsAt(panels, Math.PI / 2);
  const centre: Vector = [middle[0], middle[1], (north[2] + south[2]) / 2];
  for (const { terms } of panels) terms[0].set(displaced([terms[0][0], terms[0][1], terms[0][2]], centre, -1));

  const terms = panels.flatMap((panel) => panel.terms);
  const tail = new Float64Array(count / 2 + 1);
  for (const term of terms)
    for (let i = 0; i < term.length; i++) tail[orderAt(i)] = Math.max(tail[orderAt(i)], Math.abs(term[i]) / size);
  const surfaceOrder = Math.max(
    1,
    tail.findLastIndex((value) => value > Math.max(accuracy, ROUNDING)),
  );
  const unresolved = Math.max(
    largest(panels.flatMap((panel) => panel.terms.slice(-2))) / size,
    ...tail.subarray(Math.min(surfaceOrder + 1, count / 2 - 2)),
  );
  if (!(unresolved < ROUGHEST)) {
    throw new InputError(
      path,
      `is not smooth enough: its series miss it by ${brief(unresolved)} of its size; round its edges and tips`,
    );
  }
  const width = 3 * (2 * surfaceOrder + 1);
  const series = new Float64Array(terms.length * width);
  for (const [i, term] of terms.entries()) series.set(term.subarray(0, width), i * width);
  return {
    breaks: Float64Array.of(0, ...panels.map(({ to }) => to)),
    surfaceOrder,
    series,
    frame: compose(solid.frame, { ...LABORATORY, origin: centre }),
    symmetry: yield* symmetryOf(panels, size),
    misfit: unresolved < ROUNDING ? 0 : 4 * unresolved,
  };
}

/** The same surface, with the sphere's poles moved to the x axis. */
function relabelled(solid: Solid): Solid {
  const map: SphereMap = (theta, phi) => {
    const [x, y, z] = turnOut(ALONG_X, unitVector(theta, phi));
    return turnIn(ALONG_X, solid.map(Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x)));
  };
  return { ...solid, map, frame: compose(solid.frame, ALONG_X) };
}

/** A quick sign of revolution, which the table then confirms. */
function looksRound({ map }: Solid): boolean {
  const [a, b, c, d] = [0, 1, 2, 3].map((quarter) => map(1, 0.3 + (quarter * Math.PI) / 2));
  return (
    Math.abs(norm(displaced(a, c, -1)) / norm(displaced(b, d, -1)) - 1) < 1e-12 &&
    Math.abs(a[2] - b[2]) < 1e-12 * norm(displaced(a, c, -1))
  );
}

/** `accuracy` is relative to the body's size. An axis of revolution along x or y becomes the table's z. */
export function* tabulateSolid(solid: Solid, accuracy: number, path: string): Sliced<SurfaceTable> {
  const own = yield* tableOf(solid, accuracy, path);
  if (own.symmetry.revolution || solid.tips.length > 0) return own;
  for (const other of [relabelled(solid), relabelled(relabelled(solid))]) {
    const table = looksRound(other) ? yield* tableOf(other, accuracy, path) : undefined;
    if (table?.symmetry.revolution) return table;
  }
  return own;
}
