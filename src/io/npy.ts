// NumPy's .npy: a signature, a header in Python's syntax, and the numbers.
import type { InputError } from "../core/errors.js";

/** Numbers of any type, by their place in storage. */
export interface NumberArray {
  shape: readonly number[];
  /** Whether the first index is the fastest. */
  isFortran?: boolean;
  re(i: number): number;
  im?(i: number): number;
}

type Read = (view: DataView, at: number, isLittle: boolean) => number;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : (fraction + Math.min(1, exponent)) * 2 ** (Math.max(1, exponent) - 15);
  return bits >> 15 ? -size : size;
}

const READS: Record<string, Read | undefined> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  f2: (view, at, isLittle) => halfFloat(view.getUint16(at, isLittle)),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

const textOf = (bytes: Uint8Array, from: number, to: number): string =>
  Buffer.from(bytes.subarray(from, to)).toString("latin1");

export function isNpy(bytes: Uint8Array): boolean {
  return bytes.length >= 12 && textOf(bytes, 0, 6) === "\x93NUMPY";
}

export function readNpy(bytes: Uint8Array, refuse: (reason: string) => InputError): NumberArray {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = textOf(bytes, 10, Math.min(start, 10_000));
  const [, order, kind, width] = /descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)/.exec(header) ?? [];
  const extents = /shape['"]\s*:\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  const fortran = /fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  if (extents === undefined || !fortran) throw refuse("has a damaged header; save it again with numpy.save");
  const size = Number(width);
  const read = READS[kind === "c" ? `f${size / 2}` : kind + size];
  if (!read) throw refuse("does not hold plain numbers; save it as float32, float64 or complex128");
  const shape = (extents.match(/\d+/g) ?? []).map(Number);
  const need = shape.reduce((count, extent) => count * extent, size);
  if (need !== bytes.length - start)
    throw refuse(
      `has ${Math.max(0, bytes.length - start)} bytes of values where its header claims ${need}; check that it was copied whole`,
    );
  const isLittle = order !== ">";
  return {
    shape,
    isFortran: fortran === "True",
    re: (i) => read(view, start + i * size, isLittle),
    ...(kind === "c" && { im: (i) => read(view, start + (i + 0.5) * size, isLittle) }),
  };
}
