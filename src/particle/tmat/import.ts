// Results from a T-matrix that another program, or this one, left in a file.
import { InputError } from "../../core/errors.js";
import type { Run } from "../../core/options.js";
import { labelled, type Plan } from "../../core/result.js";
import { checkResultRoom } from "../../core/result-room.js";
import { brief } from "../../core/schema.js";
import { vectorAt } from "../../geometry/direction.js";
import { eulerFrame, turnIn } from "../../geometry/frame.js";
import { type Call, readHdf5 } from "../../io/hdf5/session.js";
import { fileError } from "../../io/read.js";
import { inParts, inSlices, listed, type Sliced } from "../../io/slices.js";
import type { KernelInputs } from "../../native/addon.js";
import { Conclusion } from "../conclude.js";
import { describeMemory, describeOutputs, describeSpectrum } from "../describe.js";
import type { Spectrum } from "../parse.js";
import { phaseMatrix } from "../phase-matrix.js";
import { wavenumber } from "../plan.js";
import { type Request, requestOf } from "../request.js";
import type { ImportedPoint, ImportedResult } from "../result.js";
import { resultSize } from "../result-size.js";
import { SPECTRAL_KEYS, spectralAxisOf } from "../spectral-axis.js";
import { type Contents, indexAt, readContents } from "./contents.js";
import { checkRoom, denseOutputs } from "./dense.js";
import { type ImportedSpec, readImportedSpec } from "./schema.js";

const PATH = "tMatrix.file";
/** How near a wavelength must be to one of the file's, relatively: those are often rounded, or in single precision. */
const SAME_WAVELENGTH = 1e-6;
/** Meshed solvers leave about this much imbalance of energy. */
const ENERGY_SLACK = 1e-3;

interface Imported {
  spec: ImportedSpec;
  contents: Contents;
  order: number;
  /** For each wavelength of the result, its matrix in the file. */
  places: number[];
  spectrum: Spectrum;
  request: Request;
  /** Bytes. */
  memory: number;
}

function placesOf(wanted: readonly number[], { wavelengths }: Contents, spec: ImportedSpec): number[] {
  const key = SPECTRAL_KEYS.find((name) => spec[name]) as string;
  const ascending = wavelengths.map((_, place) => place).sort((a, b) => wavelengths[a] - wavelengths[b]);
  return wanted.map((wavelength) => {
    let [below, above] = [0, ascending.length - 1];
    while (above - below > 1) {
      const middle = (below + above) >>> 1;
      if (wavelengths[ascending[middle]] <= wavelength) below = middle;
      else above = middle;
    }
    const gap = (i: number): number => Math.abs(wavelengths[ascending[i]] / wavelength - 1);
    const best = gap(below) <= gap(above) ? below : above;
    const nearest = wavelengths[ascending[best]];
    const named = `${brief(wavelength, 8)} ${spec.unit}`;
    if (gap(best) > SAME_WAVELENGTH) {
      throw new InputError(
        key,
        `the file has no matrix at ${named}, and none is interpolated; the nearest is at ${brief(nearest, 8)} ${spec.unit}`,
      );
    }
    if ([best - 1, best + 1].some((i) => wavelengths[ascending[i]] === nearest)) {
      throw new InputError(key, `the file has several matrices at ${named}; leave ${key} out, to get them all`);
    }
    return ascending[best];
  });
}

async function withImported<Value>(
  problem: unknown,
  run: Run,
  use: (imported: Imported, call: Call) => Promise<Value>,
): Promise<Value> {
  const spec = await readImportedSpec(problem, run.signal);
  const axis = await inSlices(spectralAxisOf(spec), run.signal);
  const { file } = spec.tMatrix;
  return readHdf5(file, PATH, run, async (call) => {
    const contents = await readContents(call, spec.unit, (reason) => fileError(file, PATH, reason));
    const places = axis ? placesOf(axis.wavelengths, contents, spec) : contents.wavelengths.map((_, place) => place);
    const spectrum = {
      ...axis,
      unit: spec.unit,
      wavelengths: places.map((place) => contents.wavelengths[place]),
      mediumIndices: places.map((place) => contents.mediumIndices[place]),
      indices: places.map((place) => contents.indices?.[place]),
      warnings: contents.warnings,
    };
    const request = await inSlices(requestOf({ ...spec, distribution: {} }, places.length, false), run.signal);
    const order = Math.max(contents.rows.order, contents.columns.order);
    const [working, size] = [checkRoom(order, run), resultSize(request.layout, places.length, 1)];
    await checkResultRoom(size, working, run.maxMemory);
    return use({ spec, contents, order, places, spectrum, request, memory: working + size.total }, call);
  });
}

/** The request as the particle sees it, once turned by Rz(α) Ry(β) Rz(γ). */
function* inParticleFrame({ inputs }: Request, orientation: Parameters<typeof eulerFrame>[0]): Sliced<KernelInputs> {
  const frame = eulerFrame(orientation);
  const given = inputs.directions as Float64Array;
  const directions = new Float64Array(given.length);
  yield* inParts(given.length / 3, 200, (from, to) => {
    for (let at = 3 * from; at < 3 * to; at += 3) directions.set(turnIn(frame, vectorAt(given, at)), at);
  });
  return { ...inputs, directions };
}

function* addWholeMatrix(
  { scatteringMatrix, average }: ImportedPoint<number | null>,
  products: Float64Array,
): Sliced<void> {
  if (!scatteringMatrix) return;
  const normalize = (product: number): number => (average.scattering ? product / average.scattering : 0);
  scatteringMatrix.matrix = yield* listed(scatteringMatrix.angles.length, 4000, (j) =>
    phaseMatrix(products.subarray(16 * j, 16 * j + 16).map(normalize)),
  );
}

/** `error` cannot cover the matrix, which is given. These say what is known of it. */
function doubtsOf(
  { spec, contents, order, places }: Imported,
  points: readonly ImportedPoint<number | null>[],
  lastDegree: number,
): string[] {
  const doubts: string[] = [];
  const tolerance = spec.tolerance === "none" ? 1 : spec.tolerance;
  const stated = places.reduce((worst, place) => Math.max(worst, contents.errors?.[place] ?? Number.NaN), 0);
  const beyond = "the error of the matrix itself is not part of this result's";
  if (stated > tolerance) doubts.push(`tMatrix: the file gives its own error as ${stated.toExponential(1)}; ${beyond}`);
  if (Number.isNaN(stated) && lastDegree > tolerance) {
    doubts.push(
      `tMatrix: the file's last degree, ${order}, still changes the outputs by ${lastDegree.toExponential(1)}; ${beyond}`,
    );
  }
  const active = points.find(({ average }) => (average.absorption ?? 0) < -ENERGY_SLACK * (average.scattering ?? 0));
  if (active) {
    doubts.push(
      `tMatrix: at ${brief(active.wavelength, 8)} ${spec.unit} the particle scatters more than it takes from the wave; ` +
        "unless it has gain, the matrix is inaccurate or in another convention",
    );
  }
  return doubts;
}

export function solveImported(problem: unknown, run: Run): Promise<ImportedResult> {
  return withImported(problem, run, async (imported, call) => {
    const { spec, contents, order, places, spectrum, request } = imported;
    const { rows, columns } = contents;
    const inputs = await inSlices(inParticleFrame(request, spec.orientation), run.signal);
    const conclusion = new Conclusion(spectrum, request, spec.tolerance);
    const points: ImportedPoint<number | null>[] = [];
    let lastDegree = 0;
    for (const [at, place] of places.entries()) {
      const entries = await call("numbers", "/tmatrix", indexAt(place, contents.shape));
      const dense = await denseOutputs(
        { rows, columns, entries, wavenumber: wavenumber(spectrum, at) },
        inputs,
        true,
        run,
      );
      if (!(await inSlices(request.layout.measure(dense.values), run.signal)).every(Number.isFinite)) {
        const where = `${brief(spectrum.wavelengths[at], 8)} ${spec.unit}`;
        throw fileError(
          spec.tMatrix.file,
          PATH,
          `has entries that are not finite at ${where}; give wavelength, to leave that matrix out`,
        );
      }
      const sample = { values: dense.values, errors: [0, ...dense.errors], dispersion: 0 };
      points.push(await inSlices(conclusion.addAll([{ sample, obstacle: "digits" }]), run.signal));
      await inSlices(addWholeMatrix(points[at], dense.products), run.signal);
      lastDegree = Math.max(lastDegree, Math.min(1, dense.lastDegree[0]));
      run.onProgress?.({ done: at + 1, total: places.length });
    }
    for (const doubt of doubtsOf(imported, points, lastDegree)) conclusion.warn(doubt);
    return conclusion.finish({ name: "file", precision: "double", order, basis: rows.basis, lastDegree });
  });
}

export function checkImported(problem: unknown, run: Run): Promise<Plan> {
  return withImported(problem, run, async ({ spec, contents, order, spectrum, memory }) => ({
    lines: [
      labelled("Particle", `a T-matrix to degree ${order}, in the ${contents.rows.basis} basis`),
      ...describeSpectrum(spectrum),
      ...describeOutputs(spec),
      describeMemory(memory),
    ],
    warnings: spectrum.warnings,
  }));
}
