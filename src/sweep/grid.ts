// The points of a sweep: the product of its ranges, numbered with the last path running fastest.
import { InputError } from "../core/errors.js";
import { rangeOf } from "../core/range.js";
import { finiteNumber, parseWith, show } from "../core/schema.js";
import { isRecord, matchName, measured, respell, valueAt } from "../core/spelling.js";

type Key = string | number;

export interface Axis {
  /** As written. */
  path: string;
  keys: readonly Key[];
  values: readonly unknown[];
}

const MOST_POINTS = 1e8;
const MOST_KEYS = 16;
const PATH = /^[a-z]\w*(\.[a-z]\w*|\.\d+|\[\d+\])*$/i;

function keysOf(path: string, where: string): Key[] {
  const keys = path.length < 200 && PATH.test(path) ? path.split(/[.[\]]+/).filter(Boolean) : [];
  if (keys.length === 0 || keys.length > MOST_KEYS) {
    throw new InputError(where, 'is not a path; write one such as "shape.c" or "incidence[0].theta"');
  }
  if (/^(kind|sweep)$/i.test(keys[0])) throw new InputError(where, "cannot be swept; remove it");
  return keys.map((key) => (/^\d/.test(key) ? Number(key) : key));
}

/** A list may hold anything that its path takes. The ends of a range may have a unit, which every value then has. */
function valuesOf(range: unknown, where: string): readonly unknown[] {
  if (Array.isArray(range) && range.length > 0) return range;
  if (typeof range === "string" || typeof range === "boolean") return [range];
  const schema = rangeOf(finiteNumber);
  const typed = respell(schema, range);
  const [from, to] = ["from", "to"].map((key) => {
    const end = isRecord(typed) && typed[key];
    return typeof end === "string" ? measured(end) : undefined;
  });
  if (!from && !to) return parseWith(schema, typed, where);
  if (!from || !to || from.unit !== to.unit)
    throw new InputError(where, "from and to have different units; write both in one");
  const numbers = parseWith(schema, { ...(typed as object), from: from.times(0), to: to.times(0) }, where);
  return numbers.map((value) => `${value} ${from.unit}`);
}

/** The path's keys as the problem spells them. What the problem leaves out is created, unless it is a list's item. */
function resolve(problem: unknown, keys: readonly Key[], where: string): Key[] {
  let inner = problem;
  return keys.map((key, depth) => {
    const parent = keys.slice(0, depth).join(".");
    if (
      typeof key === "number" ? !Array.isArray(inner) || key >= inner.length : inner !== undefined && !isRecord(inner)
    ) {
      const held = inner === undefined ? "is not given" : `is ${show(inner)}`;
      throw new InputError(
        where,
        `there is no such path, as ${parent} ${held}; write ${parent} out in full, or sweep it whole`,
      );
    }
    const typed = isRecord(inner) ? (matchName(String(key), Object.keys(inner)) ?? key) : key;
    inner =
      inner !== undefined && Object.hasOwn(inner as object, typed) ? (inner as Record<Key, unknown>)[typed] : undefined;
    return typed;
  });
}

/** A copy that shares all but the way to the value. */
function withValue(holder: unknown, keys: readonly Key[], value: unknown, depth = 0): unknown {
  if (depth === keys.length) return value;
  const key = keys[depth];
  const copy = (Array.isArray(holder) ? [...holder] : { ...(holder as object) }) as Record<Key, unknown>;
  copy[key] = withValue(Object.hasOwn(copy, key) ? copy[key] : undefined, keys, value, depth + 1);
  return copy;
}

export function hasSweep(problem: unknown): boolean {
  return isRecord(problem) && valueAt(problem, "sweep") !== undefined;
}

export class Grid {
  readonly axes: readonly Axis[];
  readonly total: number;
  /** The problem without its sweep. */
  readonly base: Record<string, unknown>;
  private readonly strides: number[];

  constructor(problem: unknown) {
    const key = (isRecord(problem) && matchName("sweep", Object.keys(problem))) || "sweep";
    const { [key]: ranges, ...base } = isRecord(problem) ? problem : { [key]: undefined };
    if (!isRecord(ranges) || Object.keys(ranges).length === 0) {
      throw new InputError(
        "sweep",
        `${ranges === undefined ? "missing" : `got ${show(ranges)}`}; give paths and their ranges, as in { "shape.c": [30, 45] }`,
      );
    }
    this.base = base;
    const axes: Axis[] = [];
    for (const [path, range] of Object.entries(ranges)) {
      const where = `sweep.${path}`;
      const keys = resolve(base, keysOf(path, where), where);
      const same = (a: Key, b: Key | undefined): boolean =>
        b === undefined || `${a}`.toLowerCase() === `${b}`.toLowerCase();
      const rival = axes.find((other) => other.keys.every((key, depth) => same(key, keys[depth])));
      if (rival) throw new InputError(where, `overlaps ${JSON.stringify(rival.path)}; keep one`);
      axes.push({ path, keys, values: valuesOf(range, where) });
    }
    this.axes = axes;
    this.strides = axes.map((_, i) => axes.slice(i + 1).reduce((count, { values }) => count * values.length, 1));
    this.total = this.strides[0] * axes[0].values.length;
    if (this.total > MOST_POINTS)
      throw new InputError("sweep", `has ${this.total} points, over the limit of ${MOST_POINTS}; split it`);
  }

  /** Which of an axis's values a point has. */
  placeOn(axis: number, point: number): number {
    return Math.floor(point / this.strides[axis]) % this.axes[axis].values.length;
  }

  pointAt(places: readonly number[]): number {
    return places.reduce((point, place, axis) => point + place * this.strides[axis], 0);
  }

  parametersOf(point: number): Record<string, unknown> {
    const parameters: Record<string, unknown> = {};
    this.axes.forEach(({ path, values }, axis) => {
      parameters[path] = values[this.placeOn(axis, point)];
    });
    return parameters;
  }

  baseWith(axis: number, value: unknown): unknown {
    return withValue(this.base, this.axes[axis].keys, value);
  }

  /** What a problem has at an axis's path. */
  valueOn(axis: number, problem: unknown): unknown {
    const step = (inner: unknown, key: Key): unknown =>
      isRecord(inner) ? valueAt(inner, String(key)) : (inner as unknown[] | undefined)?.[key as number];
    return this.axes[axis].keys.reduce(step, problem);
  }

  /** Each shares with the one before it the very objects that do not change, by which a kind can tell them. */
  problemsOf(points: readonly number[]): Record<string, unknown>[] {
    const places = this.axes.map(() => -1);
    let problem = this.base;
    return points.map((point) => {
      this.axes.forEach(({ keys, values }, axis) => {
        const place = this.placeOn(axis, point);
        if (place !== places[axis]) problem = withValue(problem, keys, values[place]) as Record<string, unknown>;
        places[axis] = place;
      });
      return problem;
    });
  }

  /** From a turn in the order of work to its point. In that order, an axis that is one of `keys` runs fastest. */
  orderWith(keys: readonly string[]): (turn: number) => number {
    const axis = this.axes.findIndex(({ path }) => matchName(path, keys));
    if (axis < 0) return (turn) => turn;
    const [length, stride] = [this.axes[axis].values.length, this.strides[axis]];
    return (turn) => {
      const rest = Math.floor(turn / length);
      return (Math.floor(rest / stride) * length + (turn % length)) * stride + (rest % stride);
    };
  }
}
