export const LENGTH_UNITS = ["nm", "um", "mm", "cm", "m"] as const;
export type LengthUnit = (typeof LENGTH_UNITS)[number];

export const METRE_EXPONENT: Record<LengthUnit, number> = { nm: -9, um: -6, mm: -3, cm: -2, m: 0 };

/** Rounds once. */
export function timesPowerOfTen(value: number, shift: number): number {
  return shift >= 0 ? value * 10 ** shift : value / 10 ** -shift;
}

export function convertLength(length: number, from: LengthUnit, to: LengthUnit): number {
  return timesPowerOfTen(length, METRE_EXPONENT[from] - METRE_EXPONENT[to]);
}

export const FREQUENCY_UNITS = ["Hz", "kHz", "MHz", "GHz", "THz"] as const;
export type FrequencyUnit = (typeof FREQUENCY_UNITS)[number];

export const HERTZ_EXPONENT: Record<FrequencyUnit, number> = { Hz: 0, kHz: 3, MHz: 6, GHz: 9, THz: 12 };

/** In m/s. */
export const LIGHT_SPEED = 299_792_458;
/** hc/e in eV nm, from the SI's exact constants. */
const PHOTON_ENERGY_LENGTH = 1239.8419843320025;

/** A vacuum wavelength from a frequency; or, as the relation is symmetric, the frequency from the wavelength. */
export function reciprocalOfLight(value: number, frequencyUnit: FrequencyUnit, lengthUnit: LengthUnit): number {
  return convertLength(LIGHT_SPEED / 10 ** HERTZ_EXPONENT[frequencyUnit], "m", lengthUnit) / value;
}

/** A vacuum wavelength from a photon's energy in eV, or the energy from the wavelength. */
export function reciprocalOfPhoton(value: number, lengthUnit: LengthUnit): number {
  return convertLength(PHOTON_ENERGY_LENGTH, "nm", lengthUnit) / value;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}
