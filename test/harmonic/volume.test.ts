import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { difference, expectClose } from "../particle/support.js";
import { circle, expectAlike, expectLikeSeries, plane, scene, source, sphere } from "./support.js";

const fft = (settings = {}, tolerance = "none") => ({ method: { name: "fft", ...settings }, tolerance });
const polar = (settings = {}, tolerance = "none") => ({ method: { name: "polar", ...settings }, tolerance });
const SERIES = { method: { name: "series" }, tolerance: 1e-10 };
const AROUND = { phi: { from: 0, to: 345, count: 24 } };
const EVERYWHERE = { theta: { from: 5, to: 175, count: 16 }, phi: { from: 0, to: 348.75, count: 32 } };
const first = async (problem) => (await solve(problem)).solutions[0];
const SPHERE_A = [
  { shape: sphere(1), permittivity: 3 },
  { shape: sphere(0.5), permittivity: 2 },
];

describe("the two-layer sphere of Hyde and Bruno (2005)", () => {
  const axis = { from: -1, to: 1, count: 17 };
  const problem = (rest) =>
    scene(4, SPHERE_A, [plane([1, 0, 0])], { farField: EVERYWHERE, map: { x: axis, y: axis, z: axis } }, rest);
  const exact = first(problem({ ...SERIES, tolerance: 1e-8 }));
  // The paper's cell has 20 points along its side for each 16 across the sphere.
  const errorsAt = async (points, settings = {}) => {
    const own = await first(
      problem(fft({ steps: 0.8 * points, margin: points / 10, correction: false, taper: "bump", ...settings })),
    );
    const { farField, map } = await exact;
    let near = 0;
    for (let i = 0; i < map.field.length; i += 2)
      near = Math.max(near, Math.hypot(own.map.field[i] - map.field[i], own.map.field[i + 1] - map.field[i + 1]));
    return { near, far: difference(own.farField, farField, 1) };
  };

  it("has its errors within a factor of 2, and the orders 2 and 3", async () => {
    const errors = [await errorsAt(20), await errorsAt(40), await errorsAt(80)];
    for (const [i, printed] of [
      { near: 2.27e-2, far: 4.77e-3 },
      { near: 5.69e-3, far: 9.46e-4 },
    ].entries()) {
      for (const key of ["near", "far"]) expect(Math.abs(Math.log2(errors[i][key] / printed[key]))).toBeLessThan(1);
    }
    expect(Math.log2(errors[1].near / errors[2].near)).toBeCloseTo(2, 0);
    expect(Math.log2(errors[1].far / errors[2].far)).toBeCloseTo(3, 0);
  });

  it("loses two digits without smoothing, and gains one with the correction", async () => {
    const [plain, sampled] = [await errorsAt(40), await errorsAt(40, { smoothing: false })];
    expect(Math.abs(Math.log2(sampled.far / 9.44e-2))).toBeLessThan(1);
    expect(sampled.far).toBeGreaterThan(50 * plain.far);
    expect((await errorsAt(60, { correction: true, taper: "kaiser" })).far).toBeLessThan(
      0.1 * plain.far * (40 / 60) ** 3 * 2,
    );
  });

  it("is solved alike by GMRES and BiCGSTAB, on any number of threads", async () => {
    const by = (krylov, threads) =>
      solve(
        scene(4, SPHERE_A, [plane([1, 0, 0])], { farField: [[1, 1, 0]] }, fft({ steps: 16, krylov, residual: 1e-9 })),
        { threads },
      );
    const [long, short, alone] = [await by("gmres", 2), await by("bicgstab", 2), await by("bicgstab", 1)];
    expect([long.method.krylov, short.method.krylov]).toEqual(["gmres", "bicgstab"]);
    expectClose(long.solutions[0].farField, short.solutions[0].farField, 1e-7);
    expect(alone.solutions).toEqual(short.solutions);
  });
});

it("the 125 bumps of Hyde and Bruno (2005) converge fast", async () => {
  const places = [-2, -1, 0, 1, 2];
  const bumps = places.flatMap((x) =>
    places.flatMap((y) =>
      places.map((z) => ({ shape: { type: "bump", radius: 0.5 }, center: [x, y, z], permittivity: 2 })),
    ),
  );
  const at = async (steps) =>
    (
      await first(
        scene(
          2 * Math.PI,
          bumps,
          [plane([1, 0, 0])],
          {
            farField: [
              [1, 0, 0],
              [0, 1, 0],
              [-1, 0, 0],
            ],
          },
          fft({ steps, margin: 0, residual: 1e-6 }),
        ),
      )
    ).farField;
  const [coarse, middle, fine] = [await at(20), await at(40), await at(80)];
  expect(Math.abs(Math.log2(difference(middle, fine, 1) / 5.48e-2))).toBeLessThan(1);
  expect(Math.log2(difference(coarse, fine) / difference(middle, fine))).toBeGreaterThan(5);
  expectClose(fine[0], { re: 18.523, im: 27.522 }, 1e-4);
});

describe("the series is matched", () => {
  const discs = [
    { shape: circle(1), center: [0.3, -0.2], permittivity: "2+0.2i" },
    { shape: circle(0.4), center: [0.3, -0.2], index: 0.8 },
  ];
  const nearField = [
    [0.3, -0.2],
    [0.9, 0.1],
    [1.45, -0.2],
    [3, 1],
    [0, 0],
  ];

  it.each([
    ["fft", fft({}, 1e-5)],
    ["polar, about their centre", polar({}, 1e-9)],
    ["polar, about another point", polar({ center: [0, 0] }, 1e-5)],
    ["polar, about a point on a circle", polar({ center: [0.7, -0.2] }, 1e-4)],
    ["polar, about a point outside", polar({ center: [-1, 0], krylov: "bicgstab", preconditioner: true }, 1e-4)],
  ])("on discs by %s", async (_, rest) => {
    const waves = [plane([3, 4]), source([-2, 1]), source([0.3, 0.5])];
    await expectLikeSeries(scene(4, discs, waves, { farField: AROUND }, rest));
    await expectLikeSeries(
      scene(4, discs, [plane([3, 4])], { nearField, crossSections: true, monostatic: { phi: [0, 70] } }, rest),
    );
  });

  it("on a lossy sphere, inside and outside it, for waves and sources", async () => {
    const ball = { shape: sphere(0.8), center: [5, 0, -1], index: "1.4+0.1i" };
    const ring = Array.from({ length: 40 }, (_, i) => [5 + 2 * Math.cos(i), 2 * Math.sin(i), 0.05 * i - 2]);
    const outputs = { farField: EVERYWHERE, nearField: [[5.1, 0.2, -1], [5, 0.9, -1], ...ring] };
    await expectLikeSeries(scene(3, ball, [source([5, 0, 1]), source([4.8, 0.1, -1.2])], outputs, fft({}, 2e-3)));
    await expectLikeSeries(scene(3, ball, [plane([1, 2, 2])], { crossSections: true, nearField: ring }, fft({}, 1e-4)));
  });

  it.each([2, 3])("at a very low frequency, in %d dimensions", (dimension) =>
    expectLikeSeries(
      scene(
        1e-5,
        { shape: dimension === 2 ? circle(1) : sphere(1), index: 2 },
        [plane([0, 1, 0].slice(0, dimension))],
        { crossSections: true },
        fft({}, 1e-4),
      ),
    ),
  );
});

describe("smooth media match many thin layers", () => {
  const layers = (round, radius, permittivity) =>
    Array.from({ length: 600 }, (_, i) => ({
      shape: round(radius * (1 - i / 600)),
      permittivity: permittivity(radius * (1 - (i + 0.5) / 600)),
    }));
  const lens = (x) => Math.sqrt(2 - Math.hypot(...x) ** 2);

  it.each([
    [
      "a Gaussian in space",
      3,
      { shape: { type: "gaussian", width: 0.4 }, permittivity: 2 },
      1.6,
      (r) => 1 + Math.exp((-r * r) / 0.16),
      "fft",
    ],
    [
      "a Gaussian in the plane",
      2,
      { shape: { type: "gaussian", width: 0.4 }, permittivity: 2 },
      1.6,
      (r) => 1 + Math.exp((-r * r) / 0.16),
      "polar",
    ],
    ["Luneburg's lens in space", 3, { shape: sphere(1), index: lens }, 1, (r) => 2 - r * r, "fft"],
    ["Luneburg's lens in the plane", 2, { shape: circle(1), index: lens }, 1, (r) => 2 - r * r, "polar"],
  ])("%s", async (_, dimension, body, radius, permittivity, name) => {
    const problem = (bodies, rest) =>
      scene(
        4,
        bodies,
        [plane([1, 0, 0].slice(0, dimension))],
        { farField: dimension === 2 ? AROUND : EVERYWHERE },
        rest,
      );
    const own = await solve(problem(body, { tolerance: 1e-4 }));
    expect(own.method.name).toBe(name);
    const exact = await first(problem(layers(dimension === 2 ? circle : sphere, radius, permittivity), SERIES));
    expectClose(own.solutions[0].farField, exact.farField, own.error + 1e-5);
  });
});

it("fft needs far fewer iterations on a thick body with its preconditioner", async () => {
  const on = (settings) =>
    scene(15, { shape: circle(1), permittivity: "2+0.1i" }, [plane([1, 2])], { farField: AROUND }, fft(settings, 1e-3));
  const [helped, plain] = [await expectLikeSeries(on({})), await expectLikeSeries(on({ preconditioner: false }))];
  expect(helped.method.preconditioner).toBe(true);
  expect(helped.method.iterations).toBeLessThan(plain.method.iterations / 3);
});

describe("polar", () => {
  it("needs at most two iterations on concentric layers, and many without its preconditioner", async () => {
    const on = (settings) =>
      solve(
        scene(
          10,
          { shape: circle(1), permittivity: 2 },
          [plane([1, 0])],
          { farField: [[1, 0]] },
          polar(settings, 1e-10),
        ),
      );
    const [with_, without] = [await on({}), await on({ preconditioner: false })];
    expect(with_.method.iterations).toBeLessThanOrEqual(2);
    expect(without.method.iterations).toBeGreaterThan(20);
    for (const { solutions } of [with_, without])
      expectClose(solutions[0].farField[0], { re: -1.0246816873, im: 2.284874664 }, 1e-10);
  });

  it("agrees with fft on shapes that overlap, with corners, a profile and a function", () =>
    expectAlike(
      scene(
        3,
        [
          { shape: { type: "gaussian", width: 0.3 }, center: [-0.5, 0.5], index: 1.3 },
          { shape: { type: "box", size: [1.4, 0.8] }, orientation: { alpha: 20 }, index: "1.4+0.05i" },
          {
            shape: { type: "star", radius: 0.4, lobes: 3, amplitude: 0.3 },
            center: [0.6, 0.4],
            permittivity: ([x, y]) => ({ re: 1.5 + x, im: 0.1 * y * y }),
          },
          {
            shape: {
              type: "polygon",
              vertices: [
                [0, 0],
                [0.3, -0.9],
                [0.8, -0.2],
              ],
            },
            index: 0.7,
          },
          { shape: { type: "bump", radius: 0.6 }, center: [0, -0.3], index: 1.1 },
        ],
        [plane([1, 2])],
        { farField: AROUND, crossSections: true },
        polar({}, 1e-4),
      ),
      fft({}, 1e-4),
    ));
});

it("a box scatters alike whole, in two halves, and turned against the grid", async () => {
  const part = (size, center) => ({
    shape: { type: "box", size },
    center,
    orientation: { alpha: (90 * Math.atan2(3, 4)) / (Math.PI / 2) },
    index: 1.3,
  });
  const problem = scene(
    3,
    part([1, 0.8, 0.6], [0, 0, 0]),
    [plane([1, 2, 2])],
    { farField: EVERYWHERE },
    { tolerance: 1e-4 },
  );
  await expectAlike(problem, {
    bodies: [part([0.5, 0.8, 0.6], [0.2, 0.15, 0]), part([0.5, 0.8, 0.6], [-0.2, -0.15, 0])],
  });
});

describe("a medium", () => {
  const ball = { shape: sphere(1), index: 1.2 };
  const along = (bodies, rest = {}, k = 2) => scene(k, bodies, [plane([1, 0, 0])], {}, { tolerance: 1e-3, ...rest });

  it.each([
    [along(ball, fft({}, 1e-3), 2000), /^wavenumber: .* \d+ bytes/],
    [along({ shape: sphere(1), boundary: "soft" }, fft()), /^method\.name: "fft" takes sound in bodies/],
    [along(ball, polar()), /^method\.name: "polar" takes shapes and profiles in the plane/],
    [
      along({ shape: { type: "gaussian", width: 1 }, boundary: "hard" }),
      /^bodies\[0\]\.boundary: a gaussian is a smooth medium/,
    ],
    [along({ shape: { type: "bump", radius: 1, plateau: 1 }, index: 2 }), /^bodies\[0\]\.shape\.plateau/],
    [
      along({ ...ball, index: ([x]) => Math.sqrt(x) }),
      /^bodies\[0\]\.index: at \[-0\.\d+, .*gives NaN, which is not a finite/,
    ],
    [along({ ...ball, index: () => ({ re: 1.2, im: -0.1 }) }), /negative imaginary part/],
    [along({ ...ball, index: (x) => x.missing.key }), /^bodies\[0\]\.index: .* throws .*TypeError/],
  ])("is refused, case %#", (problem, message) => expect(solve(problem)).rejects.toThrow(message));

  it("whose iteration stalls misses the tolerance, with advice", async () => {
    const problem = scene(
      30,
      { shape: circle(1), index: 3 },
      [plane([1, 0])],
      {},
      fft({ krylov: "bicgstab", preconditioner: false, steps: 100 }, 1e-3),
    );
    await expect(solve(problem)).rejects.toMatchObject({
      message: expect.stringMatching(/stalled.*krylov: gmres/),
      result: { converged: false },
    });
  });

  it("is cancelled, and keeps within maxMemory", async () => {
    const control = new AbortController();
    const onProgress = ({ iteration }) => iteration && control.abort();
    await expect(
      solve(along(SPHERE_A, { ...fft({}, 1e-7) }), { signal: control.signal, onProgress }),
    ).rejects.toMatchObject({ name: "AbortError" });
    await expect(solve(along(ball, fft({ steps: 100 })), { maxMemory: 5e7 })).rejects.toMatchObject({
      code: "OUT_OF_MEMORY",
    });
    await expect(solve(along(SPHERE_A, fft({}, 1e-7)), { maxMemory: 5e7 })).rejects.toThrow(/not met.*memory/);
  });

  it("of index 1 scatters nothing", async () => {
    expect((await first(along({ shape: { type: "box", size: [1, 1, 1] }, index: 1 }))).crossSections.extinction).toBe(
      0,
    );
  });
});
