// A result as a file, in the format of its extension.
import { z } from "zod";
import { InputError } from "./core/errors.js";
import { expected, fields, parseWith } from "./core/schema.js";
import { checkDestination } from "./io/destination.js";
import { jsonPieces } from "./io/json.js";
import { writeWhole } from "./io/write.js";
import { type AnyResult, annotate, checkResult, meshOf, type TableName, tableNamed, tabulate } from "./present.js";

export const RESULT_EXTENSIONS = [".json", ".csv", ".h5", ".hdf5", ".vtk"] as const;
export const T_MATRIX_EXTENSIONS = [".tmat.h5", ".tmat.hdf5"] as const;

export interface SaveOptions {
  /** Which part of the result a CSV or VTK file holds. */
  table?: TableName;
  signal?: AbortSignal;
}

/** Writes a result to a `.json`, `.csv`, `.h5` or `.vtk` file, whole or not at all. */
export async function save(result: AnyResult, file: string, options: SaveOptions = {}): Promise<void> {
  const optionsSchema = fields({
    table: z.unknown().optional(),
    signal: z.instanceof(AbortSignal, expected("an AbortSignal")).optional(),
  });
  const { table, signal } = parseWith(optionsSchema, options, "options");
  await checkResult(result, signal);
  const name = tableNamed(result.kind, table, "options.table");
  const extension = checkDestination(file, "file", [...T_MATRIX_EXTENSIONS, ...RESULT_EXTENSIONS]);
  if (extension.startsWith(".tmat")) throw new InputError("file", "a result holds no T-matrix; use exportTMatrix");
  if (extension === ".json") return writeWhole(file, jsonPieces(result), signal);
  if (extension === ".vtk") {
    const mesh = meshOf(result, name);
    if (!mesh)
      throw new InputError(
        "file",
        "VTK holds a field, and the result has none; ask for outputs.map or outputs.surface",
      );
    const { vtkPieces, writeVtkSeries } = await import("./io/vtk.js");
    return "times" in mesh ? writeVtkSeries(file, mesh, signal) : writeWhole(file, vtkPieces(mesh), signal);
  }
  if (extension === ".csv") {
    const { csvPieces } = await import("./io/csv.js");
    return writeWhole(file, csvPieces(tabulate(result, name, "options.table")), signal);
  }
  const [{ writeHdf5 }, { treeOf }] = await Promise.all([import("./io/hdf5/session.js"), import("./io/hdf5/stack.js")]);
  return writeHdf5(
    file,
    treeOf(result, (path) => annotate(result, path)),
    signal,
  );
}
