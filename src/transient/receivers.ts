// Probes, maps and far fields as the kernel takes them. It wants rising times, in radii over the speed.
import { dot, norm, type Vector } from "../geometry/direction.js";
import { type Frame, turnIn } from "../geometry/frame.js";
import { inParts, listed, type Sliced, sorted } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { onSite } from "./domain.js";

export interface Receivers {
  times: readonly number[];
  probes: readonly Vector[];
  farField: readonly Vector[];
  map?: readonly Vector[];
  mapTimes?: readonly number[];
}

export interface Listening {
  inputs: KernelInputs & Record<"times" | "mapTimes", Float64Array>;
  /** The place among the user's times of each of the kernel's. */
  order: readonly number[];
  mapOrder: readonly number[];
  /** Whether any lies on the rim or beyond it. */
  reachesOut: boolean;
  /** Up to when the rim's signal is needed. */
  end: number;
}

function* ordered(times: readonly number[]): Sliced<number[]> {
  const order = yield* listed(times.length, 10, (i) => i);
  return times.every((time, i) => i === 0 || time >= times[i - 1]) ? order : yield* sorted(order, (i) => times[i]);
}

export function* listeningOf(
  { times, probes, farField, map = [], mapTimes = [] }: Receivers,
  site: { frame: Frame; major: number },
  { speed, shear }: { speed: number; shear: number },
  marches: boolean,
): Sliced<Listening> {
  const pace = speed / site.major;
  const [order, mapOrder] = [yield* ordered(times), yield* ordered(mapTimes)];
  const [rising, mapRising] = [
    Float64Array.from(order, (i) => times[i] * pace),
    Float64Array.from(mapOrder, (i) => mapTimes[i] * pace),
  ];
  let [end, reachesOut] = [-Infinity, farField.length > 0];
  function* placed(points: readonly Vector[], last: number): Sliced<Float64Array> {
    const packed = new Float64Array(3 * points.length);
    yield* inParts(points.length, 200, (from, to) => {
      for (let i = from; i < to; i++) {
        const own = onSite(site, points[i]);
        packed.set(own, 3 * i);
        reachesOut ||= norm(own) > 1 - 1e-11;
        end = Math.max(end, last - (marches ? 0 : Math.max(0, norm(own) - 1)));
      }
    });
    return packed;
  }
  // The far field is retarded from the laboratory's origin.
  const delays = Float64Array.from(farField, (direction) => -1 - dot(direction, site.frame.origin) / site.major);
  const inputs = {
    times: rising,
    mapTimes: mapRising,
    probes: yield* placed(probes, rising[rising.length - 1]),
    map: yield* placed(map, mapRising[mapRising.length - 1]),
    farField: Float64Array.from(farField.flatMap((direction) => turnIn(site.frame, direction))),
    delays,
    marches: Number(marches),
  };
  return {
    inputs,
    order,
    mapOrder,
    reachesOut,
    end: delays.reduce(
      (most, delay) => Math.max(most, rising[rising.length - 1] - Math.min(delay, delay / shear)),
      end,
    ),
  };
}

/** A list for each signal, in the user's order of times. */
export function tracesOf(values: Float64Array, order: readonly number[], factor = 1): Sliced<number[][]> {
  return listed(values.length / order.length, 20 * order.length, (signal) => {
    const trace = new Array<number>(order.length).fill(0);
    for (let j = 0; j < order.length; j++) trace[order[j]] = values[signal * order.length + j] * factor + 0;
    return trace;
  });
}

/** The same, with a list of components at each time unless the `width` is 1. */
export function tracesAcross(
  values: Float64Array,
  order: readonly number[],
  width: number,
  factor: number,
): Sliced<number[][] | number[][][]> {
  if (width === 1) return tracesOf(values, order, factor);
  const count = order.length;
  return listed(values.length / (width * count), 50 * width * count, (point) => {
    const trace = new Array<number[]>(count).fill([]);
    for (let j = 0; j < count; j++) {
      const parts = new Array<number>(width).fill(0);
      for (let k = 0; k < width; k++) parts[k] = values[(point * width + k) * count + j] * factor + 0;
      trace[order[j]] = parts;
    }
    return trace;
  });
}

/** The largest difference, over the largest magnitude of `fine`. */
export function* changeOf(coarse: Float64Array, fine: Float64Array): Sliced<number> {
  let [change, size] = [0, 0];
  yield* inParts(fine.length, 5, (from, to) => {
    for (let i = from; i < to; i++) {
      change = Math.max(change, Math.abs(fine[i] - coarse[i]));
      size = Math.max(size, Math.abs(fine[i]));
    }
  });
  return change === 0 ? 0 : change / size;
}
