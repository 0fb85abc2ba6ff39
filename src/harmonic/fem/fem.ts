// The method "fem": finite elements inside an ellipse or a prolate spheroid, with an exact condition on it.

import type { Run } from "../../core/options.js";
import { brief } from "../../core/schema.js";
import { DEEPEST, packCells } from "../../geometry/cells/cell.js";
import { TAIL } from "../../geometry/smooth-media.js";
import { isProfile } from "../../geometry/solid-schema.js";
import { inSlices } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { runKernel } from "../../native/index.js";
import { checkRoom, checkSmallness } from "../limits.js";
import type { Prepared } from "../method.js";
import { aimOf, type Scene } from "../parse.js";
import { type Answer, compareAnswers, packRequest } from "../request.js";
import type { ElementSolve } from "../result.js";
import { type FemSpec, MOST_HARMONICS, STORAGES } from "../schema.js";
import { coefficientsOf, needsPoints, type SamplePoints } from "./coefficients.js";
import { bytesFor, type Level, levelsOf } from "./levels.js";
import { planOf } from "./plan.js";
import { harmonicsFor, ordersFor, singularDepth } from "./resolution.js";
import { checkSources } from "./sources.js";

/** `report` is as in native/addon/fem.cpp. */
type ElementAnswer = Answer & { report: Float64Array };
type Tally = Pick<ElementSolve, "degree" | "elements" | "unknowns" | "harmonics" | "orders" | "residual">;

const MOST_CELLS = 300_000;
/** Of the major semi-axis times the wavenumber, in the plane and for hexahedra. */
const LARGEST = { plane: 1500, solid: 80 };

export async function prepareFem(scene: Scene, method: FemSpec, run: Run, room: number): Promise<Prepared> {
  const highestK = scene.wavenumbers.reduce((a, b) => Math.max(a, b));
  const plan = await planOf(scene, method, highestK, run);
  const { layout, surveys, isSolid } = plan;
  const { domain, regions } = layout;
  const [aim, hasPoints] = [aimOf(scene), scene.points.length > 0];
  const truncation = scene.spec.domain?.truncation ?? "dtn-b1";
  const isLocal = !truncation.startsWith("dtn");
  const index = surveys.reduce((most, own) => Math.max(most, own.index), 1);
  for (const k of scene.wavenumbers) checkSmallness(k, domain.major);
  const size = highestK * domain.major;
  const refuseLarge = (level: Pick<Level, "count" | "degree">, isBeyond: boolean): void =>
    checkRoom(
      scene,
      highestK,
      `about ${level.count.toPrecision(2)} elements`,
      bytesFor(level, plan, method),
      "lower the wavenumber, or use another method",
      run,
      room,
      isBeyond,
    );
  if (size * Math.max(1, index / (isSolid ? 1 : 3)) > LARGEST[isSolid ? "solid" : "plane"])
    refuseLarge({ count: ((size * index) / plan.span) ** (isSolid ? 3 : 2), degree: plan.degree }, true);

  const finest = await plan.meshAt(highestK);
  const levels = levelsOf(scene, method, plan, finest);
  const start = levels.at(levels.ladder.first);
  refuseLarge(start, start.count > MOST_CELLS);

  const drives = scene.waves.flatMap(({ drive }, wave) =>
    drive ? [{ ...drive, wave, region: regions.findIndex(({ path }) => path === drive.body.path) }] : [],
  );
  const shared: KernelInputs = {
    ...(await inSlices(
      packRequest(scene, domain.frame, () => false),
      run.signal,
    )),
    walls: Float64Array.from(
      regions.flatMap(({ boundary }) => [
        Number(boundary?.type === "soft"),
        boundary?.impedance.re ?? 0,
        boundary?.impedance.im ?? 0,
      ]),
    ),
    dimension: scene.dimension,
    major: domain.major,
    minor: domain.minor,
    local: truncation.endsWith("b1") ? 1 : truncation.endsWith("b2") ? 2 : 0,
    storage: STORAGES.indexOf(method.storage),
    solver: method.solver === "direct" ? 0 : method.preconditioner ? 2 : 1,
    relaxation: method.relaxation,
    iterations: method.iterations,
  };
  const isSampled = needsPoints(regions, drives);
  const depth = singularDepth(layout, plan.isSeparable && !isSampled && drives.length === 0, isSolid);
  const spectrumAt = (k: number, effort: number): Record<"highestOrder" | "outputDegree" | "exactDegree", number> => {
    const digits = effort * (1.5 - Math.log(aim));
    const highestOrder = domain.revolves ? ordersFor(layout, surveys, plan.waves, k, digits) : 0;
    const wanted = Math.max(highestOrder, harmonicsFor(layout, index, k, digits, hasPoints, depth));
    const outputDegree = Math.max(method.harmonics ?? 0, Math.min(MOST_HARMONICS, wanted));
    return { highestOrder, outputDegree, exactDegree: isLocal ? -1 : (method.harmonics ?? outputDegree) };
  };
  const tallies = new Map<number, Tally>();
  let [iterations, bias] = [0, 0];

  return {
    frame: domain.frame,
    key: "degree",
    ladderAt: (k, onIteration) => {
      let meshing = k === highestK ? finest : undefined;
      let highest = levels.ladder.first;
      const fits = (level: Level): boolean => level.count <= MOST_CELLS && bytesFor(level, plan, method) < room;
      while (highest < levels.most && fits(levels.at(highest + 1))) highest++;
      let [reached, isStalled] = [0, false];
      bias = 0;
      return {
        ...levels.ladder,
        isErratic: plan.isRough,
        sureOrder: 2,
        highest,
        solve: async (resolution): Promise<Answer> => {
          meshing ??= await plan.meshAt(k);
          const { degree, splits, grading, effort } = levels.at(resolution);
          const cells = await inSlices(meshing.cellsFor(grading, splits), run.signal);
          // The surfaces are far more exact than the field, and ever more so.
          const count = degree + (cells.length > 3000 || isSolid ? 5 : 7);
          const packed = { ...shared, ...(await inSlices(packCells(cells, count), run.signal)), degree };
          await checkSources(scene, layout, cells, packed, run);
          const within = { ...run, maxMemory: room };
          const points = isSampled ? await runKernel<keyof SamplePoints>("elementPoints", packed, within) : undefined;
          const residual = method.residual ?? Math.max(1e-13, 1e-3 * aim ** Math.max(1, effort));
          const spectrum = spectrumAt(k, effort);
          const inputs = {
            ...packed,
            ...(await inSlices(coefficientsOf(layout, cells, drives, points), run.signal)),
            ...spectrum,
            wavenumber: k,
            residual,
          };
          const answer = await runKernel<keyof ElementAnswer>("harmonicElements", inputs, within, onIteration);
          const [unknowns, outputDegree, taken] = answer.report;
          [reached, iterations] = [answer.report[3], Math.max(iterations, taken)];
          isStalled = !(reached <= Math.max(residual, method.solver === "direct" ? 1e-7 : 1e-11));
          tallies.set(resolution, {
            degree,
            elements: cells.length,
            unknowns,
            ...(!isLocal && { harmonics: Math.min(outputDegree, spectrum.exactDegree) }),
            ...(domain.revolves && { orders: spectrum.highestOrder }),
            residual: Number.isFinite(reached) ? reached : 1,
          });
          // No refinement shows what a local condition or a short map reflects, but the whole map does.
          if (spectrum.exactDegree < spectrum.outputDegree && scene.spec.tolerance !== "none") {
            const exact = await runKernel<keyof Answer>(
              "harmonicElements",
              { ...inputs, local: 1, exactDegree: spectrum.outputDegree },
              within,
            );
            bias = await inSlices(compareAnswers(scene, answer, exact), run.signal);
          }
          return answer;
        },
        hasStalled: () => isStalled,
        unseen: () => 10 * reached,
        bias: () => bias,
        floor:
          1e-13 * (1 + k * index * domain.major) +
          // At low frequencies the monopole of any other body is what its load leaves after cancelling.
          (regions.every(({ boundary }) => boundary?.type === "soft") ? 0 : 2e-15 / (k * domain.minor)) +
          (finest.exponent && !scene.cells ? Math.exp(-2 * DEEPEST * finest.exponent) : 0) +
          (regions.some(({ shape }) => isProfile(shape)) ? 10 * TAIL * aim : 0),
      };
    },
    describe: (resolution) => {
      const { degree, count: elements } = levels.at(resolution);
      return {
        name: "fem",
        truncation,
        domain: {
          semiAxes: [domain.major, domain.minor],
          center: domain.frame.origin.slice(0, scene.dimension).map((x) => x + 0),
          axis: domain.frame.axes[0].slice(0, scene.dimension).map((x) => x + 0),
        },
        ...(tallies.get(resolution) ?? {
          degree,
          elements,
          unknowns: elements * degree ** (isSolid ? 3 : 2),
          residual: 1,
        }),
        storage: method.storage,
        solver: method.solver,
        iterations,
      };
    },
    memory: (resolution) => bytesFor(levels.at(resolution), plan, method),
    explain: (obstacle) => {
      if (obstacle === "stalled")
        return method.solver === "qmr"
          ? "QMR stalled, or ran out of iterations; raise method.iterations, lower method.degree, or use method.solver: direct"
          : "the system is singular; use domain.truncation: dtn-b1, or add some loss";
      if (bias > 0.1 * aim)
        return `the boundary itself makes an error of ${bias.toExponential(1)}; ${isLocal ? "use domain.truncation: dtn-b1, or a larger domain" : "raise method.harmonics, or leave it out"}`;
      if (obstacle === "rounding") return "rounding errors are too large; loosen the tolerance";
      return "the method converges slowly at edges and tips in space, on a mesh with corners, and for sources in a material or near a surface; loosen the tolerance";
    },
    warnings: () =>
      truncation === "dtn" && (method.harmonics ?? Infinity) < size
        ? [
            `method.harmonics: the plain map holds every harmonic above ${method.harmonics} rigid, and may be singular with fewer than ka = ${brief(size)}; raise it, or use domain.truncation: dtn-b1`,
          ]
        : [],
  };
}
