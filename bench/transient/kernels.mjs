// The rim's kernels by themselves, against Hankel's functions.
import { parseOptions } from "../../dist/core/options.js";
import { runKernel } from "../../dist/native/index.js";
import { hankel1, sphericalHankel1 } from "../../dist/special/index.js";

const PLAIN = {
  depth: -1,
  graded: 0,
  accuracy: 1e-14,
  horizon: 1e6,
  compression: 0,
  dropShare: 0,
  dropLag: 0,
  dropFrom: 0,
  localDepth: 0,
  physics: 0,
};
export const kernelOf = (dimension, exactDegree, frequencies = [], rest = {}) =>
  runKernel(
    "boundaryKernel",
    {
      ...PLAIN,
      dimension,
      exactDegree,
      places: Float64Array.from(frequencies.flatMap((omega) => [0, -omega])),
      ...rest,
    },
    parseOptions({}),
  );

/** The largest error of −iω + ½ + ω H′/H over the size of the last term. */
export async function kernelError(dimension, degree, frequencies, rest = {}) {
  const { values, states } = await kernelOf(dimension, degree, frequencies, rest);
  const errors = frequencies.map((omega, i) => {
    const [h, next] = [degree, degree + 1].map((n) => (dimension === 2 ? hankel1 : sphericalHankel1)(n, omega));
    const size = Math.hypot(h.re, h.im);
    const [a, b] = [h.re / size, h.im / size];
    const [re, im] = [
      degree + (dimension - 2) / 2 - (omega * (next.re * a + next.im * b)) / size,
      (-omega * (next.im * a - next.re * b)) / size,
    ];
    return Math.hypot(values[2 * i] - re - 0.5, values[2 * i + 1] - im + omega) / Math.hypot(re, im);
  });
  return { error: Math.max(...errors), states: states[0] };
}
