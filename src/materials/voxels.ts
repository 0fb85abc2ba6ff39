// An image of a medium, which is constant in each voxel.
import { bisectRight } from "d3-array";
import { add, type Complex, formatComplex, scale } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import type { VoxelsSpec } from "../geometry/solid-schema.js";
import { readArray } from "../io/array-file.js";
import type { NumberArray } from "../io/npy.js";
import { inParts, inSlices } from "../io/slices.js";
import { Contrasts, materialFault } from "./contrast.js";

export interface Voxels {
  dimension: 2 | 3;
  /** Along x, y and z. In the plane there is one along z. */
  counts: number[];
  spacing: number[];
  /** With z fastest. */
  contrasts: Contrasts;
}

/** As read, as contrasts, and in the kernel. */
const BYTES_PER_VOXEL = 48;
const MOST_VOXELS = 2 ** 27;

function arrayOf(
  { file, dataset, values, imaginary, counts }: VoxelsSpec,
  path: string,
  run: Run,
): NumberArray | Promise<NumberArray> {
  const checkShape = (shape: readonly number[]): void => {
    const count = shape.reduce((a, b) => a * b, 1);
    if (shape.length < 2 || shape.length > 3 || count === 0 || count > MOST_VOXELS || Math.max(...shape) > 100_000)
      throw new InputError(
        `${path}.${file ? "file" : "counts"}`,
        `the image has the shape [${shape.join(", ")}]; give two or three axes, and 1 to ${MOST_VOXELS} voxels`,
      );
    if (BYTES_PER_VOXEL * count > run.maxMemory)
      throw new MemoryError(BYTES_PER_VOXEL * count, false, run.maxMemory, "crop or coarsen the image");
  };
  const stray = Object.entries(file ? { values, imaginary, counts } : { dataset }).find(
    ([, value]) => value !== undefined,
  );
  if (stray)
    throw new InputError(`${path}.${stray[0]}`, file ? "the file gives it; remove one" : "needs a file; remove it");
  if (file) return readArray(file, dataset, path, run, checkShape);
  if (!values || !counts)
    throw new InputError(`${path}.${values ? "counts" : "file"}`, "missing; give a file, or values and their counts");
  checkShape(counts);
  for (const [key, list] of Object.entries({ values, imaginary })) {
    if (list && list.length !== counts.reduce((a, b) => a * b))
      throw new InputError(
        `${path}.${key}`,
        `has ${list.length} numbers, and not ${counts.join(" × ")}; give one flat list`,
      );
  }
  const reader =
    (list: ArrayLike<unknown>) =>
    (i: number): number =>
      typeof list[i] === "number" || typeof list[i] === "bigint" ? Number(list[i]) : Number.NaN;
  return { shape: counts, re: reader(values), im: imaginary && reader(imaginary) };
}

/** Linear between the rows, and undefined beyond them. */
function lookup(table: NonNullable<VoxelsSpec["table"]>, path: string): (value: number) => Complex | undefined {
  const keys = table.map(([key]) => key);
  const unordered = keys.findIndex((key, i) => i > 0 && key <= keys[i - 1]);
  if (unordered > 0)
    throw new InputError(`${path}.table[${unordered}]`, "its value does not exceed the one before; sort the rows");
  return (value) => {
    const i = bisectRight(keys, value) - 1;
    if (value === keys[i]) return table[i][1];
    if (!(value > keys[i] && value < keys[i + 1])) return undefined;
    const share = (value - keys[i]) / (keys[i + 1] - keys[i]);
    return add(scale(table[i][1], 1 - share), scale(table[i + 1][1], share));
  };
}

export async function loadVoxels(spec: VoxelsSpec, gain: boolean, path: string, run: Run): Promise<Voxels> {
  const { shape, isFortran, re, im } = await arrayOf(spec, path, run);
  const dimension = shape.length as 2 | 3;
  const spacing = typeof spec.spacing === "number" ? shape.map(() => spec.spacing as number) : [...spec.spacing];
  if (spacing.length !== dimension)
    throw new InputError(`${path}.spacing`, `the image has ${dimension} axes; give as many lengths, or one`);
  const strides = shape.map((_, axis) =>
    (isFortran ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1),
  );
  const inSpace = <Item>(list: readonly Item[]): Item[] => (spec.axes === "zyx" ? list.toReversed() : [...list]);
  const [[nx, ny, nz = 1], [sx, sy, sz = 0]] = [inSpace(shape), inSpace(strides)];
  const materialOf = spec.table && lookup(spec.table, path);
  const refuse = (at: number, fault: string): InputError => {
    const place = shape.map((extent, axis) => Math.floor(at / strides[axis]) % extent);
    const value = formatComplex({ re: re(at), im: im?.(at) ?? 0 });
    return new InputError(
      `${path}.${spec.file ? "file" : "values"}`,
      `the voxel [${place.join(", ")}] holds ${value}, which ${fault}`,
    );
  };

  const contrasts = new Contrasts(nx * ny * nz);
  const convert = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const at = Math.floor(i / (ny * nz)) * sx + (Math.floor(i / nz) % ny) * sy + (i % nz) * sz;
      const own = { re: re(at), im: im?.(at) ?? 0 };
      const value = materialOf && Number.isFinite(own.re) ? (own.im === 0 ? materialOf(own.re) : undefined) : own;
      if (!value) throw refuse(at, "the table does not reach; add a row for it");
      const fault = materialFault(spec.holds, value.re, value.im, gain);
      if (fault) throw refuse(at, fault);
      contrasts.set(i, spec.holds, value.re, value.im);
    }
  };
  await inSlices(inParts(nx * ny * nz, 100, convert), run.signal);
  return { dimension, counts: [nx, ny, nz], spacing: [spacing[0], spacing[1], spacing[2] ?? 1], contrasts };
}
