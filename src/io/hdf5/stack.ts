// Any result as an HDF5 tree. Keys become groups, and each list on the way to a value adds an axis to its dataset.
import type { Complex } from "../../core/complex.js";
import type { Annotation } from "../../core/result.js";
import { isRecord } from "../../core/spelling.js";
import { countOf, type Dataset, type Group } from "./tree.js";

type Annotate = (path: string) => Annotation;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || value instanceof Float64Array;
}

function leaves(values: readonly unknown[], first: unknown, shape: readonly number[]): Dataset {
  if (typeof first === "string") return { type: "text", shape, values: values.map((text) => String(text ?? "")) };
  if (typeof first === "boolean")
    return { type: "integer", shape, values: Float64Array.from(values, (flag) => (flag ? 1 : 0)) };
  if (!isRecord(first))
    return { type: "real", shape, values: Float64Array.from(values, (value) => Number(value ?? Number.NaN)) };
  const parts = new Float64Array(2 * values.length).fill(Number.NaN);
  (values as (Complex | undefined)[]).forEach((value, i) => {
    if (value) parts.set([value.re, value.im], 2 * i);
  });
  return { type: "complex", shape, values: parts };
}

/** `values` has an item for each place in `shape`. Lists that are shorter than others are padded. */
function stack(
  values: readonly unknown[],
  shape: readonly number[],
  path: string,
  annotate: Annotate,
): Group | Dataset | undefined {
  const first = values.find((value) => value !== undefined && value !== null);
  const { unit, complexShape, shape: realShape } = annotate(path);
  const attributes = unit ? { unit } : undefined;
  if (isList(first)) {
    const length = values.reduce<number>((most, list) => Math.max(most, isList(list) ? list.length : 0), 0);
    if (length === 0) return undefined;
    if (typeof first[0] === "number" && values.every((list) => !isList(list) || typeof list[0] === "number")) {
      const numbers = new Float64Array(values.length * length).fill(Number.NaN);
      values.forEach((list, i) => {
        if (isList(list)) numbers.set(list as ArrayLike<number>, i * length);
      });
      const own = complexShape && 2 * countOf(complexShape) === length ? complexShape : undefined;
      const plain = realShape && countOf(realShape) === length ? realShape : [length];
      return { type: own ? "complex" : "real", shape: [...shape, ...(own ?? plain)], values: numbers, attributes };
    }
    const items = values.flatMap((list) => Array.from({ length }, (_, i) => (isList(list) ? list[i] : undefined)));
    return stack(items, [...shape, length], path, annotate);
  }
  if (!isRecord(first) || ("re" in first && "im" in first)) return { ...leaves(values, first, shape), attributes };
  const keys = new Set<string>();
  for (const value of values) if (isRecord(value)) for (const key in value) if (value[key] !== undefined) keys.add(key);
  const child = (key: string): Group | Dataset | undefined =>
    stack(
      values.map((value) => (isRecord(value) ? value[key] : undefined)),
      shape,
      path ? `${path}.${key}` : key,
      annotate,
    );
  return { children: Object.fromEntries([...keys].map((key) => [key, child(key)])) };
}

export function treeOf(result: object, annotate: Annotate): Group {
  return stack([result], [], "", annotate) as Group;
}
