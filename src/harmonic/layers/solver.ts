// What the methods that iterate on layer potentials share.
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import type { Ladder } from "../../core/refine.js";
import { type Frame, LABORATORY } from "../../geometry/frame.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import type { Body, Boundary } from "../bodies.js";
import { checkRoom, checkSmallness } from "../limits.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import type { Answer } from "../request.js";
import type { HarmonicMethod, Iterated, LayerEquation } from "../result.js";
import type { LayerSpec } from "../schema.js";
import { equationInputs } from "./equation.js";
import { CLEARANCE, type Geometry, type Located } from "./locate.js";

/** `report` has the unknowns, the most iterations, the worst residual, and whether the accelerator was used. */
type LayerAnswer = Answer & { report: Float64Array; densities: Float64Array };

/** A quadrature at one wavenumber. */
export interface Rule
  extends Pick<Ladder<Answer>, "first" | "isFixed" | "highest" | "leastGrowth" | "leastOrder" | "steps"> {
  /** `earlier` is the resolution of the solve before. */
  inputsAt(resolution: number, earlier: number): KernelInputs;
  /** Roughly. */
  unknownsAt(resolution: number): number;
  bytesAt(resolution: number): number;
}

export interface Quadrature {
  kernel: "harmonicCurves" | "harmonicPanels" | "harmonicCharts";
  /** The key of `method` that fixes the resolution. */
  key: string;
  equation: LayerEquation;
  ruleAt(wavenumber: number): Rule;
  describe(resolution: number, iterated: Iterated, accelerated: boolean): HarmonicMethod;
  /** Where it converges slowly. */
  weakness: string;
}

const SMALLEST_RESIDUAL = 1e-13;
/** So few waves start from the solve before. More gain as much from their shared search space. */
const MOST_GUESSED = 4;

/** The scene's obstacles, and a frame amid them. */
export function obstaclesOf(scene: Scene, name: string): { bodies: (Body & { boundary: Boundary })[]; frame: Frame } {
  const bodies = scene.bodies.flatMap(({ boundary, ...body }) => (boundary ? [{ ...body, boundary }] : []));
  if (scene.isLight || bodies.length < scene.bodies.length)
    throw new InputError("method.name", `"${name}" takes sound on bodies that are soft, hard or have an impedance`);
  if (scene.surface)
    throw new InputError(
      "outputs.surface",
      `the method "${name}" does not give it; use nearField at points of the surface`,
    );
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const places = bodies.map(({ frame }) => frame.origin[axis]);
    return (Math.min(...places) + Math.max(...places)) / 2;
  });
  return { bodies, frame: { ...LABORATORY, origin: [x, y, z] } };
}

export function prepareLayers(
  scene: Scene,
  method: LayerSpec,
  { frame, parts }: Geometry,
  located: Located,
  { kernel, key, equation, ruleAt, describe, weakness }: Quadrature,
  run: Run,
  room: number,
): Prepared {
  const aim = aimOf(scene);
  const highestK = scene.wavenumbers.reduce((a, b) => Math.max(a, b));
  for (const k of scene.wavenumbers) checkSmallness(k, parts[0].radius);
  const largest = ruleAt(highestK);
  const unknowns = `about ${largest.unknownsAt(largest.first).toPrecision(2)} unknowns`;
  checkRoom(
    scene,
    highestK,
    unknowns,
    largest.bytesAt(largest.first),
    "lower the wavenumber",
    run,
    room,
    largest.first > largest.highest,
  );
  let iterations = 0;
  const reports = new Map<number, Float64Array>();

  return {
    frame,
    key,
    ladderAt: (k, onIteration) => {
      const rule = ruleAt(k);
      const weights = equationInputs(equation, method.coupling, parts, scene.dimension, k);
      const fixed = {
        ...located.inputs,
        ...weights,
        ...(located.hasSourceInside && { scattered: 1 }),
        iterations: method.iterations,
      };
      const kept = scene.waves.length > MOST_GUESSED ? 0 : scene.waves.length;
      let [solves, reached, isStalled] = [0, 1, false];
      let start: { guesses: Float64Array; guessed: number } = { guesses: new Float64Array(), guessed: 1 };
      return {
        ...rule,
        // Each solve is also more exact in all else, so that its change from the last shows those errors too.
        solve: async (resolution): Promise<LayerAnswer> => {
          const tighter = Math.min(solves++, 4);
          const planned = aim * (tighter === 0 ? 0.5 : 0.04 * 0.2 ** tighter);
          const residual =
            method.residual ?? Math.max(SMALLEST_RESIDUAL, 0.01 * planned, Math.min(planned, 0.2 * reached));
          const digits = Math.min(32, 1.5 + 0.7 * tighter - Math.log(Math.min(aim, 1e-3)));
          const inputs = { ...fixed, ...rule.inputsAt(resolution, start.guessed), ...start, kept, residual, digits };
          const answer = await runKernel<keyof LayerAnswer>(kernel, inputs, { ...run, maxMemory: room }, onIteration);
          reports.set(
            resolution,
            answer.report.map((value, i) => Math.max(value, reports.get(resolution)?.[i] ?? 0)),
          );
          start = { guesses: answer.densities, guessed: resolution };
          iterations = Math.max(iterations, answer.report[1]);
          reached = answer.report[2];
          isStalled = !(reached <= residual);
          return answer;
        },
        hasStalled: () => isStalled,
        // The equation magnifies a residual, by up to eleven in the tests.
        unseen: () => (method.residual ? 0 : 30 * reached),
        floor:
          30 * (method.residual ?? SMALLEST_RESIDUAL / 3) +
          (1e-15 + (located.touches ? 30 * CLEARANCE : 0)) * (1 + k * parts[0].radius),
      };
    },
    describe: (resolution) => {
      const [unknowns, , residual, accelerated] = reports.get(resolution) ?? [
        Math.round(largest.unknownsAt(resolution)),
        0,
        1,
        0,
      ];
      const isSoft = parts.every(({ boundary }) => boundary.type === "soft");
      return describe(resolution, { ...(!isSoft && equation), unknowns, iterations, residual }, accelerated > 0);
    },
    memory: largest.bytesAt,
    explain: (obstacle) => {
      if (obstacle === "stalled")
        return "GMRES stalled, or ran out of iterations; raise method.iterations, or try another method.equation";
      if (obstacle === "rounding" && method.residual)
        return "method.residual does not allow it; lower it, or leave it out";
      if (obstacle === "rounding") return "rounding errors are too large; loosen the tolerance";
      return `the method converges slowly ${weakness}; loosen the tolerance`;
    },
    warnings: () => [],
  };
}
