// Of a long series, only the points that can be seen. In each narrow column those are the first, the last, the lowest
// and the highest (M4: Jugel et al. 2014), so that no peak is lost.
import type { LineFigure, Series } from "../../core/figure.js";
import { isDrawable, type Span, warpOf } from "./scale.js";

/** y is NaN in a gap. */
export type Point = [x: number, y: number];

/** Across the frame: about 150 to the inch. */
const COLUMNS = 720;
/** Crosses any closer would merge. */
const CROSSES = 90;

/** The places of the values that the axis can show, in rising order of value. */
export function risingOrder(values: ArrayLike<number>, axis: LineFigure["x"]): Uint32Array {
  const places = new Uint32Array(values.length);
  let [count, rising, falling] = [0, true, true];
  for (let i = 0; i < values.length; i++) {
    if (!isDrawable(values[i], axis)) continue;
    if (count > 0 && values[i] < values[places[count - 1]]) rising = false;
    if (count > 0 && values[i] > values[places[count - 1]]) falling = false;
    places[count++] = i;
  }
  const order = places.subarray(0, count);
  if (rising) return order;
  return falling ? order.reverse() : order.sort((a, b) => values[a] - values[b]);
}

/** `line` is in the order of x, and `crosses` stand for the points that did not converge. */
export function thin(
  { x, y, unconverged }: Series,
  order: Uint32Array,
  axes: Pick<LineFigure, "x" | "y">,
  span: Span,
): Record<"line" | "crosses", Point[]> {
  const { forward } = warpOf(axes.x);
  const [start, end] = span.map(forward);
  const shareAt = (k: number): number => (forward(x[order[k]]) - start) / (end - start);
  const heightAt = (k: number): number => {
    const value = y[order[k]];
    return isDrawable(value, axes.y) ? value : Number.NaN;
  };
  const pointAt = (k: number): Point => [x[order[k]], heightAt(k)];

  const line: Point[] = [];
  const crosses = new Map<number, Point>();
  for (let k = 0; k < order.length; ) {
    const column = Math.floor(COLUMNS * shareAt(k));
    let [first, last, lowest, highest, firstGap, lastGap] = [-1, -1, -1, -1, -1, -1];
    do {
      const height = heightAt(k);
      if (unconverged?.[order[k]]) {
        const place = 2 * Math.floor(CROSSES * shareAt(k)) + Number(Number.isNaN(height));
        if (!crosses.has(place)) crosses.set(place, pointAt(k));
      }
      if (Number.isNaN(height)) {
        if (firstGap < 0) firstGap = k;
        lastGap = k;
      } else {
        if (first < 0) first = lowest = highest = k;
        if (height < heightAt(lowest)) lowest = k;
        if (height > heightAt(highest)) highest = k;
        last = k;
      }
      k++;
    } while (k < order.length && Math.floor(COLUMNS * shareAt(k)) === column);
    const kept = [...new Set([first, last, lowest, highest, firstGap, lastGap])].filter((at) => at >= 0);
    line.push(...kept.sort((a, b) => a - b).map(pointAt));
  }
  return { line, crosses: [...crosses.values()] };
}
