import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { LABORATORY } from "../../src/geometry/frame.js";
import { parseScene } from "../../src/harmonic/parse.js";
import { parseHarmonicSpec } from "../../src/harmonic/schema.js";
import { packRegions, regionsOf } from "../../src/harmonic/volume/regions.js";
import { atOnce } from "../../src/io/slices.js";
import { runKernel } from "../../src/native/index.js";
import { inner, plane, scene, sphere } from "./support.js";

const run = parseOptions({});
const box = (size, center, contrast) => ({ shape: { type: "box", size }, center, permittivity: 1 - contrast });

/** The transform of the bodies' contrast at a mode of the cell [−side/2, side/2), from their series on a grid. */
async function transformOf(bodies, counts, side) {
  const dimension = counts.length;
  const [count, rows, depth = 1] = counts;
  const spec = parseHarmonicSpec(scene(1, bodies, [plane([1, 0, 0].slice(0, dimension))], {}));
  const own = atOnce(
    parseScene(
      spec,
      bodies.map(() => ({})),
    ),
  );
  const inputs = atOnce(packRegions(own, atOnce(regionsOf(own, LABORATORY, "fft"))));
  const grid = Float64Array.of(count, rows, depth, side / count);
  const { values } = await runKernel("mediumSeries", { ...inputs, grid }, run);
  return (mode) => {
    const total = { re: 0, im: 0 };
    for (let i = 0; i < values.length / 2; i++) {
      const at = [Math.floor(i / (rows * depth)), Math.floor(i / depth) % rows, i % depth];
      const place = at.map((j, axis) => j / (counts[axis] ?? 1) - 0.5);
      const phase = -2 * Math.PI * inner(mode, place);
      total.re += values[2 * i] * Math.cos(phase) * (side / count) ** dimension;
      total.im += values[2 * i] * Math.sin(phase) * (side / count) ** dimension;
    }
    return total;
  };
}

const MODES = [
  [0, 0, 0],
  [1, 0, 0],
  [2, -1, 3],
  [0, 4, 1],
];

/** `terms` are [weight, centre, the transform about that centre]. */
async function expectTransform(bodies, terms, within) {
  const at = await transformOf(bodies, [32, 32, 32], 4);
  for (const mode of MODES) {
    const s = mode.map((l) => (Math.PI * l) / 2);
    const part = (trig) =>
      terms.reduce((sum, [weight, centre, own]) => sum + weight * own(s) * trig(-inner(s, centre)), 0);
    const { re, im } = at(mode);
    expect(Math.hypot(re - part(Math.cos), im - part(Math.sin))).toBeLessThan(within);
  }
}

const ofBox = (size) => (s) =>
  size.reduce((all, side, i) => all * (s[i] ? (2 * Math.sin((s[i] * side) / 2)) / s[i] : side), 1);
const ofBall = (a) => (s) => {
  const x = a * Math.hypot(...s);
  return 4 * Math.PI * a ** 3 * (x ? (Math.sin(x) - x * Math.cos(x)) / x ** 3 : 1 / 3);
};

describe("Fourier coefficients match closed forms", () => {
  it("for a ball in a ball, and not for one that a later ball hides", () =>
    expectTransform(
      [
        { shape: sphere(0.3), permittivity: 9 },
        { shape: sphere(1.2), center: [0.1, 0.2, -0.3], permittivity: 3 },
        { shape: sphere(0.5), center: [0.4, 0, 0], permittivity: 2 },
      ],
      [
        [-2, [0.1, 0.2, -0.3], ofBall(1.2)],
        [1, [0.4, 0, 0], ofBall(0.5)],
      ],
      1e-7,
    ));

  it("for boxes that cross, share a face or abut", () =>
    expectTransform(
      [box([2, 1, 1], [0, 0, 0], -1), box([0.7, 1.5, 1], [0.9, 0.45, 0], -3), box([1, 1, 0.5], [-0.5, 0, 0.75], 0.5)],
      [
        [-1, [0, 0, 0], ofBox([2, 1, 1])],
        [1, [0.775, 0.1, 0], ofBox([0.45, 0.8, 1])],
        [-3, [0.9, 0.45, 0], ofBox([0.7, 1.5, 1])],
        [0.5, [-0.5, 0, 0.75], ofBox([1, 1, 0.5])],
      ],
      1e-6,
    ));

  it.each([sphere(1), { type: "map", map: (direction) => direction }])(
    "for the volume of two balls that cross, with a $type",
    async (shape) => {
      const center = [0.6, 0.3, 0.2];
      const at = await transformOf(
        [
          { shape: sphere(1), center, permittivity: 2 },
          { shape, permittivity: 2 },
        ],
        [24, 24, 24],
        4,
      );
      const lens = (Math.PI * (4 + 0.7) * (2 - 0.7) ** 2) / 12;
      expect(-at([0, 0, 0]).re).toBeCloseTo((8 * Math.PI) / 3 - lens, 4);
    },
  );
});

it("Fourier smoothing has the errors of Table A.1 of Hyde and Bruno (2005)", async () => {
  const at = await transformOf([box([4 / 3, 0.01], [0, 0], 50)], [640, 8], 2);
  const coefficients = Array.from({ length: 129 }, (_, l) => at([l, 0, 0]).re);
  const psi = (x) => (Math.abs(x) <= 2 / 3 ? 3 - 4.5 * x * x : 9 * (Math.abs(x) - 1) ** 2);
  for (const [i, printed] of [6.93e-2, 4.11e-4, 4.87e-4, 3.86e-5, 4.96e-6, 7.25e-7, 6.68e-8].entries()) {
    const count = 4 << i;
    let total = 0;
    for (let j = 0; j < count; j++) {
      const x = (2 * j) / count - 1;
      for (let l = 0; l <= count / 2; l++)
        total += ((l ? 2 : 1) * coefficients[l] * Math.cos(Math.PI * l * x) * psi(x) * 2) / count;
    }
    expect(Math.abs(total - 28 / 9) / printed).toBeCloseTo(1, 2);
  }
});

it.each([1, 2])("Filon's rule of degree 2 × %d keeps its order at every frequency", async (halfDegree) => {
  const frequencies = Float64Array.of(0, 0.3, -7, 40, 100.5, 1e3, 1e5);
  const errorAt = async (steps) => {
    const { values } = await runKernel("filonIntegrals", { halfDegree, steps, frequencies }, run);
    const errors = [...frequencies].map((w, i) => {
      const [re, im] = [Math.cos(w) / Math.E - 1, Math.sin(w) / Math.E];
      return Math.hypot(values[2 * i] - (w * im - re) / (1 + w * w), values[2 * i + 1] + (im + w * re) / (1 + w * w));
    });
    return Math.max(...errors);
  };
  const [coarse, fine] = [await errorAt(5), await errorAt(20)];
  expect(fine).toBeLessThan(0.05 ** (2 * halfDegree + 2));
  expect(Math.log2(coarse / fine) / 2).toBeGreaterThan(2 * halfDegree + 1.5);
});
