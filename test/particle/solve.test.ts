import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose, missed, point, problem, refused, sphere, spheroid, TWO_PI, wave } from "./support.js";

const rod = problem(spheroid(1, 3), "1.5+0.1i");
const ebcm = (parameters) => ({ ...rod, method: { name: "ebcm", ...parameters } });

describe("a result", () => {
  it("is plain data, in the order given, and the same on any number of threads", async () => {
    const given = { ...rod, wavelength: [9, 4, 6, 5], incidence: [wave(20, "phi")] };
    const result = await solve(given, { threads: 1 });
    expect(result).toMatchObject({ format: 1, kind: "particle", unit: "nm", converged: true, warnings: [] });
    expect(result.spectrum.map(({ wavelength }) => wavelength)).toEqual([9, 4, 6, 5]);
    expect(result.error).toBe(Math.max(...result.spectrum.map(({ error }) => error)));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(await solve(given, { threads: 3 })).toEqual(result);
    expect((await solve({ ...given, wavelength: 6 })).spectrum[0]).toEqual(result.spectrum[2]);
  });

  it("scales with the unit and with the medium", async () => {
    const inNanometres = (await solve({ ...rod, shape: spheroid(15, 45), material: "gold", wavelength: 700 }))
      .spectrum[0];
    const inMicrometres = await solve({
      ...rod,
      unit: "um",
      shape: spheroid(0.015, 0.045),
      material: "gold",
      wavelength: 0.7,
    });
    expectClose(inMicrometres.spectrum[0].average.extinction * 1e6, inNanometres.average.extinction, 2e-10);
    const immersed = await point(spheroid(1, 3), "3+0.2i", { medium: { index: 2 }, wavelength: 2 * TWO_PI });
    expectClose(immersed.average, (await solve(rod)).spectrum[0].average, 2e-10);
  });

  it("is zero for a particle that matches its medium", async () => {
    for (const shape of [sphere(2), spheroid(1, 2)]) {
      const { average, converged } = await point(shape, 1.33, { medium: { index: 1.33 } });
      expect([converged, average]).toEqual([true, { extinction: 0, scattering: 0, absorption: 0 }]);
    }
  });

  it.each([
    [
      {
        outputs: {
          radar: true,
          amplitude: [{ incident: { theta: 0 }, scattered: { theta: 9 } }],
          scatteringMatrix: {},
          lidar: true,
        },
      },
    ],
    [{ incidence: [wave(10, "phi")], distribution: { orientation: { type: "uniform" } } }],
    [{ incidence: [wave(10, "phi")], outputs: { surface: true, nearField: [[0, 0, 4]] } }],
  ])("survives having no T-matrix, with %j", async (rest) => {
    expect((await point(spheroid(1, 2), 1, rest)).average.extinction).toBe(0);
    const { result } = await missed(solve(problem(spheroid(300, 900), 1.5, rest)));
    expect(result.spectrum[0]).toMatchObject({ error: 1, average: { extinction: null } });
  });

  it("without a tolerance, warns when it makes energy", async () => {
    const { warnings } = await solve(problem(spheroid(20, 80), "1.5+0.01i", { tolerance: "none" }));
    expect(warnings).toEqual([expect.stringMatching(/scatters more than it takes/)]);
  });

  it("has negative absorption with gain", async () => {
    const { spectrum } = await solve({ ...rod, material: { index: "1.5-0.1i", gain: true } });
    expect(spectrum[0].average.absorption).toBeLessThan(-0.1);
  });

  it("keeps the wavelengths that converged beside one that cannot", async () => {
    const error = await missed(solve({ ...rod, wavelength: [6, 0.04, 7] }));
    expect(error.message).toMatch(/1 of 3 wavelengths.*0\.04 nm/);
    const [first, failed, last] = error.result.spectrum;
    expect([first.converged, failed.converged, last.converged]).toEqual([true, false, true]);
    expect(failed).toMatchObject({ error: 1, average: { extinction: null } });
    expect(last).toEqual((await solve({ ...rod, wavelength: 7 })).spectrum[0]);
  });

  it("does not claim more digits than a double has", async () => {
    const { result } = await missed(solve({ ...rod, tolerance: 1e-17 }));
    expect(result.error).toBeLessThan(1e-13);
  });
});

describe("fixed parameters", () => {
  it("are used as given, and estimate nothing without a tolerance", async () => {
    const parameters = { order: 12, besselOrder: 40, nodes: 30, azimuthalOrder: 2 };
    const result = await solve({ ...ebcm(parameters), tolerance: "none" });
    expect(result).toMatchObject({ error: null, converged: null, method: parameters });
    expect(result.spectrum[0]).toMatchObject({ error: null, converged: null });
  });

  it.each([{ order: 9 }, { nodes: 9 }, { azimuthalOrder: 2 }, { order: 18, besselOrder: 19, nodes: 12 }])(
    "%o is too low, and the error says by how much",
    async (parameters) => {
      const exact = (await solve(rod)).spectrum[0].average;
      const { result, message } = await missed(solve(ebcm(parameters)));
      expect(message).toMatch(/fixed in method/);
      expect(result.method).toMatchObject(parameters);
      expect(result.error).toBeLessThan(0.5);
      expectClose(result.spectrum[0].average, exact, result.error);
    },
  );

  it("converge when they are ample", async () => {
    const result = await solve(ebcm({ order: 30, besselOrder: 70, nodes: 60, azimuthalOrder: 12 }));
    expectClose(result.spectrum[0].average, (await solve(rod)).spectrum[0].average, 1e-10);
  });

  it("may be as small as the schema allows", async () => {
    const { spectrum } = await solve({ ...ebcm({ order: 1, besselOrder: 2, nodes: 2 }), tolerance: "none" });
    expect(spectrum[0].average.scattering).toBeGreaterThan(0);
    await missed(solve(ebcm({ order: 1, nodes: 2 })));
  });
});

describe("bad input", () => {
  it.each([
    [{ shape: spheroid(-15, 45) }, "shape.a", /positive number, got -15/],
    [{ shape: { type: "spheriod", a: 1, c: 2 } }, "shape.type", /nearest is "spheroid"/],
    [{ wavelenght: 500 }, "wavelenght", /nearest is "wavelength"/],
    [{ wavelength: [500, 0] }, "wavelength[1]", /positive/],
    [{ wavelength: { from: 1, to: 2, count: 1e12 } }, "wavelength.count", /1000000/],
    [{ unit: "inch" }, "unit", /nm, um/],
    [{ tolerance: -1 }, "tolerance", /between 0 and 1/],
    [{ incidence: [wave(200, "phi")] }, "incidence[0].theta", /0 to 180/],
    [{ shape: spheroid(1e9, 3e9) }, "shape.c", /size parameter.*unit/],
    [{ shape: sphere(1e-20) }, "shape.radius", /size parameter/],
    [{ shape: spheroid(1e-9, 1) }, "shape", /aspect ratio/],
    [{ material: { index: 1e12 } }, "material", /times the medium/],
    [{ method: { name: "mie" } }, "method.name", /needs a sphere/],
    [{ method: { name: "ebcm", order: 20, besselOrder: 10 } }, "method.besselOrder", /exceed/],
    [{ kind: "partical" }, "kind", /particle/],
  ])("%j", (change, path, message) => refused(solve({ ...rod, ...change }), path, message));

  it("a solve that needs more than maxMemory", async () => {
    await expect(solve(rod, { maxMemory: 1000 })).rejects.toMatchObject({ code: "OUT_OF_MEMORY" });
  });
});
