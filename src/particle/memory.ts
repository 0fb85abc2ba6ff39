// Foresees the memory of a solve, refuses one that would not fit, and finds a setting that is cheaper.
import { MemoryError, showBytes } from "../core/memory.js";
import type { Tolerance } from "../core/result.js";
import { checkHeap } from "../core/result-room.js";
import { inParts, inSlices } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { runKernel } from "../native/index.js";
import { quantile } from "./ensemble/measure.js";
import type { Kernel, Member } from "./kernel.js";

const NONE = new Float64Array();
/** An ensemble keeps the sums of about so many panels. */
const PANELS = 100;

/** The bytes of the kernel for these members, on one thread. The points of a map are only counted. */
async function workingBytes(
  kernel: Kernel,
  members: readonly Member[],
  tolerance: Tolerance,
  changes: KernelInputs = {},
): Promise<number> {
  const inputs = {
    ...kernel.batchInputs(members, tolerance),
    matrices: NONE,
    searches: Number(!kernel.matrices?.length),
    ...changes,
  };
  const { bytes } = await runKernel<"bytes">("particleMemory", inputs, kernel.run);
  return bytes[0];
}

/** As native/tmatrix/footprint.cpp chooses it. Of an ensemble, it is far out in the tail. */
async function hardestMember({ particle, method, run }: Kernel, tolerance: Tolerance, size?: number): Promise<Member> {
  const { wavelengths, indices, mediumIndices, family, sizes, aspectRatios } = particle;
  let [at, largest] = [0, 0];
  const search = inParts(wavelengths.length, 20, (from, to) => {
    for (let i = from; i < to; i++) {
      const inside = method.name === "mie" ? 0 : Math.abs(indices[i].re) + Math.abs(indices[i].im);
      const wavenumbers = (mediumIndices[i] + inside) / wavelengths[i];
      if (wavenumbers > largest) [at, largest] = [i, wavenumbers];
    }
  });
  await inSlices(search, run.signal);
  const tail = tolerance === "none" ? 0 : Math.max(tolerance, 1e-4);
  const far =
    sizes &&
    (await inSlices(
      quantile(sizes, 1 - tail, (u) => (Math.exp(u) / sizes.median) ** 2),
      run.signal,
    ));
  return { body: family.at(far === undefined ? size : Math.exp(far), aspectRatios?.median), at };
}

/** What to change, so that `members` need less than the `working` bytes that they do. */
async function cheaperSetting(
  kernel: Kernel,
  members: readonly Member[],
  tolerance: Tolerance,
  working: number,
): Promise<string> {
  const { particle, method, run, resultSize } = kernel;
  const { layout } = particle.request;
  const share = (0.6 * run.maxMemory) / (resultSize.total + working);
  const now = await workingBytes(kernel, members, tolerance);
  const bare = {
    waves: NONE,
    directions: NONE,
    amplitude: NONE,
    coherence: NONE,
    forwardAmplitude: NONE,
    backwardCoherence: NONE,
    angles: NONE,
    nearField: NONE,
    mapX: NONE,
    surface: 0,
  };
  const listsWeigh = layout.length > 1000 && (await workingBytes(kernel, members, tolerance, bare)) < now / 2;
  if (resultSize.total > working || listsWeigh) return resultSize.cure(share);
  if (method.name === "ebcm" && method.order) return "lower method.order";

  const trials: [advice: string, tolerance: Tolerance, changes?: KernelInputs][] = [];
  if (tolerance !== "none" && particle.tolerance !== "none" && !kernel.matrices?.length) {
    for (const looser of [1e-10, 1e-8, 1e-6, 1e-4, 1e-2]) {
      if (looser > particle.tolerance)
        trials.push([`loosen the tolerance to ${looser}`, (tolerance * looser) / particle.tolerance]);
    }
  }
  if (layout.outputs.scatteringMatrix || layout.outputs.lidar) {
    trials.push([
      "leave out outputs.scatteringMatrix and outputs.lidar",
      tolerance,
      { scatteringMatrix: 0, backscatter: 0, expansion: 0 },
    ]);
  }
  const needOf = (bytes: number): number => resultSize.total + bytes * Math.max(1, working / now);
  let best = { advice: "", need: resultSize.total + 0.9 * working };
  for (const [advice, looser, changes] of trials) {
    const need = needOf(await workingBytes(kernel, members, looser, changes));
    if (need <= run.maxMemory) return `${advice}, which needs about ${showBytes(need)}`;
    if (need < best.need) best = { advice: `${advice}, which still needs about ${showBytes(need)}, or `, need };
  }
  return `${best.advice}solve a smaller ${particle.coatings.length > 0 ? "particle with fewer coatings" : "particle"}`;
}

/** The error for `members`, whose kernel needs `working` bytes. */
export async function refusal(
  kernel: Kernel,
  members: readonly Member[],
  tolerance: Tolerance,
  working: number,
  foreseen: boolean,
): Promise<MemoryError> {
  const cure = await cheaperSetting(kernel, members, tolerance, working);
  return new MemoryError(Math.ceil(kernel.resultSize.total + working), foreseen, kernel.run.maxMemory, cure);
}

/**
 * The bytes that the whole solve needs on one thread. It refuses one that would not fit, and otherwise tells the
 * kernel what is to spare. `size` is the largest of a table over sizes.
 */
export async function admit(kernel: Kernel, tolerance: Tolerance, size?: number): Promise<number> {
  const { particle, run, resultSize } = kernel;
  const members = [await hardestMember(kernel, tolerance, size)];
  const sums = particle.sizes || particle.aspectRatios ? 8 * PANELS * particle.request.layout.length : 0;
  const working = sums + (await workingBytes(kernel, members, tolerance));
  const need = resultSize.total + working;
  if (need > run.maxMemory) throw await refusal(kernel, members, tolerance, working, true);
  await checkHeap(resultSize);
  kernel.spareMemory = run.maxMemory - need;
  return need;
}
