// HDF5 itself, on a thread of its own: it is synchronous, and a damaged file can hang it or corrupt its memory.
// This build of h5wasm sees only a file system in memory, so a link in a file can open nothing on the disk.
import { parentPort } from "node:worker_threads";
import * as h5 from "h5wasm";
import { type Attributes, countOf, type Dataset, type Entry, type Group } from "./tree.js";

const hdf5 = await h5.ready;
hdf5.activate_throwing_error_handler();

const NAME = "/file.h5";
const { H5T_COMPOUND, H5T_FLOAT, H5T_INTEGER } = hdf5.H5T_class_t;
const COMPLEX: h5.Dtype = [
  ["r", "<d"],
  ["i", "<d"],
];
const BUILT_IN_FILTERS = [1, 2, 3, 4, 5, 6];

let file: h5.File;

function datasetAt(path: string): h5.Dataset {
  const found = file.get(path);
  if (!(found instanceof h5.Dataset) || !found.shape) throw new Error(`${path} is not a dataset with values`);
  if (found.metadata.virtual_sources?.length) throw new Error(`${path} is a virtual dataset; save its values instead`);
  const foreign = found.filters.find(({ id }) => !BUILT_IN_FILTERS.includes(id));
  if (foreign) throw new Error(`${path} is compressed with ${foreign.name}; save it with gzip or uncompressed`);
  return found;
}

/** Lends `use` some memory of HDF5's. The library's own conversions take microseconds for each complex number. */
function withMemory<Value>(bytes: number, use: (address: number) => Value): Value {
  const address = bytes < 2 ** 31 ? hdf5._malloc(bytes + 8) : 0;
  if (address === 0) throw new Error("it needs more memory than HDF5 can have");
  try {
    return use(address);
  } finally {
    hdf5._free(address);
  }
}

function readerOf({ type, size, signed }: h5.Metadata, path: string): (view: DataView, at: number) => number {
  if (type === H5T_FLOAT.value && size === 8) return (view, at) => view.getFloat64(at, true);
  if (type === H5T_FLOAT.value && size === 4) return (view, at) => view.getFloat32(at, true);
  if (type !== H5T_INTEGER.value || size > 8) throw new Error(`${path} does not hold 32-bit or 64-bit numbers`);
  return (view, at) => {
    let value = signed ? view.getInt8(at + size - 1) : view.getUint8(at + size - 1);
    for (let i = size - 2; i >= 0; i--) value = 256 * value + view.getUint8(at + i);
    return value;
  };
}

function partsOf(metadata: h5.Metadata, path: string): (h5.Metadata & { offset: number })[] {
  if (metadata.type !== H5T_COMPOUND.value) return [{ ...metadata, offset: 0 }];
  const members = metadata.compound_type?.members ?? [];
  const [re, im] = [/^r(e|eal)?$/i, /^i(m|mag|maginary)?$/i].map((word) => members.find(({ name }) => word.test(name)));
  if (!re || !im || members.length > 2) throw new Error(`${path} is a compound, but not the complex number {r, i}`);
  return [re, im];
}

type Extent = bigint[] | null;

/** The block of a dataset whose first indices are `index`. */
function blockOf(shape: readonly number[], index: readonly number[]): [count: Extent, offset: Extent, stride: Extent] {
  if (index.length === 0) return [null, null, null];
  return [
    shape.map((length, axis) => BigInt(axis < index.length ? 1 : length)),
    shape.map((_, axis) => BigInt(index[axis] ?? 0)),
    shape.map(() => 1n),
  ];
}

function fill(path: string, index: readonly number[], values: Float64Array): void {
  const block = blockOf((file.get(path) as h5.Dataset).shape ?? [], index);
  withMemory(values.byteLength, (address) => {
    hdf5.HEAPU8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    hdf5.set_dataset_data(file.file_id, path, ...block, BigInt(address));
  });
}

function setAttributes(target: h5.Group | h5.Dataset, attributes: Attributes = {}): void {
  for (const [name, value] of Object.entries(attributes)) target.create_attribute(name, value);
}

function createDataset(parent: h5.Group, name: string, { type, shape, values, chunks }: Dataset): h5.Dataset {
  const common = { name, shape: [...shape] };
  if (type === "text") return parent.create_dataset({ ...common, data: [...(values as string[])], dtype: "S" });
  if (type === "integer")
    return parent.create_dataset({ ...common, data: BigInt64Array.from(values as Float64Array, BigInt) });
  if (type === "real") return parent.create_dataset({ ...common, data: values as Float64Array });
  const parts = (count: number): Map<string, Float64Array> =>
    new Map(["r", "i"].map((part) => [part, new Float64Array(count)]));
  // It starts empty and is then grown, which spares converting its values.
  const created = parent.create_dataset(
    shape.length === 0
      ? { ...common, data: parts(1), dtype: COMPLEX }
      : {
          name,
          shape: [0, ...shape.slice(1)],
          maxshape: [...shape],
          chunks: [...(chunks ?? shape)],
          compression: chunks && "gzip",
          compression_opts: 1,
          data: parts(0),
          dtype: COMPLEX,
        },
  );
  if (shape.length > 0) created.resize([...shape]);
  if (values) fill(created.path, [], values as Float64Array);
  return created;
}

function createGroup(target: h5.Group, { children, attributes }: Group): void {
  setAttributes(target, attributes);
  for (const [name, child] of Object.entries(children)) {
    if (child && "children" in child) createGroup(target.create_group(name), child);
    else if (child) setAttributes(createDataset(target, name, child), child.attributes);
  }
}

const operations = {
  open(bytes: Uint8Array): void {
    hdf5.FS.createDataFile("/", NAME, bytes, true, false, true);
    file = new h5.File(NAME, "r");
  },

  /** Only the attributes that are asked for are read, as others may be of any size or type. */
  entry(path: string, attributes: readonly string[] = []): Entry | undefined {
    let found: ReturnType<h5.Group["get"]> = file;
    for (const name of path.split("/").filter(Boolean)) {
      if (!(found instanceof h5.Group && found.keys().includes(name))) return undefined;
      found = found.get(name);
    }
    if (!(found instanceof h5.Group || found instanceof h5.Dataset))
      throw new Error(`${path} is a link that leads nowhere`);
    const { attrs } = found;
    return {
      ...(found instanceof h5.Group ? { names: found.keys() } : { shape: found.shape ?? [0] }),
      attributes: Object.fromEntries(
        attributes.filter((name) => name in attrs).map((name) => [name, String(attrs[name].json_value).trim()]),
      ),
    };
  },

  /** Re and Im of each value in the block at `index`, whether the dataset is complex or not. */
  numbers(path: string, index: readonly number[] = []): Float64Array {
    const { metadata } = datasetAt(path);
    const { size } = metadata;
    const shape = metadata.shape ?? [];
    const count = countOf(shape.slice(index.length));
    const parts = partsOf(metadata, path).map((part) => ({ offset: part.offset, read: readerOf(part, path) }));
    return withMemory(count * size, (address) => {
      hdf5.get_dataset_data(file.file_id, path, ...blockOf(shape, index), BigInt(address));
      const view = new DataView(hdf5.HEAPU8.buffer, address, count * size);
      const values = new Float64Array(2 * count);
      parts.forEach(({ offset, read }, part) => {
        for (let i = 0; i < count; i++) values[2 * i + part] = read(view, i * size + offset);
      });
      return values;
    });
  },

  texts(path: string): string[] {
    const { json_value: value, metadata } = datasetAt(path);
    const names = new Map(Object.entries(metadata.enum_type?.members ?? {}).map(([name, code]) => [code, name]));
    return (Array.isArray(value) ? value : [value]).map((item) => names.get(item as number) ?? String(item).trim());
  },

  create(root: Group): void {
    file = new h5.File(NAME, "w");
    createGroup(file, root);
  },

  add(path: string, members: Group): void {
    createGroup(file.get(path) as h5.Group, members);
  },

  fill,

  finish(): Uint8Array {
    file.close();
    return hdf5.FS.readFile(NAME);
  },
};

export type Operations = typeof operations;
export type Reply = { value: unknown } | { failure: string };

/** HDF5 reports a stack of causes, the last of which says most. */
function causeOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return [...text.matchAll(/#\d+: .* in \w+\(\): (.*)/g)].at(-1)?.[1] ?? text.split("\n", 1)[0];
}

parentPort?.on("message", ([name, ...args]: [keyof Operations, ...unknown[]]) => {
  try {
    const value = (operations[name] as (...args: unknown[]) => unknown)(...args);
    const moved = ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : [];
    parentPort?.postMessage({ value } satisfies Reply, moved);
  } catch (error) {
    parentPort?.postMessage({ failure: causeOf(error) } satisfies Reply);
  }
});
