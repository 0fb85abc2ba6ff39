// Fields on a mesh, in VTK's legacy text format, which ParaView and VisIt open.
import { basename } from "node:path";
import type { Mesh, Series } from "../core/result.js";
import { writeWhole } from "./write.js";

const LINES_PER_PIECE = 2000;

function* lines(count: number, line: (i: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_PER_PIECE) {
    yield `${Array.from({ length: Math.min(LINES_PER_PIECE, count - first) }, (_, i) => line(first + i)).join("\n")}\n`;
  }
}

/** Quadrilaterals between the latitudes, and a polygon at each pole; or a closed line, if there is one latitude. */
function* surfacePieces({ rows, columns, points }: NonNullable<Mesh["surface"]>): Generator<string> {
  yield `DATASET POLYDATA\nPOINTS ${rows * columns} double\n`;
  yield* lines(rows * columns, (i) => `${points[3 * i]} ${points[3 * i + 1]} ${points[3 * i + 2]}`);
  const ring = (row: number): number[] => Array.from({ length: columns }, (_, j) => row * columns + j);
  if (rows === 1) return yield `LINES 1 ${columns + 2}\n${columns + 1} ${ring(0).join(" ")} 0\n`;
  const quads = (rows - 1) * columns;
  yield `POLYGONS ${quads + 2} ${5 * quads + 2 * (columns + 1)}\n`;
  yield* lines(quads, (i) => {
    const next = i % columns === columns - 1 ? i + 1 - columns : i + 1;
    return `4 ${i} ${i + columns} ${next + columns} ${next}`;
  });
  yield `${columns} ${ring(0).join(" ")}\n${columns} ${ring(rows - 1)
    .reverse()
    .join(" ")}\n`;
}

/** Each complex field becomes its real part, its imaginary part and its magnitude. */
export function* vtkPieces({ surface, grid, fields }: Mesh): Generator<string> {
  yield "# vtk DataFile Version 3.0\nscatterwave\nASCII\n";
  const axes = grid ? [grid.x, grid.y, grid.z] : [];
  const [nx, ny, nz] = axes.map(({ length }) => length);
  if (surface) yield* surfacePieces(surface);
  else
    yield `DATASET RECTILINEAR_GRID\nDIMENSIONS ${nx} ${ny} ${nz}\n${axes.map((axis, i) => `${"XYZ"[i]}_COORDINATES ${axis.length} double\n${axis.join("\n")}\n`).join("")}`;
  const count = surface ? surface.rows * surface.columns : nx * ny * nz;
  // In VTK's grids x runs fastest, and in ours z.
  const placeOf = (i: number): number =>
    surface ? i : ((i % nx) * ny + (Math.floor(i / nx) % ny)) * nz + Math.floor(i / (nx * ny));
  yield `POINT_DATA ${count}\nFIELD fields ${fields.reduce((sum, { isReal }) => sum + (isReal ? 1 : 3), 0)}\n`;
  for (const { name, values, isReal } of fields) {
    if (isReal) {
      const width = values.length / count;
      yield `${name} ${width} ${count} double\n`;
      yield* lines(count, (i) => Array.from({ length: width }, (_, c) => values[placeOf(i) * width + c]).join(" "));
      continue;
    }
    const components = values.length / (2 * count);
    const part = (i: number, offset: number): number[] =>
      Array.from({ length: components }, (_, c) => values[2 * (placeOf(i) * components + c) + offset]);
    for (const [offset, ending] of ["re", "im"].entries()) {
      yield `${name}_${ending} ${components} ${count} double\n`;
      yield* lines(count, (i) => part(i, offset).join(" "));
    }
    yield `${name}_abs 1 ${count} double\n`;
    yield* lines(count, (i) => `${Math.hypot(...part(i, 0), ...part(i, 1))}`);
  }
}

/** NAME.vtk has the last frame, NAME-0.vtk and so on have all, and NAME.vtk.series lists those with their times. */
export async function writeVtkSeries(file: string, { times, meshAt }: Series, signal?: AbortSignal): Promise<void> {
  const digits = `${times.length - 1}`.length;
  const names = times.map((_, i) => `${file.slice(0, -4)}-${`${i}`.padStart(digits, "0")}.vtk`);
  for (const [frame, name] of names.entries()) await writeWhole(name, vtkPieces(meshAt(frame)), signal);
  await writeWhole(file, vtkPieces(meshAt(times.length - 1)), signal);
  const files = names.map((name, i) => ({ name: basename(name), time: times[i] }));
  await writeWhole(`${file}.series`, `${JSON.stringify({ "file-series-version": "1.0", files })}\n`, signal);
}
