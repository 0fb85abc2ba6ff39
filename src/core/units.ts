import { oneOf } from "./schema.js";

const METRE_EXPONENT = { nm: -9, um: -6, mm: -3, cm: -2, m: 0 } as const;

export type LengthUnit = keyof typeof METRE_EXPONENT;

export const lengthUnitSchema = oneOf(["nm", "um", "mm", "cm", "m"]);

/** Rounds once, by an exact power of ten. */
export function convertLength(length: number, from: LengthUnit, to: LengthUnit): number {
  const shift = METRE_EXPONENT[from] - METRE_EXPONENT[to];
  return shift >= 0 ? length * 10 ** shift : length / 10 ** -shift;
}

const HERTZ = { Hz: 1, MHz: 1e6, GHz: 1e9, THz: 1e12 } as const;
const LIGHT_SPEED = 299_792_458;

export type FrequencyUnit = keyof typeof HERTZ;

export const frequencyUnitSchema = oneOf(["Hz", "MHz", "GHz", "THz"]);

/** A vacuum wavelength from a frequency; or, as the relation is symmetric, the frequency from the wavelength. */
export function reciprocalOfLight(value: number, frequencyUnit: FrequencyUnit, lengthUnit: LengthUnit): number {
  return convertLength(LIGHT_SPEED / HERTZ[frequencyUnit], "m", lengthUnit) / value;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}
