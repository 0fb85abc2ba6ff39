// The five spectral axes of a tmat.h5 file, and their units.

import { metreExponentOf } from "../../core/quantities.js";
import { type LengthUnit, LIGHT_SPEED, METRE_EXPONENT, timesPowerOfTen } from "../../core/units.js";

export const AXES = [
  "vacuum_wavelength",
  "frequency",
  "angular_frequency",
  "vacuum_wavenumber",
  "angular_vacuum_wavenumber",
] as const;

export type Axis = (typeof AXES)[number];

const PREFIXES = new Map(
  Object.entries({
    ...{ y: -24, z: -21, a: -18, f: -15, p: -12, n: -9, u: -6, μ: -6, m: -3, c: -2, d: -1, "": 0 },
    ...{ da: 1, h: 2, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18, Z: 21, Y: 24 },
  }),
);

/** The power of ten of an SI prefix on `base`. Letter case counts: "Mm" and "mm" are both units of the format. */
function exponentOf(unit: string, base: string): number | undefined {
  return unit.endsWith(base) ? PREFIXES.get(unit.slice(0, -base.length)) : undefined;
}

function lengthExponent(unit: string): number | undefined {
  return exponentOf(unit, "m") ?? metreExponentOf(unit);
}

/** "nm" from "nm^{-1}", "nm^-1", "1/nm" or, for an angular axis, "rad/nm". */
function inverted(unit: string, angular: boolean): string {
  return (
    (/^(.+?)\^?[{(]?-1[})]?$/.exec(unit) ?? (angular ? /^(?:1|rad)?\/(.+)$/ : /^1?\/(.+)$/).exec(unit))?.[1] ?? "?"
  );
}

/** From an axis's values to vacuum wavelengths in `to`; undefined if `written` is no unit of that axis. */
export function toWavelength(axis: Axis, written: string, to: LengthUnit): ((value: number) => number) | undefined {
  const unit = written.slice(0, 40).normalize("NFKC").replaceAll("−", "-").replace(/\s/g, "");
  const angular = axis.startsWith("angular");
  const turn = angular ? 2 * Math.PI : 1;
  const scaled = (exponent: number | undefined, metres: (value: number) => number) =>
    exponent === undefined
      ? undefined
      : (value: number) => timesPowerOfTen(metres(value), exponent - METRE_EXPONENT[to]);
  if (axis === "vacuum_wavelength") return scaled(lengthExponent(unit), (value) => value);
  if (axis.endsWith("wavenumber")) return scaled(lengthExponent(inverted(unit, angular)), (value) => turn / value);
  const hertz = exponentOf(unit, "Hz");
  return scaled(
    hertz === undefined ? exponentOf(inverted(unit, angular), "s") : -hertz,
    (value) => (turn * LIGHT_SPEED) / value,
  );
}
