import { expect } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose } from "../particle/support.js";

export const sphere = (radius) => ({ type: "sphere", radius });
export const circle = (radius) => ({ type: "circle", radius });
export const BEAN = { type: "bean", radius: 2 };
/** Without any symmetry. */
export const PEBBLE = { type: "random", radius: 1, deviation: 0.1, highestDegree: 3, seed: 7 };

export const plane = (direction, polarization?) => ({ type: "plane", direction, polarization });
export const source = (position) => ({ type: "point", position });
export const dipoles = (position, moment) =>
  ["magnetic-dipole", "electric-dipole"].map((type) => ({ type, position, moment }));

/** The physics follows from the waves. */
export const scene = (wavenumber, bodies, incident, outputs, rest = {}) => ({
  kind: "harmonic",
  physics: incident.some(({ polarization, moment }) => polarization || moment) ? "electromagnetic" : "acoustic",
  wavenumber,
  bodies: [bodies].flat(),
  incident,
  outputs,
  tolerance: 1e-9,
  ...rest,
});

export const solutionsOf = async (...args) => (await solve(scene(...args))).solutions;
export const spectral = (settings = {}) => ({ method: { name: "spectral", ...settings } });

export const polar = (size, phase) => ({ re: size * Math.cos(phase), im: size * Math.sin(phase) });
export const inner = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
export const unit = (a) => a.map((x) => x / Math.hypot(...a));
export const negative = (a) => a.map((x) => -x);
export const outer = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** Every equation, with each regulariser and each way to the hypersingular operator. */
export const VARIANTS = ["dcfie", "icfie"].flatMap((equation) => [
  { equation },
  ...["imaginary", "static"].flatMap((regularizer) =>
    ["derivatives", "calderon"].map((hypersingular) => ({ equation: `${equation}-r`, regularizer, hypersingular })),
  ),
]);

const outputOf = (result, key) =>
  key === "monostatic" ? result.monostatic.amplitude : result.solutions.map((solution) => solution[key]);

/** Each output is as near to the series as the result claims. */
export async function expectLikeSeries(problem) {
  const [own, exact] = await Promise.all(
    [problem, { ...problem, tolerance: 1e-11, method: { name: "series" } }].map((each) => solve(each)),
  );
  expect(own.method.name).toBe(problem.method.name);
  for (const key of Object.keys(problem.outputs))
    expectClose(outputOf(own, key), outputOf(exact, key), own.error + exact.error);
  return own;
}

/** The two agree within their estimates, in every output. */
export async function expectAlike(problem, other) {
  const [a, b] = [await solve(problem), await solve({ ...problem, ...other })];
  for (const key of Object.keys(problem.outputs)) expectClose(outputOf(a, key), outputOf(b, key), a.error + b.error);
  return a;
}

export const fem = (settings = {}) => ({ method: { name: "fem", ...settings } });
