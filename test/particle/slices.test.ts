// Long lists are read, and long results built, in slices. That must change nothing but when the event loop turns.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { atOnce, sorted } from "../../src/io/slices.js";
import { parseParticleSpec, readParticleSpec } from "../../src/particle/schema.js";
import { nanorod, nanorodAt } from "../package/harness.js";

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const waves = (count) => list(count, (i) => ({ theta: i % 180, polarization: "phi" }));
const ball = { ...nanorod, shape: { type: "sphere", radius: 40 }, wavelength: 600, incidence: waves(1) };
const points = (count) => list(count, (i) => [50 + i / 100, 0, 1]);

describe("a problem with long lists", () => {
  it.each([
    { wavelength: list(2000, (i) => 400 + i / 10) },
    { wavelength: list(2000, (i) => `${2 + i / 1e4} eV`) },
    { unit: "um", wavelength: list(2000, (i) => (i % 7 ? 0.5 : `${400 + i} nm`)) },
    { Incidence: list(700, (i) => ({ Theta: `${i % 180} deg`, polarization: ["1+2i", 1] })) },
    { coatings: list(500, (i) => ({ thickness: 1 + i, material: i % 2 ? "Gold" : { index: "1.5+0.1i" } })) },
    { outputs: { nearField: points(999), map: { x: list(301, (i) => i), z: list(300, (i) => i) }, radar: true } },
    { distribution: { size: { type: "table", values: list(900, (i) => 1 + i), weights: list(900, () => 1) } } },
  ])("is read as it is in one go (%#)", async (change) => {
    const problem = { ...nanorod, ...change };
    expect(await readParticleSpec(problem)).toEqual(parseParticleSpec(problem));
  });

  it.each([
    { wavelength: list(2000, (i) => (i === 1234 ? -1 : 500)) },
    { wavelength: new Array(2000).fill(500, 0, 1999) },
    { incidence: [...waves(999), { theta: 0, polarisation: "phi" }] },
    { incidence: waves(10_001) },
    { outputs: { nearField: [...points(999), [1, 2]] } },
    { shape: { type: "profile", radii: list(1000, () => 1) } },
    { medium: list(1000, () => 1) },
  ])("is refused as it is in one go (%#)", async (change) => {
    const problem = { ...nanorod, ...change };
    const [whole, sliced] = await Promise.allSettled(
      [parseParticleSpec, readParticleSpec].map(async (parse) => parse(problem)),
    );
    expect(whole.status).toBe("rejected");
    expect([sliced.reason.path, sliced.reason.message]).toEqual([whole.reason.path, whole.reason.message]);
  });

  it("may be changed once the solve has been called", async () => {
    const wavelength = list(2000, (i) => 400 + i / 10);
    const solving = solve({ ...ball, wavelength });
    wavelength.fill(800);
    expect((await solving).spectrum[1999].wavelength).toBe(599.9);
  });

  it("gives each item the result that it has alone", async () => {
    const nearField = points(30_000);
    const [many, one] = await Promise.all(
      [nearField, nearField.slice(-1)].map((some) => solve({ ...ball, outputs: { nearField: some } })),
    );
    expect(many.spectrum[0].fixed[0].nearField).toHaveLength(30_000);
    expect(many.spectrum[0].fixed[0].nearField.at(-1)).toEqual(one.spectrum[0].fixed[0].nearField[0]);
  });

  it.each([
    ["its lists are read", () => ({ ...ball, outputs: { nearField: points(100_000) } })],
    ["its materials are evaluated", () => nanorodAt(1e6)],
    [
      "its profile is measured",
      () => ({ ...nanorod, shape: { type: "chebyshev", radius: 50, order: 100, deformation: 0.01 } }),
    ],
  ])("can be cancelled while %s", async (_, make) => {
    const controller = new AbortController();
    const solving = solve(make(), { signal: controller.signal });
    setImmediate(() => controller.abort("early"));
    await expect(solving).rejects.toMatchObject({ code: "CANCELLED", cause: "early" });
  });
});

describe("the sort in slices", () => {
  it("is the stable sort", () => {
    const property = fc.property(fc.array(fc.nat(50), { maxLength: 3000, size: "max" }), (keys) => {
      const items = keys.map((key, place) => ({ key, place }));
      expect(atOnce(sorted(items, ({ key }) => key))).toEqual(items.toSorted((a, b) => a.key - b.key));
    });
    fc.assert(property, { seed: 5, numRuns: 20 });
  });
});

describe("options.files", () => {
  const table = (n) => Buffer.from(`wavelength (nm),n,k\n300,${n},0\n1000,${n},0\n`);
  const problem = { ...ball, material: { file: "glass.csv" } };

  it("stands for the file system, with its bytes as they are at each call", async () => {
    const files = new Map([["glass.csv", table(1.5)]]);
    expect((await solve(problem, { files })).spectrum[0].index.re).toBe(1.5);
    files.get("glass.csv").set(table(1.7));
    expect((await solve(problem, { files })).spectrum[0].index.re).toBe(1.7);
  });

  it("must be a Map of bytes", async () => {
    await expect(solve(problem, { files: { "glass.csv": "" } })).rejects.toMatchObject({ path: "options.files" });
  });
});
