// All that a tmat.h5 file says, but for the matrices themselves.
import { type Complex, multiply, squareRoot } from "../../core/complex.js";
import { brief, show } from "../../core/schema.js";
import type { LengthUnit } from "../../core/units.js";
import type { Call } from "../../io/hdf5/session.js";
import { countOf } from "../../io/hdf5/tree.js";
import { AXES, toWavelength } from "./axis.js";
import { HIGHEST_ORDER, type Modes, modeCount, type Refusal, readModes } from "./modes.js";

const MOST_MATRICES = 1_000_000;
/** As for a problem's own medium. */
const MEDIUM_ABSORPTION_LIMIT = 1e-3;

/** Each list has an item for each matrix. */
export interface Contents {
  /** Of /tmatrix, without its last two axes. */
  shape: readonly number[];
  rows: Modes;
  columns: Modes;
  wavelengths: number[];
  mediumIndices: number[];
  /** If the file has one isotropic scatterer. */
  indices?: Complex[];
  /** If this package wrote the file. */
  errors?: number[];
  warnings: string[];
}

/** The index into `shape` of the item at `place` in row-major order. */
export function indexAt(place: number, shape: readonly number[]): number[] {
  return shape.map((length, axis) => Math.floor(place / countOf(shape.slice(axis + 1))) % length);
}

/** A wavenumber that was made from 500 nm comes back as 499.99999999999994. */
function tidy(wavelength: number): number {
  const round = brief(wavelength, 12);
  return Math.abs(round / wavelength - 1) <= 4 * Number.EPSILON ? round : wavelength;
}

class Reader {
  constructor(
    readonly call: Call,
    readonly shape: readonly number[],
    readonly refuse: Refusal,
  ) {}

  /** A value for each matrix, by NumPy's broadcasting. MATLAB's row or column for a list counts as that list. */
  async each(path: string, optional = false): Promise<Complex[] | undefined> {
    const entry = await this.call("entry", path, ["inner_dims"]);
    if (!entry) return undefined;
    const count = countOf(this.shape);
    const squeezed = (shape: readonly number[]): string => shape.filter((length) => length !== 1).join();
    const written = entry.shape ?? [0];
    const own = countOf(written) === 1 ? [] : squeezed(written) === squeezed(this.shape) ? this.shape : written;
    const skipped = this.shape.length - own.length;
    const isTensor = Number(entry.attributes.inner_dims ?? 0) > 0;
    if (isTensor || skipped < 0 || own.some((length, axis) => length !== 1 && length !== this.shape[skipped + axis])) {
      if (optional) return undefined;
      throw this.refuse(
        `has ${isTensor ? `an anisotropic ${path}` : `a ${path} of shape (${written}), which does not fit its (${this.shape}) matrices`}`,
      );
    }
    const values = await this.call("numbers", path);
    return Array.from({ length: count }, (_, place) => {
      const at = indexAt(place, this.shape)
        .slice(skipped)
        .reduce((at, i, axis) => at * own[axis] + (i % own[axis]), 0);
      return { re: values[2 * at], im: values[2 * at + 1] };
    });
  }

  async wavelengths(unit: LengthUnit): Promise<number[]> {
    let first: { path: string; wavelengths: number[] } | undefined;
    for (const axis of AXES) {
      const path = `/${axis}`;
      const values = await this.each(path);
      if (!values) continue;
      const written = (await this.call("entry", path, ["unit"]))?.attributes.unit;
      const convert = toWavelength(axis, written ?? "", unit);
      if (!convert) {
        const fault =
          written === undefined ? "no unit" : `the unit ${show(written)}, which is not one of that quantity`;
        throw this.refuse(`gives ${path} ${fault}; set its attribute "unit", as in "nm", "nm^{-1}" or "THz"`);
      }
      const wavelengths = values.map(({ re, im }) => (im === 0 ? tidy(convert(re)) : Number.NaN));
      const bad = wavelengths.findIndex((value) => !(value > 1e-100 && value < 1e100));
      if (bad >= 0) throw this.refuse(`has a value in ${path}, for matrix ${bad}, that is not a positive real number`);
      first ??= { path, wavelengths };
      if (first.wavelengths.some((value, i) => Math.abs(wavelengths[i] / value - 1) > 1e-6)) {
        throw this.refuse(`has both ${first.path} and ${path}, and they disagree; remove one`);
      }
    }
    if (first) return first.wavelengths;
    throw this.refuse(`does not say at which wavelengths it holds; add one of ${AXES.join(", ")}`);
  }

  /** n = √ε √μ, unless the group gives n itself. */
  async indices(group: string, optional = false): Promise<Complex[] | undefined> {
    const permittivity = await this.each(`${group}/relative_permittivity`, optional);
    if (!permittivity) return this.each(`${group}/refractive_index`, optional);
    const permeability = await this.each(`${group}/relative_permeability`, optional);
    return permittivity.map((value, i) =>
      multiply(squareRoot(value), squareRoot(permeability?.[i] ?? { re: 1, im: 0 })),
    );
  }

  async mediumIndices(warnings: string[]): Promise<number[]> {
    const indices = await this.indices("/embedding");
    if (!indices) throw this.refuse("does not say in what the particle lies; add /embedding/relative_permittivity");
    for (const name of ["chirality", "chirality_parameter", "nonreciprocity"]) {
      if ((await this.each(`/embedding/${name}`))?.some(({ re, im }) => re !== 0 || im !== 0)) {
        throw this.refuse(`has a non-zero /embedding/${name}; only an ordinary medium can be taken`);
      }
    }
    const bad = indices.find(
      ({ re, im }) => !(re > 0 && Number.isFinite(re) && Math.abs(im) < MEDIUM_ABSORPTION_LIMIT),
    );
    if (bad)
      throw this.refuse(
        `has an embedding of index ${brief(bad.re)} with the imaginary part ${brief(bad.im)}; cross sections need a clear medium`,
      );
    if (indices.some(({ im }) => im !== 0))
      warnings.push("tMatrix: the imaginary part of the embedding's index was dropped");
    return indices.map(({ re }) => re);
  }
}

export async function readContents(call: Call, unit: LengthUnit, refuse: Refusal): Promise<Contents> {
  const whole = (await call("entry", "/tmatrix"))?.shape;
  if (!whole) throw refuse("has no dataset /tmatrix, so it is not a T-matrix file");
  const [height, width] = whole.slice(-2);
  const shape = whole.slice(0, -2);
  if (whole.length < 2 || countOf(whole) === 0)
    throw refuse(`has a /tmatrix of shape (${whole}), not (wavelengths, modes, modes)`);
  if (Math.max(height, width) > modeCount(HIGHEST_ORDER) || countOf(shape) > MOST_MATRICES) {
    throw refuse(
      `has a /tmatrix of shape (${whole}), over the limit of ${MOST_MATRICES} matrices of ${modeCount(HIGHEST_ORDER)} modes`,
    );
  }
  const version = (await call("entry", "/", ["storage_format_version"]))?.attributes.storage_format_version;
  if (Number(/^v?(\d+)/.exec(version ?? "")?.[1]) > 1)
    throw refuse(`is in version ${show(version)} of the format, and this release reads v1`);
  if (countOf((await call("entry", "/modes/positions"))?.shape ?? []) > 3) {
    throw refuse("expands about several centres (/modes/positions); expand it about one");
  }
  const rows = await readModes(call, "scattered", height, refuse);
  const columns = await readModes(call, "incident", width, refuse);
  if (rows.basis !== columns.basis)
    throw refuse(`has rows in the ${rows.basis} basis, and columns in the ${columns.basis} basis`);

  const warnings: string[] = [];
  const order = Math.max(rows.order, columns.order);
  if (Math.min(height, width) < modeCount(order)) {
    warnings.push(
      `tMatrix: the file has ${height} × ${width} of the ${modeCount(order)} modes up to degree ${order}; the rest count as zero`,
    );
  }
  if (shape.filter((length) => length > 1).length > 1) {
    warnings.push(`tMatrix: the file's (${shape}) matrices are listed in turn, with the last index fastest`);
  }
  const reader = new Reader(call, shape, refuse);
  const isOurs = (await call("entry", "/computation", ["software"]))?.attributes.software?.startsWith("scatterwave=");
  const errors = isOurs ? await reader.each("/computation/method_parameters/error", true) : undefined;
  return {
    shape,
    rows,
    columns,
    wavelengths: await reader.wavelengths(unit),
    mediumIndices: await reader.mediumIndices(warnings),
    indices: await reader.indices("/scatterer/material", true),
    errors: errors?.map(({ re }) => re),
    warnings,
  };
}
