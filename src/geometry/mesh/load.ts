// A mesh file, whatever its extension, as closed surfaces or closed curves.
import type { Run } from "../../core/options.js";
import { checkHeap } from "../../core/result-room.js";
import { brief } from "../../core/schema.js";
import { fileError, readBytes } from "../../io/read.js";
import { due, inSlices, listed, type Sliced } from "../../io/slices.js";
import { decodeText, LARGEST_TEXT } from "../../io/text.js";
import { runKernel } from "../../native/index.js";
import { norm, scaled, type Vector, vectorAt } from "../direction.js";
import type { Face } from "../faces.js";
import { displaced } from "../frame.js";
import type { Loop } from "../loops.js";
import type { MeshSpec } from "../solid-schema.js";
import { chainsOf } from "./chains.js";
import { isBinaryStl, readBinaryStl, readObj, readTextStl } from "./facets.js";
import { readGmsh } from "./gmsh.js";
import { ByteReader, TextReader } from "./readers.js";
import { shellsOf } from "./shells.js";
import { type Element, type Refusal, Soup } from "./soup.js";
import { type Welded, weld } from "./weld.js";

/** It has shells or loops, given from `origin`: a body far away then keeps its digits. */
export interface Mesh {
  origin: Vector;
  shells: Face[][];
  loops: Loop[];
}

/** Of the mesh's diagonal. A float has seven digits. */
const WELD = 1e-6;
const BINARY_GMSH = /^\s*\$MeshFormat\s+[\d.]+ 1 /;
const cure = (): string => "mesh it more coarsely";

async function readSoup(
  soup: Soup,
  bytes: Uint8Array,
  file: string,
  path: string,
  refuse: Refusal,
  { signal }: Run,
): Promise<Soup> {
  const read = (work: Sliced<void>): Promise<Soup> => inSlices(work, signal).then(() => soup);
  if (BINARY_GMSH.test(Buffer.from(bytes.subarray(0, 100)).toString("latin1")))
    return read(readGmsh(new ByteReader(bytes, refuse), soup));
  if (isBinaryStl(bytes)) return read(readBinaryStl(bytes, soup, refuse));
  const text = await decodeText(bytes, file, path, signal);
  const [start, reader] = [text.slice(0, 3).join(""), new TextReader(text, refuse)];
  if (/^\s*\$MeshFormat/im.test(start.slice(0, 10_000))) return read(readGmsh(reader, soup));
  if (/^[ \t]*facet\b/im.test(start)) return read(readTextStl(reader, soup));
  if (/^[ \t]*v[ \t]/im.test(start)) return read(readObj(reader, soup));
  throw refuse("is not a Gmsh, STL or OBJ mesh; export it as one of those");
}

export async function loadSoup(
  file: string,
  path: string,
  run: Run,
  keepsCells = false,
): Promise<{ soup: Soup; refuse: Refusal }> {
  const refuse: Refusal = (reason) => fileError(file, path, reason);
  const bytes = await readBytes(file, path, LARGEST_TEXT, run.files);
  await checkHeap({ total: 0, heap: 10 * bytes.length, cure });
  const soup = await readSoup(new Soup(refuse, keepsCells), bytes, file, path, refuse, run);
  await checkHeap({ total: 0, heap: 3000 * soup.elements.length, cure });
  return { soup, refuse };
}

function* boundsOf(points: readonly Vector[], elements: readonly Element[]): Sliced<[low: Vector, high: Vector]> {
  let [low, high] = [points[elements[0].nodes[0]], points[elements[0].nodes[0]]];
  for (const { nodes } of elements) {
    for (const [x, y, z] of nodes.map((node) => points[node])) {
      low = [Math.min(low[0], x), Math.min(low[1], y), Math.min(low[2], z)];
      high = [Math.max(high[0], x), Math.max(high[1], y), Math.max(high[2], z)];
    }
    if (due(100 * nodes.length)) yield;
  }
  return [low, high];
}

/** Curved elements are tried by their corners. */
async function checkCrossing({ points, elements, refuse }: Welded, run: Run): Promise<void> {
  const vertices = new Float64Array(3 * points.length);
  const triangles: number[] = [];
  const addTriangles = (i: number): number => {
    const [a, b, c, d] = elements[i].nodes;
    return elements[i].corners === 3 ? triangles.push(a, b, c) : triangles.push(a, b, c, a, c, d);
  };
  await inSlices(
    listed(points.length, 100, (i) => vertices.set(points[i], 3 * i)),
    run.signal,
  );
  await inSlices(listed(elements.length, 100, addTriangles), run.signal);
  const { point } = await runKernel<"point">(
    "meshCrossing",
    { vertices, triangles: Float64Array.from(triangles) },
    run,
  );
  if (point.length > 0) throw refuse("intersects itself", vectorAt(point, 0), "join or separate the parts that meet");
}

export async function loadMesh({ file, scale, weld: tolerance }: MeshSpec, path: string, run: Run): Promise<Mesh> {
  const { soup, refuse } = await loadSoup(file, path, run);
  if (soup.elements.length === 0)
    throw refuse("has no faces, nor lines in a plane; in Gmsh, put its surface in a physical group too");

  const [low, high] = await inSlices(boundsOf(soup.points, soup.elements), run.signal);
  const [centre, diagonal] = [scaled(displaced(low, high), 0.5), norm(displaced(high, low, -1))];
  if (!(diagonal * scale > 1e-100 && diagonal * scale < 1e100))
    throw refuse(`has a size of ${brief(diagonal * scale)}; check it and its scale`);
  const lines = soup.elements.filter(({ corners }) => corners === 2);
  const isPlane = lines.length > 0 && high[2] - low[2] <= WELD * diagonal;
  const elements = isPlane ? lines : soup.elements.filter(({ corners }) => corners > 2);
  const points = await inSlices(
    listed(soup.points.length, 100, (i) => scaled(displaced(soup.points[i], centre, -1), scale)),
    run.signal,
  );
  const refuseAt: Welded["refuse"] = (fault, near, remedy) => {
    const digits = 4 + Math.max(0, Math.round(Math.log10(norm(centre) / diagonal)));
    const place = displaced(centre, near, 1 / scale).map((x) =>
      Math.abs(x) < WELD * diagonal ? 0 : brief(x, Math.min(15, digits)),
    );
    return refuse(`${fault} near [${place.slice(0, isPlane ? 2 : 3).join(", ")}] in its own coordinates; ${remedy}`);
  };
  const welded = await inSlices(
    weld({ points, elements, refuse: refuseAt }, tolerance ?? WELD * diagonal * scale),
    run.signal,
  );
  if (welded.elements.length === 0)
    throw refuse("has no faces that are larger than weld, and does not lie in a plane of constant z");

  const origin = scaled(isPlane ? [centre[0], centre[1], 0] : centre, scale);
  if (isPlane) return { origin, shells: [], loops: await inSlices(chainsOf(welded), run.signal) };
  const shells = await inSlices(shellsOf(welded), run.signal);
  await checkCrossing(welded, run);
  return { origin, shells, loops: [] };
}
