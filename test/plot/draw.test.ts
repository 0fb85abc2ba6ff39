import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { renderImage, renderSvgs } from "../../src/plot/render.js";
import { writeFigures } from "../../src/plot/write.js";
import { scratchFolder } from "../package/harness.js";
import { crossesOf, draw, highestOf, linesOf, mapOf, textsOf } from "./support.js";

const folder = scratchFolder();
const lines = (series, more = {}) =>
  ({
    type: "lines",
    title: "T",
    x: { label: "x" },
    y: { label: "y" },
    series: [{ label: "s", ...series }],
    ...more,
  }) as const;

describe("lines", () => {
  it("join points in the order of x, break at null, and cross out what did not converge", async () => {
    const series = { x: [5, 1, 3, 2, 4], y: [50, 10, null, 20, 40], unconverged: [0, 0, 1, 0, 1] };
    const document = await draw(lines(series));
    const rounded = linesOf(document)[0].map((run) => run.map((point) => point.map((v) => Number(v.toFixed(1)))));
    expect(JSON.stringify(rounded)).toBe("[[[1,10],[2,20]],[[4,40],[5,50]]]");
    expect(crossesOf(document).sort()).toEqual([expect.closeTo(3, 2), expect.closeTo(4, 2)]);
    expect(textsOf(document)).toContain("Not converged");
  });

  it("keep a peak, a dip and a gap of one point among a million unsorted, in a small file", async () => {
    const x = Float64Array.from({ length: 1e6 }, (_, i) => (i * 7919) % 1e6);
    const special = { 123457: 9, 654321: -7, 800001: Number.NaN };
    const y = x.map((at) => special[at] ?? Math.sin(at));
    const document = await draw(lines({ x, y }));
    const [runs] = linesOf(document);
    const [peak, dip] = [1, -1].map((sign) => highestOf(runs.flat().map(([at, value]) => [at, sign * value])));
    expect(peak).toEqual([expect.closeTo(123457, -2), expect.closeTo(9, 2)]);
    expect(dip).toEqual([expect.closeTo(654321, -2), expect.closeTo(7, 2)]);
    expect(runs).toHaveLength(2);
    expect(document.toString().length).toBeLessThan(60_000);
  });

  it.each([
    [1e-12, 3e-9],
    [0.2, 5],
    [1e3, 1e30],
  ])("lie where logarithmic ticks say, from %d to %d", async (low, high) => {
    const document = await draw(lines({ x: [1, 2, 3], y: [low, high, -1] }, { y: { label: "y", logarithmic: true } }));
    const [[run]] = linesOf(document, { logY: true });
    expect(run.map(([, y], i) => y / [low, high][i])).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  });

  it.each([
    [532.00001, 532.00002],
    [1e-9, 7e-9],
    [-3e7, 2e7],
  ])("lie where linear ticks say, from %d to %d", async (low, high) => {
    const [[run]] = linesOf(await draw(lines({ x: [low, high], y: [low, high] })));
    const shares = run.flat().map((value) => (value - low) / (high - low));
    expect(shares).toEqual([0, 0, 1, 1].map((share) => expect.closeTo(share, 3)));
  });

  it("have finite coordinates for any values", async () => {
    const value = fc.oneof(fc.double({ min: -1e100, max: 1e100 }), fc.integer(), fc.constantFrom(null, 0, 1 / 0));
    const points = fc.array(fc.tuple(value, value), { maxLength: 6 });
    const property = fc.asyncProperty(points, fc.boolean(), async (list, logarithmic) => {
      const axis = { label: "a", logarithmic };
      const figure = lines({ x: list.map(([x]) => x), y: list.map(([, y]) => y) }, { x: axis, y: axis });
      expect((await renderSvgs([{ figures: [figure] }]))[0]).not.toMatch(/NaN|Infinity|undefined|⚠/);
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe("maps", () => {
  it("colour each cell of uneven, unsorted and logarithmic axes by its value, and leave gaps", async () => {
    const [xs, ys] = [
      [100, 1, 3, 10],
      [0, 5, 1],
    ];
    const values = [1, 2, 3, 4, 5, 6, 7, Number.NaN, 9, 10, 11, 12];
    const x = { label: "x", values: xs, logarithmic: true };
    const figure = { type: "map", title: "T", x, y: { label: "y", values: ys }, colour: { label: "c", values } };
    const at = mapOf(await draw(figure), { logX: true });
    const read = xs.flatMap((a) => ys.map((b) => at(a, b)));
    expect(read).toEqual(values.map((value) => (Number.isNaN(value) ? undefined : expect.closeTo(value, 1))));
    // Cells meet halfway: at √1000 along x, and at 3 along y.
    expect([at(30, 0), at(33, 0), at(100, 2.9), at(100, 3.1)].map(Math.round)).toEqual([10, 1, 3, 2]);
  });

  it("keep a single hot point of a grid finer than the raster", async () => {
    const xs = Array.from({ length: 6000 }, (_, i) => i);
    const colour = { label: "c", values: xs.flatMap((x) => [x === 4002 ? 100 : 0, 0]) };
    const figure = {
      type: "map",
      title: "T",
      x: { label: "x", values: xs },
      y: { label: "y", values: [0, 1] },
      colour,
    };
    expect(mapOf(await draw(figure))(4002, 0)).toBeCloseTo(100, 0);
  });
});

describe("PNG", () => {
  const png = (title) => renderImage({ title, figures: [] }, "png");

  it("is white, at 300 dots to the inch, and chosen by the extension in any letter case", async () => {
    const file = join(folder, "plot.PNG");
    await writeFigures([lines({ x: [1, 2], y: [1, 2] })], file);
    const { width, resolution, data } = decode(readFileSync(file), { checkCrc: true });
    expect([width, Math.round(resolution.x * 0.0254), ...data.slice(0, 4)]).toEqual([1750, 300, 255, 255, 255, 255]);
  });

  it("has a glyph of its own for each sign that the plots use", async () => {
    // The last is in no font, and shows the box for a missing glyph.
    const signs = [..."µ²°θφρδ−×|…", "\u{10fffd}"];
    const images = await Promise.all(signs.map(png));
    expect(new Set(images.map((image) => Buffer.from(image).toString("base64"))).size).toBe(signs.length);
  });
});
