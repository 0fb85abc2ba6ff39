import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { exportTMatrix, InputError, solve } from "../../src/index.js";
import { checkFigure, plot, render, report } from "../../src/plot/index.js";
import { renderImage } from "../../src/plot/render.js";
import { writeFigures } from "../../src/plot/write.js";
import { cli, cliFile, nanorod, nanorodAt, node, put, root, scratchFolder, script } from "../package/harness.js";
import { bestOf, parse, range, textsOf } from "./support.js";

const folder = scratchFolder();
const result = await solve(nanorod);
const full = {
  ...nanorod,
  wavelength: [600, 715],
  incidence: [{ theta: 90, polarization: "theta" }],
  outputs: { scatteringMatrix: { angles: range(0, 180, 5) }, map: { x: range(-40, 40, 3), z: range(-70, 70, 3) } },
  tolerance: 1e-4,
};
const pageOf = async (value, options?) => parseHTML(await render(value, "html", options)).document;
const all = (document, selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);

describe("a report", () => {
  it("has the problem, every figure, the values, the method and the version, and refers to nothing", async () => {
    const [solved, file] = [await solve(full), join(folder, "report.html")];
    await report(solved, file, { problem: full });
    const html = readFileSync(file, "utf8");
    const { document } = parseHTML(html);
    expect(all(document, "h2").join()).toBe(
      "Summary,Problem,Near field,Angular pattern,Spectrum,Convergence,Values,Method",
    );
    expect(parseYaml(all(document, "pre")[1])).toEqual(full);
    expect(all(document, "td")).toContain(String(Number(solved.spectrum[1].average.extinction.toPrecision(7))));
    expect(all(document, ".verdict")[0]).toMatch(new RegExp(`^Converged.*${solved.error.toExponential(1)}`));
    expect(all(document, "footer")[0]).toContain(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version);
    expect(html).toContain(`content="default-src 'none';`);
    expect(html).not.toMatch(/<script|<link|https?:|@import| src=|href="(?!data:)|url\((?!#)/);
  });

  it("says first that a result did not converge, or was not checked", async () => {
    const problem = { ...nanorod, method: { name: "ebcm", order: 4 } };
    expect(all(await pageOf(await bestOf(problem), { problem }), ".doubt")[0]).toMatch(/^NOT converged/);
    expect(all(await pageOf(await solve({ ...problem, tolerance: "none" })), ".doubt")[0]).toMatch(/^Not checked/);
  });

  it("shows a result from a T-matrix file, which may name no material", async () => {
    const file = join(folder, "rod.tmat.h5");
    await exportTMatrix({ ...nanorod, tolerance: 1e-6 }, file);
    const problem = { kind: "particle", tMatrix: { file }, outputs: { scatteringMatrix: {} }, tolerance: 1e-4 };
    const imported = await solve(problem);
    for (const point of imported.spectrum) delete point.index;
    expect(await checkFigure(problem, "pattern")).toBe("pattern");
    const notes = all(await pageOf(imported, { problem }), "text").join();
    expect(notes).toMatch(/Cross section \(nm²\).*6 of the 16 elements.*without the error of the file's matrix/);
  });

  it("tabulates a few of many wavelengths, with the peak", async () => {
    const document = await pageOf(await solve(nanorodAt(501)));
    expect(all(document, "tr").length).toBeLessThan(40);
    expect(all(document, "td:first-child")).toEqual(expect.arrayContaining(["400", "715", "900"]));
  });

  it("shows a problem with a function and a long list", async () => {
    const shape = { type: "profile", radius: () => 20 };
    const problem = { ...nanorod, shape, wavelength: Array.from({ length: 300 }, (_, i) => 500 + i), tolerance: 1e-3 };
    expect(all(await pageOf(await solve(problem), { problem }), "pre")[1]).toMatch(/a function.*and 100 more/s);
  });
});

describe("a user's text", () => {
  const texts = ["</title></text><script>alert(1)</script>", `"'><img src=x onerror=y>`, "&amp; ]]> <!-- $& {a|b}"];

  it.each(texts)("stays text: %s", async (text) => {
    const svg = parse(await render(result, "svg", { title: text }));
    expect([textsOf(svg)[0], svg.querySelector("script, img")]).toEqual([text, null]);
    const marked = { ...result, warnings: [text], method: { ...result.method, [text]: text } };
    const page = await pageOf(marked, { title: text, problemText: text });
    for (const selector of ["h1", "li", "pre", "th", "td"]) expect(all(page, selector)).toContain(text);
    expect(page.querySelector("script, img")).toBeNull();
  });

  it("leaves the XML valid, whatever its characters", async () => {
    // The rasteriser has a strict parser.
    const title = `${String.fromCharCode(...Array(160).keys())}\ud800 \uffff ²³<₁&⁻`;
    expect(Buffer.from(await render(result, "png", { title })).toString("latin1", 1, 4)).toBe("PNG");
    expect(await render(result, "svg", { title })).not.toMatch(/(?![\t\n\r])[\p{Cc}\p{Cs}\uffff]/u);
  });
});

describe("bad input", () => {
  it.each([
    ["file", /unknown extension ".pdf"/, () => plot(result, join(folder, "a.pdf"))],
    ["file", /end it in ".html"/, () => report(result, join(folder, "a.svg"))],
    ["format", /svg, png, html/, () => render(result, "gif")],
    ["result", /a result of solve/, () => render(undefined, "svg")],
    ["result.format", /missing/, () => render(nanorod, "svg")],
    ["result.spectrum[0].wavelength", /not what solve gives/, () => render({ ...result, spectrum: [1] }, "svg")],
    ["options.figur", /nearest is "figure"/, () => render(result, "svg", { figur: "map" })],
    ["options.figure", /add incidence/, () => render(result, "svg", { figure: "map" })],
    ["options.wave", /no incidence/, () => render(result, "svg", { wave: 0 })],
    ["options.wavelength", /400 to 900 nm/, () => render(result, "svg", { wavelength: 0.7 })],
    [
      "options.problem",
      /other cross sections/,
      () => render(result, "html", { problem: { ...nanorod, material: "silver" } }),
    ],
    ["--figure", /scatteringMatrix/, () => checkFigure(nanorod, "pattern", "--figure")],
    ["figure", /give a tolerance/, () => checkFigure({ ...nanorod, tolerance: "none" }, "convergence")],
    ["figure", /nearest is "spectrum"/, () => checkFigure(nanorod, "spectra")],
  ])("names %s: %s", async (path, message, call) => {
    await expect(call()).rejects.toMatchObject({ name: "InputError", path, message: expect.stringMatching(message) });
  });

  it("passes a figure that the problem will have", async () => {
    expect(await checkFigure(full, "Map")).toBe("map");
  });

  it("a damaged result ends in a page or an InputError", async () => {
    const json = JSON.stringify(await solve({ ...full, outputs: { ...full.outputs, lidar: true, efficiency: true } }));
    const junk = fc.constantFrom(undefined, null, "<b>", -1, [], {}, [null], true);
    const property = fc.asyncProperty(
      fc.array(fc.nat(), { minLength: 1, maxLength: 7 }),
      junk,
      async (steps, value) => {
        const damaged = JSON.parse(json);
        let [parent, key] = [{ damaged }, "damaged"];
        for (const step of steps) {
          if (typeof parent[key] !== "object" || Object.keys(parent[key]).length === 0) break;
          parent = parent[key];
          const keys = Object.keys(parent);
          key = parent === damaged && step % 3 > 0 ? "spectrum" : keys[step % keys.length];
        }
        parent[key] = value;
        const ending = await render(damaged, "html").catch((error) => error);
        if (!(ending instanceof InputError)) expect(ending.stack ?? ending).toMatch(/^<!DOCTYPE html>(?!.*<b>)/s);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });
});

describe("the example", () => {
  it("writes its plots", async () => {
    const { status, stderr } = await node([join(root, "examples", "plots.mjs"), folder]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(textsOf(parse(readFileSync(join(folder, "spectrum.svg"), "utf8")))).toContain("Cross sections for wave 0");
  });
});

describe("from the command line", () => {
  it("--plot, --figure and --report write what the API gives", async () => {
    const [svg, html] = ["cli.svg", "cli.html"].map((name) => join(folder, name));
    const file = put(folder, "<i>&.json", full);
    const ending = await cli(["run", file, "--plot", svg, "--figure", "map", "--report", html]);
    expect([ending.status, ending.stderr]).toEqual([0, ""]);
    expect(readFileSync(svg, "utf8")).toBe(await render(await solve(full), "svg", { figure: "map", problem: full }));
    expect(all(parseHTML(readFileSync(html, "utf8")).document, "h1")).toEqual(["<i>&.json"]);
  });
});

describe("as a guest", () => {
  it("a cancelled plot leaves the old file, and other plots go on", async () => {
    const own = join(folder, "cancel");
    const file = put(own, "old.png", "old");
    const controller = new AbortController();
    const { signal } = controller;
    const before = renderImage({ figures: [] }, "svg");
    // The first is being drawn when the signal fires, and the second is waiting.
    const stopped = [1, 2].map(() => writeFigures([], file, signal).catch(({ code }) => code));
    const after = renderImage({ figures: [] }, "svg");
    await before;
    controller.abort();
    expect(await Promise.all(stopped)).toEqual(["CANCELLED", "CANCELLED"]);
    expect(await after).toBe(await before);
    await expect(plot(result, file, { signal })).rejects.toMatchObject({ code: "CANCELLED" });
    expect([readdirSync(own), readFileSync(file, "utf8")]).toEqual([["old.png"], "old"]);
  });

  it("prints nothing, sets no global, runs no generated code, and lets the process end", async () => {
    const source = `(async () => {
      const { render, solve } = await import("scatterwave");
      const result = await solve(${JSON.stringify(full)});
      const globals = Object.keys(globalThis).length;
      const png = await render(result, "png");
      console.log(png[1], Object.keys(globalThis).length - globals, process.getActiveResourcesInfo().includes("MessagePort"));
    })()`;
    const ending = await script(source, { env: { NODE_OPTIONS: "--disallow-code-generation-from-strings" } });
    expect(ending).toMatchObject({ status: 0, stdout: "80 0 false\n", stderr: "" });
  });

  it("loads no plotting library until there is a plot", async () => {
    const libraries = /node_modules\/(@observablehq|linkedom|d3|fast-png|@resvg|@expo)/;
    // V8's coverage lists every script that any thread of the process has run.
    const loaded = async (name, args) => {
      const coverage = join(folder, name);
      expect((await node(args, { env: { NODE_V8_COVERAGE: coverage } })).status).toBe(0);
      return readdirSync(coverage)
        .map((file) => readFileSync(join(coverage, file), "utf8"))
        .join();
    };
    const importing = (path) => ["-e", `import("scatterwave").then(() => import("./dist/plot/${path}"))`];
    expect(await loaded("control", importing("draw/page.js"))).toMatch(libraries);
    const plain = await loaded("run", [cliFile, "run", put(folder, "rod.json", nanorod)]);
    for (const scripts of [plain, await loaded("import", importing("index.js"))]) {
      expect(libraries.test(scripts)).toBe(false);
      expect(/plot\/render\.js|\/produce\.cjs/.test(scripts)).toBe(false);
    }
  });
});
