import { InputError, ToleranceError } from "../core/errors.js";
import type { Run } from "../core/options.js";
import { type Obstacle, refine } from "../core/refine.js";
import { labelled, listInJson, type Plan } from "../core/result.js";
import { checkResultRoom } from "../core/result-room.js";
import { brief } from "../core/schema.js";
import { loadCells } from "../geometry/cells/imported.js";
import { vectorAt } from "../geometry/direction.js";
import { pointOut } from "../geometry/frame.js";
import { loadMesh } from "../geometry/mesh/load.js";
import { outlineOf } from "../geometry/outline.js";
import { isSphereMap } from "../geometry/solid-schema.js";
import { parseInSlices } from "../io/long-lists.js";
import { inSlices } from "../io/slices.js";
import { loadVoxels } from "../materials/voxels.js";
import type { Contents } from "./bodies.js";
import { prepareFem } from "./fem/fem.js";
import { prepareNystrom } from "./layers/nystrom.js";
import { preparePatches } from "./layers/patches.js";
import type { Prepared } from "./method.js";
import { parseScene, type Scene } from "./parse.js";
import { describeMethod } from "./present.js";
import { readAnswer } from "./read.js";
import { type Answer, compareAnswers } from "./request.js";
import type { HarmonicHeader, HarmonicPoint, HarmonicResult } from "./result.js";
import { resultSize } from "./result-size.js";
import { harmonicSchema, type MethodSpec, methodNamed, withUnits } from "./schema.js";
import { concentric, prepareSeries } from "./series.js";
import { prepareSpectral } from "./spectral/spectral.js";
import { prepareFft } from "./volume/fft.js";
import { isRadial, preparePolar } from "./volume/polar.js";

/** The path of something that only finite elements take. */
function keyForElements({ spec, bodies, waves }: Scene): string | undefined {
  const [body, wave] = [
    bodies.find(({ density, shape }) => density ?? (shape.type === "group" || shape.type === "revolution")),
    waves.findIndex(({ drive }) => drive),
  ];
  if (body) return `${body.path}.${body.density ? "density" : "shape"}`;
  return wave >= 0 ? `incident[${wave}].type` : spec.domain && "domain";
}

function defaultMethod(scene: Scene): MethodSpec["name"] {
  const { bodies, isLight, dimension } = scene;
  if (keyForElements(scene)) return "fem";
  if (concentric(scene)) return "series";
  if (bodies.every(({ boundary }) => boundary)) {
    if (bodies.length === 1 && isSphereMap(bodies[0].shape)) return "spectral";
    if (!isLight) return dimension === 2 ? "nystrom" : "patches";
  }
  if (!isLight && !bodies.some(({ boundary }) => boundary)) return dimension === 2 && isRadial(scene) ? "polar" : "fft";
  if (!isLight) return "fem";
  throw new InputError(
    "bodies",
    "no method takes these; radar takes spheres about one centre, or one conductor that is a map of the sphere",
  );
}

/** `room` is the bytes that the result leaves for the work. */
async function prepareMethod(scene: Scene, run: Run, room: number): Promise<Prepared> {
  const method = scene.spec.method ?? methodNamed(defaultMethod(scene));
  const key = keyForElements(scene);
  if (key && method.name !== "fem")
    throw new InputError(key, `"${method.name}" does not take it; use the method "fem"`);
  switch (method.name) {
    case "fem":
      return prepareFem(scene, method, run, room);
    case "series":
      return prepareSeries(scene, method.degree, run, room);
    case "spectral":
      return prepareSpectral(scene, method, run, room);
    case "nystrom":
      return prepareNystrom(scene, method, run, room);
    case "patches":
      return preparePatches(scene, method, run, room);
    case "fft":
      return prepareFft(scene, method, run, room);
    case "polar":
      return preparePolar(scene, method, run, room);
  }
}

export async function prepareHarmonic(problem: unknown, run: Run): Promise<[Scene, Prepared]> {
  const spec = await parseInSlices(harmonicSchema, problem, run.signal, withUnits);
  const size = resultSize(spec);
  await checkResultRoom(size, 0, run.maxMemory);
  const contents: Contents[number][] = [];
  for (const [i, { shape, gain }] of spec.bodies.entries()) {
    const path = `bodies[${i}].shape`;
    contents.push({
      mesh: shape.type === "mesh" ? await loadMesh(shape, `${path}.file`, run) : undefined,
      voxels: shape.type === "voxels" ? await loadVoxels(shape, gain, path, run) : undefined,
    });
  }
  const cells = spec.domain?.mesh && (await loadCells(spec.domain.mesh, "domain.mesh.file", run));
  const scene = await inSlices(parseScene(spec, contents, cells), run.signal);
  return [scene, await prepareMethod(scene, run, run.maxMemory - size.total)];
}

/** What the points of a spectrum share. */
async function geometryOf(
  scene: Scene,
  method: Prepared,
  run: Run,
): Promise<Pick<HarmonicHeader, "directions" | "surface" | "outline">> {
  const listed = Object.entries({ farField: scene.farField, monostatic: scene.monostatic }).flatMap(([key, own]) =>
    own ? [[key, { theta: own.theta, phi: own.phi }]] : [],
  );
  const outline = await inSlices(outlineOf(scene.bodies, scene.dimension, scene.spec.outputs.map), run.signal);
  const points = scene.surface && (await method.surfacePoints?.());
  for (let at = 0; points && at < points.length; at += 3) points.set(pointOut(method.frame, vectorAt(points, at)), at);
  return {
    ...(listed.length > 0 && { directions: Object.fromEntries(listed) }),
    ...(scene.surface && points && { surface: { ...scene.surface, points: listInJson(points) } }),
    ...(outline && { outline }),
  };
}

export async function solveHarmonic(problem: unknown, run: Run): Promise<HarmonicResult> {
  const [scene, method] = await prepareHarmonic(problem, run);
  const { spec, wavenumbers, dimension } = scene;
  const { tolerance, physics, unit, frequency, frequencyUnit } = spec;
  const frequencies = frequency === undefined ? undefined : [frequency].flat();
  const compare = (coarse: Answer, fine: Answer): Promise<number> =>
    inSlices(compareAnswers(scene, coarse, fine), run.signal);

  const points: HarmonicPoint[] = [];
  let finest = 0;
  let worst: { point: HarmonicPoint; obstacle?: Obstacle } | undefined;
  for (const [at, wavenumber] of wavenumbers.entries()) {
    const onIteration =
      run.onProgress &&
      ((iteration: number, residual: number): void =>
        run.onProgress?.({ done: at, total: wavenumbers.length, iteration, residual }));
    const { solution, resolution, error, rungs, obstacle } = await refine(
      { ...method.ladderAt(wavenumber, onIteration), compare },
      tolerance,
    );
    const point = {
      wavenumber,
      ...(frequencies && { frequency: frequencies[at] }),
      converged: error === null ? null : !obstacle,
      error,
      refinement: rungs,
      ...(await inSlices(readAnswer(scene, method.frame, wavenumber, solution), run.signal)),
    };
    points.push(point);
    finest = Math.max(finest, resolution);
    if (!worst || (!obstacle === !worst.obstacle ? (error ?? 0) > (worst.point.error ?? 0) : obstacle))
      worst = { point, obstacle };
    run.onProgress?.({ done: at + 1, total: wavenumbers.length });
  }

  const { point, obstacle } = worst as NonNullable<typeof worst>;
  const result: HarmonicResult = {
    format: 1,
    kind: "harmonic",
    physics,
    dimension,
    unit,
    ...(frequencies && { frequencyUnit }),
    converged: point.converged,
    error: point.error,
    method: method.describe(finest),
    warnings: method.warnings(),
    ...(await geometryOf(scene, method, run)),
    ...(Array.isArray(spec.wavenumber ?? frequency) ? { spectrum: points } : point),
  };
  if (!obstacle) return result;
  const missed =
    points.length > 1
      ? ` at ${points.filter(({ converged }) => !converged).length} of ${points.length} wavenumbers`
      : "";
  const reached = point.error === 1 ? "no digit is known to be right" : `the error is ${point.error?.toExponential(1)}`;
  const why =
    obstacle === "fixed"
      ? `method.${method.key} does not allow it; raise it, or leave it out`
      : obstacle === "memory"
        ? "a finer solve does not fit in memory; loosen the tolerance, or allow more"
        : method.explain(obstacle);
  throw new ToleranceError(
    `the tolerance ${tolerance} was not met${missed}. At the wavenumber ${brief(point.wavenumber, 10)} ${reached}: ${why}`,
    result,
  );
}

export async function checkHarmonic(problem: unknown, run: Run): Promise<Plan> {
  const [{ spec, bodies, wavenumbers, listed, crossSections }, method] = await prepareHarmonic(problem, run);
  const [lowest, highest] = [Math.min, Math.max].map((pick) => wavenumbers.reduce((a, b) => pick(a, b)));
  const { first } = method.ladderAt(highest);
  const outputs = Object.entries({ ...spec.outputs, crossSections }).flatMap(([name, value]) => (value ? [name] : []));
  const lines = [
    [
      "Bodies",
      bodies.map(({ shape, boundary }) => `${boundary?.type ?? "penetrable"} ${shape.type}`).join(", ") || "none",
    ],
    [
      "Wavenumbers",
      `${wavenumbers.length}, ${[...new Set([lowest, highest])].map((k) => brief(k, 7)).join(" to ")} /${spec.unit}`,
    ],
    ["Waves", `${listed}, ${spec.physics}`],
    ["Outputs", outputs.join(", ")],
    ["Tolerance", `${spec.tolerance}`],
    ["Method", `${describeMethod(method.describe(first))} at first`],
    ["Memory", `${Math.ceil(method.memory(first) / 1e6)} MB at that resolution`],
  ];
  return { lines: lines.map(([label, text]) => labelled(label, text)), warnings: [] };
}
