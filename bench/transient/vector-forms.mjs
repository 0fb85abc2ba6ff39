// The waves of point sources of light and in a solid, from the textbooks' formulas. The waveform is a plain Gaussian.
import { ruleOn } from "./synthesis.mjs";

const RULE = ruleOn([0, 0.25, 0.5, 0.75, 1], 24);
const dot = (a, b) => a.reduce((total, x, i) => total + x * b[i], 0);
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
/** Of pairs of a factor and a vector. */
export const sum = (...terms) => terms[0][1].map((_, i) => terms.reduce((total, [f, v]) => total + f * v[i], 0));
const integral = (f, from, to) =>
  (to - from) * RULE.reduce((total, [s, w]) => total + w * f(from + (to - from) * s), 0);

/** w, w′ and w″. */
function signal({ center, width }, t) {
  const s = (t - center) / width;
  return [1, (-2 * s) / width, (4 * s * s - 2) / width ** 2].map((factor) => factor * Math.exp(-s * s));
}

/** The derivative of a vector function of one number at 0, by differences of the eighth order. */
export const slopeOf = (f, step = 2e-3) =>
  sum(
    ...[4 / 5, -1 / 5, 4 / 105, -1 / 280].flatMap((c, k) =>
      [1, -1].map((s) => [(s * c) / step, f(s * (k + 1) * step)]),
    ),
  );
const slopesOf = (field, x, t) => [0, 1, 2].map((axis) => slopeOf((h) => field(x.with(axis, x[axis] + h), t)));

/** Of f(t − r/c)/r, from f, f′ and f″: its gradient, curl(p ·), grad div(p ·) and curl curl(p ·). */
function derivatives(gap, c, [f, first, second], p = [0, 0, 0]) {
  const r = Math.hypot(...gap);
  const n = gap.map((x) => x / r);
  const [near, far] = [f / r ** 3 + first / (c * r * r), second / (c * c * r)];
  const gradDiv = sum([(3 * near + far) * dot(n, p), n], [-near, p]);
  return {
    gradient: sum([-near, gap]),
    curl: sum([-near, cross(gap, p)]),
    gradDiv,
    curlCurl: sum([1, gradDiv], [-far, p]),
  };
}

/** Stokes's solution, with its near field as an integral between the two arrivals. */
function ofForce({ pSpeed, sSpeed, density = 1 }, waveform, force, gap, t) {
  const r = Math.hypot(...gap);
  const along = sum([dot(gap, force) / r ** 2, gap]);
  const near = integral((lag) => lag * signal(waveform, t - lag)[0], r / pSpeed, r / sSpeed) / r ** 3;
  const [p, s] = [pSpeed, sSpeed].map((c) => signal(waveform, t - r / c)[0] / (c * c * r));
  return sum([(3 * near + p - s) / (4 * Math.PI * density), along], [(s - near) / (4 * Math.PI * density), force]);
}

/** E or the displacement, as a function of position and time. */
export function incidentOf({ medium = {}, incident }) {
  const { type, position, moment, waveform, direction, polarization } = incident;
  const [fast, slow] = [medium.pSpeed, medium.sSpeed].map((own) => own ?? medium.speed ?? 1);
  return (x, t) => {
    if (type === "plane") {
      const d = sum([1 / Math.hypot(...direction), direction]);
      return sum([signal(waveform, t - dot(d, x) / (polarization ? slow : fast))[0], polarization ?? d]);
    }
    const gap = sum([1, x], [-1, position]);
    if (type === "force") return ofForce(medium, waveform, incident.force, gap, t);
    if (type === "moment-tensor")
      return sum(
        ...moment.map((row, k) => [-1, slopeOf((h) => ofForce(medium, waveform, row, gap.with(k, gap[k] + h), t))]),
      );
    const c = type === "point" ? fast : slow;
    const own = derivatives(gap, c, signal(waveform, t - Math.hypot(...gap) / c), moment);
    return type === "point"
      ? own[moment ? "gradDiv" : "gradient"]
      : type === "electric-dipole"
        ? own.curlCurl
        : own.curl;
  };
}

/** H of a dipole, times the impedance. */
export function magneticOf({ medium: { speed = 1 } = {}, incident: { type, position, moment, waveform } }) {
  return (x, t) => {
    const gap = sum([1, x], [-1, position]);
    const early = t - Math.hypot(...gap) / speed;
    const [w, first, second] = signal(waveform, early);
    if (type === "electric-dipole") return sum([1 / speed, derivatives(gap, speed, [first, second, 0], moment).curl]);
    const [from, to] = [-7, 7].map((widths) => Math.min(early, waveform.center + widths * waveform.width));
    const whole = integral((s) => signal(waveform, s)[0], from, to);
    return sum([-speed, derivatives(gap, speed, [whole, w, first], moment).curlCurl]);
  };
}

export const velocityOf = (field) => (x, t) => slopeOf((h) => field(x, t + h));

/** As xx, yy, zz, yz, xz and xy. */
export function stressOf(field, { pSpeed, sSpeed, density = 1 }) {
  const [lambda, mu] = [pSpeed ** 2 - 2 * sSpeed ** 2, sSpeed ** 2].map((square) => density * square);
  return (x, t) => {
    const g = slopesOf(field, x, t);
    const bulk = lambda * (g[0][0] + g[1][1] + g[2][2]);
    return [0, 1, 2]
      .map((i) => bulk + 2 * mu * g[i][i])
      .concat(
        [
          [1, 2],
          [0, 2],
          [0, 1],
        ].map(([i, j]) => mu * (g[i][j] + g[j][i])),
      );
  };
}

/** What an obstacle scatters from a source inside it, or with the `sign` 1 the source's own field: all outputs at probes. */
export function cancelling(problem, times, sign = -1) {
  const { outputs, medium } = problem;
  const field = incidentOf(problem);
  const fields = {
    probes: field,
    ...(outputs.magnetic && { magnetic: magneticOf(problem) }),
    ...(outputs.velocity && { velocity: velocityOf(field) }),
    ...(outputs.stress && { stress: stressOf(field, medium) }),
  };
  const tracesOf = (f) => outputs.probes.map((x) => times.map((t) => sum([sign, f(x, t)])));
  return Object.fromEntries(Object.entries(fields).map(([key, f]) => [key, tracesOf(f)]));
}
