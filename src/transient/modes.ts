// The rim's harmonics in time, in the order of native/boundary/modes.hpp.

export interface ModeSet {
  /** The highest degree, and on a sphere the highest order. */
  degree: number;
  orders: number;
  /** For a vector field: the Fourier terms that it has. Each mode then stands for three, as native/boundary/multipoles.hpp says. */
  terms?: number[];
  /** By mode, and then by time. */
  values: ArrayLike<number>;
}

export interface Symmetry {
  dimension: 2 | 3;
  /** Whether there are sines beside the cosines. */
  sines: boolean;
  /** Whether a sphere has only the modes that are even along its axis. */
  even: boolean;
}

/** The Fourier term and the degree of each. */
export function modeKeys(
  { degree, orders, terms }: Omit<ModeSet, "values">,
  { dimension, sines, even }: Symmetry,
): string[] {
  const keys: string[] = [];
  // A vector field has three parts to a mode, and only some of the terms.
  const [kept, parts] = terms ? [new Set(terms), [" r", " U", " V"]] : [undefined, [""]];
  for (let term = 0; term <= (dimension === 2 ? degree : orders) * (sines ? 2 : 1); term++) {
    if (kept && !kept.has(term)) continue;
    const order = sines ? Math.ceil(term / 2) : term;
    for (let n = order; n <= (dimension === 2 ? order : degree); n += even ? 2 : 1)
      for (const part of parts) keys.push(`${term} ${n}${part}`);
  }
  return keys;
}

/** The values of one set in the places of another, with 0 for a mode that it lacks. */
export function laidOutAs(from: ModeSet & { values: Float64Array }, to: ModeSet, symmetry: Symmetry): Float64Array {
  const places = new Map(modeKeys(from, symmetry).map((key, i) => [key, i]));
  const [count, values] = [from.values.length / places.size, new Float64Array(to.values.length)];
  for (const [i, key] of modeKeys(to, symmetry).entries()) {
    const place = places.get(key);
    if (place !== undefined) values.set(from.values.subarray(place * count, (place + 1) * count), i * count);
  }
  return values;
}
