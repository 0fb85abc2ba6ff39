// Times a harmonic problem in a process of its own, and compares its far field with the exact one.
import { execFileSync } from "node:child_process";
import { attempt, brief, peakMegabytes, printTable } from "./measure.mjs";

export const EVERYWHERE = { theta: { from: 2, to: 178, count: 26 }, phi: { from: 0, to: 352.8, count: 50 } };

/** The series; or minus the far field of the source inside, which is exp(−ik r̂·x₀) times 1, or times ik r̂ × m. */
async function exactFarField(problem, { theta, phi }) {
  const { wavenumber: k, incident } = problem;
  const [{ position, moment }] = incident;
  if (!position)
    return (await attempt({ ...problem, tolerance: 1e-12, method: { name: "series" } })).solutions[0].farField;
  return theta.map((_, i) => {
    const [t, p] = [theta[i], phi[i]].map((angle) => (angle * Math.PI) / 180);
    const r = [Math.sin(t) * Math.cos(p), Math.sin(t) * Math.sin(p), Math.cos(t)];
    const phase = -k * r.reduce((sum, x, j) => sum + x * position[j], 0);
    if (!moment) return { re: -Math.cos(phase), im: -Math.sin(phase) };
    return r.map((_, j) => {
      const part = k * (r[(j + 1) % 3] * moment[(j + 2) % 3] - r[(j + 2) % 3] * moment[(j + 1) % 3]);
      return { re: part * Math.sin(phase), im: -part * Math.cos(phase) };
    });
  });
}

/** The largest error, absolute and over the largest value, and the relative one in L². */
async function errorsOf(problem, { solutions, directions }) {
  const [own, exact] = [solutions[0].farField, await exactFarField(problem, directions.farField)];
  const gaps = own.map((f, i) =>
    Math.max(
      ...[f].flat().map(({ re, im }, j) => Math.hypot(re - [exact[i]].flat()[j].re, im - [exact[i]].flat()[j].im)),
    ),
  );
  const sizes = exact.map((f) => Math.max(...[f].flat().map(({ re, im }) => Math.hypot(re, im))));
  const norm = (values) =>
    Math.sqrt(values.reduce((sum, x, i) => sum + x * x * Math.sin((directions.farField.theta[i] * Math.PI) / 180), 0));
  return {
    absolute: Math.max(...gaps),
    relative: Math.max(...gaps) / Math.max(...sizes),
    square: norm(gaps) / norm(sizes),
  };
}

/** `columns` maps headings to functions of the result and of its errors, which are undefined where none is known. */
export async function measureSolves(cases, columns, hasAnswer = () => true) {
  const [mode, name] = process.argv.slice(2);
  if (mode !== "one") {
    const apart = (own) => JSON.parse(execFileSync(process.execPath, [process.argv[1], "one", own]));
    const header = ["Case", "Time", "Estimate", ...Object.keys(columns), "Peak memory"];
    return printTable(
      header,
      Object.keys(cases).map((own) => [own, ...apart(own)]),
    );
  }
  const start = performance.now();
  const result = await attempt(cases[name]);
  const seconds = (performance.now() - start) / 1000;
  const errors = hasAnswer(cases[name]) ? await errorsOf(cases[name], result) : undefined;
  const estimate = `${result.error?.toExponential(1) ?? "none"}${result.converged === false ? ", not converged" : ""}`;
  const cells = Object.values(columns).map((cell) => cell(result, errors) ?? "");
  console.log(JSON.stringify([`${brief(seconds)} s`, estimate, ...cells, `${brief(peakMegabytes() / 1000)} GB`]));
}
