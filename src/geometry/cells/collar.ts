// Cells from the outside of a mesh to an ellipsoid about the origin, along the rays from there.
import { scaled, type Vector } from "../direction.js";
import { displaced, LABORATORY } from "../frame.js";
import { BEYOND, type Cell, type CellMap, dimensionOfCell } from "./cell.js";
import { exitOf } from "./shell.js";

/** One cell, whose u runs outwards. It is inverted unless the side faces away from the origin. */
export function collarOn(cell: Cell, side: number, semiAxes: Vector): Cell {
  const [axis, end, dimension] = [side >> 1, side % 2, dimensionOfCell(cell)];
  const isReversed = (end === 0) !== (dimension === 2 && axis === 1);
  const onSide = (v: number, w: number): Vector => {
    const own = [0, 0, 0];
    own[axis] = end;
    own[(axis + 1) % dimension] = isReversed ? 1 - v : v;
    if (dimension === 3) own[(axis + 2) % 3] = w;
    return cell.map(own[0], own[1], own[2]);
  };
  const map: CellMap = (u, v, w) => {
    const point = onSide(v, w);
    return displaced(scaled(point, 1 - u), exitOf(LABORATORY, semiAxes, LABORATORY.origin, point), u);
  };
  return { map, holders: [], beyond: cell.beyond.map((_, own) => (own === 1 ? BEYOND.open : BEYOND.cell)) };
}
