import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { runKernel } from "../../src/native/index.js";

const run = parseOptions({});

/** On an ellipsoid, by the golden angle, with densities that look random. */
function nodesOf(count) {
  return Float64Array.from({ length: 10 * count }, (_, at) => {
    const [i, part] = [Math.floor(at / 10), at % 10];
    const z = (2 * i + 1) / count - 1;
    const own = [Math.sqrt(1 - z * z) * Math.cos(2.399963 * i), Math.sqrt(1 - z * z) * Math.sin(2.399963 * i), z];
    return part < 6 ? own[part % 3] * [1, 0.6, 0.8, 1, 1, 1][part] : Math.sin(at * at) * (part < 8 ? 1 : 0.02);
  });
}

const length = (values) => Math.sqrt(values.reduce((sum, x) => sum + x * x, 0));

describe("the accelerator", () => {
  const nodes = nodesOf(6000);

  it.each([
    [40, 0, 9],
    [40, 0, 16],
    [5, 0, 12],
    [1e-3, 0, 12],
    [0, 3, 12],
    [0, 0, 12],
  ])("gives the direct product at k = %d and K = %d, to %d digits of base e", async (wavenumber, decay, digits) => {
    const [direct, fast] = await Promise.all(
      [0, 1].map((acceleration) => runKernel("layerSums", { nodes, wavenumber, decay, digits, acceleration }, run)),
    );
    for (const key of ["value", "flux"]) {
      const error = length(fast[key].map((x, i) => x - direct[key][i])) / length(direct[key]);
      expect(error).toBeGreaterThan(0);
      expect(error).toBeLessThan(Math.exp(-digits));
    }
  });

  // Floats end at 12.5 digits, so these two sums differ in nothing else.
  it.each([1, 1e-9, 1e9])("sums a decaying kernel in floats, in any unit of length: %d", async (unit) => {
    const scaled = nodes.map((x, at) => (at % 10 < 3 || at % 10 > 7 ? x * unit : x));
    const [exact, rough] = await Promise.all(
      [12.5 + 1e-9, 12.5].map((digits) =>
        runKernel("layerSums", { nodes: scaled, wavenumber: 0, decay: 20 / unit, digits, acceleration: 0 }, run),
      ),
    );
    for (const key of ["value", "flux"])
      expect(length(rough[key].map((x, i) => x - exact[key][i])) / length(exact[key])).toBeLessThan(1e-6);
  });

  it("starts from a direct product that is the plain sum", async () => {
    const { value } = await runKernel(
      "layerSums",
      { nodes, wavenumber: 7, decay: 0, digits: 12, acceleration: 0 },
      run,
    );
    let re = 0;
    for (let at = 10; at < nodes.length; at += 10) {
      const gap = [0, 1, 2].map((i) => nodes[i] - nodes[at + i]);
      const r = length(gap);
      const [c, s] = [Math.cos(7 * r), Math.sin(7 * r)].map((x) => x / (4 * Math.PI * r));
      const along = gap.reduce((sum, x, i) => sum + x * nodes[at + 3 + i], 0) / (r * r);
      re +=
        c * nodes[at + 6] -
        s * nodes[at + 7] +
        along * ((c + 7 * r * s) * nodes[at + 8] - (s - 7 * r * c) * nodes[at + 9]);
    }
    expect(value[0]).toBeCloseTo(re, 10);
  });

  it.each([
    [8, 832, 2.8e-6],
    [12, 1792, 1.0e-7],
  ])("has two faces as accurate as Bruno and Kunyansky's (2001) at kH = %d", async (k, count, printed) => {
    // Their worst place: the middle of an edge, midway between the two planes.
    const source = [0, 0.5, 0.5];
    const points = Array.from({ length: 6 * 225 }, (_, i) => {
      const own = [i % 2 ? 1.5 : -1.5, ...[Math.floor(i / 6) % 15, Math.floor(i / 90)].map((j) => (3 * j) / 14 - 1.5)];
      return [0, 1, 2].map((axis) => own[(axis + (i >> 1)) % 3]);
    });
    const { field, sources } = await runKernel(
      "equivalentField",
      {
        wavenumber: k,
        halfSteps: k / 2,
        halfTested: Math.ceil(Math.sqrt((2 * count) / 6) / 2),
        source: Float64Array.from(source),
        points: Float64Array.from(points.flat()),
      },
      run,
    );
    const errors = points.map((point, i) => {
      const r = length(point.map((x, axis) => x - source[axis]));
      return Math.hypot(
        4 * Math.PI * field[2 * i] - Math.cos(k * r) / r,
        4 * Math.PI * field[2 * i + 1] - Math.sin(k * r) / r,
      );
    });
    expect(sources[0]).toBe(count);
    expect(Math.max(...errors)).toBeLessThan(printed);
  });
});
