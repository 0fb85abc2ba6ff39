import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { besselJ, sphericalHankel1, sphericalJ, sphericalY } from "../../src/special/index.js";
import { expectClose } from "../particle/support.js";
import {
  circle,
  expectAlike,
  expectLikeSeries,
  fem,
  inner,
  plane,
  polar,
  scene,
  source,
  sphere,
  unit,
} from "./support.js";

const AROUND = { phi: { from: 0, to: 340, count: 18 } };
const EVERYWHERE = { theta: [10, 70, 120, 180], phi: [0, 100, 230] };
const DIRECTIONS = [
  [1, 0, 0],
  [1, 2, 2],
  [-3, 1, -1],
];
const box = (...size) => ({ type: "box", size });
const within = (tolerance, settings?) => ({ tolerance, ...fem(settings) });
const by = (name, tolerance) => ({ tolerance, method: { name } });

describe("the series is matched", () => {
  it.each([
    ["circle", 0],
    ["sphere", 1],
  ])("on a coated %s, for waves and sources, inside and outside the mesh", async (type, extra) => {
    const at = (x, y) => [x, y, ...Array(extra).fill(0.1)];
    const bodies = [
      { shape: { type, radius: 1 }, center: at(0.2, 0), index: "1.5+0.05i" },
      { shape: { type, radius: 0.5 }, center: at(0.2, 0), boundary: { impedance: "2+1i" } },
    ];
    const farField = extra ? EVERYWHERE : AROUND;
    const nearField = [at(0.2, 0.5), at(0.9, 0.1), at(0.2, 0.1), at(1.25, 0), at(2, -2), at(300, 400)];
    const waves = [plane(at(1, 2)), plane(at(-1, 0))];
    await expectLikeSeries(
      scene(3, bodies, waves, { farField, nearField, crossSections: true, monostatic: farField }, within(1e-7)),
    );
    await expectLikeSeries(
      scene(
        3,
        bodies,
        [source(at(-0.5, 0)), source(at(1.4, 0)), source(at(0.3, 0))],
        { farField, nearField },
        within(1e-6),
      ),
    );
  });

  it("for a source off the axis, in a material", () =>
    expectLikeSeries(
      scene(
        1,
        { shape: sphere(1), index: 1.3 },
        [source([0, 0, 0.5]), source([0.5, 0, 0])],
        { farField: DIRECTIONS },
        within(1e-3),
      ),
    ));

  it.each([1e-6, 60])("at k = %d", (k) =>
    expectLikeSeries(
      scene(k, { shape: circle(1), boundary: "hard" }, [plane([1, 2])], { farField: AROUND }, within(1e-6)),
    ),
  );

  it("over a spectrum", async () => {
    const problem = scene(
      [0.5, 6],
      { shape: sphere(1), boundary: "soft" },
      [plane([1, 0, 1])],
      { farField: DIRECTIONS },
      within(1e-7),
    );
    const [own, exact] = [await solve(problem), await solve({ ...problem, ...by("series", 1e-11) })];
    for (const [i, { solutions, error }] of own.spectrum.entries())
      expectClose(solutions, exact.spectrum[i].solutions, error + 1e-11);
  });

  it("where hexahedra match it too: a function, and a core off centre in a clear shell", async () => {
    const outputs = {
      farField: EVERYWHERE,
      crossSections: true,
      nearField: [
        [0, 0, 0.45],
        [0.5, 0.5, 0.5],
        [3, 0, 0],
      ],
    };
    const ball = { shape: sphere(1), index: "1.3+0.1i" };
    const own = await expectAlike(
      scene(2, { ...ball, index: () => ({ re: 1.3, im: 0.1 }) }, [plane([1, 2, 2])], outputs, within(1e-3)),
      { bodies: [ball], ...by("series", 1e-9) },
    );
    expect(own.method.orders).toBeUndefined();
    const core = { shape: sphere(0.4), center: [0.2, 0.1, -0.1], boundary: "hard" };
    const shell = { shape: { type: "ellipsoid", semiAxes: [1, 0.9, 0.8] }, index: 1 };
    await expectAlike(scene(2, [shell, core], [plane([1, 2, 2])], outputs, within(1e-3)), {
      bodies: [core],
      ...by("series", 1e-9),
    });
  });
});

describe("other methods agree", () => {
  const wedge = {
    type: "polygon",
    vertices: [
      [0, 0],
      [3, 0.1],
      [3, -0.1],
    ],
  };
  it.each([
    [
      "a star with an impedance",
      [{ shape: { type: "star", radius: 1, lobes: 5, amplitude: 0.3 }, boundary: { impedance: 3 } }],
    ],
    [
      "a tall, turned ellipse",
      [
        {
          shape: { type: "ellipse", semiAxes: [0.2, 1] },
          orientation: { alpha: 25 },
          center: [5, -1],
          boundary: "hard",
        },
      ],
    ],
    ["a hard box", [{ shape: box(2, 1), boundary: "hard" }]],
    ["a thin wedge", [{ shape: wedge, boundary: "soft" }]],
    [
      "three bodies, with a narrow gap",
      [
        { shape: circle(1), boundary: "soft" },
        { shape: circle(0.5), center: [1.55, 0], boundary: "hard" },
        { shape: { type: "kite" }, center: [0, 3.5], boundary: "hard" },
      ],
    ],
  ])("nystrom, on %s", (_, bodies) =>
    expectAlike(
      scene(
        4,
        bodies,
        [plane([3, 4]), source([-0.3, 1.3])],
        {
          farField: AROUND,
          nearField: [
            [1.04, 0.55],
            [-4, 1],
          ],
        },
        within(1e-6),
      ),
      by("nystrom", 1e-5),
    ),
  );

  it.each([
    [
      "a Gaussian over a disc",
      [
        { shape: circle(0.6), index: 1.2 },
        { shape: { type: "gaussian", width: 0.3 }, index: "1.5+0.2i" },
      ],
      1e-6,
    ],
    ["Luneburg's lens", [{ shape: circle(1), permittivity: ([x, y]) => 2 - x * x - y * y }], 1e-6],
    [
      "shapes that cross and share a side",
      [
        { shape: circle(1), index: 1.3 },
        { shape: box(1, 1), center: [0.9, 0], index: "1.5+0.1i" },
        { shape: box(1, 0.5), center: [1.9, 0], index: 1.2 },
      ],
      1e-4,
    ],
  ])("polar, on %s", (_, bodies, tolerance) =>
    expectAlike(
      scene(3, bodies, [plane([3, 4])], { farField: AROUND, crossSections: true }, within(1e-6)),
      by("polar", tolerance),
    ),
  );

  it.each([
    [
      "an oblate spheroid",
      { shape: { type: "spheroid", a: 1, c: 0.4 }, orientation: { beta: 30 }, boundary: "soft" },
      1e-6,
    ],
    [
      "a spheroid along y",
      { shape: { type: "ellipsoid", semiAxes: [0.4, 1, 0.4] }, center: [1, 2, 3], boundary: { impedance: 2 } },
      1e-7,
    ],
    [
      "a Chebyshev particle",
      { shape: { type: "chebyshev", radius: 1, order: 3, deformation: 0.1 }, boundary: "hard" },
      1e-6,
    ],
    ["an ogive", { shape: { type: "ogive", size: 2 }, boundary: "soft" }, 1e-2],
    [
      "an ellipsoid",
      { shape: { type: "ellipsoid", semiAxes: [1, 0.3, 0.2] }, orientation: { alpha: 20, beta: 50 }, boundary: "hard" },
      1e-4,
    ],
    ["a peanut", { shape: { type: "peanut", size: 1, alpha: 0.25 }, boundary: "soft" }, 1e-3],
  ])("spectral, on %s", (_, body, tolerance) =>
    expectAlike(
      scene(3, body, [plane([1, 2, 2])], { farField: EVERYWHERE }, within(tolerance)),
      by("spectral", tolerance / 10),
    ),
  );

  it("spectral, at points on the very surface", () => {
    const semiAxes = [1, 0.6, 0.5];
    const nearField = [
      [1, 2, 3],
      [-3, 1, 0.3],
      [2, -1, -2],
      [0.2, 1, -0.6],
      [5, 1, 1],
      [-1, -1, 2],
    ].map((d) => unit(d).map((x, i) => x * semiAxes[i]));
    return expectAlike(
      scene(
        2,
        { shape: { type: "ellipsoid", semiAxes }, boundary: "hard" },
        [plane([1, 2, 2])],
        { nearField },
        within(1e-3),
      ),
      by("spectral", 1e-4),
    );
  });

  it("fft, on a box in space", () =>
    expectAlike(
      scene(
        2,
        { shape: box(1, 1.5, 1), orientation: { alpha: 30 }, index: 1.3 },
        [plane([1, 2, 2])],
        { farField: EVERYWHERE },
        within(1e-2),
      ),
      by("fft", 1e-3),
    ));
});

it.each([
  ["a cylinder", [{ shape: { type: "cylinder", radius: 0.5, height: 1.5 }, boundary: "hard" }]],
  [
    "a ball beside a lens",
    [
      { shape: sphere(0.6), boundary: "soft" },
      { shape: sphere(0.5), center: [0.5, 0.5, 0.5], index: 1.4, density: 2 },
    ],
  ],
])("a source inside %s scatters minus its own field", async (_, bodies) => {
  const place = [0.1, 0, 0.2];
  const { solutions, error, method } = await solve(
    scene(3, bodies, [source(place)], { farField: DIRECTIONS }, within(1e-6)),
  );
  expectClose(
    solutions[0].farField,
    DIRECTIONS.map((d) => polar(-1, -3 * inner(unit(d), place))),
    error,
  );
  expect(method.orders).toBeGreaterThan(2);
});

it.each([
  ["a thin plate", { shape: box(2, 0.002), boundary: "hard" }, [1, 1]],
  ["a needle", { shape: { type: "spheroid", a: 0.005, c: 1 }, boundary: "hard" }, [1, 0, 1]],
])("%s is resolved, and obeys the optical theorem", async (_, body, direction) => {
  const [
    {
      farField: [f],
      crossSections,
    },
  ] = (await solve(scene(6, body, [plane(direction)], { farField: [direction], crossSections: true }, within(1e-6))))
    .solutions;
  const extinction = direction.length === 2 ? (f.im - f.re) * Math.sqrt((4 * Math.PI) / 6) : (4 * Math.PI * f.im) / 6;
  expectClose(crossSections.scattering, extinction, 1e-5);
});

describe("with no method named", () => {
  it("a dense sphere has its partial waves, and a lossy density obeys the optical theorem", async () => {
    const [k, index, density] = [2, 0.8, 3];
    let forward = { re: 0, im: 0 };
    for (let l = 0; l < 15; l++) {
      const ratio = (index * sphericalJ(l, k * index, { derivative: true })) / (density * sphericalJ(l, k * index));
      const [j, y] = [sphericalJ, sphericalY].map((of) => of(l, k, { derivative: true }) - ratio * of(l, k));
      const size = ((2 * l + 1) * j) / (k * (j * j + y * y));
      forward = { re: forward.re + size * y, im: forward.im + size * j };
    }
    const run = (own) =>
      solve(
        scene(k, { shape: sphere(1), index, density: own }, [plane([1, 2, 2])], {
          farField: [[1, 2, 2]],
          crossSections: true,
        }),
      );
    const clear = await run(density);
    expect(clear.method.name).toBe("fem");
    expectClose(clear.solutions[0].farField[0], forward, clear.error + 1e-13);
    const [{ farField, crossSections }] = (await run("3+1i")).solutions;
    expect(crossSections.absorption).toBeGreaterThan(0.1 * crossSections.scattering);
    expectClose(crossSections.extinction, (4 * Math.PI * farField[0].im) / k, 1e-8);
  });

  it("a sphere pulsates and shakes", async () => {
    const [k, along, point] = [2.5, [0, 3, 4], [1, 1, 0.5]];
    const waves = [
      { type: "vibration", amplitude: 2 },
      { type: "vibration", direction: along },
    ];
    const { solutions, error } = await solve(
      scene(k, { shape: sphere(1), boundary: "hard" }, waves, { nearField: [point] }),
    );
    // u = g hₗ(kr)/k hₗ′(k), times the cosine for l = 1.
    const exact = [2, inner(unit(along), unit(point))].map((size, l) => {
      const [at, slope] = [sphericalHankel1(l, 1.5 * k), sphericalHankel1(l, k, { derivative: true })];
      return polar(
        (size * Math.hypot(at.re, at.im)) / (k * Math.hypot(slope.re, slope.im)),
        Math.atan2(at.im, at.re) - Math.atan2(slope.im, slope.re),
      );
    });
    expectClose(
      solutions.map(({ nearField }) => nearField[0]),
      exact,
      error + 1e-14,
    );
  });

  it.each(["soft", "hard"])("a function drives a %s ellipsoid as a source inside would", async (boundary) => {
    const [k, place] = [2, [0.1, 0, 0.05]];
    const amplitude = (position, normal) => {
      const gap = position.map((x, i) => x - place[i]);
      const r = Math.hypot(...gap);
      return boundary === "soft"
        ? polar(1 / r, k * r)
        : polar((inner(gap, normal) * Math.hypot(1, k * r)) / r ** 3, k * r + Math.atan2(k * r, -1));
    };
    const body = { shape: { type: "ellipsoid", semiAxes: [1, 0.8, 0.7] }, orientation: { alpha: 40 }, boundary };
    const { solutions, error } = await solve(
      scene(k, body, [{ type: "vibration", amplitude }], { farField: DIRECTIONS }, { tolerance: 1e-4 }),
    );
    expectClose(
      solutions[0].farField,
      DIRECTIONS.map((d) => polar(1, -k * inner(unit(d), place))),
      error,
    );
  });

  it("a volume radiates its Fourier transform", async () => {
    const [k, width, center] = [3, 0.3, [0.5, 0, 1]];
    const cloud = await solve(
      scene(
        k,
        [],
        [{ type: "volume", shape: { type: "gaussian", width }, center }],
        { farField: DIRECTIONS },
        { tolerance: 1e-7 },
      ),
    );
    const size = ((width ** 3 * Math.sqrt(Math.PI)) / 4) * Math.exp(-((k * width) ** 2) / 4);
    expectClose(
      cloud.solutions[0].farField,
      DIRECTIONS.map((d) => polar(size, -k * inner(unit(d), center))),
      cloud.error,
    );
    const disc = await solve(
      scene(k, [], [{ type: "volume", shape: circle(1), amplitude: "2i" }], { farField: [[1, 2]] }),
    );
    expectClose(
      disc.solutions[0].farField[0],
      polar((4 * Math.PI * besselJ(1, k)) / k / Math.sqrt(8 * Math.PI * k), 0.75 * Math.PI),
      disc.error + 1e-14,
    );
  });

  it("a source is heard through an obstacle and a material as it hears", async () => {
    const bodies = [
      { shape: box(1, 1), boundary: "hard" },
      { shape: circle(0.6), center: [0.8, 0.2], index: 1.3, density: ([x]) => 1.5 + x },
    ];
    const places = [
      [-1, 0.3],
      [1.8, -0.5],
    ];
    const { solutions, error } = await solve(
      scene(3, bodies, places.map(source), { nearField: places }, { tolerance: 1e-5 }),
    );
    const size = Math.max(...solutions.flatMap(({ nearField }) => nearField.map(({ re, im }) => Math.hypot(re, im))));
    expectClose(solutions[0].nearField[1], solutions[1].nearField[0], 2 * error, size);
  });
});
