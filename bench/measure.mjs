// What the benchmarks share.
import { solve, ToleranceError } from "../dist/index.js";

export const spheroid = (a, c) => ({ type: "spheroid", a, c });

/** In vacuum with k = 1, so that lengths are size parameters. */
export const scaled = (shape, index, rest) => ({
  kind: "particle",
  shape,
  material: { index },
  wavelength: 2 * Math.PI,
  tolerance: 1e-10,
  ...rest,
});

export const FIVE_WAVES = [
  { theta: 0, polarization: "theta" },
  { theta: 40, polarization: "theta" },
  { theta: 40, polarization: "phi" },
  { theta: 90, polarization: "theta" },
  { theta: 90, polarization: "phi" },
];

/** The result, converged or not. */
export function attempt(problem, options) {
  return solve(problem, options).catch((error) => {
    if (error instanceof ToleranceError) return error.result;
    throw error;
  });
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time in milliseconds over about a second, after a warm-up, and the last value. */
export async function time(job, seconds = 1) {
  let value;
  const runFor = async (span) => {
    const times = [];
    for (const end = performance.now() + 1000 * span; times.length === 0 || performance.now() < end; ) {
      const start = performance.now();
      value = await job();
      times.push(performance.now() - start);
    }
    return median(times);
  };
  await runFor(seconds / 3);
  return { milliseconds: await runFor(seconds), value };
}

export const peakMegabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);
export const brief = (value) => String(Number(value.toPrecision(3)));

/** As Markdown. */
export function printTable(header, rows) {
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
