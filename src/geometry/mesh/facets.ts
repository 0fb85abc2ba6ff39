// STL and OBJ files, whose elements are flat.
import { due, type Sliced } from "../../io/slices.js";
import { ByteReader, type TextReader } from "./readers.js";
import type { Refusal, Soup } from "./soup.js";

const HEADER = 84;
const FACET = 50;

/** By its zero bytes, since the header of a binary STL may begin with "solid" too. UTF-16 has one in every pair. */
export function isBinaryStl(bytes: Uint8Array): boolean {
  const isWide = [0, 1].some((half) => bytes.subarray(2, 200).every((byte, i) => i % 2 !== half || byte === 0));
  return bytes.length >= HEADER && !isWide && bytes.subarray(80, HEADER + FACET).includes(0);
}

export function* readBinaryStl(bytes: Uint8Array, soup: Soup, refuse: Refusal): Sliced<void> {
  const reader = new ByteReader(bytes, refuse);
  reader.at = 80;
  const [count, room] = [reader.integer() >>> 0, Math.floor((bytes.length - HEADER) / FACET)];
  if (count > room)
    throw refuse(
      `claims ${count} triangles as a binary STL, but has room for ${room}, so it is cut short; export it again`,
    );
  if (count < room) throw refuse(`claims ${count} triangles as a binary STL, but holds ${room}; export it again`);
  for (let i = 0; i < count; i++) {
    // The normal is not trusted.
    reader.at = HEADER + FACET * i + 12;
    soup.addElement([0, 1, 2].map(() => soup.addPoint([reader.single(), reader.single(), reader.single()])));
    if (due(1000)) yield;
  }
}

export function* readTextStl(reader: TextReader, soup: Soup): Sliced<void> {
  let corners: number[] = [];
  for (let line = reader.line(); line !== undefined; line = reader.line()) {
    const [word, x, y, z] = line.toLowerCase().split(/\s+/);
    if (word === "vertex") corners.push(soup.addPoint([reader.parse(x), reader.parse(y), reader.parse(z)]));
    if (word === "endloop") {
      if (corners.length < 3) throw reader.fail(`a facet has ${corners.length} vertices`);
      soup.addElement(corners);
      corners = [];
    }
    if (due(1500)) yield;
  }
  if (corners.length > 0) throw reader.fail("it ends within a facet, so it is cut short; export it again");
}

export function* readObj(reader: TextReader, soup: Soup): Sliced<void> {
  for (let line = reader.line(); line !== undefined; line = reader.line()) {
    while (line.endsWith("\\")) line = `${line.slice(0, -1)} ${reader.line() ?? ""}`;
    const [word, ...rest] = line
      .replace(/\s*#.*/, "")
      .toLowerCase()
      .split(/\s+/);
    if (word === "v") soup.addPoint([reader.parse(rest[0]), reader.parse(rest[1]), reader.parse(rest[2])]);
    if (word === "f") {
      const count = soup.points.length;
      const corners = rest.map((corner) => {
        const index = reader.parse(corner.split("/")[0]);
        if (Number.isInteger(index) && index !== 0 && Math.abs(index) <= count)
          return index < 0 ? count + index : index - 1;
        throw reader.fail(`a face has the vertex ${index}, but ${count} have been given`);
      });
      if (corners.length < 3) throw reader.fail(`a face has ${corners.length} vertices`);
      soup.addElement(corners);
    }
    if (due(1500)) yield;
  }
}
