// Numbers that a problem may write with a unit of their own, such as "0.6 um".
import { z } from "zod";
import { expected, numberBetween, oneOf, show } from "./schema.js";
import { type Measured, matchName, measured, type Setting, spelled } from "./spelling.js";
import {
  FREQUENCY_UNITS,
  type FrequencyUnit,
  HERTZ_EXPONENT,
  LENGTH_UNITS,
  type LengthUnit,
  METRE_EXPONENT,
  reciprocalOfLight,
  reciprocalOfPhoton,
} from "./units.js";

const NUMBER_PATTERN = String.raw`^\s*[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?\s*`;
const withUnit = { pattern: String.raw`${NUMBER_PATTERN}[^\d\s.,+-]*\s*$` };

const PREFIXES: Record<string, LengthUnit> = { nano: "nm", micro: "um", milli: "mm", centi: "cm", "": "m" };

export function lengthUnitNamed(text: string): LengthUnit | undefined {
  // NFKC turns the micro sign into Greek mu.
  const name = text.trim().normalize("NFKC").toLowerCase().replace("μ", "u");
  const prefix = /^(nano|micro|milli|centi|)met(?:er|re)s?$/.exec(name)?.[1];
  if (prefix !== undefined) return PREFIXES[prefix];
  return /^microns?$/.test(name) ? "um" : matchName(name, LENGTH_UNITS);
}

/** The power of ten that is one such unit in metres. */
export function metreExponentOf(text: string): number | undefined {
  if (/^(å|[åa]ngstr[öo]ms?)$/.test(text.trim().normalize("NFKC").toLowerCase())) return -10;
  const unit = lengthUnitNamed(text);
  return unit && METRE_EXPONENT[unit];
}

export function frequencyUnitOf(setting: Setting): FrequencyUnit {
  return matchName(String(setting("frequencyUnit")), FREQUENCY_UNITS) ?? "GHz";
}

export function unitOf(setting: Setting): LengthUnit {
  return lengthUnitNamed(String(setting("unit"))) ?? "nm";
}

function readLength({ times, unit }: Measured, setting: Setting): number | undefined {
  const exponent = metreExponentOf(unit);
  return exponent === undefined ? undefined : times(exponent - METRE_EXPONENT[unitOf(setting)]);
}

/** In eV. "MeV" is not taken for "meV". */
export function readEnergy({ times, unit }: Measured): number | undefined {
  if (unit === "meV" || unit === "mev") return times(-3);
  const name = matchName(unit, ["eV", "keV"]);
  return name ? times(name === "eV" ? 0 : 3) : undefined;
}

/** In 10^`exponent` Hz. */
export function readFrequency({ times, unit }: Measured, exponent = 0): number | undefined {
  const own = unit === "mHz" ? undefined : matchName(unit, FREQUENCY_UNITS);
  return own && times(HERTZ_EXPONENT[own] - exponent);
}

function readWavelength(value: Measured, setting: Setting): number | undefined {
  const [energy, frequency] = [readEnergy(value), readFrequency(value)];
  if (energy !== undefined) return reciprocalOfPhoton(energy, unitOf(setting));
  return frequency === undefined ? readLength(value, setting) : reciprocalOfLight(frequency, "Hz", unitOf(setting));
}

function quantity(schema: z.ZodNumber, read: (value: Measured, setting: Setting) => number | undefined): z.ZodNumber {
  return spelled(schema, {
    texts: withUnit,
    read: (text, setting) => {
      const value = measured(text);
      return value && read(value, setting);
    },
  });
}

/** A number that refuses a text by showing one with a unit. */
function numberOr(example: string, what: string): z.ZodNumber {
  return z.number({
    error: ({ input }) =>
      typeof input === "string"
        ? `expected ${what}, or one with its unit such as "${example}", got ${show(input)}`
        : expected(what).error({ input }),
  });
}

function positiveOr(example: string): z.ZodNumber {
  return numberOr(example, "a positive number").positive(expected("a positive number"));
}

export const lengthUnitSchema = spelled(oneOf(LENGTH_UNITS), {
  read: lengthUnitNamed,
  texts: { enum: ["µm", "micron"] },
});
export const frequencyUnitSchema = oneOf(FREQUENCY_UNITS);

// These come out in the problem's `unit`, in its `frequencyUnit`, in eV and in degrees.
export const length = quantity(positiveOr("0.6 um"), readLength);
export const coordinate = quantity(numberOr("0.6 um", "a number"), readLength);
export const lengthOrZero = quantity(
  numberOr("0.6 um", "a number, 0 or more").min(0, expected("a number, 0 or more")),
  readLength,
);
export const wavelength = quantity(positiveOr("0.6 um"), readWavelength);
export const energy = quantity(positiveOr("1.5 eV"), readEnergy);
export const frequency = quantity(positiveOr("5.6 GHz"), (value, setting) =>
  readFrequency(value, HERTZ_EXPONENT[frequencyUnitOf(setting)]),
);

const SECOND_EXPONENT: Record<string, number | undefined> = { s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15 };

/** The power of ten of a unit of time, in seconds. */
export function timeExponentOf(unit: string): number | undefined {
  const name = unit.normalize("NFKC").toLowerCase().replace("μ", "u");
  return Object.hasOwn(SECOND_EXPONENT, name) ? SECOND_EXPONENT[name] : undefined;
}

function readTime({ times, unit }: Measured): number | undefined {
  const exponent = timeExponentOf(unit);
  return exponent === undefined ? undefined : times(exponent);
}

const notNegative = expected("a number, 0 or more");

// These come out in seconds and in Hz.
export const instant = quantity(numberOr("2 ms", "a number"), readTime);
export const timeFromStart = quantity(numberOr("2 ms", "a number, 0 or more").min(0, notNegative), readTime);
export const duration = quantity(positiveOr("2 ms"), readTime);
export const hertz = quantity(positiveOr("40 kHz"), (value) => readFrequency(value));
export const hertzOrZero = quantity(numberOr("40 kHz", "a number, 0 or more").min(0, notNegative), (value) =>
  readFrequency(value),
);

export function angleBetween(lowest: number, highest: number): z.ZodNumber {
  return quantity(numberBetween(lowest, highest), ({ times, unit }) =>
    /^(°|deg(rees?)?)$/i.test(unit) ? times(0) : undefined,
  );
}
