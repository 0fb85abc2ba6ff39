// The modes of a tmat.h5 file. Its waves are those of Mishchenko, Travis and Lacis (2002) times a common factor, so T
// is the same in both.
import { show } from "../../core/schema.js";
import type { Call } from "../../io/hdf5/session.js";
import { dataset, type Group } from "../../io/hdf5/tree.js";

/** One matrix of this order takes 433 MB. */
export const HIGHEST_ORDER = 50;

export type Refusal = (reason: string) => Error;
export type Basis = "parity" | "helicity";

export function modeCount(order: number): number {
  return 2 * order * (order + 2);
}

/** Each name's basis, and its type in native/tmatrix/dense/matrix.hpp. */
const POLARIZATIONS = new Map<string, [Basis, number]>([
  ...["electric", "e", "tm", "n"].map((name): [string, [Basis, number]] => [name, ["parity", 0]]),
  ...["magnetic", "te", "m"].map((name): [string, [Basis, number]] => [name, ["parity", 1]]),
  ...["positive", "plus", "+"].map((name): [string, [Basis, number]] => [name, ["helicity", 0]]),
  ...["negative", "minus", "-"].map((name): [string, [Basis, number]] => [name, ["helicity", 1]]),
]);

export interface Modes {
  basis: Basis;
  order: number;
  /** The place of each in the standard order. */
  places: Float64Array;
}

/** The `count` modes of the rows (`scattered`) or of the columns (`incident`). */
export async function readModes(
  call: Call,
  side: "scattered" | "incident",
  count: number,
  refuse: Refusal,
): Promise<Modes> {
  const { names = [] } = (await call("entry", "/modes")) ?? {};
  const pathOf = async (name: string): Promise<string> => {
    const path = `/modes/${names.includes(`${name}_${side}`) ? `${name}_${side}` : name}`;
    const shape = (await call("entry", path))?.shape;
    if (!shape) throw refuse(`has no ${path}, so the order of its modes is unknown`);
    if (shape.reduce((a, b) => a * b, 1) !== count)
      throw refuse(`has a ${path} of shape (${shape}), but /tmatrix has ${count} ${side} modes`);
    return path;
  };
  const degrees = await call("numbers", await pathOf("l"));
  const orders = await call("numbers", await pathOf("m"));
  const polarizations = await call("texts", await pathOf("polarization"));

  const bases = new Set<Basis>();
  const seen = new Set<number>();
  let order = 1;
  polarizations.forEach((name, i) => {
    const [l, m] = [degrees[2 * i], orders[2 * i]];
    const mode = `the ${side} mode ${i} (l = ${l}, m = ${m}, ${show(name)})`;
    const [basis, type] = POLARIZATIONS.get(name.toLowerCase()) ?? [];
    if (basis === undefined || type === undefined) {
      throw refuse(`has ${mode}; a polarization is electric or magnetic, or positive or negative`);
    }
    if (!(Number.isInteger(l) && Number.isInteger(m) && l >= 1 && Math.abs(m) <= l))
      throw refuse(`has ${mode}; l is 1 or more, and m from -l to l`);
    if (l > HIGHEST_ORDER) throw refuse(`has ${mode}; the limit is l = ${HIGHEST_ORDER}`);
    const place = 2 * (l * (l + 1) + m - 1) + type;
    if (bases.add(basis).size > 1) throw refuse(`mixes the parity and helicity bases at ${mode}`);
    if (seen.has(place)) throw refuse(`repeats ${mode}; if it expands about several centres, expand it about one`);
    seen.add(place);
    order = Math.max(order, l);
  });
  return { basis: [...bases][0], order, places: new Float64Array(seen) };
}

/** In the standard order. */
export function modesGroup(order: number): Group {
  const degrees = Array.from({ length: modeCount(order) }, (_, i) => Math.floor(Math.sqrt((i >> 1) + 1)));
  return {
    children: {
      l: dataset("integer", degrees),
      m: dataset(
        "integer",
        degrees.map((l, i) => (i >> 1) + 1 - l * (l + 1)),
      ),
      polarization: {
        type: "text",
        shape: [degrees.length],
        values: degrees.map((_, i) => (i % 2 ? "magnetic" : "electric")),
      },
    },
  };
}
