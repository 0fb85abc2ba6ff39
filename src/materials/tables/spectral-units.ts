// The units of a table's spectral column, and their spellings.
import { reciprocalOfLight, reciprocalOfPhoton } from "../../core/units.js";
import { fold } from "./fold.js";

export type SpectralKind = "wavelength" | "energy" | "wavenumber" | "frequency";

export interface SpectralUnit {
  name: string;
  kind: SpectralKind;
  /** The power of ten that brings a value to µm, eV, cm⁻¹ or THz. */
  exponent: number;
  /** The vacuum wavelength in µm, from a value to which `exponent` has been applied. */
  wavelength(value: number): number;
}

const WAVELENGTH: Record<SpectralKind, (value: number) => number> = {
  wavelength: (micrometres) => micrometres,
  energy: (electronVolts) => reciprocalOfPhoton(electronVolts, "um"),
  // The spectroscopist's wavenumber 1/λ, without 2π.
  wavenumber: (perCentimetre) => 1e4 / perCentimetre,
  frequency: (terahertz) => reciprocalOfLight(terahertz, "THz", "um"),
};

const metres = (prefix: string): string => ["meter", "metre", "meters", "metres"].map((m) => prefix + m).join(" ");

const DEFINITIONS: [name: string, kind: SpectralKind, exponent: number, spellings: string][] = [
  ["angstrom", "wavelength", -4, "a aa ang angs angstroms angstroem ангстрем 埃"],
  ["nm", "wavelength", -3, `${metres("nano")} нм 纳米 納米`],
  ["um", "wavelength", 0, `${metres("micro")} ${metres("mikro")} μm âμm mum μ micron microns mikron mkm мкм 微米`],
  ["mm", "wavelength", 3, `${metres("milli")} мм 毫米`],
  ["cm", "wavelength", 4, `${metres("centi")} см 厘米`],
  ["m", "wavelength", 6, `${metres("")} м`],
  ["meV", "energy", -3, "мэв"],
  ["eV", "energy", 0, "electronvolt electronvolts эв 电子伏 电子伏特"],
  ["keV", "energy", 3, "кэв"],
  ["cm^-1", "wavenumber", 0, "1/cm /cm percm inversecm invcm kayser см-1 1/см"],
  ["Hz", "frequency", -12, "hertz гц"],
  ["kHz", "frequency", -9, "kilohertz кгц"],
  ["MHz", "frequency", -6, "megahertz мгц"],
  ["GHz", "frequency", -3, "gigahertz ггц"],
  ["THz", "frequency", 0, "terahertz тгц"],
  ["PHz", "frequency", 3, "petahertz"],
];

/** Without the spaces and the markup of "cm^{-1}" or "$\mu$m". */
function bare(text: string): string {
  return fold(text).replace(/[\s^${}\\()]|\*\*/g, "");
}

const UNITS = new Map<string, SpectralUnit>();
for (const [name, kind, exponent, spellings] of DEFINITIONS) {
  const unit = { name, kind, exponent, wavelength: WAVELENGTH[kind] };
  for (const spelling of [name, ...spellings.split(" ")]) UNITS.set(bare(spelling), unit);
}
// ω = 2πf
UNITS.set("rad/s", {
  name: "rad/s",
  kind: "frequency",
  exponent: -12,
  wavelength: (omega) => WAVELENGTH.frequency(omega / (2 * Math.PI)),
});

export const UNIT_NAMES = [...new Set([...UNITS.values()].map(({ name }) => name))];
export const MICROMETRE = UNITS.get("um") as SpectralUnit;
export const NANOMETRE = UNITS.get("nm") as SpectralUnit;

/** The unit that `text` spells, in any letter case. "MeV" is none: it must not pass for meV. */
export function spectralUnit(text: string): SpectralUnit | undefined {
  return text.length > 40 || text.includes("MeV") ? undefined : UNITS.get(bare(text));
}
