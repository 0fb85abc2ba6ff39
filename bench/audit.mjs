// How often random spheroids reach their tolerance, and whether their estimates hold.
// The true error is taken against the same integrals in more precision, at a far tighter tolerance.
import fc from "fast-check";
import { attempt, brief, FIVE_WAVES, printTable, scaled, spheroid } from "./measure.mjs";

const between = (low, high) => fc.integer({ min: 0, max: 1e9 }).map((i) => low + ((high - low) * i) / 1e9);
const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

const index = fc.oneof(
  fc.record({ re: between(1.05, 4), im: fc.oneof(fc.constant(0), logBetween(1e-9, 0.5)) }),
  fc.record({ re: logBetween(0.02, 1.5), im: logBetween(1, 15) }),
  fc.record({ re: logBetween(0.5, 9), im: logBetween(0.05, 5) }),
);

const draw = (count, inside, tolerance) =>
  fc
    .sample(fc.tuple(index, logBetween(1.01, 100), fc.boolean(), inside, tolerance), {
      seed: 2013,
      numRuns: count,
      unbiased: true,
    })
    .map(([index, h, prolate, inside, tolerance]) => {
      const size = inside / Math.max(1, Math.hypot(index.re, index.im));
      return scaled(prolate ? spheroid(size / h, size) : spheroid(size, size / h), index, {
        tolerance,
        incidence: FIVE_WAVES,
      });
    });

function trueError({ average, fixed }, exact) {
  const errors = ["extinction", "scattering"].flatMap((key) => [
    Math.abs(average[key] / exact.average[key] - 1),
    Math.max(...fixed.map((one, j) => Math.abs(one[key] - exact.fixed[j][key]))) /
      Math.max(...exact.fixed.map((one) => one[key])),
  ]);
  return Math.max(...errors);
}

async function audit(problems) {
  const counts = { reached: 0, extended: 0, checked: 0, overTolerance: 0, worstRatio: 0 };
  for (const problem of problems) {
    const result = await attempt(problem);
    if (!result.converged) continue;
    counts.reached++;
    if (result.method.precision !== "double") counts.extended++;
    const precision = result.method.precision === "double" ? "double-double" : "triple-double";
    const exact = await attempt({
      ...problem,
      tolerance: Math.max(1e-14, result.error / 1000),
      method: { name: "ebcm", precision },
    });
    if (!exact.converged) continue;
    counts.checked++;
    const error = trueError(result.spectrum[0], exact.spectrum[0]);
    if (error > problem.tolerance) counts.overTolerance++;
    counts.worstRatio = Math.max(counts.worstRatio, error / result.error);
  }
  return [
    problems.length,
    counts.reached,
    counts.extended,
    counts.checked,
    counts.overTolerance,
    brief(counts.worstRatio),
  ];
}

printTable(
  ["Sample", "Drawn", "Converged", "Beyond double", "Checked", "Over the tolerance", "Worst true error over estimate"],
  [
    [
      "\\|index\\| × size up to 30, tolerance 1e-10",
      ...(await audit(draw(500, between(0.01, 30), fc.constant(1e-10)))),
    ],
    [
      "\\|index\\| × size 0.001 to 10, tolerance 1e-12 to 0.01",
      ...(await audit(draw(10_000, logBetween(1e-3, 10), logBetween(1e-12, 1e-2)))),
    ],
  ],
);
