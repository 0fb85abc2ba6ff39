import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { InputError, solve } from "../../src/index.js";
import { writeHdf5 } from "../../src/io/hdf5/session.js";
import { loadVoxels } from "../../src/materials/voxels.js";
import { scratchFolder } from "../package/harness.js";
import { expectClose } from "../particle/support.js";
import { plane, scene } from "./support.js";

const folder = scratchFolder();
const COUNTS = [2, 3, 4];
const VALUES = Array.from({ length: 24 }, (_, i) => 1 + i / 32);
const REVERSED = VALUES.map((_, i) => VALUES[(i % 2) * 12 + (Math.floor(i / 2) % 3) * 4 + Math.floor(i / 6)]);

function npy(descr, shape, numbers, fortran = "False") {
  const header = `${`{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape.join(", ")}), }`.padEnd(117)}\n`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(numbers.buffer)]);
}
function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}
const load = (spec) =>
  loadVoxels({ type: "voxels", spacing: 1, axes: "xyz", holds: "index", ...spec }, false, "shape", parseOptions({}));
const real = (shape, values) => ({ type: "real", shape, values: Float64Array.from(values) });

describe("an image is read alike from", () => {
  const swapped = new Float32Array(VALUES);
  Buffer.from(swapped.buffer).swap32();
  const hdf5 = async (children) => {
    await writeHdf5(join(folder, "scan.dat"), { children });
    return join(folder, "scan.dat");
  };

  it.each([
    ["a typed array", () => ({ values: new Float32Array(VALUES), counts: COUNTS })],
    ["permittivities", () => ({ values: VALUES.map((n) => n * n), counts: COUNTS, holds: "permittivity" })],
    ["a stack of slices", () => ({ values: REVERSED, counts: [4, 3, 2], axes: "zyx" })],
    ["big-endian floats", () => ({ file: saved("big.npy", npy(">f4", COUNTS, swapped)) })],
    [
      "half floats",
      () => ({
        file: saved(
          "half.npy",
          npy(
            "<f2",
            COUNTS,
            Uint16Array.from(VALUES, (_, i) => 0x3c00 + 32 * i),
          ),
        ),
      }),
    ],
    ["Fortran's order", () => ({ file: saved("f.npy", npy("<f8", COUNTS, new Float64Array(REVERSED), "True")) })],
    [
      "complex numbers",
      () => ({ file: saved("c.npy", npy("<c16", COUNTS, new Float64Array(VALUES.flatMap((n) => [n, 0])))) }),
    ],
    [
      "whole numbers and a table",
      () => ({
        file: saved(
          "ct.npy",
          npy(
            "<i2",
            COUNTS,
            Int16Array.from(VALUES, (_, i) => 10 * i - 160),
          ),
        ),
        table: [
          [-160, { re: 1, im: 0 }],
          [160, { re: 2, im: 0 }],
        ],
      }),
    ],
    [
      "the one array in HDF5",
      async () => ({
        file: await hdf5({ step: real([3], [1, 1, 1]), scan: { children: { n: real(COUNTS, VALUES) } } }),
      }),
    ],
    [
      "a named one",
      async () => ({ file: await hdf5({ a: real([2, 2], [1, 1, 1, 1]), b: real(COUNTS, VALUES) }), dataset: "b" }),
    ],
  ])("%s", async (_, spec) => {
    const { counts, contrasts } = await load(await spec());
    expect(counts).toEqual(COUNTS);
    expect([...contrasts.parts].map((x) => x + 0)).toEqual(VALUES.flatMap((n) => [1 - n * n, 0]));
  });
});

describe("an image", () => {
  const whole = npy("<f8", COUNTS, new Float64Array(VALUES));

  it.each([
    [{ values: VALUES.with(17, Number.NaN), counts: COUNTS }, /^shape\.values: the voxel \[1, 1, 1\] holds NaN/],
    [
      { file: saved("nan.npy", npy("<f8", COUNTS, new Float64Array(VALUES.with(3, Number.NaN)), "True")) },
      /voxel \[1, 1, 0\] holds NaN/,
    ],
    [{ values: VALUES, imaginary: VALUES.map(() => -1), counts: COUNTS }, /negative imaginary part/],
    [{ values: VALUES, counts: [5, 5] }, /has 24 numbers, and not 5 × 5/],
    [
      { values: VALUES, counts: COUNTS, table: [[1, { re: 1, im: 0 }]] },
      /voxel \[0, 0, 1\] .* the table does not reach/,
    ],
    [{ values: VALUES, counts: COUNTS, spacing: [1, 1] }, /^shape\.spacing/],
    [{ file: saved("cut.npy", whole.subarray(0, 200)) }, /72 bytes of values where its header claims 192/],
    [{ file: saved("huge.npy", npy("<f8", [1e5, 1e5, 1e5], new Float64Array(1))) }, /its header claims/],
    [{ file: saved("objects.npy", npy("|O", COUNTS, new Float64Array(24))) }, /does not hold plain numbers/],
    [{ file: saved("text.npy", "1 2 3") }, /neither \.npy nor HDF5/],
    [{}, /^shape\.file: missing/],
  ])("is refused, case %#", (spec, message) => expect(load(spec)).rejects.toThrow(message));

  it("that is damaged ends in voxels or a typed error", () =>
    fc.assert(
      fc.asyncProperty(fc.nat(127), fc.nat(255), async (at, byte) => {
        const outcome = await load({ file: saved("damaged.npy", Uint8Array.from(whole).with(at, byte)) }).catch(
          (error) => error,
        );
        expect(outcome instanceof InputError || outcome.contrasts.parts.length === 48).toBe(true);
      }),
      { seed: 8, numRuns: 200 },
    ));

  it.each([2, 3])("scatters as the boxes that it shows, turned and moved, in %d dimensions", async (dimension) => {
    const own = (list) => list.slice(0, dimension);
    const place = { center: own([1, 2, 3]), orientation: { alpha: 90 } };
    const image = {
      type: "voxels",
      values: [1.3, 1.3, 1, 1.1],
      imaginary: [0.1, 0.1, 0, 0],
      counts: own([2, 2, 1]),
      spacing: own([0.5, 0.4, 0.6]),
    };
    const boxes = [
      { shape: { type: "box", size: own([0.8, 0.5, 0.6]) }, center: own([1, 1.75, 3]), index: "1.3+0.1i" },
      { shape: { type: "box", size: own([0.4, 0.5, 0.6]) }, center: own([0.8, 2.25, 3]), index: 1.1 },
    ];
    const outputs = { farField: [own([1, 2, 2]), own([-1, 0, 1])], crossSections: true };
    const by = (bodies) => solve(scene(3, bodies, [plane(own([1, 2, 2]))], outputs, { tolerance: 1e-4 }));
    const [a, b] = [await by({ shape: image, ...place }), await by(boxes)];
    for (const key of Object.keys(outputs)) expectClose(a.solutions[0][key], b.solutions[0][key], a.error + b.error);
  });

  it("with detail finer than the grid counts that in its estimate", async () => {
    const values = Array.from({ length: 60 * 60 }, (_, i) => (i % 2 === 0 ? 3 : -0.8));
    const shape = { type: "voxels", values, counts: [60, 60], spacing: 1 / 60, holds: "permittivity" };
    const by = (rest) => solve(scene(3, { shape }, [plane([1, 0])], { farField: [[1, 0]] }, rest));
    const [own, fine] = [
      await by({ tolerance: 0.05 }),
      await by({ tolerance: "none", method: { name: "fft", steps: 400 } }),
    ];
    expectClose(own.solutions[0].farField, fine.solutions[0].farField, own.error);
  });
});
