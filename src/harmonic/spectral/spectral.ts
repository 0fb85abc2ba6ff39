// The spectral Galerkin method, for one obstacle that is a map of the sphere.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { brief } from "../../core/schema.js";
import { vectorAt } from "../../geometry/direction.js";
import { compose, displaced, type Frame, pointIn } from "../../geometry/frame.js";
import { TOUCHING } from "../../geometry/placed.js";
import { isSphereMap } from "../../geometry/solid-schema.js";
import { solidOf } from "../../geometry/solids.js";
import { type SurfaceTable, type Symmetry, tabulateSolid } from "../../geometry/surface-table.js";
import { surfaceInputs, survey } from "../../geometry/survey.js";
import { inSlices } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import { checkRoom, checkSmallness } from "../limits.js";
import type { Prepared } from "../method.js";
import type { Scene } from "../parse.js";
import { type Answer, checkClearOf, packRequest, packVectors, sourceOnSurface, surfaceAngles } from "../request.js";
import { HIGHEST_DEGREE, type MethodSpec } from "../schema.js";
import { concentric } from "../series.js";
import { equationOf } from "./equation.js";
import { spectralMemory, unknownsAt } from "./memory.js";

export type SpectralSpec = Extract<MethodSpec, { name: "spectral" }>;
/** With the condition number, and the seconds of the assembly and of the factorisation. */
export type SpectralAnswer = Answer & { report: Float64Array };

const NO_SYMMETRY: Symmetry = { mirrors: [false, false, false], revolution: false };
const ILL_CONDITIONED = 1e3;
/** A point on the surface is taken this far outside it, relative to the body's size. */
const CLEARANCE = 1e-8;

/** Places the sources and the points with respect to the surface. */
async function locate(
  scene: Scene,
  table: SurfaceTable,
  frame: Frame,
  radius: number,
  run: Run,
): Promise<{ inputs: KernelInputs; touches: boolean }> {
  const feetOf = async (points: Float64Array): Promise<Float64Array> =>
    points.length === 0
      ? points
      : (await runKernel<"feet">("surfaceFeet", { ...surfaceInputs(table), points }, run)).feet;
  const sources = scene.waves.slice(0, scene.listed).flatMap(({ type }, wave) => (type === "plane" ? [] : [wave]));
  const places = await inSlices(
    packVectors(
      sources.map((wave) => scene.waves[wave].place),
      (place) => pointIn(frame, place),
    ),
    run.signal,
  );
  const sourceFeet = await feetOf(places);
  const inside = new Set<number>();
  sources.forEach((wave, i) => {
    if (Math.abs(sourceFeet[9 * i + 2]) < TOUCHING * radius) throw sourceOnSurface(wave, scene.bodies[0].path);
    if (sourceFeet[9 * i + 2] < 0) inside.add(wave);
  });
  for (const wave of inside) checkClearOf(scene, wave, radius);

  const request = await inSlices(
    packRequest(scene, frame, (wave) => inside.has(wave)),
    run.signal,
  );
  const points = request.points as Float64Array;
  const found = await feetOf(points);
  const feet = new Float64Array(points.length);
  let touches = false;
  for (let i = 0; i < points.length; i += 3) {
    for (let part = 0; part < 3; part++) feet[i + part] = found[3 * i + part];
    if (!(feet[i + 2] > -TOUCHING * radius && feet[i + 2] < CLEARANCE * radius)) continue;
    touches = true;
    feet[i + 2] = CLEARANCE * radius;
    points.set(displaced(vectorAt(found, 3 * i + 3), vectorAt(found, 3 * i + 6), feet[i + 2]), i);
  }
  return { inputs: { ...request, feet }, touches };
}

export async function prepareSpectral(scene: Scene, method: SpectralSpec, run: Run, room: number): Promise<Prepared> {
  const [{ boundary, shape, path, frame: placed }, second] = scene.bodies;
  if (second || !boundary || !isSphereMap(shape)) {
    throw new InputError(
      "method.name",
      `"spectral" takes one obstacle that is a map of the sphere; leave the method out`,
    );
  }
  const equation = equationOf(boundary, method.equation, method.coupling);
  if ((method.innerDegree ?? 0) > 0 && !((method.innerDegree as number) >= (method.degree ?? Number.NaN))) {
    throw new InputError("method.innerDegree", "needs a method.degree that it is not below; give both");
  }
  const { tolerance } = scene.spec;
  const aim = tolerance === "none" ? 1e-12 : tolerance;
  const solid = solidOf(shape, `${path}.shape`);
  const isTipped = solid.tips.length > 0;
  const table = await inSlices(tabulateSolid(solid, Math.min(1e-8, 1e-4 * aim), `${path}.shape`), run.signal);
  const { radius, stretch, alignment } = await survey(table, solid.isArbitrary, `${path}.shape`, run);
  if (method.equation === "magnetic" && alignment < -0.9) {
    throw new InputError(
      "method.equation",
      'the basis of "magnetic" fails where the normal turns against the sphere\'s, as on this shape; use "combined"',
    );
  }
  const frame = compose(placed, table.frame);
  const symmetry = method.symmetry ? table.symmetry : NO_SYMMETRY;
  // The direct impedance equation applies a second matrix to the data of a source inside.
  const isDoubled =
    method.equation === "direct" && boundary.type === "impedance" && scene.waves.some(({ type }) => type !== "plane");
  const memory = (degree: number): number =>
    (isDoubled ? 2 : 1) * spectralMemory(degree, scene, symmetry, equation.entries, table.surfaceOrder, run.threads);
  // A wave has the degree k × stretch on the sphere, but only where the map stretches most.
  const firstAt = (k: number): number =>
    method.degree ??
    Math.ceil(k * Math.max(radius, 0.75 * stretch) + 2 * Math.cbrt(k * radius) + (tolerance === "none" ? 20 : 3));
  for (const k of scene.wavenumbers) {
    checkSmallness(k, radius);
    const least = firstAt(k) + (method.degree === undefined && tolerance !== "none" ? 3 : 0);
    const cure = concentric(scene)
      ? 'use the method "series"'
      : scene.isLight
        ? "lower the wavenumber"
        : 'use the method "patches"';
    checkRoom(scene, k, `degree ${least} or more`, memory(least), cure, run, room, least > HIGHEST_DEGREE);
  }

  const { inputs, touches } = await locate(scene, table, frame, radius, run);
  const innerAt = (degree: number): number =>
    method.innerDegree
      ? Math.ceil((method.innerDegree * degree) / (method.degree as number))
      : 2 * degree + equation.extraLatitudes - 1;
  const fixed = {
    ...inputs,
    ...surfaceInputs(table),
    formulation: equation.formulation,
    impedanceRe: boundary.impedance.re,
    impedanceIm: boundary.impedance.im,
    symmetry: Float64Array.from([...symmetry.mirrors, symmetry.revolution], Number),
    radius,
    stretch,
    digits: Math.min(36, 7 - Math.log(aim)),
  };
  const worst = { condition: 0, wavenumber: 0 };
  let isCrowded = false;

  return {
    frame,
    key: "degree",
    surfacePoints: async () => {
      const { patches } = await runKernel<"patches">(
        "surfacePatches",
        { ...surfaceInputs(table), ...surfaceAngles(scene) },
        run,
      );
      return patches.filter((_, i) => i % 9 < 3);
    },
    ladderAt: (k) => {
      // Beyond what the waves need, it is the shape that converges slowly: then the cost must have an end.
      const worthwhile = Math.min(HIGHEST_DEGREE, Math.ceil(1.3 * k * stretch) + (symmetry.revolution ? 300 : 110));
      let highest = worthwhile;
      while (memory(highest) > room && highest > 1) highest--;
      isCrowded = highest < worthwhile;
      return {
        solve: async (degree): Promise<SpectralAnswer> => {
          const own = {
            ...equation.weights(k, radius),
            wavenumber: k,
            degree,
            latitudes: degree + equation.extraLatitudes,
            innerDegree: innerAt(degree),
          };
          const answer = await runKernel<keyof SpectralAnswer>("harmonicSpectral", { ...fixed, ...own }, run);
          if (answer.report[0] > worst.condition) Object.assign(worst, { condition: answer.report[0], wavenumber: k });
          return answer;
        },
        first: firstAt(k),
        isFixed: method.degree !== undefined,
        highest,
        leastGrowth: isTipped ? 0.25 : 0.04,
        isErratic: isTipped,
        floor: (1e-15 + table.misfit + (touches ? 10 * CLEARANCE : 0)) * (1 + k * radius),
      };
    },
    describe: (degree) => ({
      name: "spectral",
      equation: method.equation,
      degree,
      innerDegree: innerAt(degree),
      unknowns: unknownsAt(degree, scene.isLight),
      mirrors: symmetry.mirrors.filter(Boolean).length,
      revolution: symmetry.revolution,
    }),
    memory,
    explain: (obstacle) => {
      if (obstacle === "rounding")
        return `${touches ? "a point on the surface has only some seven digits" : "rounding errors are too large"}; loosen the tolerance`;
      if (obstacle === "highest" && isCrowded)
        return `a higher degree does not fit in ${brief(room / 1e9)} GB; loosen the tolerance, or allow more memory`;
      return `the method converges slowly ${isTipped ? "on a body with a tip" : "on sharp bends, and for sources near the surface"}; loosen the tolerance`;
    },
    warnings: () =>
      worst.condition > ILL_CONDITIONED
        ? [
            `method.equation: "${method.equation}" is ill-conditioned at the wavenumber ${brief(worst.wavenumber, 7)} (${worst.condition.toExponential(1)}), near a resonance of the body's inside; "combined" has none`,
          ]
        : [],
  };
}
