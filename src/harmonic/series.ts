// Partial-wave series, for concentric spheres or circles.

import { InputError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { brief } from "../core/schema.js";
import { norm, scaled } from "../geometry/direction.js";
import { displaced, LABORATORY, pointIn } from "../geometry/frame.js";
import { TOUCHING } from "../geometry/placed.js";
import { unitVector } from "../geometry/solids.js";
import { inSlices } from "../io/slices.js";
import { runKernel } from "../native/index.js";
import type { Body } from "./bodies.js";
import type { Prepared } from "./method.js";
import type { Scene } from "./parse.js";
import { type Answer, checkClearOf, packRequest, sourceOnSurface, surfaceAngles } from "./request.js";

const CORES = [undefined, "soft", "impedance", "conductor"];
const SIZES = { smallest: 1e-30, largest: 1e5 };
const HIGHEST_DEGREE = 200_000;

type Round = Body & { radius: number };

/** Undefined unless all the bodies are round and uniform, about one centre. */
export function concentric({ bodies }: Scene): Round[] | undefined {
  const round = bodies.flatMap((body) =>
    !body.varying && (body.shape.type === "sphere" || body.shape.type === "circle")
      ? [{ ...body, radius: body.shape.radius }]
      : [],
  );
  const isCentred = ({ frame }: Body): boolean => norm(displaced(frame.origin, bodies[0].frame.origin, -1)) === 0;
  return round.length === bodies.length && round.every(isCentred) ? round : undefined;
}

/** From the inside out: what no later material replaces, and no obstacle fills. */
function onionOf(bodies: readonly Round[]): { core?: Round; layers: Round[] } {
  const [core, second] = bodies.filter(({ boundary }) => boundary);
  if (second) throw new InputError(second.path, `overlaps ${core.path}, and both are obstacles; remove one`);
  const layers: Round[] = [];
  for (const body of bodies.toReversed())
    if (body.index && body.radius > (layers.at(-1) ?? core ?? { radius: 0 }).radius) layers.push(body);
  return { core, layers };
}

export async function prepareSeries(
  scene: Scene,
  fixedDegree: number | undefined,
  run: Run,
  room: number,
): Promise<Prepared> {
  const bodies = concentric(scene);
  if (!bodies)
    throw new InputError(
      "method.name",
      '"series" needs spheres or circles about one centre, each of one material; leave the method out',
    );
  const { core, layers } = onionOf(bodies);
  const outermost = layers.at(-1) ?? (core as Round);
  const frame = { ...LABORATORY, origin: outermost.frame.origin };
  const distances = scene.waves.map(({ type, place }) =>
    type === "plane" ? Number.POSITIVE_INFINITY : norm(pointIn(frame, place)),
  );
  const isInside = (wave: number): boolean => distances[wave] < (core?.radius ?? 0);
  distances.slice(0, scene.listed).forEach((distance, wave) => {
    const touched = [...layers, ...(core ? [core] : [])].find(
      ({ radius }) => Math.abs(distance / radius - 1) < TOUCHING,
    );
    if (touched) throw sourceOnSurface(wave, touched.path);
    if (distance > outermost.radius) return;
    if (scene.isLight && !isInside(wave))
      throw new InputError(
        `incident[${wave}].position`,
        "lies within a material, where no method takes a dipole; move it outside",
      );
    checkClearOf(scene, wave, outermost.radius);
  });
  for (const k of scene.wavenumbers) {
    const sizes = [
      k * outermost.radius,
      ...layers.map(({ radius, index }) => k * radius * Math.hypot(index?.re ?? 0, index?.im ?? 0)),
    ];
    const bad = sizes.find((size) => !(size > SIZES.smallest && size < SIZES.largest));
    if (bad === undefined) continue;
    throw new InputError(
      "wavenumber",
      `${brief(k)} makes a size parameter of ${brief(bad)}, outside ${SIZES.smallest} to ${SIZES.largest}; check it and the lengths' unit`,
    );
  }

  const { impedance = { re: 0, im: 0 }, type } = core?.boundary ?? {};
  const inputs = {
    ...(await inSlices(packRequest(scene, frame, isInside), run.signal)),
    dimension: scene.dimension,
    core: CORES.indexOf(type),
    coreRadius: core?.radius ?? 0,
    impedanceRe: impedance.re,
    impedanceIm: impedance.im,
    radii: Float64Array.from(layers, ({ radius }) => radius),
    indices: new Float64Array(layers.flatMap(({ index }) => [index?.re ?? 1, index?.im ?? 0])),
  };
  const isLossless = impedance.re === 0 && layers.every(({ index }) => (index?.re ?? 0) * (index?.im ?? 0) === 0);
  const memory = (degree: number): number =>
    100 * degree * (layers.length + 3) * (2 + Math.min(run.threads, scene.waves.length));

  return {
    frame,
    key: "degree",
    surfacePoints: async () => {
      const { thetas, phis } = surfaceAngles(scene);
      return new Float64Array(
        [...thetas].flatMap((theta) => [...phis].flatMap((phi) => scaled(unitVector(theta, phi), core?.radius ?? 0))),
      );
    },
    ladderAt: (k) => {
      // A clear layer has resonances up to its own size parameter.
      const inner = layers.map(({ radius, index = { re: 1, im: 0 } }) =>
        k * radius * index.im > 20 ? 0 : k * radius * index.re,
      );
      const size = Math.max(k * outermost.radius, ...inner);
      let solves = 0;
      return {
        // Each solve moves k by a few roundings, so that a change shows how far rounding is magnified too.
        solve: async (degree): Promise<Answer> => {
          const wavenumber = k * (1 + [0, 2, -2][solves++ % 3] * Number.EPSILON);
          const answer = await runKernel<keyof Answer>("harmonicSeries", { ...inputs, degree, wavenumber }, run);
          if (isLossless) answer.absorption.fill(0);
          return answer;
        },
        first: fixedDegree ?? Math.ceil(size + 11 * Math.cbrt(size) + 12),
        isFixed: fixedDegree !== undefined,
        highest: Math.min(HIGHEST_DEGREE, Math.floor(room / memory(1))),
        leastGrowth: size > 300 ? 0.2 : 0.5,
        floor: 4 * Number.EPSILON,
      };
    },
    describe: (degree) => ({ name: "series", degree }),
    memory,
    explain: (obstacle) =>
      obstacle === "rounding"
        ? "rounding errors are too large; loosen the tolerance"
        : "the series converges too slowly, as it does when a source and a point are both near a surface; move them away, or loosen the tolerance",
    warnings: () => [],
  };
}
