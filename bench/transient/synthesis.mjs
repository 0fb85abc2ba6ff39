// A pulse's answer from the harmonic solvers, which share no code with its steppers and its rim.
import { ChebyshevGrid } from "../../dist/core/chebyshev.js";
import { squareRoot } from "../../dist/core/complex.js";
import { attempt } from "../measure.mjs";
import { elasticSphere } from "./elastic-series.mjs";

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

/** The same problem at one frequency. A conductivity is in natural units. */
export function steadyOf({ physics, bodies, incident: { waveform, amplitude, ...wave }, medium }, omega) {
  const k = omega / (medium?.speed ?? 1);
  const own = bodies.map(({ boundary, conductivity, ...body }) => ({
    ...body,
    ...(conductivity && { index: squareRoot({ re: (body.index ?? 1) ** 2, im: conductivity / k }) }),
    boundary:
      typeof boundary === "object"
        ? { impedance: { re: k * (boundary.impedance ?? 0), im: boundary.spring ?? 0 } }
        : boundary,
  }));
  return { kind: "harmonic", physics, wavenumber: k, bodies: own, incident: [wave] };
}

/** The problem's probes and far field by Fourier synthesis, from the harmonic solver or a solid's series. */
export async function bySynthesis(problem, times, tolerance = 1e-11, method = { name: "series" }) {
  const { incident, outputs, medium } = problem;
  const speed = medium?.speed ?? 1;
  const { waveform, amplitude = 1, ...wave } = incident;
  const { center, width, frequency = 0 } = waveform;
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
      if (problem.physics === "elastic") return elasticSphere(problem, omega);
      const wanted = { nearField: outputs.probes, farField: outputs.farField };
      return (await attempt({ ...steadyOf(problem, omega), outputs: wanted, tolerance, method })).solutions[0];
    }),
  );
  const valueAt = (amplitudes, t) =>
    rule.reduce((sum, [omega, weight], i) => {
      const size = [omega - turn, omega + turn].reduce((own, gap) => own + Math.exp(-((gap * width) ** 2) / 4), 0);
      const [{ re, im }, phase] = [amplitudes[i], omega * (center - t)];
      return (
        sum +
        (amplitude * weight * size * width * (re * Math.cos(phase) - im * Math.sin(phase))) / (2 * Math.sqrt(Math.PI))
      );
    }, 0);
  const traces = (key) =>
    solutions[0][key].map((first, p) => {
      const own = solutions.map((solution) => solution[key][p]);
      const parts = Array.isArray(first) && first.map((_, k) => own.map((vector) => vector[k]));
      return times.map((t) => (parts ? parts.map((part) => valueAt(part, t)) : valueAt(own, t)));
    });
  return {
    ...(outputs.probes && { probes: traces("nearField") }),
    ...(outputs.farField && { farField: traces("farField") }),
  };
}
