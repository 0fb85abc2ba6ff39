// An array of numbers from a .npy or an HDF5 file, whatever its extension.
import { InputError } from "../core/errors.js";
import type { Access } from "../core/options.js";
import { type Call, readHdf5 } from "./hdf5/session.js";
import { isHdf5 } from "./hdf5/tree.js";
import { isNpy, type NumberArray, readNpy } from "./npy.js";
import { fileError, LARGEST_FILE, readBytes } from "./read.js";

const MOST_ENTRIES = 200;

/** The datasets that have two axes or more. */
async function arraysIn(call: Call): Promise<string[]> {
  const [paths, found] = [[""], [] as string[]];
  for (let i = 0; i < Math.min(paths.length, MOST_ENTRIES); i++) {
    const { names = [], shape = [] } = (await call("entry", paths[i])) ?? {};
    paths.push(...names.slice(0, MOST_ENTRIES).map((name) => `${paths[i]}/${name}`));
    if (shape.length > 1) found.push(paths[i]);
  }
  return found;
}

/** `path` holds the keys `file` and `dataset`. `checkShape` may refuse an array before it is unpacked. */
export async function readArray(
  file: string,
  dataset: string | undefined,
  path: string,
  { signal, files }: Access,
  checkShape: (shape: readonly number[]) => void,
): Promise<NumberArray> {
  const refuse = (reason: string): InputError => fileError(file, `${path}.file`, reason);
  const bytes = await readBytes(file, `${path}.file`, LARGEST_FILE, files);
  if (isNpy(bytes)) {
    if (dataset !== undefined) throw new InputError(`${path}.dataset`, "a .npy file holds just one array; remove it");
    const array = readNpy(bytes, refuse);
    checkShape(array.shape);
    return array;
  }
  if (bytes.length === 0) throw refuse("is empty; check that it was saved");
  if (!isHdf5(bytes)) throw refuse("is neither .npy nor HDF5; save the array with numpy.save, not numpy.savez");
  return readHdf5(file, `${path}.file`, { signal, files: new Map([[file, bytes]]) }, async (call) => {
    const names = dataset === undefined ? await arraysIn(call) : [dataset];
    const shape = names.length === 1 ? (await call("entry", names[0]))?.shape : undefined;
    if (!shape) {
      const offered = dataset === undefined ? names : await arraysIn(call);
      if (offered.length === 0) throw refuse("has no dataset with two or three axes");
      throw new InputError(
        `${path}.dataset`,
        `${dataset === undefined ? "missing" : "is not in the file"}; choose from ${offered.slice(0, 20).join(", ")}`,
      );
    }
    checkShape(shape);
    const parts = await call("numbers", names[0]);
    return { shape, re: (i) => parts[2 * i], im: (i) => parts[2 * i + 1] };
  });
}
