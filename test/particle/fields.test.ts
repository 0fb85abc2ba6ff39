import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import {
  along,
  basis,
  DEGREE,
  expectClose,
  gauss,
  missed,
  norm2,
  over,
  pair,
  plus,
  point,
  polarisabilities,
  problem,
  refused,
  scale,
  sphere,
  spheroid,
  times,
  wave,
} from "./support.js";

const fieldsAt = async (shape, index, nearField, rest = {}) =>
  (
    await point(shape, index, {
      incidence: [wave(50, ["1", "0.5+0.7i"], 20)],
      outputs: { nearField },
      tolerance: 1e-9,
      ...rest,
    })
  ).fixed[0].nearField;
const stretch = (vector, factor) => vector.map((x) => x * factor);
const ONE = { re: 1, im: 0 };

/** E just outside from E just inside: the normal part is multiplied by the ratio of the permittivities. */
function across(field, normal, ratio) {
  const jump = times(along(field, normal), plus(ratio, scale(ONE, -1)));
  return field.map((part, i) => plus(part, scale(jump, normal[i])));
}

describe("the field of a spheroid", () => {
  it.each([
    [0.18, 0.54, { re: 0.1, im: 3 }],
    [3, 1, { re: 1.5, im: 0.02 }],
    [0.05, 1, { re: 1, im: 6 }],
  ])("with a = %d and c = %d obeys the boundary conditions", async (a, c, index) => {
    for (const eta of [0, 8, 50, 90, 160]) {
      const [[x, y, z]] = basis(eta, 70);
      const surface = [a * x, a * y, c * z];
      const normal = stretch([x / a, y / a, z / c], 1 / Math.hypot(x / a, y / a, z / c));
      // Two heights, both far enough out to be integrated, are extrapolated to the surface.
      const height = 2e-6 * (Math.min(a, c) / Math.max(a, c)) ** 2;
      const points = [1 - 1e-13, 1, 1 + height, 1 + 2 * height, 1 + height / 10].map((factor) =>
        stretch(surface, factor),
      );
      const [inside, on, near, farther, grazing] = await fieldsAt(spheroid(a, c), index, points, { tolerance: 1e-6 });
      const expected = across(inside, normal, times(index, index));
      expectClose(on, expected, 1e-9);
      expectClose(
        near.map((part, i) => plus(scale(part, 2), scale(farther[i], -1))),
        expected,
        3e-6,
      );
      expectClose(grazing, expected, 5e-6);
    }
  });

  it("crosses the circumscribing sphere smoothly, and ends as the far field", async () => {
    const rest = { orientation: { alpha: 30, beta: 40 }, incidence: [wave(10, "phi")] };
    const [radial, theta, phi] = basis(100, 60);
    const [within, beyond, far] = await fieldsAt(
      spheroid(1, 3),
      1.5,
      [3 - 1e-9, 3 + 1e-9, 1e5].map((r) => stretch(radial, r)),
      rest,
    );
    expectClose(within, beyond, 1e-8);

    const [travel, , e] = basis(10, 0);
    const phase = (angle) => ({ re: Math.cos(angle), im: Math.sin(angle) });
    const incident = phase(1e5 * travel.reduce((sum, x, i) => sum + x * radial[i], 0));
    const scattered = far.map((part, i) => scale(over(plus(part, scale(incident, -e[i])), phase(1e5)), 1e5));
    const [s] = (await point(spheroid(1, 3), 1.5, { ...rest, outputs: { amplitude: [pair([10, 0], [100, 60])] } }))
      .amplitude;
    expectClose([along(scattered, theta), along(scattered, phi)], [s[0][1], s[1][1]], 2e-4);
  });

  it("is that of electrostatics on a tiny needle, in the gap too", async () => {
    const [a, c, index] = [1e-9, 5e-9, { re: 0.2, im: 3 }];
    const heights = [0, 0.5, 1.001, 1.05, 3].map((z) => z * c);
    const fields = await fieldsAt(
      spheroid(a, c),
      index,
      heights.map((z) => [0, 0, z]),
      { incidence: [wave(90, "theta")], tolerance: 1e-8 },
    );
    // On the axis, E = E₀ [1 + (3α/4πf³)(ξ/(ξ² − 1) − acoth ξ)] outside, with ξ = z/f; inside it is uniform.
    const alpha = polarisabilities(a, c, index)[1];
    const focus = Math.sqrt(c * c - a * a);
    const inside = over(scale(alpha, 3 / (4 * Math.PI * a * a * c)), plus(times(index, index), scale(ONE, -1)));
    const outside = (xi) =>
      plus(ONE, scale(alpha, (3 / (4 * Math.PI * focus ** 3)) * (xi / (xi * xi - 1) - Math.atanh(1 / xi))));
    expectClose(
      fields.map((e) => scale(e[2], -1)),
      heights.map((z) => (z < c ? inside : outside(z / focus))),
      2e-8,
    );
  });

  it("has surface means that match a plain EBCM in 192 bits or more", async () => {
    const incidence = [wave(40, "theta"), wave(90, "theta"), wave(90, "phi")];
    const { fixed } = await point(spheroid(5, 2.5), "1.5+0.02i", { incidence, outputs: { surface: true } });
    expectClose(
      fixed.map(({ surface }) => surface.meanE2),
      [1.615268198730254, 1.5168886560978951, 1.2514901419501216],
      1e-10,
    );
    expectClose(fixed[0].surface.meanE4, 4.081763266914831, 1e-10);
  });

  it.each([3e-3, 1e-4, 1e-5])("is within its estimate at %d where it is weak, on the axis", async (tolerance) => {
    const at = (tolerance) =>
      point(spheroid(0.0478, 0.0602), "7.91+1.71i", {
        incidence: [wave(0, "theta")],
        outputs: { nearField: [[0, 0, 0.0608]] },
        tolerance,
      });
    const [coarse, fine] = await Promise.all([at(tolerance), at(1e-11)]);
    expectClose(coarse.fixed[0].nearField, fine.fixed[0].nearField, coarse.error);
  });

  it("is linear in the Jones vector, of which left is θ̂ + iφ̂", async () => {
    const incidence = ["theta", "phi", "left", [0, "2i"]].map((e) => wave(35, e, 15));
    const { fixed } = await point(spheroid(1, 2), 1.5, {
      incidence,
      orientation: { alpha: 70, beta: 20 },
      outputs: { nearField: [[1.2, 0.3, 0.5]] },
    });
    const [theta, phi, left, doubled] = fixed.map(({ nearField }) => nearField[0]);
    expectClose(
      left,
      theta.map((part, i) => scale(plus(part, times(phi[i], { re: 0, im: 1 })), Math.SQRT1_2)),
      1e-12,
    );
    expectClose(
      doubled,
      phi.map((part) => times(part, { re: 0, im: 2 })),
      1e-12,
    );
    expectClose(fixed[3].extinction, fixed[1].extinction, 1e-14);
  });

  it("maps as it is at points, with z fastest, within the error stated", async () => {
    const map = { x: { from: -0.5, to: 0.5, count: 21 }, z: { from: -0.7, to: 0.7, count: 30 } };
    const rest = { incidence: [wave(90, "theta")] };
    const mapped = await point(spheroid(0.18, 0.54), "0.1+3i", { ...rest, outputs: { map }, tolerance: 1e-4 });
    const { x, y, z, field } = mapped.fixed[0].map;
    const exact = await fieldsAt(
      spheroid(0.18, 0.54),
      "0.1+3i",
      x.flatMap((x) => z.map((z) => [x, y[0], z])),
      rest,
    );
    expect(structuredClone(field)).toBeInstanceOf(Float64Array);
    expect(JSON.parse(JSON.stringify(field))).toEqual([...field]);
    expectClose(field, exact, mapped.error);
  });
});

describe("the field of a sphere", () => {
  const points = [
    [0, 0, 0],
    [0.5, -1, 0.8],
    [0, 0, 2],
    [1.3, 1.3, 0.81],
    [0, 0, -2.01],
    [5, 1, -3],
  ];

  it("is the same by Mie's series and by the surface integral, and so are its means", async () => {
    const rest = {
      incidence: [wave(50, ["1", "0.5+0.7i"], 20), wave(0, "left")],
      outputs: { nearField: points, surface: true },
      tolerance: 1e-9,
    };
    const [series, integral] = await Promise.all(
      ["mie", "ebcm"].map((name) =>
        point(sphere(2), "1.7+0.3i", { ...rest, orientation: { beta: 25 }, method: { name } }),
      ),
    );
    for (const key of ["nearField", "surface"])
      expectClose(...[integral, series].map(({ fixed }) => fixed.map((one) => one[key])), 2e-9);
  });

  it("obeys the boundary conditions at every face of its coatings", async () => {
    const indices = [{ re: 1.5, im: 0 }, { re: 0.2, im: 4 }, { re: 2, im: 0.01 }, ONE];
    const coatings = [0.25, 3].map((thickness, l) => ({ thickness, material: { index: indices[l + 1] } }));
    const [normal] = basis(70, 130);
    for (const [l, radius] of [4, 4.25, 7.25].entries()) {
      const [inside, outside] = await fieldsAt(
        sphere(4),
        indices[0],
        [1 - 1e-13, 1 + 1e-13].map((factor) => stretch(normal, radius * factor)),
        { coatings },
      );
      const ratio = over(indices[l], indices[l + 1]);
      expectClose(outside, across(inside, normal, times(ratio, ratio)), 1e-9);
    }
  });

  it("absorbs, within its coating, what its cross sections say", async () => {
    const shell = { re: 1.2, im: 0.8 };
    const nodes = gauss(14, 1, 2).flatMap(([r, dr]) =>
      gauss(14).flatMap(([x, dx]) =>
        [0, 90].map((phi) => [stretch(basis(Math.acos(x) / DEGREE, phi)[0], r), Math.PI * r * r * dr * dx]),
      ),
    );
    const { fixed } = await point(sphere(1), 2, {
      coatings: [{ thickness: 1, material: { index: shell } }],
      incidence: [wave(0, "theta")],
      outputs: { nearField: nodes.map(([at]) => at) },
    });
    const heat = nodes.reduce(
      (sum, [, weight], p) => sum + weight * fixed[0].nearField[p].reduce((square, part) => square + norm2(part), 0),
      0,
    );
    expectClose(times(shell, shell).im * heat, fixed[0].absorption, 1e-9);
  });
});

describe("the field of another shape", () => {
  it("is that of the spheroid whose profile it has", async () => {
    const profile = {
      type: "profile",
      radius: (theta) => 1.2 / Math.hypot(Math.cos(theta * DEGREE), 1.2 * Math.sin(theta * DEGREE)),
    };
    const points = [
      [0.2, 0, 0.3],
      [1.05, 0, 0.1],
      [0, 2, 2],
    ];
    expectClose(
      await fieldsAt(profile, 1.5, points, { tolerance: 1e-7 }),
      await fieldsAt(spheroid(1, 1.2), 1.5, points),
      2e-7,
    );
  });

  it("converges away from a cylinder, and says that it does not on its edge", async () => {
    const cylinder = { type: "cylinder", radius: 0.5, height: 1 };
    const [[, , ez]] = await fieldsAt(cylinder, 1.3, [[3, 0, 0]], { incidence: [wave(90, "theta")], tolerance: 1e-3 });
    expect(Math.abs(norm2(ez) - 1)).toBeLessThan(0.1);
    const error = await missed(
      solve(
        problem(cylinder, 1.3, {
          incidence: [wave(40, "theta")],
          outputs: { nearField: [[0.501, 0, 0.501]] },
          tolerance: 1e-3,
        }),
      ),
    );
    expect(error.message).toMatch(/does not converge/);
  });

  it.each([
    [0.6, 0.1],
    [0.2, 0.01],
  ])("has surface means within the error stated on a cylinder of height %f", async (height, tolerance) => {
    const at = (rest) =>
      point({ type: "cylinder", radius: 0.1, height }, 1.5, {
        incidence: [wave(90, "theta")],
        outputs: { surface: true },
        ...rest,
      });
    const coarse = await at({ tolerance });
    const method = { name: "ebcm", order: 80, azimuthalOrder: 3, precision: "triple-double" };
    const fine = await at({ tolerance: "none", method });
    expectClose(coarse.fixed[0].surface, fine.fixed[0].surface, coarse.error);
  });
});

describe("bad input", () => {
  it.each([
    [{ outputs: { surface: true } }, "outputs.surface", /add incidence/],
    [{ incidence: [wave(0, "phi")], outputs: { nearField: [[0, 0]] } }, "outputs.nearField[0]", /\[x, y, z\]/],
    [{ incidence: [wave(0, "phi")], outputs: { nearField: [[0, 0, 1e300]] } }, "outputs.nearField", /too far/],
    [
      { incidence: [wave(0, "phi")], outputs: { map: {} }, distribution: { orientation: { type: "uniform" } } },
      "outputs.map",
      /one particle/,
    ],
    [
      {
        incidence: [wave(0, "phi")],
        outputs: { map: { x: { from: 0, to: 1, count: 1e5 }, y: { from: 0, to: 1, count: 1e5 } } },
      },
      "outputs",
      /split/,
    ],
    [{ incidence: [wave(0, [0, 0])] }, "incidence[0].polarization", /zero/],
    [{ incidence: [wave(0, "lefft")] }, "incidence[0].polarization", /nearest is "left"/],
  ])("%j", (change, path, message) => refused(solve(problem(spheroid(1, 2), 1.5, change)), path, message));
});
