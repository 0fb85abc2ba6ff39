import { describe, expect, it } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { expectClose, missed } from "../particle/support.js";
import { BEAN, circle, expectAlike, fem, plane, scene, source, sphere } from "./support.js";

const ELLIPSE = { shape: { type: "ellipse", semiAxes: [1, 0.3] }, boundary: "soft" };
const SPHEROID = { shape: { type: "spheroid", a: 0.4, c: 1 }, boundary: "hard" };
const inPlane = (rest, bodies = ELLIPSE, waves = [plane([3, 4])]) =>
  scene(6, bodies, waves, { farField: { phi: [0, 70, 200] } }, { tolerance: 1e-6, ...fem(), ...rest });
const inSpace = (rest, bodies = SPHEROID) =>
  scene(
    4,
    bodies,
    [plane([1, 2, 2])],
    { farField: { theta: [20, 100], phi: [0, 130] } },
    { tolerance: 1e-5, ...fem(), ...rest },
  );
const farOf = ({ solutions }) => solutions[0].farField;

describe.each([
  ["in the plane", inPlane, "nystrom"],
  ["about an axis", inSpace, "spectral"],
  [
    "on hexahedra",
    (rest) =>
      inSpace({ tolerance: 1e-2, ...rest }, { ...SPHEROID, shape: { type: "ellipsoid", semiAxes: [0.5, 0.4, 1] } }),
    "spectral",
  ],
])("%s", (_, problem, other) => {
  const exact = solve(problem({ tolerance: 1e-8, method: { name: other } }));

  it.each([
    ["dtn", {}],
    ["dtn-b2", {}],
    ["dtn", { solver: "qmr", relaxation: 1.3 }],
    ["dtn-b1", { solver: "qmr", preconditioner: false }],
    ["dtn-b1", { solver: "qmr", storage: "lumped" }],
    ["dtn-b1", { storage: "interpolated" }],
  ])("every solver is right: %s with %j", async (truncation, settings) => {
    const result = await solve(problem({ domain: { truncation }, ...fem(settings) }));
    expectClose(farOf(result), farOf(await exact), result.error + 1e-8);
    expect(result.method).toMatchObject({ truncation, solver: settings.solver ?? "direct" });
    expect(result.method.iterations > 0).toBe(settings.solver === "qmr");
  });

  it("a local condition says what it reflects, and B₂ reflects less", async () => {
    const errors = [];
    for (const truncation of ["b1", "b2"]) {
      const { result, message } = await missed(solve(problem({ tolerance: 1e-3, domain: { truncation } })));
      expect(message).toMatch(/the boundary itself makes an error/);
      const [own, right] = [farOf(result), farOf(await exact)];
      const largest = (of) => Math.max(...right.map(of));
      errors.push(
        largest(({ re, im }, i) => Math.hypot(re - own[i].re, im - own[i].im)) /
          largest(({ re, im }) => Math.hypot(re, im)),
      );
      expect(errors.at(-1) / result.error).toBeLessThan(1);
      expect(errors.at(-1) / result.error).toBeGreaterThan(0.5);
    }
    expect(errors[1]).toBeLessThan(errors[0] / 2);
  });
});

it.each([
  [inPlane, { type: "circle" }],
  [inPlane, { type: "ellipse", semiAxes: [1.5, 2], center: [0.1, 0.2], orientation: { alpha: 10 } }],
  [inSpace, { type: "sphere", radius: 1.5, center: [0, 0, 0.2] }],
  [inSpace, { type: "spheroid", a: 0.8, c: 1.6 }],
])("any boundary gives the same field, case %#", async (problem, domain) => {
  const { method } = await expectAlike(problem({ domain }), { domain: undefined });
  expect(method.domain.semiAxes[0] === method.domain.semiAxes[1]).toBe(
    domain.type === "circle" || domain.type === "sphere",
  );
});

it("a fixed degree refines the cells, and too few harmonics are owned up to", async () => {
  const { method } = await expectAlike(inPlane({ tolerance: 1e-4, ...fem({ degree: 2 }) }), fem());
  expect(method.degree).toBe(2);
  const { message } = await missed(solve(inPlane(fem({ harmonics: 6 }))));
  expect(message).toMatch(/raise method.harmonics/);
});

it("the plain map is right where the closed room resonates", () => {
  // The first zero of J₁′.
  const problem = scene(1.8411837813406593, [], [{ type: "volume", shape: circle(0.3), center: [0.4, 0] }], {
    farField: [[1, 1]],
  });
  return expectAlike({ ...problem, domain: { type: "circle", radius: 1, truncation: "dtn" } }, { domain: {} });
});

it("threads do not change a result", async () => {
  const problem = inPlane({
    outputs: {
      monostatic: { phi: { from: 0, to: 90, count: 40 } },
      nearField: [
        [0, 0.35],
        [2, 2],
      ],
    },
  });
  const [one, two] = [await solve(problem, { threads: 1 }), await solve(problem, { threads: 2 })];
  expect([one.solutions, one.monostatic]).toEqual([two.solutions, two.monostatic]);
});

it("is cancelled, keeps within maxMemory, and says when QMR runs out", async () => {
  const control = new AbortController();
  const onProgress = ({ iteration }) => iteration && control.abort();
  const slow = inPlane(fem({ solver: "qmr", preconditioner: false }));
  await expect(solve(slow, { signal: control.signal, onProgress })).rejects.toMatchObject({ name: "AbortError" });
  await expect(solve(inPlane(fem({ degree: 8, cells: [40, 400] })), { maxMemory: 5e7 })).rejects.toMatchObject({
    code: "OUT_OF_MEMORY",
  });
  expect((await missed(solve(inPlane(fem({ solver: "qmr", iterations: 5 }))))).message).toMatch(
    /QMR stalled, or ran out/,
  );
});

const ring = { domain: { type: "circle", radius: 1.2 } };
const disc = (rest) => ({ shape: circle(1), ...rest });
it.each([
  [inPlane({ domain: { type: "ellipse", semiAxes: [2, 0.25] } }), "bodies[0]", /crosses the artificial boundary/],
  [
    inPlane(ring, [ELLIPSE, { shape: { type: "gaussian", width: 0.5 }, index: 2 }]),
    "bodies[1]",
    /crosses the artificial/,
  ],
  [
    inPlane(ring, ELLIPSE, [{ type: "volume", shape: circle(0.3), center: [0, 1] }]),
    "incident[0]",
    /crosses the artificial/,
  ],
  [inPlane({ domain: { type: "sphere" } }), "domain.type", /use circle or ellipse/],
  [inPlane({ domain: { type: "ellipse", radius: 2 } }), "domain.radius", /takes semiAxes/],
  [inPlane({ domain: { radius: 2 } }), "domain.type", /missing/],
  [inSpace({ domain: { type: "spheroid", a: 3, c: 2 } }), "domain.a", /cannot be oblate/],
  [inPlane({ domain: {}, method: { name: "nystrom" } }), "domain", /use the method "fem"/],
  [inPlane({ method: { name: "series" } }, disc({ density: 2 })), "bodies[0].density", /use the method "fem"/],
  [inPlane({}, disc({ density: -1 })), "bodies[0].density", /not positive/],
  [inPlane({}, disc({ density: 2, boundary: "soft" })), "bodies[0].density", /an obstacle has none/],
  [inPlane({}, disc({ index: ([x]) => (x > 0.5 ? Number.NaN : 1) })), "bodies[0].index", /at \[0\.[5-9].*gives NaN/],
  [inPlane({}, disc({ density: 2 }), [source([0.1, 0])]), "incident[0].position", /another density/],
  [inPlane({}, disc({ boundary: "hard" }), [source([0.6, 0.8])]), "incident[0].position", /on the surface/],
  [inPlane({}, disc({ index: 2 }), [{ type: "vibration" }]), "incident[0].body", /no obstacle/],
  [inPlane({}, ELLIPSE, [{ type: "vibration", direction: [1, 0] }]), "incident[0].direction", /soft body/],
  [inPlane({}, [ELLIPSE, disc({ boundary: "soft", center: [1, 0] })]), "bodies[1]", /overlaps bodies\[0\]/],
  [inPlane({}, [ELLIPSE, disc({ boundary: "soft", center: [2, 0] })]), "bodies", /too many cells near \[1, /],
  [
    inPlane(
      {},
      {
        shape: {
          type: "polygon",
          vertices: [
            [0, 0],
            [2, 1],
            [2, 0],
            [0, 2],
          ],
        },
        boundary: "soft",
      },
    ),
    "bodies[0].shape",
    /crosses itself/,
  ],
  [
    inPlane(fem({ cells: [2, 16] }), { shape: { type: "box", size: [1, 1] }, boundary: "soft" }),
    "method.cells",
    /star-like/,
  ],
  [inPlane(fem({ cells: [2, 12] })), "method.cells[1]", /multiple of 8/],
  [inPlane({ wavenumber: 1e6 }), "wavenumber", /more than it can take/],
  [inPlane({}, []), "bodies", /at least one/],
  [inPlane({ outputs: { surface: true } }), "outputs.surface", /nearField/],
  [
    inSpace({}, [
      { shape: BEAN, boundary: "soft" },
      { shape: sphere(1), center: [5, 0, 0], index: 2 },
    ]),
    "bodies",
    /give domain.mesh/,
  ],
  [inSpace({}, { shape: { type: "almond", size: 1 }, boundary: "soft" }), "bodies", /smooth star-like/],
])("bad input is refused, case %#", async (problem, path, message) => {
  const error = await solve(problem).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect([error.path, error.message]).toEqual([path, expect.stringMatching(message)]);
});
