import { expect } from "vitest";
import { bySynthesis, ruleOn } from "../../bench/transient/synthesis.mjs";
import { solve } from "../../src/index.js";

export { distance, fromRest, pulse } from "../../bench/transient/closed-forms.mjs";
export { bySynthesis, ruleOn };
export const sphere = (radius) => ({ type: "sphere", radius });
export const circle = (radius) => ({ type: "circle", radius });
export const gaussian = (center, width, frequency = 0) => ({ type: "gaussian", center, width, frequency });
export const steps = (to, count, from = 0) => ({ from, to, count });

export const transient = (parts) => ({ kind: "transient", ...parts });
export const attempt = (problem, options?) =>
  solve(problem, options).catch((error) => error.result ?? Promise.reject(error));
export const refusalOf = (problem) =>
  solve(problem).then(
    () => expect.unreachable("it was solved"),
    (error) => error,
  );

/** The largest difference over the largest magnitude. */
export function errorOf(own, exact) {
  const [a, b] = [own, exact].map((lists) => [lists].flat(3).flatMap((x) => (typeof x === "number" ? x : [...x])));
  expect(a.length).toBe(b.length);
  return (
    a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0) /
    b.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  );
}

/** Each output is as near to the exact one as the result claims, but for the reference's own error. */
export function expectWithin(result, exact, slack = 1e-10) {
  expect(result.converged).toBe(true);
  for (const [key, values] of Object.entries(exact))
    expect(errorOf(result[key], values), key).toBeLessThan(result.error + slack);
}

/** f(point, t) at the result's probes. */
export const atProbes = ({ points, times }, f) => points.map((point) => times.map((t) => f(point, t)));

export async function expectLikeSeries(problem) {
  const result = await solve(problem);
  expectWithin(result, await bySynthesis(problem, result.times), 2e-9);
  return result;
}

/** A plane pulse on a round obstacle of radius 1, seen inside the domain and outside. */
export function onBall(dimension, boundary, rest = {}) {
  const cut = (vector) => vector.slice(0, dimension);
  return transient({
    bodies: [{ shape: (dimension === 2 ? circle : sphere)(1), boundary }],
    incident: { type: "plane", direction: cut([2, -1, 2]), waveform: gaussian(4.5, 0.7) },
    domain: { radius: 1.4 },
    outputs: {
      times: steps(9, 31),
      probes: [
        [-1.1, 0.3, -0.4],
        [0.5, 1.1, 0.2],
        [2, -1.5, 1],
      ].map(cut),
    },
    ...rest,
  });
}
