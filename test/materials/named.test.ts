import { expect, test } from "vitest";
import { MATERIAL_NAMES, NAMED_MATERIALS } from "../../src/materials/named.js";
import { indices, write } from "./support.js";

// Measured rows (nm, n, k) of Johnson and Christy (1972) and, for aluminium, Rakić (1995).
test.each([
  ["gold", 300.9, 1.53, 1.889],
  ["gold", 548.6, 0.43, 2.455],
  ["gold", 756, 0.14, 4.542],
  ["gold", 1937, 0.92, 13.78],
  ["silver", 320.4, 0.81, 0.392],
  ["silver", 413.3, 0.05, 2.275],
  ["silver", 1088, 0.04, 7.795],
  ["aluminium", 206.64, 0.12677, 2.3563],
  ["aluminum", 815.69, 2.7668, 8.2573],
  ["aluminium", 10332, 26.216, 88.197],
])("%s at %d nm is within 1.5 percent of the measurement", async (name, wavelength, n, k) => {
  const [{ re, im }] = await indices(name, [wavelength]);
  expect(Math.hypot(re - n, im - k) / Math.hypot(n, k)).toBeLessThan(0.015);
});

// Silica and polystyrene: the published formulas, evaluated independently.
// Water: Segelstein (1981), which the formula for n was not fitted to.
test.each([
  ["silica", 1184, 1.4482324810928515, 1e-14],
  ["polystyrene", 529, 1.5987181715385934, 1e-14],
  ["water", 549.54086, 1.335972, 2e-3],
])("%s at %d nm has n = %d", async (name, wavelength, n, within) => {
  const [{ re }] = await indices(name, [wavelength]);
  expect(Math.abs(re - n)).toBeLessThan(within);
});

// Hale and Querry (1973), which k was not fitted to.
test.each([
  [750, 1.56e-7],
  [975, 3.48e-6],
  [1400, 1.38e-4],
])("water absorbs at %d nm", async (wavelength, k) => {
  const [{ im }] = await indices("water", [wavelength]);
  expect(Math.abs(im / k - 1)).toBeLessThan(0.2);
});

test.each(MATERIAL_NAMES)("%s is passive over its whole range", async (name) => {
  const { shortest, longest } = NAMED_MATERIALS[name];
  const wavelengths = Array.from({ length: 20_001 }, (_, i) => shortest * (longest / shortest) ** (i / 20_000));
  expect((await indices(name, wavelengths, "um")).filter(({ re, im }) => !(re > 0 && im >= 0))).toEqual([]);
});

// Johnson and Christy (1972), around the resonances of the rods below.
const MEASURED_GOLD = `DATA:
  - type: tabulated nk
    data: |
      0.5209 0.62 2.081
      0.5486 0.43 2.455
      0.5821 0.29 2.863
      0.6168 0.21 3.272
      0.6595 0.14 3.697
      0.7045 0.13 4.103
      0.7560 0.14 4.542
      0.8211 0.16 5.083
      0.8920 0.17 5.663
      0.9840 0.22 6.350
      1.0880 0.27 7.150
`;

/** The peak of the quasi-static absorption Im[(ε - 1)/(1 + L (ε - 1))]/λ along a prolate spheroid in n = 1.33. */
async function resonance(material: unknown, aspect: number) {
  const wavelengths = Array.from({ length: 2200 }, (_, i) => 525 + i / 4);
  const e = Math.sqrt(1 - aspect ** -2);
  const L = (e ** -2 - 1) * (Math.atanh(e) / e - 1);
  const absorption = (await indices(material, wavelengths)).map(({ re: n, im: k }, i) => {
    const [re, im] = [(n * n - k * k) / 1.33 ** 2, (2 * n * k) / 1.33 ** 2];
    return im / (((1 + L * (re - 1)) ** 2 + (L * im) ** 2) * wavelengths[i]);
  });
  const peak = absorption.indexOf(Math.max(...absorption));
  expect(peak > 0 && peak < wavelengths.length - 1).toBe(true);
  return wavelengths[peak];
}

test.each([1.5, 2, 2.5, 3, 4, 5, 6])(
  "a gold rod of aspect ratio %d resonates as measured gold does",
  async (aspect) => {
    const measured = await resonance({ file: write(MEASURED_GOLD) }, aspect);
    expect(Math.abs((await resonance("gold", aspect)) - measured)).toBeLessThan(5);
  },
);
