import { describe, expect, it } from "vitest";
import { parseWith } from "../../src/core/schema.js";
import { materialSchema, refractiveIndices } from "../../src/materials/material.js";
import { between, expectClose, forAll, logBetween, over, plus, refused, scale, times } from "../particle/support.js";

const indexOf = async (material, millimetres = 30) =>
  (await refractiveIndices(parseWith(materialSchema, material, "material"), [millimetres], "mm", "material"))[0];

describe("microwave materials", () => {
  // The values at 10 °C that pytmatrix lists for the S, C, X and Ka bands (Leinonen 2014).
  it.each([
    [111, 9.019, 0.887],
    [53.5, 8.601, 1.687],
    [33.3, 7.942, 2.332],
    [8.43, 4.638, 2.672],
  ])("water at %d mm", async (wavelength, re, im) => {
    expectClose(await indexOf({ microwave: "water", temperature: 10 }, wavelength), { re, im }, 0.01);
  });

  // Warren and Brandt (2008), at −7 °C.
  it.each([
    [1.3, 1.7868, 5.173e-3],
    [19, 1.7861, 3.574e-4],
    [110, 1.7861, 9.675e-5],
  ])("ice at %d mm", async (wavelength, n, k) => {
    const { re, im } = await indexOf({ microwave: "ice", temperature: -7 }, wavelength);
    expectClose(re, n, 2e-3);
    expectClose(im, k, 0.02);
  });

  it("are refused outside their ranges", async () => {
    await refused(indexOf({ microwave: "water", temperature: 283 }), "material.temperature", /°C/);
    await refused(indexOf({ microwave: "ice", temperature: -5 }, 0.001), "material", /outside the range/);
  });
});

describe("mixing rules", () => {
  const permittivity = () => [between(-20, 80), logBetween(1e-6, 40)];
  const mixed = async (mixing, host, inclusion, fraction) => {
    const index = await indexOf({
      mixing,
      host: { permittivity: host },
      inclusion: { permittivity: inclusion },
      fraction,
    });
    return times(index, index);
  };
  const contrast = (a, b) => over(plus(a, scale(b, -1)), plus(a, scale(b, 2)));

  it("solve their equations with a passive root, for metals too", () =>
    forAll(200, ...permittivity(), ...permittivity(), between(0, 1), async (a, b, c, d, f) => {
      const [host, inclusion] = [
        { re: a, im: b },
        { re: c, im: d },
      ];
      const garnett = await mixed("maxwell-garnett", host, inclusion, f);
      expectClose(contrast(garnett, host), scale(contrast(inclusion, host), f), 1e-10, 1);
      const bruggeman = await mixed("bruggeman", host, inclusion, f);
      expectClose(scale(contrast(inclusion, bruggeman), f), scale(contrast(host, bruggeman), f - 1), 1e-10, 1);
      expect(bruggeman.im).toBeGreaterThan(0);
    }));

  it.each(["maxwell-garnett", "bruggeman"])("%s ends at its pure parts, and nests", async (mixing) => {
    const [host, inclusion] = [
      { re: 2, im: 0 },
      { re: -9, im: 0 },
    ];
    expectClose(
      [await mixed(mixing, host, inclusion, 0), await mixed(mixing, host, inclusion, 1)],
      [host, inclusion],
      1e-14,
    );
    const snow = { mixing, host: { index: 1 }, inclusion: { microwave: "ice", temperature: 0 }, fraction: 0.1 };
    expectClose(
      await indexOf({ mixing, host: snow, inclusion: { index: 5 }, fraction: 0 }),
      await indexOf(snow),
      1e-14,
    );
    await refused(indexOf({ ...snow, inclusion: "gold" }), "material.inclusion", /outside the range/);
    await refused(indexOf({ ...snow, fraction: 10 }), "material.fraction", /0 to 1/);
  });
});
