// How many degrees a T-matrix file needs. A lossless particle's cross sections converge twice as fast as its
// amplitudes, so the order of its solve may be too low; and Mie's series runs on to the last digit.
import { InputError } from "../../core/errors.js";
import { inParts, inSlices } from "../../io/slices.js";
import { runKernel } from "../../native/index.js";
import type { Kernel } from "../kernel.js";
import { HIGHEST_ORDER } from "./modes.js";

/** Beyond this many wavelengths of a body, an even spread of them stands for the rest. */
const MOST_PROBES = 32;

/** The lowest order beyond which the elements up to `order` sum to less than `share` of them all. */
async function orderAt(kernel: Kernel, at: number, order: number, share: number): Promise<number> {
  const inputs = kernel.inputs([{ body: kernel.particle.family.at(), at }], "none");
  const { values } = await runKernel<"values">(
    "particleElements",
    { ...inputs, highestDegree: order, beta: 0 },
    kernel.run,
  );
  const sums = new Float64Array(order);
  const summing = inParts(values.length / 2, 10, (from, to) => {
    for (let i = from; i < to; i++) {
      sums[Math.max(i % order, Math.floor(i / order) % order)] += Math.abs(values[2 * i]) + Math.abs(values[2 * i + 1]);
    }
  });
  await inSlices(summing, kernel.run.signal);
  let spare = share * sums.reduce((a, b) => a + b);
  let needed = order;
  while (needed > 1 && sums[needed - 1] <= spare) spare -= sums[--needed];
  return needed;
}

/** `kernel` has solved the spectrum. */
export async function neededOrder(kernel: Kernel, share: number): Promise<number> {
  const solved = Math.max(1, kernel.used("outputOrder"));
  const isSphere = kernel.method.name === "mie";
  if (solved > (isSphere ? 1.5 : 1.2) * HIGHEST_ORDER) {
    throw new InputError(
      "order",
      `this particle needs about ${solved}, and a file holds at most ${HIGHEST_ORDER}; give an order to cut it short`,
    );
  }
  const highest = Math.min(HIGHEST_ORDER, kernel.method.order ?? HIGHEST_ORDER);
  const count = kernel.particle.wavelengths.length;
  const probes = isSphere ? count : Math.min(count, MOST_PROBES);
  let needed = Math.min(highest, isSphere ? 1 : solved);
  for (let probe = 0; probe < probes && needed < highest; probe++) {
    const at = Math.round((probe * (count - 1)) / Math.max(1, probes - 1));
    for (let tried = Math.min(highest, solved + 2); ; tried = Math.min(highest, tried + 4)) {
      needed = Math.max(needed, await orderAt(kernel, at, tried, share));
      if (needed < tried || tried === highest) break;
    }
  }
  return needed;
}
