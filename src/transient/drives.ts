// Walls, waves and sources as the kernel takes them, and when a run must start.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced, turnIn } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import { due, type Sliced } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { onSite, type Site } from "./domain.js";
import { pathTo, type Wave } from "./incident.js";
import { type Reach, rayInputs } from "./rays.js";
import { joined } from "./records.js";
import { heightAxis, type Scene } from "./scene.js";
import type { Grid, Scheme } from "./scheme.js";
import type { Driver } from "./sources.js";
import { needsTotal, solvesTotal } from "./spectrum.js";
import { onsetOf, packWaveform, shareBefore, signalAt } from "./waveform.js";
import { integralOf } from "./waveform-calculus.js";

/** As in native/transient/task.hpp. */
const KINDS = { volume: 0, vibration: 1, nonlinear: 2, gaussian: 3, function: 3 };

/** The incident wave, and its image in a baffle. */
export function wavesOf({ wave, spec, dimension }: Scene): Wave[] {
  if (!wave || !spec.domain.baffle) return wave ? [wave] : [];
  const [x, y, z] = wave.place.map((own, axis) => (axis === heightAxis(dimension) ? -own : own));
  return [wave, { ...wave, place: [x, y, z] }];
}

export function incidentAt(waves: readonly Wave[], point: Vector, time: number): number {
  let total = 0;
  for (const wave of waves) {
    const path = pathTo(wave, point);
    total += (wave.amplitude * signalAt(wave.waveform, time - path / wave.speed)) / (wave.isPoint ? path : 1);
  }
  return total;
}

export interface Timing {
  /** Before it, every drive is below this share of its peak. */
  startFor(share: number): number;
  /** What the wave has already put on a body when the run must start. */
  missed: number;
}

export function* timingOf(scene: Scene, site: Site): Sliced<Timing> {
  const { wave, drivers, bodies, aim, spec } = scene;
  const { speed } = wave ?? scene.outside;
  const total = needsTotal(scene);
  if (total && !solvesTotal(scene)) throw new InputError("method.field", `${total} needs the total field; remove it`);
  if (solvesTotal(scene) && spec.outputs.energy)
    throw new InputError(
      "outputs.energy",
      "is that of the scattered field, and here the total one is solved for; remove it",
    );
  if (solvesTotal(scene) && wave?.isPoint && norm(onSite(site, wave.place)) < 1.001)
    throw new InputError(
      "incident.position",
      `lies in the domain, and ${total ?? "method.field"} needs the total field, which is infinite there; use a volume source`,
    );
  let [first, struck] = [Infinity, ""];
  for (const { path, shape, frame, boundary } of bodies) {
    const hull = site.hulls.get(shape.type === "group" ? "domain.mesh" : path) ?? [];
    for (const own of wavesOf(scene)) {
      const reach = norm(displaced(hull[0], frame.origin, -1));
      // The rim of a Gaussian is far too faint to count.
      const points = isProfile(shape) ? [] : hull;
      let least = isProfile(shape)
        ? Math.max(own.isPoint ? 0 : -Infinity, pathTo(own, frame.origin) - reach * (shape.type === "bump" ? 1 : 0.5))
        : Infinity;
      for (const point of points) {
        least = Math.min(least, pathTo(own, point));
        if (due(100)) yield;
      }
      if (own.isPoint && !boundary && pathTo(own, frame.origin) < reach) least = 0;
      if (least < first) [first, struck] = [least, path];
    }
  }
  const share = wave && struck ? shareBefore(wave.waveform, -first / speed) : 0;
  if (wave && share > aim)
    throw new InputError(
      "incident.waveform",
      `the pulse is on ${struck} already at t = 0, or has passed it, with ${brief(share, 2)} of its peak; delay it by ${brief(1.01 * (-first / speed - onsetOf(wave.waveform, aim)))} s or more`,
    );
  // With nothing else at rest at 0, the run may begin earlier, and so miss nothing.
  const earliest = Math.min(
    ...wavesOf(scene).map((own) => Math.max(own.isPoint ? 0 : -Infinity, pathTo(own, site.frame.origin) - site.major)),
  );
  const isSmooth = wave?.waveform.isSmooth;
  return {
    missed: drivers.length > 0 ? share : 0,
    startFor: (level) => {
      const waves = wave
        ? onsetOf(wave.waveform, level) + (isSmooth || solvesTotal(scene) || !struck ? earliest : first) / speed
        : Infinity;
      const own = drivers.map(({ waveform }) => (waveform ? onsetOf(waveform, level) : 0));
      return drivers.length === 0 ? waves : Math.max(0, Math.min(waves, ...own));
    },
  };
}

function* recordOf(
  { path, spec, region, wall, waveform }: Driver,
  scene: Scene,
  site: Site,
  { regions, walls }: Scheme,
  { cells }: Grid,
  until: number,
): Sliced<ArrayLike<number>[]> {
  const shape = region?.shape;
  const number = region && !isProfile(region.shape) ? regions.indexOf(region) : -1;
  const marks = number < 0 ? [] : (cells ?? []).map(({ holders }) => Number(holders.includes(number)));
  const reach =
    shape?.type === "gaussian"
      ? shape.width * Math.sqrt(16 - Math.log(scene.aim))
      : shape && number < 0 && "radius" in shape
        ? Number(shape.radius) * (1 + 1e-9)
        : Infinity;
  const pace = scene.outside.speed / site.major;
  // On a conductor the kernel takes the integral of E.
  const signal = !waveform
    ? []
    : wall !== undefined && scene.spec.physics === "electromagnetic"
      ? packWaveform(yield* integralOf(waveform, until / pace, `${path}.waveform`, 0), pace, pace)
      : packWaveform(waveform, pace);
  const powers = spec.type === "nonlinear" ? (spec.powers ?? []) : [];
  return [
    [KINDS[spec.type], wall === undefined ? 0 : (walls.at(wall === "baffle" ? -1 : wall) as number)],
    [...(region ? onSite(site, region.frame.origin) : [0, 0, 0]), reach / site.major],
    ...[marks, signal, powers].flatMap((list) => [[list.length], list]),
    [Number(spec.type === "nonlinear" && spec.gradient)],
  ];
}

export function* driveInputs(scene: Scene, site: Site, scheme: Scheme, grid: Grid, reach: Reach): Sliced<KernelInputs> {
  const {
    wave,
    bodies,
    drivers,
    outside: { speed },
  } = scene;
  const sources: ArrayLike<number>[] = [];
  for (const driver of drivers) sources.push(...(yield* recordOf(driver, scene, site, scheme, grid, reach.until)));
  const walls = new Float64Array(3 * (1 + Math.max(...scheme.walls)));
  for (const [i, { boundary }] of bodies.entries())
    if (boundary)
      walls.set([Number(boundary.isSoft), boundary.impedance, boundary.spring * site.major], 3 * scheme.walls[i]);
  const waves = wavesOf(scene).map((own) =>
    own.isPoint
      ? [1, ...onSite(site, own.place), 0, own.amplitude / site.major]
      : [0, ...turnIn(site.frame, own.place), pathTo(own, site.frame.origin) / site.major, own.amplitude],
  );
  return {
    walls,
    waves: joined(waves),
    waveform: wave ? packWaveform(wave.waveform, speed / site.major) : new Float64Array(),
    total: Number(solvesTotal(scene)),
    sources: joined(sources),
    ...(yield* rayInputs(scene, site, reach)),
  };
}
