import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose, missed, point, problem, sphere, wave } from "./support.js";

describe("Mie's series", () => {
  // Efficiencies by the logarithmic-derivative form of Bohren and Huffman (1983), summed with mpmath in 60 digits.
  it.each([
    [20000, "1.33+1e-5i", 2.002888450411952, 1.52981947110389],
    [20000, 1.5, 2.002416563723757, 2.002416563723757],
    [1000, "10+10i", 2.024260457907476, 1.805465821258407],
    [Math.PI, 2, 2.459745417168539, 2.459745417168539],
    [2, "0.2+3i", 3.809438696571869, 3.552371297464319],
    [1e-4, 1.33, 1.109888176091253e-17, 1.109888176091253e-17],
  ])("at size %d and index %s", async (size, index, extinction, scattering) => {
    const area = Math.PI * size ** 2;
    for (const tolerance of [1e-10, 1e-14]) {
      const { average, fixed, error } = await point(sphere(size), index, { tolerance, incidence: [wave(30, "phi")] });
      expectClose([average.extinction / area, average.scattering / area], [extinction, scattering], error);
      expect(fixed[0]).toEqual(average);
    }
  });

  it("counts the terms that a fixed order leaves out", async () => {
    const { result } = await missed(solve(problem(sphere(5), 1.5, { method: { name: "mie", order: 7 } })));
    const exact = (await point(sphere(5), 1.5)).average;
    expect(result.error).toBeLessThan(1e-2);
    expectClose(result.spectrum[0].average, exact, result.error);
  });
});
