import { cancelling } from "../../bench/transient/vector-forms.mjs";
import { solve } from "../../src/index.js";
import { errorOf, expectWithin, gaussian, sphere, steps, transient } from "./support.js";

export * from "../../bench/transient/vector-forms.mjs";

export const SOLID = { pSpeed: 1.8, sSpeed: 1, density: 2 };
export const light = (parts) => transient({ physics: "electromagnetic", ...parts });
export const solid = (parts) => transient({ physics: "elastic", medium: SOLID, ...parts });

/** Beside the wall, on the axis, and beyond the rim. */
export const PROBES = [
  [0.9, 0.3, 0.1],
  [0, 0, -0.95],
  [1, -1.5, 0.6],
];
export const SOURCES = {
  "electric-dipole": { moment: [1, 0.5, -0.7] },
  "magnetic-dipole": { moment: [0.2, -1, 0.6] },
  point: {},
  "shear-point": { moment: [1, 0.5, -0.7] },
  force: { force: [1, 2, -3] },
  "moment-tensor": {
    moment: [
      [1, 0.3, -0.2],
      [0.3, -0.5, 0.7],
      [-0.2, 0.7, 0.1],
    ],
  },
};

/** A source within an obstacle, which scatters minus its field. */
export function hidden(
  type,
  { shape = sphere(0.7), boundary = "free", position = [0, 0, 0.15], outputs = {}, ...rest } = {},
) {
  const isLight = type.endsWith("dipole");
  return (isLight ? light : solid)({
    bodies: [{ shape, boundary: isLight ? "conductor" : boundary }],
    incident: { type, position, ...SOURCES[type], waveform: gaussian(3.6, 0.8) },
    domain: { radius: 1.1 },
    outputs: { times: steps(7, 22), probes: PROBES, ...outputs },
    ...rest,
  });
}

export async function expectCancelled(problem) {
  const result = await solve(problem);
  expectWithin(result, cancelling(problem, result.times), 1e-9);
  return result;
}

/** Of one run, with no estimate. */
export async function missOf(problem, key = "probes") {
  const result = await solve({ ...problem, tolerance: "none" });
  return errorOf(result[key], cancelling(problem, result.times)[key]);
}

/** A plane wave along z on a ball of the radius 0.8. */
export function struck(inside, { outputs = {}, ...rest } = {}) {
  const isLight = inside.boundary === "conductor" || "index" in inside;
  return (isLight ? light : solid)({
    bodies: [{ shape: sphere(0.8), ...inside }],
    incident: {
      type: "plane",
      direction: [0, 0, 1],
      ...(isLight && { polarization: [1, 2, 0] }),
      waveform: gaussian(4.5, 0.9),
    },
    outputs: { times: steps(10, 21), probes: PROBES, farField: [[1, 1, -1]], ...outputs },
    ...rest,
  });
}
