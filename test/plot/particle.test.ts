import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { render } from "../../src/plot/index.js";
import { galleryOf } from "../../src/plot/kinds.js";
import { nanorod, nanorodAt } from "../package/harness.js";
import { bestOf, crossesOf, draw, highestOf, linesOf, mapOf, parse, range, textsOf } from "./support.js";

const drawn = async (result, options = {}) => parse(await render(result, "svg", options));
const panels = async (problem, name, options = {}) =>
  (await galleryOf(await bestOf(problem), { problem, ...options })).panels(name);

const wave = { theta: 90, polarization: "theta" };
const drop = { kind: "particle", shape: { type: "sphere", radius: 1 }, material: { index: 1.5 }, wavelength: 1000 };

describe("a spectrum", () => {
  it("has each cross section's peak where the result has it, and axes with units", async () => {
    const result = await solve(nanorodAt(101));
    const document = await drawn(result);
    ["extinction", "scattering", "absorption"].forEach((key, i) => {
      const [wavelength, height] = highestOf(result.spectrum.map((point) => [point.wavelength, point.average[key]]));
      const peak = highestOf(linesOf(document)[i].flat());
      expect([peak[0], peak[1] / height]).toEqual([expect.closeTo(wavelength, 1), expect.closeTo(1, 3)]);
    });
    expect(textsOf(document)).toEqual(expect.arrayContaining(["Wavelength (nm)", "Cross section (nm²)", "Absorption"]));
  });

  it.each([
    [{ energy: [1, 2] }, "Photon energy (eV)"],
    [{ frequency: [1, 2], frequencyUnit: "THz" }, "Frequency (THz)"],
    [{ wavelength: [2, 1], unit: "um" }, "Wavelength (µm)"],
  ])("lies along %j", async (light, name) => {
    const document = await drawn(await solve({ ...drop, wavelength: undefined, ...light }));
    expect(textsOf(document)).toContain(name);
    expect(linesOf(document)[0][0].map(([x]) => x)).toEqual([expect.closeTo(1, 3), expect.closeTo(2, 3)]);
  });

  it("crosses out exactly the wavelengths that missed the tolerance", async () => {
    const result = await bestOf({ ...nanorod, tolerance: 1e-6, method: { name: "ebcm", order: 8 } });
    const missed = result.spectrum.filter(({ converged }) => !converged).map(({ wavelength }) => wavelength);
    expect(missed.length).toBeGreaterThan(0);
    expect(missed.length).toBeLessThan(result.spectrum.length);
    expect([...new Set(crossesOf(await drawn(result)).map(Math.round))].sort()).toEqual(missed);
  });

  it("follows Rayleigh's λ⁻⁴ on logarithmic axes, without the noise of a zero absorption", async () => {
    const document = await drawn(await solve({ ...drop, wavelength: [1e3, 1e4, 1e5] }));
    const [[extinction], , absorption = []] = linesOf(document, { logX: true, logY: true });
    expect(Math.log10(extinction[2][1] / extinction[0][1])).toBeCloseTo(-8, 2);
    expect(absorption).toEqual([]);
  });

  it("is bars with their values at one wavelength, and says if they are in doubt", async () => {
    const problem = { ...nanorod, wavelength: 715, incidence: [wave], method: { name: "ebcm", order: 7 } };
    const result = await bestOf(problem);
    const texts = textsOf(await drawn(result));
    expect(texts).toContain(String(Number(result.spectrum[0].fixed[0].scattering.toPrecision(4))));
    expect(texts.join()).toMatch(/NOT converged/);
    expect(textsOf(await drawn(await solve({ ...problem, tolerance: "none" }))).join()).toMatch(/not estimated/);
  });

  it("has a panel for each wave and each optional output", async () => {
    const outputs = { efficiency: true, lidar: true, radar: true };
    const problem = { ...nanorod, tolerance: 1e-4, incidence: [wave, { ...wave, theta: 0 }], outputs };
    const { spectrum } = await solve(problem);
    const figures = await panels(problem, "spectrum");
    const first = (title) => [...figures.find((figure) => figure.title.includes(title)).series[0].y];
    expect(first("wave 1")).toEqual(spectrum.map(({ fixed }) => fixed[1].extinction));
    expect(first("Efficiencies")).toEqual(spectrum.map(({ efficiency }) => efficiency.average.extinction));
    expect(first("Lidar ratio")).toEqual(spectrum.map(({ lidar }) => lidar.ratio));
    expect(first("Differential reflectivity")).toEqual(spectrum.map(({ radar }) => radar.zDR));
  });
});

describe("a pattern", () => {
  const problem = { ...drop, outputs: { scatteringMatrix: { angles: range(0, 180, 37) } } };

  it("is Rayleigh's for a small sphere", async () => {
    const [phase, polarisation] = await panels(problem, "pattern");
    const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);
    const [[f11]] = linesOf(await draw(phase), { logY: true });
    const [[degree]] = linesOf(await draw(polarisation));
    expect([f11.length, degree.length]).toEqual([37, 37]);
    for (const [angle, value] of f11) expect(value).toBeCloseTo(0.75 * (1 + cosine(angle) ** 2), 2);
    for (const [angle, value] of degree) expect(value).toBeCloseTo(2 / (1 + cosine(angle) ** 2) - 1, 2);
  });

  it("shows five of many wavelengths and says so, or the one asked for", async () => {
    const many = { ...problem, wavelength: range(400, 800, 41) };
    const [{ series, note }] = await panels(many, "pattern");
    expect(series.map(({ label }) => label)).toEqual(["400 nm", "500 nm", "600 nm", "700 nm", "800 nm"]);
    expect(note).toMatch("5 of 41");
    expect((await panels(many, "pattern", { wavelength: 532 }))[0].series).toMatchObject([{ label: "530 nm" }]);
  });
});

describe("a map", () => {
  const withMap = (map, more = {}) => ({ ...drop, incidence: [wave], outputs: { map }, tolerance: 1e-4, ...more });

  it("shows the static field of a small sphere, to scale", async () => {
    const document = await drawn(await solve(withMap({ x: range(-2, 4, 61), z: range(-2, 2, 41) })));
    const at = mapOf(document);
    // With K = (ε − 1)/(ε + 2): 1 − K inside, 1 + 2K/r³ along E, and 1 − K/r³ across it.
    const K = 1.25 / 4.25;
    const expected = [1 - K, 1 + (2 * K) / 1.1 ** 3, 1 - K / 1.5 ** 3];
    expect([at(0, 0), at(0, 1.1), at(1.5, 0)]).toEqual(expected.map((e) => expect.closeTo(e ** 2, 1.6)));
    const image = document.querySelector("image");
    expect(image.getAttribute("width") / image.getAttribute("height")).toBeCloseTo(61 / 41, 3);
  });

  it("outlines the core and the coating on the middle slice of a volume", async () => {
    const coatings = [{ thickness: 0.5, material: { index: 2 } }];
    const map = { x: range(-2, 2, 5), y: range(-2, 2, 5), z: [0.9, 0.3, 0.6] };
    const document = await drawn(await solve(withMap(map, { coatings })));
    const radii = linesOf(document)[0].map((run) => run.map(([x, y]) => Math.hypot(x, y, 0.6).toFixed(2)));
    expect(radii.map((run) => [...new Set(run)])).toEqual([["1.00"], ["1.50"]]);
    expect(textsOf(document)).toEqual(expect.arrayContaining(["z = 0.6 nm", "x (nm)", "y (nm)"]));
  });

  it("outlines a tilted rod where the solver's field jumps", async () => {
    const more = { shape: { type: "spheroid", a: 1, c: 2.5 }, orientation: { alpha: 40, beta: 55 } };
    const problem = withMap({ x: 0.5, y: range(-3, 3, 3), z: range(-3, 3, 3) }, more);
    const points = linesOf(await drawn(await solve(problem)))[0].flat();
    const ends = [1, -1]
      .map((sign) => highestOf(points.map(([y, z]) => [y, sign * z])))
      .map(([y, z], i) => [y, i ? -z : z]);
    const nearField = ends.flatMap(([y, z]) => [0.97, 1.03].map((scale) => [0.5, y, z * scale]));
    const [{ fixed }] = (await solve({ ...problem, outputs: { nearField } })).spectrum;
    const [in0, out0, in1, out1] = fixed[0].nearField.map(([, , ez]) => Math.hypot(ez.re, ez.im));
    expect(Math.min(out0 / in0, out1 / in1)).toBeGreaterThan(1.5);
  });

  it("is a line with the surface marked if it has one dimension", async () => {
    const [{ type, series, boundaries }] = await panels(withMap({ y: range(-2, 2, 5) }), "map");
    expect([type, series[0].y[2]]).toEqual(["lines", expect.closeTo((3 / 4.25) ** 2, 3)]);
    expect(boundaries.x.map(Math.abs)).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
  });

  it("stays small at 500 × 500, and is the same from JSON", async () => {
    const result = await solve(withMap({ x: range(-2, 2, 500), z: range(-2, 2, 500) }));
    const svg = await render(result, "svg");
    expect(svg.length).toBeLessThan(150_000);
    expect(await render(JSON.parse(JSON.stringify(result)), "svg")).toBe(svg);
  });
});

describe("convergence", () => {
  it("is the true error of a solve at each order, which falls below the tolerance", async () => {
    const problem = { ...nanorod, wavelength: [500, 715], incidence: [wave] };
    const [{ title, series, rule }, estimate] = await panels(problem, "convergence", { wavelength: 715 });
    const extinction = async (more) => (await solve({ ...problem, ...more })).spectrum[1].average.extinction;
    const truncated = await extinction({ tolerance: "none", method: { name: "ebcm", order: 5 } });
    expect(series[0].y[series[0].x.indexOf(5)]).toBeCloseTo(Math.abs(truncated / (await extinction({})) - 1), 12);
    expect(series).toHaveLength(4);
    for (const { y } of series) expect([y[0] > 0.01, y.at(-1) < 1e-10]).toEqual([true, true]);
    expect([title, rule.y, estimate.title]).toEqual([expect.stringMatching("715 nm"), 1e-10, "Estimated error"]);
  });

  it("is only the estimate without the problem, for an ensemble, and for a method that cannot be run again", async () => {
    const result = await solve(nanorod);
    const size = { type: "table", values: [1, 2], weights: [1, 1] };
    const all = [
      await (await galleryOf(result, {})).panels("convergence"),
      await panels({ ...drop, shape: { type: "sphere" }, distribution: { size } }, "convergence"),
      await (await galleryOf({ ...result, method: { name: "other" } }, { problem: nanorod })).panels("convergence"),
    ];
    for (const figures of all) expect(figures).toMatchObject([{ title: "Estimated error" }]);
    expect([...all[0][0].series[0].y]).toEqual(result.spectrum.map(({ error }) => error));
  });
});
