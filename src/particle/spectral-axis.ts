// The three ways to say which light: wavelength, frequency or photon energy.
import { InputError } from "../core/errors.js";
import { readEnergy, readFrequency } from "../core/quantities.js";
import { isRecord, type Measured, matchName, measured, valueAt } from "../core/spelling.js";
import { type FrequencyUnit, type LengthUnit, reciprocalOfLight, reciprocalOfPhoton } from "../core/units.js";
import { listed, type Sliced } from "../io/slices.js";

export const SPECTRAL_KEYS = ["wavelength", "frequency", "energy"] as const;

export interface SpectralSpec extends Partial<Record<(typeof SPECTRAL_KEYS)[number], readonly number[]>> {
  unit: LengthUnit;
  frequencyUnit: FrequencyUnit;
}

export interface SpectralAxis {
  /** In vacuum. */
  readonly wavelengths: readonly number[];
  /** If the problem gave these in the wavelengths' stead. */
  readonly frequencies?: readonly number[];
  readonly frequencyUnit?: FrequencyUnit;
  readonly energies?: readonly number[];
}

/** Undefined if the problem gives none of the three. */
export function* spectralAxisOf(spec: SpectralSpec): Sliced<SpectralAxis | undefined> {
  const { wavelength, frequency, frequencyUnit, energy, unit } = spec;
  const [first, second] = SPECTRAL_KEYS.filter((key) => spec[key]);
  if (second) throw new InputError(second, `${first} is given too; remove one`);
  if (energy)
    return {
      wavelengths: yield* listed(energy.length, 100, (i) => reciprocalOfPhoton(energy[i], unit)),
      energies: energy,
    };
  if (!frequency) return wavelength && { wavelengths: wavelength };
  const wavelengths = yield* listed(frequency.length, 100, (i) => reciprocalOfLight(frequency[i], frequencyUnit, unit));
  return { wavelengths, frequencies: frequency, frequencyUnit };
}

/** A `wavelength` that is all in eV, or all in hertz, moves to its own key: its steps are then equal in that. */
export function withOwnSpectralKey(problem: unknown): unknown {
  if (!isRecord(problem)) return problem;
  const [typed, ...others] = SPECTRAL_KEYS.map((key) => matchName(key, Object.keys(problem)));
  if (typed === undefined || others.some(Boolean)) return problem;
  const { [typed]: range, ...rest } = problem;
  const values = isRecord(range)
    ? [valueAt(range, "from"), valueAt(range, "to")]
    : Array.isArray(range)
      ? range
      : [range];
  const areAll = (read: (value: Measured) => number | undefined): boolean =>
    values.length > 0 &&
    values.every((text) => {
      const value = typeof text === "string" && measured(text);
      return value && read(value) !== undefined;
    });
  if (areAll(readEnergy)) return { ...rest, energy: range };
  return areAll(readFrequency) ? { ...rest, frequency: range } : problem;
}
