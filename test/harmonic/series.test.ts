import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { along, expectClose, missed, over, plus, refused, scale, times } from "../particle/support.js";
import { circle, dipoles, inner, negative, plane, polar, scene, solutionsOf, source, sphere } from "./support.js";

const TIGHT = { tolerance: 1e-11 };

describe("a series", () => {
  it("has Rayleigh's limits", async () => {
    const k = 1e-5;
    const farField = [
      [0, 0, 1],
      [0, 0, -1],
    ];
    const far = async (boundary, polarization?) =>
      (await solutionsOf(k, { shape: sphere(1), boundary }, [plane([0, 0, 1], polarization)], { farField }))[0]
        .farField;
    expectClose(
      (await far("soft")).map(({ re }) => re),
      [-1, -1],
      1e-8,
    );
    expectClose(
      (await far("hard")).map(({ re }) => re / k ** 2),
      [1 / 6, -5 / 6],
      1e-8,
    );
    expectClose(
      (await far("conductor", [1, 0, 0])).map(([x]) => x.re / k ** 2),
      [1 / 2, 3 / 2],
      1e-8,
    );
  });

  it("gives a soft circle's field from tabulated Bessel functions", async () => {
    // Averaged over the directions, the far field is its term of order 0. J₀(1) and Y₀(1): Abramowitz and Stegun, table 9.1.
    const [{ farField }] = await solutionsOf(
      1,
      { shape: circle(1), boundary: "soft" },
      [plane([1, 0])],
      { farField: { phi: { from: 0, to: 350, count: 36 } } },
      TIGHT,
    );
    const [j, y] = [0.765197686557967, 0.088256964215677];
    expectClose(
      scale(farField.reduce(plus), 1 / 36),
      over(polar(-j * Math.sqrt(2 / Math.PI), -Math.PI / 4), { re: j, im: y }),
      1e-13,
    );
  });

  it("agrees with the particle solver on a coated sphere", async () => {
    const bodies = [
      { shape: sphere(2), index: "1.3+0.01i" },
      { shape: sphere(1), index: "0.2+3i" },
    ];
    const points = [
      [0.3, 0.2, 0.1],
      [1, 0.5, -0.9],
      [2, 2, 1],
    ];
    const [own] = await solutionsOf(
      2,
      bodies,
      [plane([0, 0, 1], "theta")],
      { crossSections: true, nearField: points },
      TIGHT,
    );
    const {
      fixed: [mie],
    } = (
      await solve({
        ...{
          kind: "particle",
          shape: sphere(1),
          material: { index: "0.2+3i" },
          coatings: [{ thickness: 1, material: { index: "1.3+0.01i" } }],
        },
        ...{
          wavelength: Math.PI,
          incidence: [{ theta: 0, polarization: "theta" }],
          outputs: { nearField: points },
          tolerance: 1e-11,
        },
      })
    ).spectrum[0];
    expectClose(own.crossSections, [mie.extinction, mie.scattering, mie.absorption], 1e-11);
    expectClose(
      own.nearField.map(([x, y, z], i) => [plus(x, polar(1, 2 * points[i][2])), y, z]),
      mie.nearField,
      1e-10,
    );
  });

  describe.each([
    ["spheres", sphere, (point) => point],
    ["circles", circle, (point) => point.slice(0, 2)],
  ])("of layered %s", (_, round, cut) => {
    const layers = (boundary) => [
      { shape: round(2), index: "1.4+0.2i" },
      { shape: round(1.2), permittivity: 0.5 },
      { shape: round(0.5), boundary },
    ];
    const points = [
      [0.6, 0.4, 0.1],
      [-1, 1.1, 0.3],
      [0.1, -2.9, 0.5],
      [1.7, -0.2, 0],
    ].map(cut);

    it.each(["soft", { impedance: "2+1i" }])(
      "is reciprocal between sources in any layers, around %j",
      async (boundary) => {
        const fields = await Promise.all(
          points.map((from) =>
            solutionsOf(3, layers(boundary), [source(from)], { nearField: points.filter((to) => to !== from) }),
          ),
        );
        for (let i = 0; i < 4; i++)
          for (let j = 0; j < i; j++) expectClose(fields[i][0].nearField[j], fields[j][0].nearField[i - 1], 1e-9);
      },
    );

    it("has a source's far field where a plane wave has its near field", async () => {
      const direction = cut([0.6, 0.8, 0]);
      const [{ nearField }] = await solutionsOf(3, layers("hard"), [plane(negative(direction))], { nearField: points });
      const sources = await solutionsOf(3, layers("hard"), points.map(source), { farField: [direction] });
      const factor = round === sphere ? polar(1, 0) : polar(Math.sqrt(2 / (3 * Math.PI)), -Math.PI / 4);
      expectClose(
        sources.map(({ farField }) => farField[0]),
        nearField.map((u) => times(u, factor)),
        1e-9,
      );
    });

    it("meets its boundary condition, and scatters nothing from a layer of the background", async () => {
      const [direction, point] = [cut([0.6, 0.8, 0]), cut([0, -0.5, 0])];
      const [{ nearField }] = await solutionsOf(3, layers("soft"), [plane(direction)], { nearField: [point] });
      expectClose(nearField[0], polar(-1, 3 * inner(direction, point)), 1e-9);
      const clear = await solutionsOf(
        3,
        { shape: round(2), index: 1 },
        [source(points[1])],
        { nearField: [points[0], points[2]] },
        { tolerance: "none", method: { name: "series", degree: 60 } },
      );
      expectClose(clear[0].nearField, [0, 0, 0, 0], 1e-12, 1);
    });

    it("obeys the optical theorem", async () => {
      const direction = cut([0.6, 0.8, 0]);
      const [{ farField, crossSections }] = await solutionsOf(3, layers({ impedance: 2 }), [plane(direction)], {
        farField: [direction],
        crossSections: true,
      });
      const factor =
        round === sphere ? polar((4 * Math.PI) / 3, -Math.PI / 2) : polar(-Math.sqrt((8 * Math.PI) / 3), Math.PI / 4);
      expectClose(crossSections.extinction, times(farField[0], factor).re, 1e-12);
      expect(crossSections.absorption).toBeGreaterThan(0.1 * crossSections.extinction);
    });
  });

  it("is reciprocal between a dipole and a plane wave, on a coated conductor", async () => {
    const bodies = [
      { shape: sphere(1.3), index: "2+0.3i" },
      { shape: sphere(1), boundary: "conductor" },
    ];
    const [position, moment, direction, e] = [
      [1, -1.5, 0.7],
      [1, 2, -0.5],
      [0.6, 0, 0.8],
      [0, 1, 0],
    ];
    const [wave, , dipole] = await solutionsOf(
      2,
      bodies,
      [plane(negative(direction), e), ...dipoles(position, moment)],
      { farField: [direction], nearField: [position] },
    );
    expectClose(along(dipole.farField[0], e), times(along(wave.nearField[0], moment), { re: 0, im: 2 }), 1e-9);
  });

  it("reaches a size of 20,000, where extinction is twice the shadow", async () => {
    const [{ crossSections }] = await solutionsOf(
      2e4,
      { shape: sphere(1), boundary: "soft" },
      [plane([1, 0, 0])],
      {},
      { tolerance: 1e-8 },
    );
    // Rubinow and Wu (1956).
    expectClose(crossSections.extinction, 2 * Math.PI * (1 + 0.9962 * 2e4 ** (-2 / 3)), 2e-6);
  });

  it("says when it cannot meet the tolerance, or take the bodies", async () => {
    const soft = { shape: sphere(1), boundary: "soft" };
    expect(
      (await missed(solve(scene(30, soft, [plane([1, 0, 0])], {}, { method: { name: "series", degree: 25 } }))))
        .message,
    ).toMatch(/method.degree/);
    await refused(
      solve(scene(1, [soft, { ...soft, shape: sphere(2) }], [plane([1, 0, 0])], {})),
      "bodies[1]",
      /overlaps/,
    );
    await refused(
      solve(scene(1, soft, [source([0, 1, 0])], { farField: [[1, 0, 0]] })),
      "incident[0].position",
      /on the surface/,
    );
  });
});
