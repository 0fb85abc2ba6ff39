// A scene as the kernels of native/addon/harmonic.cpp take it, in a body's own frame, and what they answer.

import { InputError } from "../core/errors.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced, type Frame, pointIn, turnIn } from "../geometry/frame.js";
import { liesOnSurface, TOUCHING } from "../geometry/placed.js";
import { gridAngles } from "../geometry/survey.js";
import type { Sliced } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import type { Scene } from "./parse.js";
import { WAVE_TYPES } from "./waves.js";

/** As in native/waves/request.hpp. Plane waves have phase 0 at the frame's origin, and so have far fields. */
export type Answer = Record<"far" | "near" | "density" | "backward" | "scattering" | "absorption", Float64Array>;

export function* packVectors(vectors: readonly Vector[], change: (vector: Vector) => Vector): Sliced<Float64Array> {
  const packed = new Float64Array(3 * vectors.length);
  for (const [i, vector] of vectors.entries()) {
    packed.set(change(vector), 3 * i);
    if (i % 1024 === 0) yield;
  }
  return packed;
}

export function surfaceAngles({ surface }: Scene): ReturnType<typeof gridAngles> {
  return gridAngles(surface?.rows ?? 0, surface?.columns ?? 0);
}

export function sourceOnSurface(wave: number, body: string): InputError {
  return liesOnSurface(`incident[${wave}]`, body);
}

/** Within a body the scattered field is the total less the incident, and so is infinite at a source. */
export function checkClearOf({ waves, points, spec }: Scene, wave: number, size: number): void {
  const at = points.findIndex((point) => norm(displaced(point, waves[wave].place, -1)) < TOUCHING * size);
  if (at < 0) return;
  const path = at < (spec.outputs.nearField?.length ?? 0) ? `outputs.nearField[${at}]` : "outputs.map";
  throw new InputError(
    path,
    `has a point at the source incident[${wave}], where the field is infinite; move one of them`,
  );
}

/** `isInside` tells of each wave whether its source lies in an obstacle. */
export function* packRequest(scene: Scene, frame: Frame, isInside: (wave: number) => boolean): Sliced<KernelInputs> {
  const waves = new Float64Array(11 * scene.waves.length);
  for (const [i, { type, place, strength, drive }] of scene.waves.entries()) {
    const [re, im] = scene.isLight ? strength.map((part) => turnIn(frame, part)) : strength;
    const own = (type === "plane" || drive ? turnIn : pointIn)(frame, place);
    waves.set(
      [
        type === "vibration" || type === "volume" ? 0 : WAVE_TYPES.indexOf(type),
        ...own,
        re[0],
        im[0],
        re[1],
        im[1],
        re[2],
        im[2],
        Number(isInside(i)),
      ],
      11 * i,
    );
    if (i % 512 === 0) yield;
  }
  return {
    electromagnetic: Number(scene.isLight),
    waves,
    listed: scene.listed,
    directions: yield* packVectors(scene.farField?.vectors ?? [], (direction) => turnIn(frame, direction)),
    points: yield* packVectors(scene.points, (point) => pointIn(frame, point)),
    crossSections: Number(scene.crossSections),
    ...surfaceAngles(scene),
  };
}

/** The largest difference in the worst output, over that output's largest magnitude. */
export function* compareAnswers(scene: Scene, coarse: Answer, fine: Answer): Sliced<number> {
  const width = scene.isLight ? 6 : 2;
  const probes = width * (scene.spec.outputs.nearField?.length ?? 0);
  const isProbe = (i: number): boolean => i % (width * scene.points.length) < probes;
  function* gapOf(key: keyof Answer, counts: (i: number) => boolean = () => true): Sliced<[gap: number, size: number]> {
    const [a, b] = [coarse[key], fine[key]];
    const step = key === "scattering" || key === "absorption" ? 1 : 2;
    let [gap, size] = [0, 0];
    for (let i = 0; i < b.length; i += step) {
      if (i % 16_384 === 16_382) yield;
      if (!counts(i)) continue;
      gap = Math.max(gap, step === 1 ? Math.abs(a[i] - b[i]) : Math.hypot(a[i] - b[i], a[i + 1] - b[i + 1]));
      size = Math.max(size, step === 1 ? Math.abs(b[i]) : Math.hypot(b[i], b[i + 1]));
    }
    return [gap, size];
  }
  const [scattering, absorption] = [yield* gapOf("scattering"), yield* gapOf("absorption")];
  const outputs = [
    yield* gapOf("far"),
    yield* gapOf("near", isProbe),
    yield* gapOf("near", (i) => !isProbe(i)),
    yield* gapOf("density"),
    yield* gapOf("backward", (i) => i >= width * scene.listed),
    scattering,
    [scattering[0] + absorption[0], Math.max(scattering[1], absorption[1])],
  ];
  return Math.max(...outputs.map(([gap, size]) => (gap === 0 ? 0 : gap / size)));
}
