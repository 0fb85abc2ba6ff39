// Gmsh's formats 2.2 and 4.1, as text or binary.
import { due, type Sliced } from "../../io/slices.js";
import type { Vector } from "../direction.js";
import { displaced } from "../frame.js";
import { ByteReader, type Reader } from "./readers.js";
import type { Soup, Source } from "./soup.js";

/** By their number of corners, and then by order from 1. */
const KEPT_TYPES: Record<number, number[]> = { 2: [1, 8, 26, 27, 28], 3: [2, 9, 21, 23, 25], 4: [3, 10, 36, 37, 38] };
const HEXAHEDRA = [5, 12, 92, 93];
const POINT = 15;
const EIGHT_NODES = 16;
/** Points and volumes, with their numbers of nodes. */
const SKIPPED_TYPES: Record<number, number | undefined> = {
  4: 4,
  5: 8,
  6: 6,
  7: 5,
  11: 10,
  12: 27,
  13: 18,
  14: 14,
  15: 1,
  17: 20,
  18: 15,
  19: 13,
  29: 20,
  30: 35,
  31: 56,
  90: 40,
  92: 64,
  93: 125,
};

class GmshFile {
  private readonly places = new Map<number, number>();
  /** The physical groups of each entity, by its dimension and number. */
  private readonly groups = new Map<string, number[]>();

  constructor(
    private readonly reader: Reader,
    private readonly soup: Soup,
    private readonly isOld: boolean,
  ) {}

  private addNode(tag: number): void {
    const { reader } = this;
    if (this.places.has(tag)) throw reader.fail(`the node ${tag} is given twice`);
    this.places.set(tag, this.soup.addPoint([reader.real(), reader.real(), reader.real()]));
  }

  /** In format 2.2 this is a line of text, also in a binary file. */
  private header(): number {
    const { reader } = this;
    if (!this.isOld) return [reader.count(), reader.count(), reader.count(), reader.count()][0];
    const count = reader instanceof ByteReader ? Number(reader.line()) : reader.integer();
    if (Number.isInteger(count)) return count;
    throw reader.fail("the number of items is missing");
  }

  private list(count: number): number[] {
    if (!(count >= 0 && count <= 1_000_000)) throw this.reader.fail(`an item has ${count} tags`);
    return Array.from({ length: count }, () => this.reader.integer());
  }

  /** They are text, also in a binary file. */
  *physicalnames(): Sliced<void> {
    const { reader } = this;
    for (let left = Number(reader.line()); left > 0; left--) {
      const [, dimension, number, name] = /^(\d)\s+(-?\d+)\s+"(.*)"$/.exec(reader.line() ?? "") ?? [];
      if (name === undefined) throw reader.fail('a physical name should be here, as in 1 7 "wall"');
      const text = reader instanceof ByteReader ? Buffer.from(name, "latin1").toString() : name;
      this.soup.groups.push({ dimension: Number(dimension), number: Number(number), name: text });
      if (due(1000)) yield;
    }
  }

  *entities(): Sliced<void> {
    const { reader } = this;
    for (const [dimension, count] of [0, 1, 2, 3].map(() => reader.count()).entries()) {
      for (let i = 0; i < count; i++) {
        const entity = reader.integer();
        for (let bound = 0; bound < (dimension === 0 ? 3 : 6); bound++) reader.real();
        this.groups.set(`${dimension} ${entity}`, this.list(reader.count()).map(Math.abs));
        if (dimension > 0) this.list(reader.count());
        if (due(2000)) yield;
      }
    }
  }

  *nodes(): Sliced<void> {
    const { reader } = this;
    for (let left = this.header(); left > 0; left--) {
      if (due(1000)) yield;
      if (this.isOld) {
        this.addNode(reader.integer());
        continue;
      }
      const [dimension, , parametric, count] = [reader.integer(), reader.integer(), reader.integer(), reader.count()];
      const tags: number[] = [];
      while (tags.length < count) if (tags.push(reader.count()) && due(300)) yield;
      for (const tag of tags) {
        this.addNode(tag);
        for (let i = 0; parametric && i < Math.min(3, dimension); i++) reader.real();
        if (due(1000)) yield;
      }
    }
  }

  private addElement(type: number, known: Source): void {
    const { reader, soup } = this;
    const source = soup.keepsCells ? known : undefined;
    const nodes = (count: number): number[] =>
      Array.from({ length: count }, () => {
        const tag = reader.count();
        const place = this.places.get(tag);
        if (place === undefined) throw reader.fail(`an element has the node ${tag}, which is not among the nodes`);
        return place;
      });
    const corners = [2, 3, 4].find((count) => KEPT_TYPES[count].includes(type));
    if (corners) {
      const order = KEPT_TYPES[corners].indexOf(type) + 1;
      soup.addElement(nodes((order + 1) * [1, order / 2 + 1, order + 1][corners - 2]), corners, order, source);
    } else if (type === EIGHT_NODES) {
      const rim = nodes(8);
      const centre = rim.reduce<Vector>(
        (sum, node, i) => displaced(sum, soup.points[node], i < 4 ? -0.25 : 0.5),
        [0, 0, 0],
      );
      soup.addElement([...rim, soup.addPoint(centre)], 4, 2, source);
    } else if (source && type !== POINT) {
      const order = HEXAHEDRA.indexOf(type) + 1;
      if (order === 0)
        throw reader.fail(
          `the element ${source.tag} is of type ${type}; give complete hexahedra of order 4 at most (in Gmsh, set Mesh.SubdivisionAlgorithm to 2)`,
        );
      soup.addElement(nodes((order + 1) ** 3), 8, order, source);
    } else {
      const count = SKIPPED_TYPES[type];
      if (!count) throw reader.fail(`elements of type ${type} are not known; save complete ones of order 5 at most`);
      nodes(count);
    }
  }

  *elements(): Sliced<void> {
    const { reader } = this;
    const tagged = (tag: number, count: number): Source => {
      const [group = 0, entity = 0] = this.list(count);
      return { tag, entity, groups: group === 0 ? [] : [Math.abs(group)] };
    };
    for (let left = this.header(); left > 0; ) {
      if (due(2000)) yield;
      if (this.isOld && !(reader instanceof ByteReader)) {
        const [tag, type, tags] = [reader.integer(), reader.integer(), reader.integer()];
        this.addElement(type, tagged(tag, tags));
        left--;
        continue;
      }
      const [dimension, entity] = this.list(this.isOld ? 0 : 2);
      const groups = this.groups.get(`${dimension} ${entity}`) ?? [];
      const [type, count, tags] = [reader.integer(), reader.count(), this.isOld ? reader.integer() : 0];
      for (let i = 0; i < count; i++) {
        const tag = reader.count();
        this.addElement(type, this.isOld ? tagged(tag, tags) : { tag, entity, groups });
        if (due(2000)) yield;
      }
      left -= this.isOld ? count : 1;
    }
  }
}

export function* readGmsh(reader: Reader, soup: Soup): Sliced<void> {
  let file: GmshFile | undefined;
  for (let line = reader.line(); line !== undefined; line = reader.line()) {
    const section = /^\$(\w+)$/.exec(line)?.[1].toLowerCase();
    if (!section) throw reader.fail("a section, such as $Nodes, should begin here");
    if (section === "meshformat") {
      const [version, , size] = (reader.line() ?? "").split(/\s+/).map(Number);
      if (!(version >= 2 && version < 3) && version !== 4.1)
        throw reader.fail(`the format is ${version}; save it from Gmsh as version 2.2 or 4.1`);
      if (reader instanceof ByteReader)
        Object.assign(reader, { isLittleEndian: reader.integer() === 1, countBytes: version < 3 ? 4 : size });
      file = new GmshFile(reader, soup, version < 3);
    }
    const wanted = (["nodes", "elements", "physicalnames", "entities"] as const).slice(0, soup.keepsCells ? 4 : 2);
    const known = wanted.find((name) => name === section);
    const items = known && file?.[known]();
    if (items) yield* items;
    for (let rest = reader.line(); !rest?.toLowerCase().endsWith(`$end${section}`); rest = reader.line()) {
      if (rest === undefined) throw reader.fail(`the section ${line} has no end, so the file is cut short`);
      if (items) throw reader.fail("the section holds more items than its header claims");
      if (due(500)) yield;
    }
  }
}
