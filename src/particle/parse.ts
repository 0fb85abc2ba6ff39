import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import type { Access } from "../core/options.js";
import type { Tolerance } from "../core/result.js";
import { checkHeap, checkResultRoom } from "../core/result-room.js";
import type { LengthUnit } from "../core/units.js";
import { inSlices, mapInSlices, pauser, pauseWhileCold, type Sliced } from "../io/slices.js";
import { mediumIndices, refractiveIndices } from "../materials/material.js";
import { type BodyFamily, bodyFamily, type Distributed } from "./body.js";
import { type Measure, measureOf } from "./ensemble/measure.js";
import { type Request, requestOf } from "./request.js";
import { resultSize } from "./result-size.js";
import type { MethodSpec, ParticleSpec } from "./schema.js";
import { type SpectralAxis, spectralAxisOf } from "./spectral-axis.js";

/** What a result says of each wavelength, beside the outputs. */
export interface Spectrum extends SpectralAxis {
  readonly unit: LengthUnit;
  /** A T-matrix file may not give them. */
  readonly indices: readonly (Complex | undefined)[];
  readonly mediumIndices: readonly number[];
  readonly warnings: readonly string[];
}

/** A checked problem, with its materials evaluated at each wavelength. */
export interface Particle extends Spectrum {
  readonly indices: readonly Complex[];
  readonly family: BodyFamily;
  readonly coatings: readonly { thickness: number; indices: readonly Complex[] }[];
  readonly sizes?: Measure;
  readonly aspectRatios?: Measure;
  readonly request: Request;
  readonly tolerance: Tolerance;
  readonly method?: MethodSpec;
}

/** Beyond this the indices alone would exhaust Node's heap. */
const MOST_INDICES = 1e7;

/** Over this many indices, memory is checked before they are made. */
const MANY_INDICES = 100_000;
/** Without the indices the kernel's need is not known, so a refusal allows it this much. */
const USUAL_WORKING_BYTES = 16e6;

type WithoutMaterials = Pick<Particle, "family" | "sizes" | "aspectRatios" | "request"> & { axis: SpectralAxis };

function* withoutMaterials(spec: ParticleSpec, tabulated?: Distributed["size"]): Sliced<WithoutMaterials> {
  const { unit, shape, distribution } = spec;
  if (spec.coatings.length > 0 && shape.type !== "sphere") {
    throw new InputError(
      "coatings",
      `a ${shape.type} cannot take coatings, only a sphere can; remove them, or use { mixing } for an effective material`,
    );
  }
  const axis = yield* spectralAxisOf(spec);
  if (!axis) {
    throw new InputError(
      "wavelength",
      "missing; give a number, a list or { from, to, count }, or give frequency or energy",
    );
  }
  const { wavelengths } = axis;
  if (wavelengths.length * spec.coatings.length > MOST_INDICES) {
    throw new InputError(
      "coatings",
      `${spec.coatings.length} at ${wavelengths.length} wavelengths are too many; split the spectrum`,
    );
  }
  const sizes = distribution.size && (yield* measureOf(distribution.size, "distribution.size"));
  const aspectRatios =
    distribution.aspectRatio && (yield* measureOf(distribution.aspectRatio, "distribution.aspectRatio"));
  const size = sizes
    ? { of: distribution.size?.of ?? "equalVolumeRadius", largest: Math.exp(sizes.highest), path: "distribution.size" }
    : tabulated;
  const family = yield* bodyFamily(shape, unit, { size, aspectRatio: !!aspectRatios });
  const request = yield* requestOf(spec, wavelengths.length, !!(size || aspectRatios));
  return { axis, family, sizes, aspectRatios, request };
}

/** `tabulated` stands for the size distribution of a table over sizes. */
export async function parseParticle(
  spec: ParticleSpec,
  tabulated?: Distributed["size"],
  access?: Access,
): Promise<Particle> {
  const { unit, tolerance, method } = spec;
  await pauseWhileCold();
  const { axis, family, sizes, aspectRatios, request } = await inSlices(
    withoutMaterials(spec, tabulated),
    access?.signal,
  );
  const { wavelengths } = axis;
  const layers = 1 + spec.coatings.length;
  if (wavelengths.length * layers > MANY_INDICES && access?.maxMemory) {
    const size = resultSize(request.layout, wavelengths.length, layers);
    if (size.total > access.maxMemory) await checkResultRoom(size, USUAL_WORKING_BYTES, access.maxMemory);
    await checkHeap(size);
  }

  const indices = await refractiveIndices(spec.material, wavelengths, unit, "material", access);
  const coatings = [];
  for (const [i, { thickness, material }] of spec.coatings.entries()) {
    coatings.push({
      thickness,
      indices: await refractiveIndices(material, wavelengths, unit, `coatings[${i}].material`, access),
    });
    await pauser(access?.signal)();
  }
  const medium = spec.medium
    ? await mediumIndices(spec.medium, wavelengths, unit, access)
    : { indices: await mapInSlices(wavelengths, () => 1, access?.signal), warnings: [] };
  return {
    unit,
    ...axis,
    indices,
    mediumIndices: medium.indices,
    warnings: medium.warnings,
    family,
    coatings,
    sizes,
    aspectRatios,
    request,
    tolerance,
    method,
  };
}
