// Water and ice at microwave frequencies f, in GHz.
import { add, type Complex, divide, squareRoot } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { reciprocalOfLight } from "../core/units.js";
import type { Dispersion } from "./dispersion.js";
import type { MicrowaveSpec } from "./schema.js";

const FREEZING = 273.15;

/** The two Debye relaxations of Liebe, Hufford and Manabe (1991), with the constant limit of Liebe's 1993 revision. */
function water(f: number, kelvin: number): Complex {
  const theta = 300 / kelvin - 1;
  const atRest = 77.66 + 103.3 * theta;
  const between = 0.0671 * atRest;
  const beyond = 3.52;
  const first = 20.2 - 146.4 * theta + 316 * theta ** 2;
  const relaxation = (strength: number, rate: number): Complex =>
    divide({ re: strength, im: 0 }, { re: 1, im: -f / rate });
  return add(add(relaxation(atRest - between, first), relaxation(between - beyond, 39.8 * first)), {
    re: beyond,
    im: 0,
  });
}

/** Mätzler (2006): the tail of the Debye relaxation, α/f, and that of the infrared bands, βf. */
function ice(f: number, kelvin: number): Complex {
  const theta = 300 / kelvin - 1;
  const alpha = (0.00504 + 0.0062 * theta) * Math.exp(-22.1 * theta);
  const boltzmann = Math.exp(335 / kelvin);
  const beta =
    ((0.0207 / kelvin) * boltzmann) / (boltzmann - 1) ** 2 +
    1.16e-11 * f ** 2 +
    Math.exp(-9.963 + 0.0372 * (kelvin - 273.16));
  return { re: 3.1884 + 9.1e-4 * (kelvin - FREEZING), im: alpha / f + beta * f };
}

const MODELS = {
  water: { permittivity: water, coldest: -20, warmest: 60, lowest: 0.1, highest: 1000 },
  ice: { permittivity: ice, coldest: -70, warmest: 0, lowest: 0.1, highest: 1000 },
};

export function microwaveDispersion({ microwave, temperature }: MicrowaveSpec, path: string): Dispersion {
  const { permittivity, coldest, warmest, lowest, highest } = MODELS[microwave];
  if (temperature < coldest || temperature > warmest) {
    throw new InputError(
      `${path}.temperature`,
      `${temperature} is outside the range for ${microwave}; give ${coldest} to ${warmest}, in °C`,
    );
  }
  const convert = (value: number): number => reciprocalOfLight(value, "GHz", "um");
  return {
    shortest: convert(highest),
    longest: convert(lowest),
    at: (wavelength) => squareRoot(permittivity(convert(wavelength), temperature + FREEZING)),
  };
}
