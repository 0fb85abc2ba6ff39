// From a material to its refractive index at each wavelength.

import { type Complex, formatComplex, squareRoot } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import type { Access } from "../core/options.js";
import { brief } from "../core/schema.js";
import { convertLength, type LengthUnit } from "../core/units.js";
import { mapInSlices } from "../io/slices.js";
import { type Dispersion, SIGN_CONVENTION, UNIT_ROUNDING } from "./dispersion.js";
import { microwaveDispersion } from "./microwave.js";
import { mix } from "./mixing.js";
import { NAMED_MATERIALS } from "./named.js";
import type { MaterialSpec } from "./schema.js";

export { type MaterialInput, type MaterialSpec, materialSchema } from "./schema.js";

/** A medium's k is dropped below this, and refused from it on. */
const MEDIUM_ABSORPTION_LIMIT = 1e-3;

/** Why no solver can take this index, if so. Re n = 0 is a lossless metal, and is allowed. */
function indexFault({ re, im }: Complex): string | undefined {
  if (!Number.isFinite(re) || !Number.isFinite(im)) return "is not a finite number";
  if (re < 0) return "has a negative real part";
  return re === 0 && im === 0 ? "is zero" : undefined;
}

export function constantIndex(
  spec: Extract<MaterialSpec, { index: Complex } | { permittivity: Complex }>,
  path: string,
): Complex {
  const [key, value] = "index" in spec ? ["index", spec.index] : ["permittivity", spec.permittivity];
  const refuse = (reason: string): InputError => new InputError(`${path}.${key}`, `${formatComplex(value)} ${reason}`);
  const index = "index" in spec ? value : squareRoot(value);
  const fault = indexFault(index);
  if (fault) {
    const cure = index.re < 0 ? "for a metal's permittivity write { permittivity }" : "vacuum is 1";
    throw refuse(`${fault}; give a value whose index has a positive real part (${cure})`);
  }
  if (value.im < 0 && !spec.gain) throw refuse(`has a negative imaginary part: ${SIGN_CONVENTION}`);
  return index;
}

function sample(
  dispersion: Dispersion,
  source: string,
  wavelengths: readonly number[],
  unit: LengthUnit,
  path: string,
  signal?: AbortSignal,
): Complex[] | Promise<Complex[]> {
  const { shortest, longest } = dispersion;
  const inUnit = (micrometres: number): number => brief(convertLength(micrometres, "um", unit), 15);
  const scale = convertLength(1, unit, "um");
  return mapInSlices(
    wavelengths,
    (wavelength) => {
      const micrometres = wavelength * scale;
      if (!(micrometres >= shortest * (1 - UNIT_ROUNDING) && micrometres <= longest * (1 + UNIT_ROUNDING))) {
        throw new InputError(
          path,
          `the wavelength ${wavelength} ${unit} is outside the range of ${source}, ${inUnit(shortest)} to ` +
            `${inUnit(longest)} ${unit}; check the wavelength and its unit, or give a file that covers it` +
            (source === "water" ? " (for radar, write { microwave: water, temperature: 10 })" : ""),
        );
      }
      const index = dispersion.at(Math.min(Math.max(micrometres, shortest), longest));
      const fault = indexFault(index);
      if (!fault) return index;
      throw new InputError(path, `the index of ${source} at ${wavelength} ${unit} ${fault}; check its data and range`);
    },
    signal,
  );
}

/** n + ik at vacuum `wavelengths` in `unit`. `path` is the material's key in the problem, for messages. */
export async function refractiveIndices(
  spec: MaterialSpec,
  wavelengths: readonly number[],
  unit: LengthUnit,
  path: string,
  access?: Access,
): Promise<Complex[]> {
  const signal = access?.signal;
  if (typeof spec === "string") return sample(NAMED_MATERIALS[spec], spec, wavelengths, unit, path, signal);
  if ("microwave" in spec)
    return sample(microwaveDispersion(spec, path), `microwave ${spec.microwave}`, wavelengths, unit, path, signal);
  if ("mixing" in spec) {
    const hosts = await refractiveIndices(spec.host, wavelengths, unit, `${path}.host`, access);
    const inclusions = await refractiveIndices(spec.inclusion, wavelengths, unit, `${path}.inclusion`, access);
    return mapInSlices(
      hosts,
      (host, i) => {
        const index = mix(spec.mixing, host, inclusions[i], spec.fraction);
        const fault = indexFault(index);
        if (fault)
          throw new InputError(
            path,
            `the mixture's index at ${wavelengths[i]} ${unit} ${fault}; give a part some loss`,
          );
        return index;
      },
      signal,
    );
  }
  if ("file" in spec) {
    const { readDispersion } = await import("./file.js");
    const dispersion = await readDispersion(spec.file, `${path}.file`, spec, access);
    const indices = await sample(dispersion, spec.file, wavelengths, unit, path, signal);
    if (spec.gain) return indices;
    return mapInSlices(
      indices,
      (index, i) => {
        if (index.im >= 0) return index;
        const where = `${brief(index.im, 6)} at ${wavelengths[i]} ${unit}`;
        throw new InputError(
          path,
          `k in ${spec.file} is negative, ${where}: unless it is noise, to be set to 0, ${SIGN_CONVENTION}`,
        );
      },
      signal,
    );
  }
  const index = { ...constantIndex(spec, path) };
  return mapInSlices(wavelengths, () => index, signal);
}

/** The real index of the surrounding medium. A slight absorption is dropped, with one warning. */
export async function mediumIndices(
  spec: MaterialSpec,
  wavelengths: readonly number[],
  unit: LengthUnit,
  access?: Access,
): Promise<{ indices: number[]; warnings: string[] }> {
  const complex = await refractiveIndices(spec, wavelengths, unit, "medium", access);
  const where = (i: number): string => `${brief(complex[i].im)} at ${wavelengths[i]} ${unit}`;
  let worst = 0;
  const indices = await mapInSlices(
    complex,
    ({ re, im }, i) => {
      if (Math.abs(im) >= MEDIUM_ABSORPTION_LIMIT || re === 0) {
        throw new InputError(
          "medium",
          `the medium must not absorb or amplify, but its index has an imaginary part of ${where(i)}; ` +
            `give a real { index }, or keep to wavelengths where that part is below ${MEDIUM_ABSORPTION_LIMIT}`,
        );
      }
      if (Math.abs(im) > Math.abs(complex[worst].im)) worst = i;
      return re;
    },
    access?.signal,
  );
  return { indices, warnings: droppedLoss(complex[worst]?.im ?? 0, wavelengths[worst], unit) };
}

/** The warning for a medium whose largest imaginary part is `loss`, if that is not 0. */
export function droppedLoss(loss: number, wavelength: number, unit: LengthUnit): string[] {
  return loss === 0
    ? []
    : [`medium: the imaginary part of its index was dropped (at most ${brief(loss)} at ${wavelength} ${unit})`];
}
