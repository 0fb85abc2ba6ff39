import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { ScatterwaveError, solve } from "../../src/index.js";
import { readProblemFile } from "../../src/io/problem-file.js";
import { parseParticleSpec } from "../../src/particle/schema.js";
import { kindOf } from "../../src/solve.js";
import { nanorodAt, put, root, scratchFolder } from "../package/harness.js";
import { expectClose, refused } from "../particle/support.js";

const folder = scratchFolder();
const rod = nanorodAt(3);
const examples = readdirSync(join(root, "examples"))
  .filter((name) => name.endsWith(".yaml"))
  .map((name) => [name, readFileSync(join(root, "examples", name), "utf8")]);

describe("a problem as typed", () => {
  it.each(examples.filter(([, text]) => !/^[^#\n]*((file|sweep|tMatrix):|kind: (harmonic|transient))/m.test(text)))(
    "%s means the same in capitals",
    (_, text) => {
      expect(parseParticleSpec(parse(text.toUpperCase()))).toEqual(parseParticleSpec(parse(text)));
    },
  );

  it.each([
    [{ unit: "µm" }, { unit: "um" }],
    [{ unit: "μm" }, { unit: "um" }],
    [{ unit: "Microns" }, { unit: "um" }],
    [{ unit: "nanometres" }, { unit: "nm" }],
    [{ tolerance: "1e-8" }, { tolerance: 1e-8 }],
    [{ tolerance: "None" }, { tolerance: "none" }],
    [{ wavelength: ["0.57 um", "5000Å", 400, "6e-7 m"] }, { wavelength: [570, 500, 400, 600] }],
    [
      { Unit: "micron", wavelength: { from: "400 nm", to: 0.9, count: "3" } },
      { unit: "um", wavelength: [0.4, 0.65, 0.9] },
    ],
    [{ shape: { Type: "Sphere", RADIUS: "0.04 µm" } }, { shape: { type: "sphere", radius: 40 } }],
    [{ wavelength: { from: "1500 meV", to: "2.5 eV", count: 3 } }, { wavelength: undefined, energy: [1.5, 2, 2.5] }],
    [{ wavelength: "0.094 THz" }, { wavelength: undefined, frequency: 94 }],
    [{ orientation: { beta: "30°" } }, { orientation: { beta: 30 } }],
    [{ outputs: { lidar: "yes", map: { x: "−1 um" } } }, { outputs: { lidar: true, map: { x: -1000 } } }],
    [
      { material: { Mixing: "Bruggeman", host: "Gold", inclusion: { INDEX: 2 }, fraction: 0.5 } },
      { material: { mixing: "bruggeman", host: "gold", inclusion: { index: 2 }, fraction: 0.5 } },
    ],
    ...["1.5+0.02j", "(1.5+0.02J)", "1.5 + 0.02*i", "1.5 + j0.02"].map((index) => [
      { material: { index } },
      { material: { index: "1.5+0.02i" } },
    ]),
  ])("%j", (typed, exact) => {
    expect(parseParticleSpec({ ...rod, ...typed })).toEqual(parseParticleSpec({ ...rod, ...exact }));
  });

  it("solves at hc/E, and keeps the energy", async () => {
    const [point] = (await solve({ ...rod, kind: "Particle", wavelength: undefined, energy: 2 })).spectrum;
    expect(point.energy).toBe(2);
    expectClose(point.wavelength, (6.62607015e-34 * 299792458e9) / 1.602176634e-19 / 2, 1e-15);
  });

  it.each([
    [{ shape: { type: "sphere", radius: "40 eV" } }, "shape.radius", /such as "0.6 um", got "40 eV"/],
    [{ shape: { type: "sphere", radius: "-4 um" } }, "shape.radius", /positive/],
    [{ shape: { type: "sphere", radius: 4, Radius: 5 } }, "shape.Radius", /"radius" is given twice/],
    [
      { shape: { type: "spheroid", aspectRatio: "2 nm", equalVolumeRadius: 4 } },
      "shape.aspectRatio",
      /positive number/,
    ],
    [{ wavelength: "0,6 um" }, "wavelength", /"0,6 um"/],
    [{ wavelength: "2 MeV" }, "wavelength", /"2 MeV"/],
    [{ energy: 2 }, "energy", /wavelength is given too/],
    [{ material: { index: "1.5-0.02j" } }, "material.index", /sign convention/],
  ])("is refused with %j", async (typed, path, message) => {
    await refused(solve({ ...rod, ...typed }), path, message);
  });

  it("ends in a plan or a typed error, however its text is damaged", async () => {
    const pieces = fc.constantFrom(
      "",
      "\n",
      " ",
      "\t",
      ":",
      "-",
      "[",
      "}",
      "&a ",
      "*a",
      "'",
      "µm",
      "eV",
      "1e999",
      "j",
      "null",
      "__proto__",
      "\0",
      ",",
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), pieces), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...examples), edits, async ([, text], changes) => {
      const damaged = changes.reduce(
        (so, [at, cut, piece]) => {
          const place = at % so.length;
          return so.slice(0, place) + piece + so.slice(place + cut);
        },
        text.replace(/#.*/g, ""),
      );
      const ending = await readProblemFile(put(folder, "damaged.yaml", damaged))
        .then(async ({ problem }) => (await kindOf(problem)).check(problem, { threads: 1, maxMemory: 1e9 }))
        .catch((error) => error);
      expect(ending instanceof ScatterwaveError ? ending.code : (ending.lines?.[0] ?? ending.stack)).toMatch(
        /^(INVALID_INPUT|Particle|Bodies)/,
      );
    });
    await fc.assert(property, { seed: 11, numRuns: 400 });
  });
});

describe("the JSON Schema", () => {
  const valid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(root, "dist", "problem.schema.json"), "utf8")),
  );

  it.each(examples)("accepts %s", (_, text) => {
    expect(valid(parse(text))).toBe(true);
  });

  it.each([
    [{ wavelength: "0.6 um", unit: "µm", outputs: { radar: true }, $schema: "x" }, true],
    [{ material: { mixing: "bruggeman", host: "gold", inclusion: { index: 2 }, fraction: 0.5 } }, true],
    [{ material: "unobtainium" }, false],
    [{ material: { indx: 2 } }, false],
    [{ shape: { type: "spheroid", a: -1 } }, false],
    [{ wavelenght: 500 }, false],
  ])("judges %j", (change, verdict) => {
    expect(valid({ ...rod, ...change })).toBe(verdict);
  });
});
