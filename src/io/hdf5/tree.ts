// The contents of an HDF5 file as plain data.

export type Attributes = Record<string, string | number>;

export interface Dataset {
  /** A complex value is the compound {r, i} that h5py reads as complex, and takes two places in `values`. */
  type: "real" | "complex" | "integer" | "text";
  shape: readonly number[];
  /** Row-major. Without them the dataset is compressed in `chunks`, and filled later. */
  values?: Float64Array | readonly string[];
  chunks?: readonly number[];
  attributes?: Attributes;
}

export interface Group {
  children: Record<string, Group | Dataset | undefined>;
  attributes?: Attributes;
}

/** What is known of an object without reading its values. A group has `names`, and a dataset a `shape`. */
export interface Entry {
  names?: string[];
  shape?: number[];
  attributes: Record<string, string>;
}

export function countOf(shape: readonly number[]): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** A scalar or a list. */
export function dataset(type: "real" | "integer", values: number | readonly number[], unit?: string): Dataset {
  const shape = typeof values === "number" ? [] : [values.length];
  return { type, shape, values: new Float64Array([values].flat()), attributes: unit ? { unit } : {} };
}

const SIGNATURE = "\x89HDF\r\n\x1a\n";

/** The signature may follow a block of the user's, as in MATLAB's files. */
export function isHdf5(start: Uint8Array): boolean {
  return [0, 512, 1024, 2048].some(
    (at) => String.fromCharCode(...start.subarray(at, at + SIGNATURE.length)) === SIGNATURE,
  );
}
