// The largest prolate spheroid that reaches 1e-8, by bisection over a ladder of sizes. Each solve has one core.
import { availableParallelism } from "node:os";
import { AbortError } from "../dist/index.js";
import { attempt, printTable, scaled, spheroid } from "./measure.mjs";

const SIZES = [10, 14, 18, 22, 27, 33, 40, 50, 60, 70, 85, 100, 130, 170, 220];
const ASPECT_RATIOS = [1.1, 2, 4, 10, 100];
const INDICES = ["1.311", "1.5+0.02i", "2.5", "0.1+4i"];
const SECONDS = 20;

/** "reached", "failed" or "slow". */
async function tryOne(size, aspectRatio, index) {
  const problem = scaled(spheroid(size / aspectRatio, size), index, { tolerance: 1e-8 });
  try {
    const { converged } = await attempt(problem, { threads: 1, signal: AbortSignal.timeout(1000 * SECONDS) });
    return converged ? "reached" : "failed";
  } catch (error) {
    if (error instanceof AbortError) return "slow";
    throw error;
  }
}

async function largest(aspectRatio, index) {
  let [good, bad, mark] = [-1, SIZES.length, "+"];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const outcome = await tryOne(SIZES[middle], aspectRatio, index);
    if (outcome === "reached") good = middle;
    else [bad, mark] = [middle, outcome === "slow" ? "*" : ""];
  }
  return good < 0 ? `below ${SIZES[0]}` : `${SIZES[good]}${mark}`;
}

const rows = INDICES.map((index) => [index]);
const cells = rows.flatMap((row) => ASPECT_RATIOS.map((aspectRatio, j) => ({ row, aspectRatio, j })));
const work = async () => {
  for (let cell = cells.shift(); cell; cell = cells.shift())
    cell.row[1 + cell.j] = await largest(cell.aspectRatio, cell.row[0]);
};
await Promise.all(Array.from({ length: availableParallelism() }, work));
printTable(["Index", ...ASPECT_RATIOS.map((h) => `h = ${h}`)], rows);
console.log(`Sizes tried: ${SIZES.join(", ")}. *: the next took over ${SECONDS} s. +: the largest tried.`);
