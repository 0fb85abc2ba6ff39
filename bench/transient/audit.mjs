// Seeded random pulses with known answers: is a converged result ever worse than it says?
import { attempt } from "../measure.mjs";
import { distance, fromRest, pulse } from "./closed-forms.mjs";
import { ball, gapOf, peakOf, short, spread } from "./support.mjs";
import { bySynthesis } from "./synthesis.mjs";
import { cancelling } from "./vector-forms.mjs";

function drawsOf(seed) {
  let state = seed * 2654435761;
  const between = (low, high) => {
    state = (Math.imul(state ^ (state >>> 15), 2246822519) + 12345) >>> 0;
    return low + ((high - low) * state) / 2 ** 32;
  };
  const pick = (...items) => items[Math.floor(between(0, items.length))];
  const pointAt = (dimension, r) => {
    const own = Array.from({ length: dimension }, () => between(-1, 1));
    return own.map((x) => (x * r) / Math.hypot(...own));
  };
  const width = between(0.35, 1.2);
  const waveform = { type: "gaussian", center: 2.5 + 4.6 * width, width, frequency: pick(0, 0, between(0.2, 0.8)) };
  const wall = () => pick("soft", "hard", { impedance: between(0.2, 3) });
  return { between, pick, pointAt, waveform, wall, times: spread(0, waveform.center + 6, 41) };
}

/** A round obstacle or material, against the series. */
function round({ between, pick, pointAt, waveform, wall, times }) {
  const [dimension, name] = [pick(2, 3), pick("elements", "elements", "elements", "modal", "differences")];
  const inside = name === "elements" ? pick({ boundary: wall() }, { index: between(0.6, 1.7) }) : { boundary: wall() };
  const problem = {
    bodies: [{ shape: ball(dimension, 1), ...inside }],
    incident: { type: "plane", direction: pointAt(dimension, 1), waveform },
    outputs: {
      times,
      probes: [between(1.02, 1.15), between(1.5, 3)].map((r) => pointAt(dimension, r)),
      // A soft circle's far field goes like 1/(√ω ln ω), and the synthesis would miss 2e-7 of it.
      ...((dimension === 3 || inside.boundary !== "soft") && { farField: [pointAt(dimension, 1)] }),
    },
    tolerance: 10 ** (name === "differences" ? between(-3, -2) : between(-7, -2)),
    method: { name },
  };
  return [problem, () => bySynthesis(problem, times)];
}

/** Outside an obstacle, the field that it scatters cancels that of a source within it. */
function hidden({ between, pick, pointAt, waveform, wall, times }) {
  const [a, c] = [between(0.5, 1), between(0.5, 1)];
  const [shape, finest] = pick(
    [{ type: "spheroid", a, c }, -6],
    [{ type: "chebyshev", radius: 0.8, order: pick(2, 3, 4), deformation: between(-0.15, 0.15) }, -5],
    [{ type: "ellipsoid", semiAxes: [a, c, 0.75] }, -3.5],
    [{ type: "cylinder", radius: a, height: 1.5 * c }, -3],
  );
  const position = pointAt(3, between(0, 0.2));
  const probes = [between(1.3, 1.4), between(1.6, 4)].map((r) => pointAt(3, r));
  const valueAt = (r, t) => -pulse(waveform, t - r) / r;
  const problem = {
    bodies: [{ shape, boundary: wall() }],
    incident: { type: "point", position, waveform },
    outputs: { times, probes },
    tolerance: 10 ** between(finest, -2),
  };
  return [problem, () => ({ probes: probes.map((x) => times.map((t) => valueAt(distance(x, position), t))) })];
}

/** A Gaussian at rest, away from the centre. */
function released({ between, pointAt }) {
  const [center, width, times] = [pointAt(3, between(0, 0.4)), between(0.07, 0.13), spread(0, 3, 61)];
  const probes = [between(0.1, 0.99), between(1, 2)].map((r) => pointAt(3, r));
  const valueAt = fromRest((r) => Math.exp(-((r / width) ** 2)));
  const problem = {
    initial: { type: "gaussian", center, width },
    domain: { radius: 1 },
    outputs: { times, probes },
    tolerance: 10 ** between(-7, -2),
  };
  return [problem, () => ({ probes: probes.map((x) => times.map((t) => valueAt(distance(x, center), t))) })];
}

function solidOf({ between }) {
  const sSpeed = between(0.7, 1.3);
  return { pSpeed: sSpeed * between(1.45, 3), sSpeed, density: between(0.5, 3) };
}

/** Light or a pressure wave on a ball, against the series. */
function vectorRound(draws) {
  const { between, pick, pointAt, waveform, times } = draws;
  const [isLight, name] = [pick(true, false), pick("elements", "elements", "elements", "differences")];
  const wall = { boundary: isLight ? "conductor" : pick("free", "rigid") };
  const material = isLight
    ? { index: between(0.7, 1.7), conductivity: pick(0, between(0, 3)) }
    : { material: solidOf(draws) };
  const [x, y, z] = isLight ? pointAt(3, 1) : [0, 0, 1];
  const problem = {
    ...(isLight ? { physics: "electromagnetic" } : { physics: "elastic", medium: solidOf(draws) }),
    bodies: [{ shape: ball(3, 0.8), ...(name === "elements" ? pick(wall, material) : wall) }],
    incident: { type: "plane", direction: [x, y, z], polarization: isLight ? [y, -x, 0] : undefined, waveform },
    outputs: {
      times,
      probes: [between(0.82, 0.95), between(1.5, 3)].map((r) => pointAt(3, r)),
      farField: [pointAt(3, 1)],
    },
    tolerance: 10 ** (name === "differences" ? between(-2.5, -1.7) : between(-7, -2)),
    method: { name },
  };
  return [problem, () => bySynthesis(problem, times)];
}

/** Any point source in an obstacle. */
function vectorHidden(draws) {
  const { between, pick, pointAt, times } = draws;
  const [a, c] = [between(0.6, 1), between(0.6, 1)];
  const [shape, finest, offset] = pick(
    [{ type: "spheroid", a, c }, -6, [0, 0, between(-0.2, 0.2)]],
    [{ type: "spheroid", a, c }, -4, pointAt(3, between(0, 0.15))],
    [{ type: "chebyshev", radius: 0.8, order: pick(2, 3, 4), deformation: between(-0.1, 0.1) }, -4, [0, 0, 0.1]],
    [{ type: "ellipsoid", semiAxes: [a, c, 0.75] }, -3, pointAt(3, between(0, 0.15))],
  );
  const [p, [x, y, z]] = [pointAt(3, 1), pointAt(3, 1)];
  const own = pick(
    ...["electric-dipole", "magnetic-dipole", "shear-point"].map((type) => ({ type, moment: p })),
    { type: "point" },
    { type: "force", force: p },
    {
      type: "moment-tensor",
      moment: [
        [p[0], z, y],
        [z, p[1], x],
        [y, x, p[2]],
      ],
    },
  );
  const isLight = own.type.endsWith("dipole");
  const problem = {
    ...(isLight
      ? { physics: "electromagnetic" }
      : { physics: "elastic", medium: { pSpeed: between(1.5, 2.2), sSpeed: 1 } }),
    bodies: [{ shape, boundary: isLight ? "conductor" : pick("free", "rigid") }],
    incident: { ...own, position: offset, waveform: { ...draws.waveform, frequency: 0 } },
    outputs: {
      times,
      probes: [between(1.02, 1.15), between(1.6, 4)].map((r) => pointAt(3, r)),
      [isLight ? "magnetic" : pick("velocity", "stress")]: pick(true, false),
    },
    tolerance: 10 ** between(finest, -2),
  };
  return [problem, () => cancelling(problem, times)];
}

export const audit = () => tally([round, hidden, round, released], 120);
export const vectorAudit = () => tally([vectorRound, vectorHidden], 80);

async function tally(kinds, count) {
  const rows = [];
  let [converged, worst] = [0, 0];
  for (let seed = 1; seed <= count; seed++) {
    const [problem, answer] = kinds[seed % kinds.length](drawsOf(seed));
    const result = await attempt({ kind: "transient", ...problem });
    const known = Object.entries(await answer());
    const error = Math.max(...known.map(([key, traces]) => gapOf(result[key], traces) / peakOf(traces)));
    // The synthesis is itself right to about this.
    const share = (error - 2e-9) / result.error;
    if (result.converged) [converged, worst] = [converged + 1, Math.max(worst, share)];
    if (!result.converged || share > 1)
      rows.push([`seed ${seed}`, `${short(error)}, said ${short(result.error)} for ${short(problem.tolerance)}`, ""]);
  }
  return [...rows, [`${converged} of ${count} converge: the worst error over its estimate`, worst.toFixed(2), "1"]];
}
