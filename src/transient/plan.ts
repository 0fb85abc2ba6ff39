// What stays the same from one run of a problem to the next.
import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { checkResultRoom } from "../core/result-room.js";
import { norm } from "../geometry/direction.js";
import { displaced } from "../geometry/frame.js";
import { TOUCHING } from "../geometry/placed.js";
import { parseInSlices } from "../io/long-lists.js";
import { inSlices } from "../io/slices.js";
import { highestWavenumber } from "./band.js";
import { type Broadband, broadbandOf } from "./cross-sections.js";
import { type Site, siteOf } from "./domain.js";
import { type Timing, timingOf } from "./drives.js";
import { elementsOf } from "./elements.js";
import { checkLosses } from "./media.js";
import type { Settings } from "./method-schema.js";
import { type Listening, listeningOf } from "./receivers.js";
import { checkTruncation } from "./rim.js";
import { countOf, type Scene, sceneOf } from "./scene.js";
import { transientSchema, withUnit } from "./schema.js";
import type { Scheme } from "./scheme.js";
import { differencesOf, modalOf } from "./shells.js";
import { checkStepping } from "./stepping.js";

export interface Plan {
  scene: Scene;
  site: Site;
  timing: Timing;
  listening: Listening;
  /** The user's own. */
  settings: Settings;
  /** The equal steps at which modes are kept, in the kernel's units. */
  kept?: { from: number; step: number; count: number };
  broadband?: Broadband;
  /** The last time that any output needs, likewise. */
  end: number;
  /** The bytes that the result leaves for the work. */
  room: number;
}

/** Stored modes have this ωΔt at the edge of the band. */
const KEPT_PHASE = 0.25;

function checkReceivers({ wave, probes, spec }: Scene, site: Site): void {
  const { method, outputs } = spec;
  const at = wave?.isPoint
    ? probes.findIndex((point) => norm(displaced(point, wave.place, -1)) < TOUCHING * site.major)
    : -1;
  if (at >= 0 && outputs.total)
    throw new InputError(`outputs.probes[${at}]`, "lies on the source, where the total field is infinite; move it");
  if (method.exterior === "marching" && outputs.farField?.length)
    throw new InputError("outputs.farField", "marching never gets that far; use method.exterior: cascade");
  if (method.orders !== undefined && !site.revolves)
    throw new InputError("method.orders", "the bodies and the domain have no common axis of revolution; remove it");
}

export async function planOf(problem: unknown, run: Run): Promise<Plan> {
  const spec = await parseInSlices(transientSchema, problem, run.signal, withUnit);
  const { outputs, method, domain } = spec;
  const count = countOf(outputs, spec.physics);
  const points = outputs.map ? outputs.map.x.length * outputs.map.y.length * outputs.map.z.length : 0;
  const isVector = spec.physics !== "acoustic";
  const traced = countOf({ ...outputs, map: undefined }, spec.physics) + outputs.times.length;
  const heap = (isVector ? 40 : 16) * traced + 80 * points;
  // The answers of three runs may be alive at once.
  const total = heap + 32 * count;
  await checkResultRoom({ total, heap, cure: () => "ask for fewer times or points" }, 0, run.maxMemory);
  const scene = await sceneOf(spec, run);
  const site = await inSlices(siteOf(scene), run.signal);
  const settings = { method, truncation: domain.truncation };
  checkReceivers(scene, site);
  checkLosses(scene, site);
  checkTruncation(domain.truncation, !site.revolves && method.name !== "modal", isVector);
  checkStepping(settings, isVector);
  const timing = await inSlices(timingOf(scene, site), run.signal);
  const receivers = { ...scene, times: outputs.times, mapTimes: outputs.map && (outputs.map.times ?? outputs.times) };
  const listening = await inSlices(
    listeningOf(receivers, site, scene.outside, method.exterior === "marching"),
    run.signal,
  );

  const last = listening.inputs.times[outputs.times.length - 1];
  const step = KEPT_PHASE / Math.max(4, highestWavenumber(site.bands, 2 - Math.log(scene.aim)) * site.major);
  const from = Math.min(last, (timing.startFor(1e-5 * scene.aim) * scene.outside.speed) / site.major) - 12 * step;
  // They go on until the far field is known at every time.
  const kept = outputs.modes
    ? {
        from,
        step,
        count: 25 + Math.ceil((last + (1 + norm(site.frame.origin) / site.major) / scene.outside.shear - from) / step),
      }
    : undefined;
  const broadband = await inSlices(broadbandOf(scene, site), run.signal);
  const end = Math.max(
    broadband ? broadband.quiet + 5 / scene.outside.shear : -Infinity,
    listening.end,
    outputs.energy ? last : -Infinity,
    kept ? from + step * (kept.count - 1) : -Infinity,
  );
  return { scene, site, timing, listening, settings, kept, broadband, end, room: run.maxMemory - total };
}

export async function schemeOf({ scene, site }: Plan, settings: Settings, run: Run): Promise<Scheme> {
  const { method } = settings;
  if (method.name === "elements") return elementsOf(scene, site, method, settings, run);
  return method.name === "modal" ? modalOf(scene, site, method) : differencesOf(scene, site, method);
}
