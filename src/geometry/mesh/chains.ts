// From welded lines to closed curves.
import type { Complex } from "../../core/complex.js";
import { due, type Sliced } from "../../io/slices.js";
import { anticlockwise, type Loop } from "../loops.js";
import type { Element } from "./soup.js";
import type { Welded } from "./weld.js";

export function* chainsOf({ points, elements, refuse }: Welded): Sliced<Loop[]> {
  const meeting = new Map<number, Element[]>();
  for (const line of elements) {
    for (const end of line.nodes.slice(0, 2)) meeting.set(end, [...(meeting.get(end) ?? []), line]);
    if (due(500)) yield;
  }
  for (const [end, { length }] of meeting) {
    if (length === 1) throw refuse("is open: a curve ends", points[end], "close it, or raise weld");
    if (length > 2)
      throw refuse(`is not a manifold: ${length} lines meet`, points[end], "keep only the outlines of the bodies");
  }
  const loops: Loop[] = [];
  const left = new Set(elements);
  for (const first of left) {
    const sides: Complex[][] = [];
    for (let [line, start]: [Element | undefined, number] = [first, first.nodes[0]]; line; ) {
      left.delete(line);
      const [a, b, ...inner] = line.nodes;
      const nodes: number[] = a === start ? [a, ...inner, b] : [b, ...inner.reverse(), a];
      sides.push(nodes.map((node) => ({ re: points[node][0], im: points[node][1] })));
      start = nodes[nodes.length - 1];
      line = meeting.get(start)?.find((other) => left.has(other));
      if (due(1000)) yield;
    }
    loops.push(anticlockwise(sides));
  }
  return loops;
}
