import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { crossingsOf, sectionOf } from "../../src/particle/figures/section.js";

const ellipse = (a, c) =>
  Array.from({ length: 181 }, (_, i) => [a * Math.sin((Math.PI * i) / 180), c * Math.cos((Math.PI * i) / 180)]);
const rectangle = [0, 1, 1, 0].map((distance, i) => [distance, i < 2 ? 2 : -2]);

/** Each `level` is 1 on the surface. */
const BODIES = {
  spheroid: { meridian: ellipse(1, 3), level: (rho, h) => Math.hypot(rho, h / 3) },
  cylinder: { meridian: rectangle, level: (rho, h) => Math.max(rho, Math.abs(h) / 2) },
};

function distanceToSegment([x, y], [ax, ay], [bx, by]) {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

describe("the section of a body", () => {
  const angle = fc.oneof(fc.constantFrom(0, 1e-5, 90, 180), fc.integer({ min: 0, max: 180 }));
  const offset = fc.integer({ min: -28, max: 28 }).map((tenths) => 0.097 * tenths);

  it.each(Object.keys(BODIES))("lies on a %s and goes all around it, on any plane", (name) => {
    const { meridian, level } = BODIES[name];
    const property = fc.property(angle, angle, fc.nat(2), offset, (alpha, beta, normal, d) => {
      const [a, b] = [alpha, beta].map((degrees) => (degrees * Math.PI) / 180);
      const axis = [Math.sin(b) * Math.cos(a), Math.sin(b) * Math.sin(a), Math.cos(b)];
      const levelAt = (inPlane) => {
        const p = inPlane.toSpliced(normal, 0, d);
        const h = p[0] * axis[0] + p[1] * axis[1] + p[2] * axis[2];
        return level(Math.hypot(...p.map((value, i) => value - h * axis[i])), h);
      };
      const curves = sectionOf({ axis, meridians: [meridian] }, normal, d);
      const segments = curves.flatMap((curve) => curve.slice(1).map((end, i) => [curve[i], end]));
      const middles = segments.map(([p, q]) => [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2]);
      expect(Math.max(0, ...[...curves.flat(), ...middles].map((p) => Math.abs(levelAt(p) - 1)))).toBeLessThan(2e-3);

      // Bisect for the surface along rays from the deepest point of a grid.
      const grid = Array.from({ length: 961 }, (_, i) => [(i % 31) / 5 - 3, Math.floor(i / 31) / 5 - 3]);
      const centre = grid.reduce((p, q) => (levelAt(q) < levelAt(p) ? q : p));
      for (let ray = 0; ray < 12 && levelAt(centre) < 0.98; ray++) {
        const at = (r) => [centre[0] + r * Math.cos(ray), centre[1] + r * Math.sin(ray)];
        let r = 0;
        for (let step = 4; step > 1e-6; step /= 2) if (levelAt(at(r + step)) < 1) r += step;
        expect(Math.min(...segments.map(([p, q]) => distanceToSegment(at(r), p, q)))).toBeLessThan(5e-3);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it.each([
    [0, [0, 0, 0], 1],
    [1, [0.6, 0, 0], 0.8],
    [2, [0, 0, 0], 3],
    [2, [0, 0.6, 0], 2.4],
  ])("meets the line along coordinate %i through %j at ±%d", (along, point, expected) => {
    const crossings = crossingsOf({ axis: [0, 0, 1], meridians: [ellipse(1, 3)] }, along, point);
    expect(crossings.sort((a, b) => a - b)).toEqual([expect.closeTo(-expected, 3), expect.closeTo(expected, 3)]);
  });
});
