// Picks the method, and refuses what no resolution could reach.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { atOnce, due, inParts, type Sliced } from "../io/slices.js";
import type { Body } from "./body.js";
import type { Particle } from "./parse.js";
import type { MethodSpec } from "./schema.js";

const LARGEST_SIZE = { mie: 50_000, ebcm: 1000 };
/** A sphere's expansion and surface means cost the square of its size. */
const LARGEST_FOR_QUADRATURE = 2000;
const SMALLEST_SIZE = 1e-15;
const LARGEST_ASPECT_RATIO = 1e5;
const INDEX_RANGE = [1e-6, 1e6];
/** Mie's recurrence inside the sphere takes about this many steps. */
const LARGEST_INSIDE_SIZE = 2e7;
/** Beyond this a double no longer holds the phase of a wave. */
const FARTHEST_POINT = 1e9;

function chooseMethod({ family, coatings, method = { name: family.round ? "mie" : "ebcm" } }: Particle): MethodSpec {
  if (method.name === "mie") {
    if (!family.round) throw new InputError("method.name", '"mie" needs a sphere; use "ebcm"');
    return method;
  }
  if (coatings.length > 0) throw new InputError("method.name", '"ebcm" cannot take coatings; use "mie"');
  if ((method.besselOrder ?? Number.POSITIVE_INFINITY) <= (method.order ?? 0)) {
    throw new InputError("method.besselOrder", `${method.besselOrder} must exceed method.order, ${method.order}`);
  }
  if (family.form === "spheroid") return method;
  if (method.integrands === "stable") {
    throw new InputError("method.integrands", `"stable" holds only on a spheroid; use "textbook" for a ${family.form}`);
  }
  return { ...method, integrands: "textbook" };
}

export function wavenumber(
  { wavelengths, mediumIndices }: Pick<Particle, "wavelengths" | "mediumIndices">,
  at: number,
): number {
  return (2 * Math.PI * mediumIndices[at]) / wavelengths[at];
}

/** Why no solve should even be tried of this body at wavelength number `at`, if so. */
export function absurdity(particle: Particle, method: MethodSpec, body: Body, at: number): InputError | undefined {
  const { family, coatings, wavelengths, mediumIndices, unit } = particle;
  const { outerRadius, innerRadius } = body.measures;
  const { surface, scatteringMatrix } = particle.request.layout.outputs;
  const k = wavenumber(particle, at);
  let radius = outerRadius * body.scale;
  for (let layer = 0; layer <= coatings.length; layer++) {
    if (layer > 0) radius += coatings[layer - 1].thickness;
    const size = k * radius;
    const costly = method.name === "mie" && (surface || scatteringMatrix?.expansion);
    const largest = costly ? LARGEST_FOR_QUADRATURE : LARGEST_SIZE[method.name];
    if (!(size >= SMALLEST_SIZE && size <= largest)) {
      const limit =
        size < 1
          ? `below ${SMALLEST_SIZE}`
          : `beyond ${largest}, the most that "${method.name}" tries${costly ? " with these outputs" : ""}`;
      return new InputError(
        layer > 0 ? `coatings[${layer - 1}].thickness` : family.sizePath,
        `a radius of ${brief(radius)} ${unit} at the wavelength ${wavelengths[at]} ${unit} is a size parameter of ` +
          `${brief(size)}, ${limit}; check that both are in ${unit}, or set unit`,
      );
    }
    const { re, im } = (layer > 0 ? coatings[layer - 1] : particle).indices[at];
    const contrast = Math.sqrt(re * re + im * im) / mediumIndices[at];
    const highest = Math.min(INDEX_RANGE[1], LARGEST_INSIDE_SIZE / size);
    if (!(contrast >= INDEX_RANGE[0] && contrast <= highest)) {
      return new InputError(
        layer > 0 ? `coatings[${layer - 1}].material` : "material",
        `at ${wavelengths[at]} ${unit} the index is ${brief(contrast)} times the medium's in modulus; ` +
          `at the size parameter ${brief(size)}, give one from ${INDEX_RANGE[0]} to ${brief(highest)} times`,
      );
    }
  }
  if (outerRadius / innerRadius <= LARGEST_ASPECT_RATIO) return undefined;
  return new InputError(
    "shape",
    `the aspect ratio ${brief(outerRadius / innerRadius)} is beyond ${LARGEST_ASPECT_RATIO}; check that all its lengths are in ${unit}`,
  );
}

function* checkPoints({ request, unit }: Particle, largestWavenumber: number): Sliced<void> {
  for (const name of ["nearField", "mapX", "mapY", "mapZ"]) {
    const coordinates = request.inputs[name] as Float64Array;
    if (coordinates.length === 0) continue;
    yield* inParts(coordinates.length, 20, (from, to) => {
      const far = coordinates.subarray(from, to).find((x) => Math.abs(x) * largestWavenumber > FARTHEST_POINT);
      if (far === undefined) return;
      throw new InputError(
        name === "nearField" ? "outputs.nearField" : "outputs.map",
        `${far} ${unit} is too far away for a near field; use outputs.amplitude`,
      );
    });
  }
}

/** Of an ensemble, only the typical member must be within reach: its tails are weighed when it is solved. */
export function* planning(particle: Particle, typicalSize = particle.sizes?.median): Sliced<MethodSpec> {
  const method = chooseMethod(particle);
  const body = particle.family.at(typicalSize, particle.aspectRatios?.median);
  const nanoseconds = 100 * (1 + particle.coatings.length);
  let largestWavenumber = 0;
  for (let at = 0; at < particle.wavelengths.length; at++) {
    const refusal = absurdity(particle, method, body, at);
    if (refusal) throw refusal;
    largestWavenumber = Math.max(largestWavenumber, wavenumber(particle, at));
    if (due(nanoseconds)) yield;
  }
  yield* checkPoints(particle, largestWavenumber);
  return method;
}

export function plan(particle: Particle, typicalSize?: number): MethodSpec {
  return atOnce(planning(particle, typicalSize));
}
