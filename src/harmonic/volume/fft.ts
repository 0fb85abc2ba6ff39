// The method "fft": any medium, on a Cartesian grid.
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { dot, scaled } from "../../geometry/direction.js";
import { displaced, type Frame, LABORATORY, pointIn, pointOut } from "../../geometry/frame.js";
import { inSlices } from "../../io/slices.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import { type FftSpec, MOST_GRID_STEPS } from "../schema.js";
import { type Region, regionsOf, sampledBodies, shifted, sizeOf, unionOf } from "./regions.js";
import { type Discretisation, prepareVolume, type Rule } from "./solver.js";

/** So few waves start from the solve before. More gain as much from their shared search space. */
const MOST_GUESSED = 2;
const LEAST_STEPS = 12;
const CHEAP_POINTS = 50_000;

/** An even count from `least` on. Without measuring, FFTW plans a power of 2 times one of `quick` twice as well. */
function fastSize(least: number): number {
  const from = (odd: number): number => odd * 2 ** Math.max(1, Math.ceil(Math.log2(least / odd) - 1e-9));
  const quick = Math.min(
    ...[1, 5, 7, 25].map(from),
    ...[3, 15, 35].map(from).filter((size) => size <= 70 || size === 120),
  );
  const any = Math.min(quick, ...[3, 9, 15, 21, 27, 35, 45, 49, 63, 75].map(from));
  return quick <= 1.15 * any ? quick : any;
}

/** The grid follows an image, or a lone body. */
function axesOf({ bodies }: Scene): Frame {
  const [first, ...images] = bodies.filter(({ voxels }) => voxels);
  const turned = images.find(({ frame }) => frame.axes.some((axis, i) => dot(axis, first.frame.axes[i]) < 1 - 1e-15));
  if (turned)
    throw new InputError(`${turned.path}.orientation`, `differs from that of ${first.path}; turn all images alike`);
  return first?.frame ?? (bodies.length === 1 ? bodies[0].frame : LABORATORY);
}

/** A profile is only sampled, so even the first grid must resolve it. */
function longestStep({ body: { shape } }: Region, digits: number): number {
  if (shape.type === "gaussian") return shape.width * Math.min(0.7, 1.6 / Math.sqrt(digits));
  return shape.type === "bump" ? Math.min(shape.radius / 4, (shape.radius - shape.plateau) / 3) : Infinity;
}

export async function prepareFft(scene: Scene, method: FftSpec, run: Run, room: number): Promise<Prepared> {
  if (method.taper === "bump" && scene.spec.tolerance !== "none")
    throw new InputError(
      "method.taper",
      '"bump" has an error that no estimate covers; add tolerance: none, or leave it out',
    );
  const axes = axesOf(scene);
  const placed = await inSlices(regionsOf(scene, axes, "fft"), run.signal);
  const bounds = unionOf(placed.map((region) => region.bounds));
  const middle = scaled(displaced(...bounds), 0.5);
  const [frame, regions] = [{ ...axes, origin: pointOut(axes, middle) }, shifted(placed, middle)];
  const sides = sizeOf(bounds).slice(0, scene.dimension);
  const longest = Math.max(...sides);
  const aim = aimOf(scene);
  const digits = -Math.log(aim);
  const hasJumps = regions.some(({ shell }) => shell);
  const isAnalytic = scene.bodies.every(({ shape }) => shape.type === "gaussian");
  const isClose = (point: Scene["points"][number]): boolean =>
    pointIn(frame, point).every((x, i) => Math.abs(x) <= 0.6 * (sides[i] ?? 1));
  const sources = scene.waves.slice(0, scene.listed).flatMap(({ type, place }) => (type === "plane" ? [] : [place]));
  const [hasSource, hasPoint] = [sources.some(isClose), scene.points.length > 10_000 || scene.points.some(isClose)];
  const hasProbes = hasSource || hasPoint;
  // Of the slowest output: beside a source the field has a kink, and beside a jump its curvature has a step.
  const isUniform = scene.bodies.every(({ index }) => index);
  const sureOrder = !method.smoothing || (hasSource && hasPoint) ? 1 : hasProbes || !isUniform ? 2 : 3;
  const kept = scene.waves.length > MOST_GUESSED || scene.spec.tolerance === "none" ? 0 : scene.waves.length;
  const faces = regions.reduce((count, { shell }) => count + (shell?.faces.length ?? 0), 0);

  const marginAt = (rung: number): number =>
    method.margin ?? (hasJumps && method.smoothing ? Math.ceil(0.65 * digits + 0.25 * Math.min(rung, 4)) + 1 : 1);
  const countsAt = (steps: number, margin: number): number[] =>
    sides.map((side) => fastSize(Math.max(8, (steps * side) / longest + 2 * margin)));
  const pointsAt = (steps: number, margin = marginAt(2)): number => countsAt(steps, margin).reduce((a, b) => a * b);

  const ruleAt = (k: number, inside: number): Rule => {
    // A tight tolerance skips the coarsest grids, but only while that is cheap: this guess may be far too fine.
    const cheap = (sides.reduce((a, b) => a * b) / CHEAP_POINTS) ** (1 / scene.dimension);
    const guessed = hasJumps ? Math.max(cheap, (5.5 * aim ** 0.2) / inside) : Infinity;
    const step = Math.min(
      guessed,
      1.6 / inside,
      longest / LEAST_STEPS,
      ...regions.map((region) => longestStep(region, digits)),
    );
    return {
      first: Math.ceil(longest / step),
      leastGrowth: isAnalytic ? 0.15 : 0.28,
      leastOrder: method.smoothing ? 2 : 1,
      isErratic: !isAnalytic,
      sureOrder,
      unknownsAt: pointsAt,
      bytesAt: (steps) =>
        16 *
          pointsAt(steps) *
          (((method.preconditioner ?? (inside - k) * longest > 6) ? 19 : 13) +
            3 * kept +
            2 * sampledBodies(regions).length) +
        (hasProbes ? 16 * 5 * pointsAt(steps, digits + 8) : 0) +
        3000 * faces,
      levelAt: (steps, rung, before) => {
        const margin = marginAt(rung);
        const [counts, own] = [countsAt(steps, margin), longest / steps];
        const grid = Float64Array.of(counts[0], counts[1], counts[2] ?? 1, own);
        return {
          inputs: {
            grid,
            half: Float64Array.from(sizeOf(bounds), (side) => side / 2),
            smoothing: !method.smoothing ? 0 : method.taper === "bump" ? 2 : 1,
            corrected: Number(method.correction && method.smoothing),
            filters: Number(hasJumps && method.correction && inside * own < 1),
            digits: Math.min(30, digits + 1 + 0.5 * Math.min(rung, 4)),
            kept,
            guesses: before?.answer.fields ?? new Float64Array(),
            guessedGrid: before?.level.inputs.grid ?? grid,
          },
          // A bound on measured errors of the taper, which fall only slowly with the step.
          unseen: hasJumps && method.smoothing ? 0.3 * Math.exp(-1.45 * margin) : 0,
          spacingFor: () => ({ step: own, margin: margin + 2, counts }),
        };
      },
    };
  };
  const grid: Discretisation = {
    kernel: "harmonicCartesian",
    key: "steps",
    fixed: method.steps,
    most: scene.dimension === 3 ? MOST_GRID_STEPS / 2 : MOST_GRID_STEPS,
    ruleAt,
    describe: (steps, solve, { inputs }) => ({
      name: "fft",
      steps,
      grid: [...(inputs.grid as Float64Array).subarray(0, scene.dimension)],
      smoothing: method.smoothing,
      ...solve,
    }),
  };
  return prepareVolume(scene, method, frame, regions, grid, run, room);
}
