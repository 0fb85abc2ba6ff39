// Only type-checked, against the installed package.
import { type Problem, ScatterwaveError, solve } from "scatterwave";
import { besselJ, type Complex } from "scatterwave/special";

export const values: [number, Complex] = [besselJ(0, 1), besselJ(0, { re: 1, im: 1 })];

const problem: Problem = {
  kind: "particle",
  shape: { type: "spheroid", a: 15, c: 45 },
  material: "gold",
  wavelength: { from: 400, to: 900, count: 501 },
};
const result = await solve(problem, { signal: AbortSignal.timeout(1000), maxMemory: 1e9, files: new Map() });
export const extinction: number = result.spectrum[0].average.extinction;
export const needOf = (error: unknown): number | undefined => (error instanceof ScatterwaveError ? error.need : 0);

// @ts-expect-error There is no such shape.
export const wrong: Problem = { ...problem, shape: { type: "cube" } };
// @ts-expect-error A cross section is a number.
export const text: string = result.spectrum[0].average.extinction;

const pulse = { kind: "transient", outputs: { times: [1], probes: [[0, 0, 1]] } } as const;
export const pressure: number | undefined = (await solve(pulse)).probes?.[0][0];
export const stress: number[] | undefined = (await solve({ ...pulse, physics: "elastic" })).stress?.[0][0];
