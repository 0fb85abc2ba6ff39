// What the benchmarks of pulses share. The speed is 1 unless a problem says otherwise.
import { solve } from "../../dist/index.js";
import { hankel1, legendre, sphericalHankel1 } from "../../dist/special/index.js";
import { brief } from "../measure.mjs";
import { ruleOn } from "./synthesis.mjs";

export { ruleOn };

export const DEGREE = Math.PI / 180;
export const short = (value) => value.toExponential(1);
export const ball = (dimension, radius) => ({ type: dimension === 2 ? "circle" : "sphere", radius });
export const spread = (from, to, count) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
export const peakOf = (traces) => traces.flat(2).reduce((most, u) => Math.max(most, Math.abs(u)), 0);
export function gapOf(a, b) {
  const other = b.flat(2);
  return peakOf(a.flat(2).map((u, i) => u - other[i]));
}
export const sine = (omega, ramp = 0, start = 0) => ({ type: "sine", frequency: omega / (2 * Math.PI), ramp, start });

/** θ is measured from x in the plane, and from z in space. */
export const pointAt = (dimension, r, theta) =>
  dimension === 2 ? [r * Math.cos(theta), r * Math.sin(theta)] : [r * Math.sin(theta), 0, r * Math.cos(theta)];
export const angleOf = ([x, y, z]) => (z === undefined ? Math.atan2(Math.abs(y), x) : Math.atan2(Math.hypot(x, y), z));

/** One run with no estimate. `cost` says what it took. */
export async function run(problem, options) {
  const start = performance.now();
  const result = await solve({ kind: "transient", tolerance: "none", ...problem }, options);
  const seconds = (performance.now() - start) / 1000;
  return { ...result, seconds, cost: `${result.method.unknowns} unknowns, ${brief(seconds)} s` };
}

/** The norm is (∫ e² sin θ dθ)^½ on a sphere, and (∫ e² dθ)^½ around a circle. */
export function anglesOn(dimension) {
  return ruleOn([0, Math.PI], 60).map(([theta, weight]) => [theta, weight * (dimension === 2 ? 2 : Math.sin(theta))]);
}

export const harmonicAt = (dimension, n, theta) =>
  dimension === 2 ? Math.cos(n * theta) : legendre(n, 0, Math.cos(theta));

/** What is left of the outgoing mode n at r, if it is 1 at a. The time factor is exp(−iωt). */
export function decayOf(dimension, n, k, a, r) {
  const [near, far] = [a, r].map((own) => (dimension === 2 ? hankel1 : sphericalHankel1)(n, k * own));
  const size = Math.hypot(near.re, near.im);
  const [c, s] = [near.re / size, near.im / size];
  return { re: (far.re * c + far.im * s) / size, im: (far.im * c - far.re * s) / size };
}

/** The steady response to sin ωt, from its complex amplitude. */
export const steadyAt = ({ re, im }, phase) => re * Math.sin(phase) - im * Math.cos(phase);

/** The largest norm of the error over the times, with amplitudes at `anglesOn`'s angles. */
export function steadyError({ probes, times, dimension }, amplitudes, omega, delay = 0) {
  const normAt = (time, j) =>
    Math.hypot(
      ...anglesOn(dimension).map(
        ([, weight], p) => Math.sqrt(weight) * (probes[p][j] - steadyAt(amplitudes[p], omega * (time - delay))),
      ),
    );
  return Math.max(...times.map(normAt));
}

/** Half a period from this time on, on a ring. */
export function ringOutputs(dimension, r, omega, from) {
  const probes = anglesOn(dimension).map(([theta]) => pointAt(dimension, r, theta));
  return { times: spread(from, from + Math.PI / omega, 37), probes };
}

/** A ball on which u = F(θ) sin ωt. Gives a function that runs it, and measures the steady error at the radius r. */
export function radiator({ dimension, a, r, omega, profile, ramp = 4, wait = 8, degrees = 70 }) {
  const rule = ruleOn(spread(0, Math.PI, 13), 50);
  const modes = Array.from({ length: degrees + 1 }, (_, n) => {
    const weightAt = (theta) => (dimension === 2 ? (n === 0 ? 1 : 2) / Math.PI : (n + 0.5) * Math.sin(theta));
    const share = rule.reduce((sum, [t, w]) => sum + w * weightAt(t) * profile(t) * harmonicAt(dimension, n, t), 0);
    const { re, im } = decayOf(dimension, n, omega, a, r);
    return { re: share * re, im: share * im };
  });
  const sumAt = (theta, part) => modes.reduce((sum, mode, n) => sum + mode[part] * harmonicAt(dimension, n, theta), 0);
  const amplitudes = anglesOn(dimension).map(([theta]) => ({ re: sumAt(theta, "re"), im: sumAt(theta, "im") }));
  return async (radius, truncation, method) => {
    const result = await run({
      bodies: [{ shape: ball(dimension, a), boundary: "soft" }],
      sources: [{ type: "vibration", amplitude: (x) => profile(angleOf(x)), waveform: sine(omega, ramp) }],
      domain: { radius, truncation },
      outputs: ringOutputs(dimension, r, omega, (2 * Math.PI * ramp) / omega + wait),
      method: { name: "elements", ...(dimension === 3 && { orders: 0 }), ...method },
    });
    return { error: steadyError(result, amplitudes, omega), cost: result.cost };
  };
}

/** The same for a plane wave on a body, against `kind: harmonic`. */
export async function scatterer({ dimension, body, direction, r, omega, ramp = 3, wait = 10 }) {
  const delay = 2;
  const outputs = ringOutputs(dimension, r, omega, delay + (2 * Math.PI * ramp) / omega + wait);
  const { solutions } = await solve({
    kind: "harmonic",
    wavenumber: omega,
    bodies: [body],
    incident: [{ type: "plane", direction }],
    outputs: { nearField: outputs.probes },
    tolerance: 1e-10,
  });
  return async (radius, truncation, method) => {
    const result = await run({
      bodies: [body],
      incident: { type: "plane", direction, waveform: sine(omega, ramp, delay) },
      domain: { radius, truncation },
      outputs,
      method: { name: "elements", ...method },
    });
    return { error: steadyError(result, solutions[0].nearField, omega, delay), cost: result.cost };
  };
}

/** 1 up to 15°, 0 beyond 30°, and between them `fall` of the way from 30° to 15° as `measure` has it. */
export const cap =
  (fall = (s) => s, measure = (theta) => theta) =>
  (theta) => {
    const share = (measure(theta) - measure(30 * DEGREE)) / (measure(15 * DEGREE) - measure(30 * DEGREE));
    return fall(Math.max(0, Math.min(1, share)));
  };

export const exact = (harmonics, rest) => ({ name: "exact", harmonics, ...rest });
export const baylissTurkel = (order) => ({ name: "bayliss-turkel", order });

/** The papers' bilinear elements. They count cells around half a circle. */
export const bilinear = (across, around, step) => ({
  degree: 1,
  cells: [across, 2 * around],
  mass: "consistent",
  stepping: "newmark",
  step,
});
