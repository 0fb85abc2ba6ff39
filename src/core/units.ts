import { oneOf } from "./schema.js";

const METRE_EXPONENT = { nm: -9, um: -6, mm: -3, cm: -2, m: 0 } as const;

export type LengthUnit = keyof typeof METRE_EXPONENT;

export const lengthUnitSchema = oneOf(["nm", "um", "mm", "cm", "m"]);

/** Rounds once, by an exact power of ten. */
export function convertLength(length: number, from: LengthUnit, to: LengthUnit): number {
  const shift = METRE_EXPONENT[from] - METRE_EXPONENT[to];
  return shift >= 0 ? length * 10 ** shift : length / 10 ** -shift;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}
