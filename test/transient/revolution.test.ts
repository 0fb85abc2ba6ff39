import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { atProbes, distance, errorOf, expectWithin, gaussian, pulse, refusalOf, steps, transient } from "./support.js";

const revolution = (...flat) => ({
  type: "revolution",
  vertices: flat.flatMap((radius, i) => (i % 2 === 0 ? [[radius, flat[i + 1]]] : [])),
});
const CUP = revolution(0, -0.8, 0.9, -0.8, 0.9, 0.5, 0.5, 0.5, 0.5, -0.1, 0, -0.1);
const RING = revolution(0.4, -0.4, 1.1, -0.4, 1.1, 0.4, 0.4, 0.4);
const harmonic = (shape, rest) => ({
  kind: "harmonic",
  wavenumber: 2,
  bodies: [{ shape, boundary: "hard", center: [0.1, 0, 0.2], orientation: { beta: 30 } }],
  incident: [{ type: "plane", direction: [1, 0, 2] }],
  outputs: {
    nearField: [
      [0, 1.5, 1],
      [-2, 0, 0],
    ],
  },
  tolerance: 1e-3,
  ...rest,
});

describe("a body of revolution from its section", () => {
  it("hides a pulse within its wall, from its hollow too", async () => {
    const [position, waveform] = [[0, 0, -0.45], gaussian(3, 0.8)];
    const result = await solve(
      transient({
        bodies: [{ shape: CUP, boundary: "soft" }],
        incident: { type: "point", position, waveform },
        outputs: {
          times: steps(6, 13),
          probes: [
            [0.1, 0.2, 0.3],
            [2, 0, 1],
          ],
          map: { x: steps(1, 3, -1), y: [0], z: steps(1, 3, -1), times: [4] },
        },
        tolerance: 1e-2,
      }),
    );
    expectWithin(result, {
      probes: atProbes(result, (x, t) => -pulse(waveform, t - distance(x, position)) / distance(x, position)),
    });
    const corners = new Set(result.outline.flat().map(([x, z]) => `${Math.abs(x).toFixed(2)} ${z.toFixed(2)}`));
    expect(corners).toEqual(new Set(CUP.vertices.map((corner) => corner.map((x) => x.toFixed(2)).join(" "))));
  });

  it("may be a ring, and hides a steady source within", async () => {
    const position = [0.75, 0, 0];
    const points = [
      [0, 0, 0],
      [0, 2, 1],
    ];
    const { solutions, error } = await solve(
      harmonic(RING, {
        bodies: [{ shape: RING, boundary: "soft" }],
        incident: [{ type: "point", position }],
        outputs: { nearField: points },
      }),
    );
    const exact = points.map((x) => distance(x, position)).map((r) => [-Math.cos(2 * r) / r, -Math.sin(2 * r) / r]);
    expect(
      errorOf(
        solutions[0].nearField.map(({ re, im }) => [re, im]),
        exact,
      ),
    ).toBeLessThan(error);
  });

  it("scatters as the cylinder that it draws, in either sense and by another method", async () => {
    const [own, other] = await Promise.all(
      [revolution(0.5, 0.4, 0, 0.4, 0, -0.4, 0.5, -0.4, 0.5, 0.4), { type: "cylinder", radius: 0.5, height: 0.8 }].map(
        (shape) => solve(harmonic(shape)),
      ),
    );
    const partsOf = ({ solutions }) => solutions[0].nearField.map(({ re, im }) => [re, im]);
    expect([own.method.name, other.method.name]).toEqual(["fem", "patches"]);
    expect(errorOf(partsOf(own), partsOf(other))).toBeLessThan(own.error + other.error);
  });

  it.each([
    [/negative radius/, revolution(-1, 0, 1, 0, 1, 1), {}],
    [/encloses nothing/, revolution(0, 0, 0, 1, 0, 2), {}],
    [/encloses nothing/, revolution(0, 0, 1, 1, 2, 2), {}],
    [/crosses itself/, revolution(0.2, 0, 1, 1, 1, 0, 0.2, 0.5), {}],
    [/"patches" does not take it/, CUP, { method: { name: "patches" } }],
  ])("is refused with %s", async (message, shape, rest) => {
    const error = await refusalOf(harmonic(shape, rest));
    expect([error.path, error.message]).toEqual([
      expect.stringMatching(/^bodies\[0\].shape/),
      expect.stringMatching(message),
    ]);
  });
});
