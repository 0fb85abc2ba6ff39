// Which integral equation is solved, and with what coupling. native/surface/equation.hpp writes them out.
import { InputError } from "../../core/errors.js";
import type { Boundary } from "../bodies.js";
import type { EQUATIONS } from "../schema.js";

type Name = (typeof EQUATIONS)[number];

const FORMULATIONS = [
  "soft combined",
  "soft direct",
  "impedance combined",
  "impedance direct",
  "conductor combined",
  "conductor magnetic",
];

export interface Equation {
  formulation: number;
  /** Complex numbers in its kernel: 1 between scalars, 4 between tangential fields, or both. */
  entries: number;
  /** The outer rule has this many more latitudes than the degree. */
  extraLatitudes: number;
  /** The kernel's inputs at the wavenumber k, for a body of that radius. */
  weights(k: number, radius: number): { coupling: number; balance: number };
}

export function equationOf({ type, impedance }: Boundary, name: Name, coupling?: number): Equation {
  const formulation = FORMULATIONS.indexOf(`${type} ${name}`);
  if (formulation < 0) {
    throw new InputError(
      "method.equation",
      `"${name}" is not for this boundary; use "combined" or "${type === "conductor" ? "magnetic" : "direct"}"`,
    );
  }
  const isUncoupled = name !== "combined" && type !== "soft";
  if (isUncoupled && coupling !== undefined)
    throw new InputError("method.coupling", `the ${name} equation has none; remove it`);
  // At low frequency nothing can resonate. There the second layer must not vanish on a soft body, and must on the
  // others: it alone could turn an error of the rule into a monopole, or spoil the scaling of loops.
  const own = (k: number, radius: number): number => {
    const low = Math.min(1, k * radius);
    if (type === "soft") return Math.max(k / 2, 1 / radius);
    return type === "conductor"
      ? low * low
      : Math.max(k * low, Math.min(Math.hypot(impedance.re, impedance.im), 1 / radius));
  };
  return {
    formulation,
    entries: name === "magnetic" ? 4 : type === "soft" || name === "direct" ? 1 : 5,
    extraLatitudes: type === "soft" || name === "direct" ? 1 : 2,
    weights: (k, radius) => ({
      coupling: coupling ?? own(k, radius),
      balance: name === "combined" ? Math.sqrt(Math.min(1, k * radius)) : 1,
    }),
  };
}
