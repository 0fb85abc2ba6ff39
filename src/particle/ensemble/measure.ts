// A distribution of a positive variable x, as a measure on u = ln x.
import { ChebyshevGrid } from "../../core/chebyshev.js";
import { InputError } from "../../core/errors.js";
import { due, inParts, listed, type Sliced, sorted } from "../../io/slices.js";
import type { SizeDistributionSpec } from "./schema.js";

export type Visit = (u: number, share: number) => void;

export interface Measure {
  /** In u. Outside these there is nothing, or nothing that could ever matter. */
  lowest: number;
  highest: number;
  /** In x. */
  median: number;
  /** The number of particles, of which `visit` gives shares. */
  total: number;
  /** Of a table: its rows, in x. */
  rows?: { value: number; share: number }[];
  /** Calls `visit` at the nodes of a rule that is exact, from `from` up to `to`, for polynomials of modest degree. */
  visit(from: number, to: number, visit: Visit): Sliced<void>;
}

/** A stretch of u on which the density is smooth. */
interface Stretch {
  from: number;
  to: number;
  /** Of the number per unit u. */
  logDensity(u: number): number;
  /** A step from u over which the density is still a low polynomial. */
  step(u: number): number;
}

let rule: { nodes: number[]; weights: number[] } | undefined;

function visitStretch(stretch: Stretch, from: number, to: number, offset: number, visit: Visit): void {
  if (!rule) {
    const grid = new ChebyshevGrid(40);
    rule = { nodes: grid.nodes, weights: grid.integral() };
  }
  const { nodes, weights } = rule;
  const { logDensity, step } = stretch;
  const end = Math.min(to, stretch.to);
  for (let start = Math.max(from, stretch.from); start < end; ) {
    const next = Math.min(end, start + step(start));
    const half = (next - start) / 2;
    for (let j = 0; j < nodes.length; j++) {
      const u = start + half * (1 + nodes[j]);
      visit(u, half * weights[j] * Math.exp(logDensity(u) - offset));
    }
    start = next;
  }
}

/** Stirling's series, after shifting the argument up. */
function logGamma(x: number): number {
  if (x < 30) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** dN/dx = exp(logIntercept) x^μ exp(−slope x). Its ends allow for results that grow as x⁶. */
function gammaStretch(mu: number, slope: number, logIntercept: number, from: number, path: string): Stretch {
  if (mu < -0.9 && from === 0)
    throw new InputError(`${path}.mu`, `${mu} gives countless small particles; give from, the least size`);
  const power = Math.max(mu + 1, 0.1);
  const top = Math.max(power + 6, slope * from);
  return {
    from: mu < -0.9 ? Math.log(from) : Math.log(power / slope) - 40 / power - 9 / Math.sqrt(power),
    to: Math.log((top + 50 + 10 * Math.sqrt(top)) / slope),
    logDensity: (u) => logIntercept + (mu + 1) * u - slope * Math.exp(u),
    step: (u) =>
      3 /
      (0.5 +
        Math.abs(mu + 1 - slope * Math.exp(u)) / 3 +
        2 * Math.sqrt(slope * Math.exp(u)) +
        Math.exp(u / 4) * slope ** 0.25),
  };
}

function stretchesOf(spec: Exclude<SizeDistributionSpec, { type: "table" }>, path: string): Stretch[] {
  if (spec.type === "histogram") {
    const { edges, weights } = spec;
    if (edges.length !== weights.length + 1 || edges.some((edge, i) => i > 0 && edge <= edges[i - 1])) {
      throw new InputError(`${path}.edges`, `give ${weights.length + 1} ascending edges for ${weights.length} weights`);
    }
    const bins = weights.map((weight, i): Stretch => {
      const logHeight = Math.log(weight / (edges[i + 1] - edges[i]));
      return {
        from: Math.log(edges[i] || 1e-17 * edges[i + 1]),
        to: Math.log(edges[i + 1]),
        logDensity: (u) => logHeight + u,
        step: () => 3,
      };
    });
    return bins.filter((_, i) => weights[i] > 0);
  }
  const { from, to = Number.POSITIVE_INFINITY } = spec;
  if (from >= to) throw new InputError(`${path}.to`, `${to} must exceed from, ${from}`);
  let stretch: Stretch;
  if (spec.type === "power-law") {
    const power = spec.exponent + 1;
    stretch = {
      from: Math.log(from),
      to: Math.log(to),
      logDensity: (u) => power * u,
      step: () => 6 / (2 + Math.abs(power)),
    };
  } else if (spec.type === "lognormal") {
    const [centre, sigma] = [Math.log(spec.median), Math.log(spec.geometricDeviation)];
    const logDensity = (u: number): number => -(((u - centre) / sigma) ** 2) / 2;
    stretch = {
      from: centre - 10 * sigma,
      to: centre + (10 + 6 * sigma) * sigma,
      logDensity,
      step: () => Math.min(3, 2 * sigma),
    };
  } else if (spec.type === "gamma") {
    stretch = gammaStretch(spec.mu, spec.slope, Math.log(spec.intercept ?? 1), from, path);
  } else {
    // N = N_w f(μ) (D/D₀)^μ exp(−(3.67 + μ) D/D₀), with f = 6 (3.67 + μ)^(μ+4)/(3.67⁴ Γ(μ + 4)) (Testud et al. 2001).
    const { mu, median, intercept } = spec;
    const logIntercept =
      Math.log((6 * intercept) / 3.67 ** 4) + (mu + 4) * Math.log(3.67 + mu) - logGamma(mu + 4) - mu * Math.log(median);
    stretch = gammaStretch(mu, (3.67 + mu) / median, logIntercept, from, path);
  }
  const limited = { ...stretch, from: Math.max(stretch.from, Math.log(from)), to: Math.min(stretch.to, Math.log(to)) };
  return limited.from < limited.to ? [limited] : [];
}

function* tableMeasure(
  values: readonly number[],
  weights: readonly number[],
  path: string,
): Sliced<Omit<Measure, "median">> {
  if (values.length !== weights.length) {
    throw new InputError(
      `${path}.weights`,
      `there are ${weights.length} for ${values.length} values; give one for each`,
    );
  }
  let total = 0;
  yield* inParts(weights.length, 5, (from, to) => {
    for (let i = from; i < to; i++) total += weights[i];
  });
  const given: NonNullable<Measure["rows"]> = [];
  yield* inParts(values.length, 100, (from, to) => {
    for (let i = from; i < to; i++)
      if (weights[i] / total > 0) given.push({ value: values[i], share: weights[i] / total });
  });
  const rows = yield* sorted(given, ({ value }) => value);
  const logs = yield* listed(rows.length, 50, (i) => Math.log(rows[i].value));
  const visit: Measure["visit"] = (from, to, call) =>
    inParts(rows.length, 100, (first, end) => {
      for (let i = first; i < end && logs[i] < to; i++) if (logs[i] >= from) call(logs[i], rows[i].share);
    });
  return { lowest: logs[0], highest: logs[logs.length - 1], total, rows, visit };
}

function* smoothMeasure(stretches: readonly Stretch[]): Sliced<Omit<Measure, "median">> {
  // Densities are kept as logarithms, and scaled by about their peak, since x^μ alone may overflow.
  let offset = Number.NEGATIVE_INFINITY;
  for (const { from, to, logDensity, step } of stretches) {
    for (let u = from; u < to; u += step(u)) offset = Math.max(offset, logDensity(u));
  }
  function* visit(from: number, to: number, call: Visit): Sliced<void> {
    for (const stretch of stretches) {
      if (stretch.to <= from || stretch.from >= to) continue;
      visitStretch(stretch, from, to, offset, call);
      if (due(5000)) yield;
    }
  }
  let sum = 0;
  yield* visit(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, (_, share) => {
    sum += share;
  });
  offset += Math.log(sum);
  return { lowest: stretches[0]?.from, highest: stretches[stretches.length - 1]?.to, total: Math.exp(offset), visit };
}

/** The u below which lies the given share of the measure, when that is weighted by `weight`. */
export function* quantile(
  measure: Pick<Measure, "visit">,
  share: number,
  weight: (u: number) => number = () => 1,
): Sliced<number> {
  let [total, sum, found] = [0, 0, Number.NaN];
  yield* measure.visit(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, (u, part) => {
    total += part * weight(u);
  });
  yield* measure.visit(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, (u, part) => {
    if (!Number.isNaN(found)) return;
    sum += part * weight(u);
    if (sum >= share * total) found = u;
  });
  return found;
}

export function* measureOf(spec: SizeDistributionSpec, path: string): Sliced<Measure> {
  const measure = yield* spec.type === "table"
    ? tableMeasure(spec.values, spec.weights, path)
    : smoothMeasure(stretchesOf(spec, path));
  if (measure.lowest === undefined)
    throw new InputError(path, "holds no particles; check its weights, and its from and to");
  const concentration = "concentration" in spec ? spec.concentration : undefined;
  const intercept = "intercept" in spec ? spec.intercept : undefined;
  if (concentration && intercept)
    throw new InputError(`${path}.concentration`, "intercept fixes it already; remove one");
  const counted = intercept || spec.type === "table" || spec.type === "histogram";
  const total = concentration ?? (counted ? measure.total : 1);
  if (!(total > 0 && Number.isFinite(total)))
    throw new InputError(path, `holds ${total} particles in a cubic metre; check its numbers`);
  return { ...measure, total, median: Math.exp(yield* quantile(measure, 0.5)) };
}
