// What the two solvers of the Lippmann-Schwinger equation share.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import type { Ladder } from "../../core/refine.js";
import { type Frame, pointOut } from "../../geometry/frame.js";
import { checkSurfaces } from "../../geometry/placed.js";
import { TAIL } from "../../geometry/smooth-media.js";
import { inSlices } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { loadAddon, runKernel } from "../../native/index.js";
import { checkRoom, checkSmallness } from "../limits.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import { type Answer, packRequest } from "../request.js";
import type { HarmonicMethod, VolumeSolve } from "../result.js";
import { type FftSpec, KRYLOV_METHODS, type PolarSpec } from "../schema.js";
import { accuracyOf, type Bounds, packRegions, type Region, sizeOf, unionOf } from "./regions.js";
import { firstHeld, type Spacing, sampleRegions } from "./sampling.js";

/** `report` is as in native/addon/volume.cpp. */
export type VolumeAnswer = Answer & { report: Float64Array; fields?: Float64Array };

/** One solve, after `rung` others at the same wavenumber. */
export interface Level {
  inputs: KernelInputs;
  unseen?: number;
  spacingFor(bounds: Bounds): Spacing;
}

/** A discretisation at one wavenumber. */
export interface Rule extends Pick<Ladder<Answer>, "first" | "leastGrowth" | "leastOrder" | "isErratic" | "sureOrder"> {
  levelAt(resolution: number, rung: number, before?: { level: Level; answer: VolumeAnswer }): Level;
  /** Roughly. */
  unknownsAt(resolution: number): number;
  bytesAt(resolution: number): number;
}

export interface Discretisation {
  kernel: "harmonicCartesian" | "harmonicPolar";
  /** The key of `method` that fixes the resolution, its value, and its limit. */
  key: string;
  fixed?: number;
  most: number;
  /** `inside` is the largest wavenumber in the medium. */
  ruleAt(wavenumber: number, inside: number): Rule;
  describe(resolution: number, solve: VolumeSolve, level: Level): HarmonicMethod;
}

const SMALLEST_RESIDUAL = 3e-14;
/** Across a body, for a first look at its function. */
const PILOT_STEPS = 12;

/** A mesh's parts are all solid, so one inside another was surely meant as a cavity. */
async function checkNoCavity(scene: Scene, regions: readonly Region[], run: Run): Promise<void> {
  for (const body of scene.bodies.filter(({ mesh }) => mesh)) {
    const own = regions.filter((region) => region.body === body);
    const marks = own.flatMap(({ shell, frame }) => (shell ? [pointOut(frame, shell.faces[0].samples[0])] : []));
    if (own.length > 1 && (await firstHeld(scene, own, marks, run)) >= 0)
      throw new InputError(
        `${body.path}.shape.file`,
        "has one part inside another; give a cavity as a later body of its own",
      );
  }
}

/** The regions are given in `frame`. */
export async function prepareVolume(
  scene: Scene,
  method: FftSpec | PolarSpec,
  frame: Frame,
  regions: readonly Region[],
  { kernel, key, fixed, most, ruleAt, describe }: Discretisation,
  run: Run,
  room: number,
): Promise<Prepared> {
  if (!loadAddon().build.fftw)
    throw new InputError(
      "method.name",
      `"${method.name}" needs FFTW, which this build lacks; install it and build again`,
    );
  await checkSurfaces(scene.bodies, run);
  await checkNoCavity(scene, regions, run);
  const aim = aimOf(scene);
  const size = Math.max(...sizeOf(unionOf(regions.map(({ bounds }) => bounds))));
  const pilot = (bounds: Bounds): Spacing => ({ step: Math.max(...sizeOf(bounds)) / PILOT_STEPS, margin: 0 });
  const { index } = await sampleRegions(scene, frame, regions, pilot, run);
  const highestK = scene.wavenumbers.reduce((a, b) => Math.max(a, b));
  for (const k of scene.wavenumbers) checkSmallness(k, size / 2);
  const largest = ruleAt(highestK, index * highestK);
  const start = fixed ?? largest.first;
  const unknowns = `about ${largest.unknownsAt(start).toPrecision(2)} unknowns`;
  checkRoom(
    scene,
    highestK,
    unknowns,
    largest.bytesAt(start),
    "lower the wavenumber, or leave out the finest detail",
    run,
    room,
    start > most,
  );

  const shared = {
    ...(await inSlices(packRegions(scene, regions), run.signal)),
    ...(await inSlices(
      packRequest(scene, frame, () => false),
      run.signal,
    )),
    krylov: method.krylov ? KRYLOV_METHODS.indexOf(method.krylov) : KRYLOV_METHODS.length,
    iterations: method.iterations,
    preconditioner: method.preconditioner === undefined ? 2 : Number(method.preconditioner),
  };
  const hasTails = scene.bodies.some(({ shape }) => shape.type === "gaussian");
  const hasSurfaces = regions.some(({ shell }) => shell);
  const solved = new Map<number, { level: Level; report: Float64Array }>();
  let iterations = 0;

  return {
    frame,
    key,
    ladderAt: (k, onIteration) => {
      const rule = ruleAt(k, index * k);
      let highest = Math.min(most, fixed ?? rule.first);
      while (highest < most && rule.bytesAt(Math.ceil(1.03 * highest)) < room)
        highest = Math.min(most, Math.ceil(1.03 * highest));
      let before: { level: Level; answer: VolumeAnswer } | undefined;
      let [rungs, reached, unseen, isStalled] = [0, 1, 0, false];
      return {
        ...rule,
        first: fixed ?? rule.first,
        isFixed: fixed !== undefined,
        highest,
        // Each solve is also more exact in all else, so that its change from the last shows those errors too.
        solve: async (resolution): Promise<VolumeAnswer> => {
          const residual = method.residual ?? Math.max(SMALLEST_RESIDUAL, 0.03 * aim * 0.7 ** Math.min(rungs, 4));
          const level = rule.levelAt(resolution, rungs++, before);
          const { inputs, absorbs } = await sampleRegions(scene, frame, regions, level.spacingFor, run);
          const own = { ...shared, ...inputs, ...level.inputs, wavenumber: k, absorbs: Number(absorbs), residual };
          const answer = await runKernel<keyof VolumeAnswer>(kernel, own, { ...run, maxMemory: room }, onIteration);
          const { fields: _, ...rest } = answer;
          // The guesses are large, and are not needed again.
          delete level.inputs.guesses;
          before = { level, answer };
          solved.set(resolution, { level, report: answer.report });
          iterations = Math.max(iterations, answer.report[1]);
          [reached, unseen] = [answer.report[2], answer.report[4] + (level.unseen ?? 0)];
          isStalled = !(reached <= residual);
          return rest;
        },
        hasStalled: () => isStalled,
        unseen: () => unseen + (method.residual ? 0 : 10 * reached),
        floor:
          10 * (method.residual ?? SMALLEST_RESIDUAL) +
          (1e-14 + (hasSurfaces ? 10 * accuracyOf(scene) : 0)) * (1 + index * k * size) +
          (hasTails ? 10 * TAIL * aim : 0),
      };
    },
    describe: (resolution) => {
      const { level, report } = solved.get(resolution) ?? { level: largest.levelAt(resolution, 0) };
      const [unknowns, , residual, krylov, , preconditioned] = report ?? [
        Math.round(largest.unknownsAt(resolution)),
        0,
        1,
        0,
        0,
        0,
      ];
      const solve = {
        unknowns,
        iterations,
        residual,
        krylov: KRYLOV_METHODS[krylov],
        preconditioner: preconditioned > 0,
        correction: level.inputs.corrected === 1,
      };
      return describe(resolution, solve, level);
    },
    memory: largest.bytesAt,
    explain: (obstacle) => {
      if (obstacle === "stalled")
        return `the iteration stalled or ran out, as it may when a body of high contrast is many wavelengths across; raise method.iterations${method.krylov === "bicgstab" ? ", use method.krylov: gmres" : ""}, allow more memory, or add some loss`;
      if (obstacle === "rounding" && method.residual)
        return "method.residual does not allow it; lower it, or leave it out";
      if (obstacle === "rounding") return "rounding errors are too large; loosen the tolerance";
      return "a fine enough solve does not fit in memory, since jumps converge slowly, and fields beside them most slowly; loosen the tolerance";
    },
    warnings: () => [],
  };
}
