// The method "patches": sound on any closed surfaces, by one of two rules.

import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { norm, type Vector } from "../../geometry/direction.js";
import { type Face, sidesOf } from "../../geometry/faces.js";
import { displaced, type Frame, pointOut, relativeTo } from "../../geometry/frame.js";
import { checkSurfaces, shellsOf } from "../../geometry/placed.js";
import { due, inSlices, type Sliced } from "../../io/slices.js";
import { loadAddon } from "../../native/index.js";
import type { Body, Boundary } from "../bodies.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import type { PatchesSpec } from "../schema.js";
import { chartQuadrature } from "./charts.js";
import type { Part } from "./equation.js";
import { type Geometry, locate } from "./locate.js";
import { type Outline, panelQuadrature } from "./panels.js";
import { obstaclesOf, prepareLayers } from "./solver.js";

type Obstacle = Body & { boundary: Boundary };

function* geometryOf(
  bodies: readonly Obstacle[],
  frame: Frame,
  accuracy: number,
): Sliced<Geometry & { outlines: Outline[] }> {
  const [parts, marks, outlines, numbers]: [Part[], Vector[], Outline[], number[]] = [[], [], [], []];
  for (const body of bodies) {
    const own = relativeTo(frame, body.frame);
    for (const shell of (yield* shellsOf(body, accuracy)) as Face[][]) {
      let [far, diameter] = [shell[0].samples[0], 0];
      for (const face of shell) {
        numbers.push(parts.length, face.sharp, Math.sqrt(face.samples.length));
        for (const sample of face.samples) {
          numbers.push(...pointOut(own, sample));
          if (norm(displaced(sample, shell[0].samples[0], -1)) > diameter)
            [far, diameter] = [sample, norm(displaced(sample, shell[0].samples[0], -1))];
        }
        outlines.push({ sides: sidesOf(face), isSharp: face.sharp > 0, isMeshed: body.mesh !== undefined });
        if (due(1000 * face.samples.length)) yield;
      }
      marks.push(pointOut(own, far));
      parts.push({ path: body.path, boundary: body.boundary, radius: diameter / 2 });
    }
  }
  return {
    frame,
    parts,
    marks,
    outlines,
    locator: "locateOnPanels",
    inputs: { faces: Float64Array.from(numbers), accuracy },
  };
}

export async function preparePatches(scene: Scene, method: PatchesSpec, run: Run, room: number): Promise<Prepared> {
  if (scene.dimension !== 3)
    throw new InputError("method.name", '"patches" takes surfaces in space; use "nystrom" in the plane');
  const { bodies, frame } = obstaclesOf(scene, "patches");
  const isCharted = method.rule === "charts";
  const [stray, other] = isCharted ? (["order", "steps"] as const) : (["steps", "order"] as const);
  if (method[stray] !== undefined)
    throw new InputError(`method.${stray}`, `is not for the rule "${method.rule}"; use ${other}`);
  if ((isCharted || method.accelerate) && !loadAddon().build.fftw)
    throw new InputError(
      isCharted ? "method.rule" : "method.accelerate",
      "needs FFTW, which this build lacks; install it and build again",
    );
  await checkSurfaces(bodies, run);
  const geometry = await inSlices(geometryOf(bodies, frame, 1e-4 * Math.min(1e-4, aimOf(scene))), run.signal);
  const located = await locate(scene, geometry, run);
  located.inputs.acceleration = method.accelerate === undefined ? 2 : Number(method.accelerate);
  const quadrature = isCharted
    ? await chartQuadrature(scene, method, frame, run)
    : panelQuadrature(scene, method, geometry, located.sources);
  return prepareLayers(scene, method, geometry, located, quadrature, run, room);
}
