import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { randomTerms } from "../../src/geometry/harmonic-sum.js";
import { render, save, solve } from "../../src/index.js";
import { h5py, inH5py } from "../io/h5py.js";
import { scratchFolder } from "../package/harness.js";
import { expectClose, refused } from "../particle/support.js";
import { collect } from "../sweep/support.js";
import { BEAN, circle, plane, scene, source, spectral, sphere } from "./support.js";

const folder = scratchFolder();
const ball = { shape: sphere(1), boundary: "soft" };
const plain = scene(2, ball, [plane([1, 0, 0])], { farField: [[1, 0, 0]] }, { tolerance: 1e-5 });
const shaped = (shape) => ({ bodies: [{ shape, boundary: "soft" }] });
const mapped = (map) => shaped({ type: "map", map });

describe("a harmonic problem", () => {
  it("may be changed once the solve has been called, also while its code loads", async () => {
    const problem = structuredClone(plain);
    const solving = solve(problem);
    problem.bodies[0].shape.radius = 2;
    expect(await solving).toEqual(await solve(plain));
  });

  it("takes frequencies, units and angles, and gives levels over a square metre", async () => {
    const problem = {
      kind: "Harmonic",
      physics: "electromagnetic",
      unit: "cm",
      bodies: [{ shape: sphere("0.5 m"), boundary: "Conductor" }],
    };
    const { spectrum } = await solve({
      ...problem,
      frequency: ["100 GHz"],
      outputs: { monostatic: { theta: 30, phi: 10 } },
    });
    expectClose(spectrum[0].wavenumber, (2e9 * Math.PI) / 299792458, 1e-15);
    // A large sphere returns its shadow's area.
    const { vv, hh } = spectrum[0].monostatic.radarCrossSection;
    expectClose([vv, hh], Array(2).fill(10 * Math.log10(Math.PI / 4)), 1e-3, 1);
  });

  it("turns a body as it would turn the waves", async () => {
    const far = async (body, direction, toward) =>
      (
        await solve(
          scene(
            1,
            { shape: BEAN, boundary: "soft", ...body },
            [plane(direction)],
            { farField: [toward] },
            { tolerance: 1e-5 },
          ),
        )
      ).solutions;
    // γ takes y to −x, and β then takes −x to z and z to x.
    expectClose(
      await far({ orientation: { beta: 90, gamma: 90 } }, [0, 0, 1], [1, 0, 1]),
      await far({}, [0, 1, 0], [0, 1, 1]),
      1e-12,
    );
  });

  it("draws random particles with the spread that is asked for", () => {
    const variances = Array.from({ length: 200 }, (_, seed) =>
      randomTerms({ deviation: 0.2, exponent: 3, lowestDegree: 2, highestDegree: 6, seed }).reduce(
        (sum, { value }) => sum + value ** 2 / (4 * Math.PI),
        0,
      ),
    );
    expectClose(variances.reduce((a, b) => a + b) / 200, Math.log(1.04), 0.1);
  });

  it("is swept", async () => {
    const points = await collect({ ...plain, sweep: { "bodies[0].shape.radius": [1, -1] } });
    expect(points[0].result).toEqual(await solve(plain));
    expect(points[1].error.path).toBe("bodies[0].shape.radius");
  });

  it("is cancelled, and keeps within maxMemory", async () => {
    const large = { ...plain, ...shaped(BEAN), wavenumber: 25 };
    await expect(solve(large, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ code: "CANCELLED" });
    await expect(solve(large, { maxMemory: 1e7 })).rejects.toMatchObject({
      code: "OUT_OF_MEMORY",
      message: expect.stringMatching(/needs about \d+ MB/),
    });
    const side = { from: 2, to: 3, count: 1000 };
    await expect(solve({ ...plain, outputs: { map: { x: side, y: side } } }, { maxMemory: 1e8 })).rejects.toMatchObject(
      {
        code: "OUT_OF_MEMORY",
        message: expect.stringMatching(/fewer .* points/),
      },
    );
  });

  it.each([
    [mapped(([x, y, z]) => [-x, y, z]), "bodies[0].shape", /faces inward/],
    [mapped(([x, y, z]) => [x, y, z * (z * z - 0.5)]), "bodies[0].shape", /folds|passes through itself|faces inward/],
    [mapped(([x, y, z]) => [x * (z - 0.2), y * (z - 0.2), z]), "bodies[0].shape", /folds|passes through itself/],
    [mapped(([x, y, z]) => [x, y, Math.sqrt(z)]), "bodies[0].shape.map", /three finite numbers/],
    [shaped({ type: "harmonics", radius: [{ l: 1, value: 1 }] }), "bodies[0].shape.radius", /must be positive/],
    [{ ...shaped(BEAN), incident: [source([0, 0.6, 2])] }, "incident[0].position", /on the surface/],
    [{ incident: [source([0.1, 0, 0])], outputs: { nearField: [[0.1, 0, 0]] } }, "outputs.nearField[0]", /infinite/],
    [{ wavenumber: 500, ...spectral({ symmetry: false }) }, "wavenumber", /\d{12} bytes.*use the method "series"/],
    [{ ...shaped(BEAN), method: { name: "series" } }, "method.name", /needs spheres/],
    [spectral({ equation: "magnetic" }), "method.equation", /not for this boundary/],
    [{ bodies: [ball, { shape: BEAN, index: 2, center: [5, 0, 0] }] }, "bodies", /give domain.mesh/],
    [{ bodies: [{ ...ball, index: 2 }] }, "bodies[0]", /got boundary and index/],
    [{ bodies: [{ shape: sphere(1), index: "2-1i" }] }, "bodies[0].index", /sign convention/],
    [{ bodies: [{ ...ball, boundary: { impedance: -1 } }] }, "bodies[0].boundary.impedance", /amplifies/],
    [shaped(circle(1)), "incident[0].direction", /2 dimensions/],
    [{ wavenumber: undefined, frequency: 100 }, "medium.speed", /speed of sound/],
    [{ incident: [source([3, 0, 0])], outputs: { crossSections: true } }, "outputs.crossSections", /plane waves/],
  ])("is refused: %#", async (change, path, message) => {
    await refused(solve({ ...plain, ...change }), path, message);
  });
});

describe("a harmonic result", () => {
  const outputs = {
    farField: { theta: [0, 90, 180], phi: 0 },
    targetStrength: true,
    map: { x: [-2, 0, 3], z: [0, 2] },
    surface: { count: 3 },
  };
  const solved = solve({ ...plain, outputs });
  const written = async (name, options?) => {
    await save(JSON.parse(JSON.stringify(await solved)), join(folder, name), options);
    return readFileSync(join(folder, name), "utf8").trim().split("\n");
  };

  it("is a table of directions", async () => {
    const [{ farField, targetStrength }] = (await solved).solutions;
    const rows = await written("far.csv");
    expect(rows[0]).toBe(
      "wavenumber (1/m),wave,theta (deg),phi (deg),Re f (m),Im f (m),targetStrength (dB),error,converged",
    );
    expect(rows[2]).toContain(`2,0,90,0,${farField[1].re},${farField[1].im},${targetStrength[1]},`);
    expectClose(targetStrength[1], 20 * Math.log10(Math.hypot(farField[1].re, farField[1].im)), 1e-14);
  });

  it("is a closed surface, or a grid with x fastest, in VTK", async () => {
    expect((await written("surface.vtk")).filter((line) => /^(POINTS|POLYGONS|density)/.test(line))).toEqual([
      ...["POINTS 18 double", "POLYGONS 14 74"],
      ...["re", "im", "abs"].map((part) => `density_wave0_${part} 1 18 double`),
    ]);
    const lines = await written("map.vtk", { table: "map" });
    const { field } = (await solved).solutions[0].map;
    const first = lines.indexOf("scattered_wave0_re 1 6 double") + 1;
    expect(lines.slice(first, first + 6).map(Number)).toEqual([0, 4, 8, 2, 6, 10].map((i) => field[i]));
  });

  it.skipIf(!h5py)("has complex arrays in HDF5", async () => {
    await save(await solved, join(folder, "all.h5"));
    expect(
      inH5py(join(folder, "all.h5"), '[f["solutions/" + key].shape for key in ("farField", "surface", "map/field")]'),
    ).toEqual([
      [1, 3],
      [1, 3, 6],
      [1, 3, 1, 2],
    ]);
  });

  it("is drawn, with its outline on the body", async () => {
    const result = await solved;
    expect(await render(result, "html")).toMatch(/Scattered field of wave 0.*Target strength.*dB m.*Convergence/s);
    expectClose(
      result.outline.flat().map((point) => Math.hypot(...point)),
      result.outline.flat().fill(1),
      1e-3,
    );
  });
});
