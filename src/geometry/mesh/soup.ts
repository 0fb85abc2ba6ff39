// Elements as a file lists them, before anything is known of how they join.
import type { InputError } from "../../core/errors.js";
import type { Vector } from "../direction.js";

/** Its nodes are in Gmsh's order: the corners, the sides' own nodes, and then the same again for what is inside. */
export interface Element {
  corners: number;
  order: number;
  nodes: number[];
  /** If the soup keeps cells: its number, that of its entity, and its physical groups. */
  source?: Source;
}

export interface Source {
  tag: number;
  entity: number;
  groups: readonly number[];
}

export type Refusal = (reason: string) => InputError;

const MOST_ELEMENTS = 500_000;
const MOST_POINTS = 10_000_000;

export class Soup {
  readonly points: Vector[] = [];
  readonly elements: Element[] = [];
  /** Those that have a name. */
  readonly groups: { dimension: number; number: number; name: string }[] = [];

  /** With `keepsCells` it is wanted as a mesh of a region, and not of its surface. */
  constructor(
    private readonly refuse: Refusal,
    readonly keepsCells = false,
  ) {}

  /** Returns its number. */
  addPoint(point: Vector): number {
    if (!point.every(Number.isFinite))
      throw this.refuse(
        `has a coordinate that is not finite in its point number ${this.points.length + 1}; export it again`,
      );
    if (this.points.length >= MOST_POINTS)
      throw this.refuse(`has over ${MOST_POINTS} points; export its surface alone`);
    return this.points.push(point) - 1;
  }

  addElement(nodes: number[], corners = nodes.length, order = 1, source?: Source): void {
    if (this.elements.push({ corners, order, nodes, source }) > MOST_ELEMENTS)
      throw this.refuse(`has over ${MOST_ELEMENTS} elements; mesh it more coarsely, with curved elements`);
  }
}
