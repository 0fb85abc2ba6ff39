import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import * as special from "../../src/special/index.js";
import { separable } from "./separable.mjs";

// The errors are those of an independent computation on the same meshes, for the maps dtn, dtn-b1 and dtn-b2.
describe.each([
  [
    "ellipse",
    2,
    { 0: [2, 9.1e-2, 2.7e-2], 10: [6.8e-3, 5.8e-3, 5.1e-3], 15: [5.9e-3, 5.9e-3, 5.2e-3] },
    [5.5e-7, 2.9e-13],
  ],
  [
    "spheroid",
    3,
    { 0: [1.9, 1.5e-1, 6.3e-2], 10: [6.9e-3, 5.9e-3, 5.4e-3], 15: [6e-3, 6e-3, 5.3e-3] },
    [8.4e-7, 3.3e-10],
  ],
])("the %s of Thompson, Huan and Ianculescu (2000)", (_, dimension, table, [sixth, tenth]) => {
  const { problem, domain, errorOf } = separable(special, dimension);
  const run = async (truncation, settings) => {
    const result = await solve({
      ...problem,
      domain: { ...domain, truncation },
      tolerance: "none",
      method: { name: "fem", ...settings },
    });
    return { ...result.method, warnings: result.warnings, error: errorOf(result.solutions[0].nearField) };
  };
  const PAPER = { degree: 1, cells: [40, 480], harmonics: 15 };

  it.each(Object.entries(table))("has its errors on the paper's mesh with %d harmonics", async (harmonics, errors) => {
    for (const [i, truncation] of ["dtn", "dtn-b1", "dtn-b2"].entries()) {
      const { error, unknowns, warnings } = await run(truncation, { ...PAPER, harmonics: Number(harmonics) });
      expect(error / errors[i]).toBeCloseTo(1, 1);
      expect(unknowns).toBe(dimension === 2 ? 19_200 : 9640);
      expect(warnings.join()).toMatch(i === 0 && harmonics < 15 ? /may be singular with fewer than ka = 14.2/ : /^$/);
    }
  });

  it("gains four digits with degree 6, and more with degree 10", async () => {
    expect((await run("dtn-b1", { degree: 6, cells: [4, 48], harmonics: 15 })).error / sixth).toBeCloseTo(1, 0);
    expect((await run("dtn-b1", { degree: 10, cells: [4, 64], harmonics: 25 })).error).toBeLessThan(2 * tenth);
  });

  it.each([1, 2, 3, 4])("has the order p + 1 at degree %d", async (degree) => {
    const [coarse, fine] = [
      await run("dtn-b1", { degree, cells: [16, 192] }),
      await run("dtn-b1", { degree, cells: [32, 384] }),
    ];
    expect(Math.log2(coarse.error / fine.error)).toBeCloseTo(degree + 1, 0);
  });

  it("takes QMR with SSOR fewer than the paper's 525 iterations, to the same field", async () => {
    for (const truncation of ["dtn", "dtn-b1", "dtn-b2"]) {
      const { iterations, residual, error } = await run(truncation, { ...PAPER, solver: "qmr", residual: 1e-10 });
      expect(iterations).toBeLessThan(525);
      expect(residual).toBeLessThan(1e-10);
      expect(error).toBeLessThan(6.2e-3);
    }
  });

  it("reaches 1e-6 by itself with fewer than 4,000 unknowns", async () => {
    const { method, solutions } = await solve({ ...problem, tolerance: 1e-6, method: { name: "fem" } });
    expect(errorOf(solutions[0].nearField)).toBeLessThan(1e-6);
    expect(method.unknowns).toBeLessThan(4000);
  });
});
