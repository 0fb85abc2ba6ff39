import { expect } from "vitest";
import { ChebyshevGrid } from "../../src/core/chebyshev.js";
import { solve } from "../../src/index.js";

export const sphere = (radius) => ({ type: "sphere", radius });
export const circle = (radius) => ({ type: "circle", radius });
export const gaussian = (center, width, frequency = 0) => ({ type: "gaussian", center, width, frequency });
export const steps = (to, count, from = 0) => ({ from, to, count });
export const pulse = ({ center, width, frequency = 0 }, t) =>
  Math.exp(-(((t - center) / width) ** 2)) * Math.cos(2 * Math.PI * frequency * (t - center));
export const distance = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));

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
  const [a, b] = [own, exact].map((lists) => [lists].flat(2).flatMap((x) => (typeof x === "number" ? x : [...x])));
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

/** Fejér's rule on these panels. */
export function ruleOn(breaks, count = 20) {
  const grid = new ChebyshevGrid(count);
  const weights = grid.integral();
  return breaks
    .slice(1)
    .flatMap((to, i) =>
      grid.nodes.map((s, j) => [breaks[i] + ((to - breaks[i]) * (s + 1)) / 2, ((to - breaks[i]) * weights[j]) / 2]),
    );
}

/** The problem's probes and far field by Fourier synthesis, from the harmonic solver at each frequency. */
export async function bySynthesis(
  { bodies, incident, outputs, medium },
  times,
  tolerance = 1e-11,
  method = { name: "series" },
) {
  const speed = medium?.speed ?? 1;
  const { waveform, amplitude = 1, ...wave } = incident;
  const { center, width, frequency } = waveform;
  const turn = 2 * Math.PI * frequency;
  const top = turn + (2 * Math.sqrt(-Math.log(tolerance))) / width;
  const count = Math.ceil((top * Math.max(...times)) / 12);
  // In the plane the response goes like 1/ln ω.
  const graded =
    (wave.direction ?? wave.position).length === 2
      ? Array.from({ length: Math.ceil(-Math.log(tolerance) / 1.5) }, (_, i) => 4 ** -(i + 1)).reverse()
      : [];
  const breaks = [...(graded.length > 0 ? [] : [0]), ...graded, ...Array.from({ length: count }, (_, i) => i + 1)].map(
    (x) => (x * top) / count,
  );
  const rule = ruleOn(breaks, tolerance < 1e-7 ? 24 : 12).filter(([omega]) => omega / speed > 1e-11);
  const solutions = await Promise.all(
    rule.map(async ([omega]) => {
      const k = omega / speed;
      const own = bodies.map(({ boundary, ...body }) => ({
        ...body,
        boundary:
          typeof boundary === "object"
            ? { impedance: { re: k * (boundary.impedance ?? 0), im: boundary.spring ?? 0 } }
            : boundary,
      }));
      const problem = {
        kind: "harmonic",
        wavenumber: k,
        bodies: own,
        incident: [wave],
        outputs: { nearField: outputs.probes, farField: outputs.farField },
        tolerance,
        method,
      };
      return (await attempt(problem)).solutions[0];
    }),
  );
  const traces = (key) =>
    solutions[0][key].map((_, p) =>
      times.map((t) =>
        rule.reduce((sum, [omega, weight], i) => {
          const size = [omega - turn, omega + turn].reduce((own, gap) => own + Math.exp(-((gap * width) ** 2) / 4), 0);
          const [{ re, im }, phase] = [solutions[i][key][p], omega * (center - t)];
          return (
            sum +
            (amplitude * weight * size * width * (re * Math.cos(phase) - im * Math.sin(phase))) /
              (2 * Math.sqrt(Math.PI))
          );
        }, 0),
      ),
    );
  return {
    ...(outputs.probes && { probes: traces("nearField") }),
    ...(outputs.farField && { farField: traces("farField") }),
  };
}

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

/** From radial data u₀ at rest. */
export const fromRest = (initial) => (r, t) =>
  ((r - t) * initial(Math.abs(r - t)) + (r + t) * initial(r + t)) / (2 * r);
