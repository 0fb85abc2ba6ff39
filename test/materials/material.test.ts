import { expect, test } from "vitest";
import { parseWith } from "../../src/core/schema.js";
import { materialSchema, mediumIndices } from "../../src/materials/material.js";
import { indices, refusal } from "./support.js";

const medium = (input: unknown, wavelengths: number[]) =>
  mediumIndices(parseWith(materialSchema, input), wavelengths, "nm");

// The permittivities are squares of the indices, worked out exactly.
test.each([
  [{ index: 1.5 }, 1.5, 0],
  [{ index: "1.5+0.02i" }, 1.5, 0.02],
  [{ index: "1.5-0.02i", gain: true }, 1.5, -0.02],
  [{ permittivity: { re: -3, im: 4 } }, 1, 2],
  [{ permittivity: "-3-4i", gain: true }, 1, -2],
  [{ permittivity: -4 }, 0, 2],
])("takes the constant %j", async (material, re, im) => {
  const index = { re, im };
  expect(await indices(material, [400, 1e9])).toEqual([index, index]);
});

test.each([
  ["glod", /^material: unknown name "glod"; the nearest is "gold"/],
  [1.5, /^material: .*write \{ index: 1.5 \}/],
  ["1.5+0.1i", /write \{ index: "1.5\+0.1i" \}/],
  [{ re: 1.5, im: 0.1 }, /write \{ index: \{ re: 1.5/],
  ["data/Au.yml", /write \{ file: "data\/Au.yml" \}/],
  [undefined, /^material: missing; give a name/],
  [[1.5], /^material: expected a name/],
  [{}, /give one of index, permittivity or file, got none/],
  [{ index: 1.5, file: "a.yml" }, /got index and file/],
  [{ indx: 1.5 }, /^material\.indx: unknown key; the nearest is "index"/],
  [{ index: "one" }, /^material\.index: expected a complex number/],
  [{ index: { re: 1, imag: 2 } }, /^material\.index\.imag: unknown key/],
  [{ index: 1.5, gain: "yes" }, /^material\.gain: expected true or false/],
  [{ file: "" }, /^material\.file: expected a file name/],
  [{ file: "nowhere.yml" }, /^material\.file: .*nowhere.yml/],
  [{ index: "1.41-0.008i" }, /^material\.index: 1.41-0.008i .*sign convention.*gain: true/],
  [{ permittivity: "-10-1i" }, /^material\.permittivity: .*sign convention/],
  [{ index: 0 }, /is zero/],
  [{ permittivity: 0 }, /is zero/],
  [{ index: "-10+1i" }, /negative real part.*permittivity/],
])("refuses %j", async (material, message) => {
  expect(await refusal(() => indices(material, [500]))).toMatch(message);
});

test("a parsed material parses to itself", () => {
  for (const input of ["aluminum", { index: "1+2i" }, { permittivity: 2, gain: true }, { file: "a.yml" }]) {
    const spec = parseWith(materialSchema, input);
    expect(parseWith(materialSchema, spec)).toEqual(spec);
  }
});

test("a range includes its ends in every unit, and is reported in the problem's", async () => {
  const ends = await indices("gold", [0.1879, 1.937], "um");
  for (const [unit, power] of Object.entries({ nm: 3, mm: -3, cm: -4, m: -6 })) {
    const found = await indices("gold", [Number(`0.1879e${power}`), Number(`1.937e${power}`)], unit as "nm");
    for (const i of [0, 1]) expect(found[i].im).toBeCloseTo(ends[i].im, 12);
  }
  expect(await refusal(() => indices("gold", [500, 1937.000001]))).toMatch(/1937.000001 nm .*gold, 187.9 to 1937 nm/);
  expect(await refusal(() => indices("gold", [500], "um"))).toMatch(/0.1879 to 1.937 um/);
});

test("a medium loses a slight absorption with one warning", async () => {
  expect(await medium({ index: 1.33 }, [500, 600])).toEqual({ indices: [1.33, 1.33], warnings: [] });
  expect(await medium({ index: "1.33+9e-4i" }, [500, 600])).toEqual({
    indices: [1.33, 1.33],
    warnings: [expect.stringMatching(/^medium: .*dropped.*0.0009/)],
  });
});

test.each([{ index: "1.33+1e-3i" }, { index: "1.33-0.1i", gain: true }, { permittivity: -1e-8 }, "gold"])(
  "refuses the medium %j",
  async (input) => {
    expect(await refusal(() => medium(input, [500]))).toMatch(/^medium: the medium must not absorb/);
  },
);

test("water is a medium over its whole range", async () => {
  const wavelengths = Array.from({ length: 1401 }, (_, i) => 200 + i);
  expect((await medium("water", wavelengths)).warnings).toHaveLength(1);
});
