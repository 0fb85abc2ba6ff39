// The rays of an incident vector field and their waveforms, as native/addon/transient_inputs.cpp reads them.
import { scaled, type Vector } from "../geometry/direction.js";
import { displaced, turnIn } from "../geometry/frame.js";
import type { Sliced } from "../io/slices.js";
import { onSite, type Site } from "./domain.js";
import { pathTo, type Term } from "./incident.js";
import { joined } from "./records.js";
import type { Scene } from "./scene.js";
import { packWaveform } from "./waveform.js";
import { ordersOf } from "./waveform-calculus.js";

/** As in native/transient/ray.hpp. */
const [LOWEST_ORDER, ORDERS] = [-2, 7];

/** With each slope split along the site's axes. Each record has a factor, three counts of slopes, and an order. */
function recordsOf(terms: readonly Term[], site: Site): number[] {
  const sums = new Map<string, Vector>();
  const add = (factor: Vector, [first, ...rest]: readonly Vector[], counts: readonly number[]): void => {
    if (!first) return void sums.set(`${counts}`, displaced(sums.get(`${counts}`) ?? [0, 0, 0], factor));
    for (const [axis, share] of turnIn(site.frame, first).entries())
      add(scaled(factor, share), rest, counts.with(axis, counts[axis] + 1));
  };
  for (const { factor, slopes, order } of terms)
    add(turnIn(site.frame, factor), slopes, [0, 0, 0, order - LOWEST_ORDER]);
  return [...sums].flatMap(([counts, factor]) => [...factor, ...counts.split(",").map(Number)]);
}

/** Of one run: a time of the kernel's after which no waveform is read, and its resolution. */
export type Reach = Record<"until" | "resolution", number>;

export function* rayInputs(
  { wave, spec, outside }: Scene,
  site: Site,
  { until, resolution }: Reach,
): Sliced<Record<"rays" | "waveforms", Float64Array> & { smooth: number }> {
  if (!wave?.rays.length) return { rays: new Float64Array(), waveforms: new Float64Array(), smooth: 0 };
  const [radius, pace] = [site.major, outside.speed / site.major];
  const rays = wave.rays.flatMap(({ speed, terms }) => {
    const own = terms.map(({ factor, slopes, order }) => ({
      factor: scaled(factor, (wave.amplitude * pace ** order) / radius ** (slopes.length + Number(wave.isPoint))),
      slopes,
      // The kernel solves for the integral of E.
      order: order - Number(spec.physics === "electromagnetic"),
    }));
    const [records, slowness] = [recordsOf(own, site), outside.speed / speed];
    const place = wave.isPoint
      ? [1, ...onSite(site, wave.place), 0]
      : [0, ...turnIn(site.frame, wave.place), (slowness * pathTo(wave, site.frame.origin)) / radius];
    return [...place, slowness, records.length, ...records];
  });
  // A plane wave that comes from afar is read at later times of its own.
  const last = until / pace + Math.max(0, radius - pathTo(wave, site.frame.origin)) / wave.speed;
  const lists = (yield* ordersOf(wave.waveform, LOWEST_ORDER, ORDERS, last, resolution)).map((own, i) =>
    packWaveform(own, pace, pace ** -(i + LOWEST_ORDER)),
  );
  const waveforms = joined(lists.flatMap((list) => [[list.length], list]));
  return { rays: Float64Array.from(rays), waveforms, smooth: Number(wave.waveform.isSmooth) };
}
