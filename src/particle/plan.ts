// Picks the method, and refuses what no resolution could reach.
import { InputError } from "../core/errors.js";
import type { Particle } from "./parse.js";
import type { MethodSpec } from "./schema.js";

const LARGEST_SIZE = { mie: 50_000, ebcm: 1000 };
const SMALLEST_SIZE = 1e-15;
const LARGEST_ASPECT_RATIO = 1e5;
const INDEX_RANGE = [1e-6, 1e6];
/** Mie's recurrence inside the sphere takes about this many steps. */
const LARGEST_INSIDE_SIZE = 2e7;
/** Beyond this the result alone would exhaust Node's heap. */
const MOST_CROSS_SECTIONS = 1e7;

export function semiAxes({ shape }: Particle): { a: number; c: number } {
  return shape.type === "sphere" ? { a: shape.radius, c: shape.radius } : shape;
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

function chooseMethod(particle: Particle): MethodSpec {
  const { a, c } = semiAxes(particle);
  const method: MethodSpec = particle.method ?? { name: a === c ? "mie" : "ebcm" };
  if (method.name === "mie" && a !== c) {
    throw new InputError("method.name", `"mie" needs a sphere, but the semi-axes are ${a} and ${c}; use "ebcm"`);
  }
  if (method.name === "ebcm" && (method.besselOrder ?? Number.POSITIVE_INFINITY) <= (method.order ?? 0)) {
    throw new InputError("method.besselOrder", `${method.besselOrder} must exceed method.order, ${method.order}`);
  }
  return method;
}

function checkSizes(particle: Particle, method: MethodSpec["name"]): void {
  const { wavelengths, indices, mediumIndices, unit } = particle;
  const { a, c } = semiAxes(particle);
  const radius = Math.max(a, c);
  const path = `shape.${particle.shape.type === "sphere" ? "radius" : a > c ? "a" : "c"}`;
  for (let i = 0; i < wavelengths.length; i++) {
    const size = (2 * Math.PI * mediumIndices[i] * radius) / wavelengths[i];
    if (!(size >= SMALLEST_SIZE && size <= LARGEST_SIZE[method])) {
      const limit =
        size < 1 ? `below ${SMALLEST_SIZE}` : `beyond ${LARGEST_SIZE[method]}, the most that "${method}" tries`;
      throw new InputError(
        path,
        `${radius} ${unit} at the wavelength ${wavelengths[i]} ${unit} is a size parameter of ${rounded(size)}, ` +
          `${limit}; check that both are in ${unit}, or set unit`,
      );
    }
    const contrast = Math.sqrt(indices[i].re ** 2 + indices[i].im ** 2) / mediumIndices[i];
    const highest = Math.min(INDEX_RANGE[1], LARGEST_INSIDE_SIZE / size);
    if (!(contrast >= INDEX_RANGE[0] && contrast <= highest)) {
      throw new InputError(
        "material",
        `at ${wavelengths[i]} ${unit} the index is ${rounded(contrast)} times the medium's in modulus; ` +
          `at the size parameter ${rounded(size)}, give one from ${INDEX_RANGE[0]} to ${rounded(highest)} times`,
      );
    }
  }
  const aspectRatio = radius / Math.min(a, c);
  if (aspectRatio > LARGEST_ASPECT_RATIO) {
    throw new InputError(
      "shape",
      `the aspect ratio ${rounded(aspectRatio)} is beyond ${LARGEST_ASPECT_RATIO}; check that a and c are both in ${unit}`,
    );
  }
}

export function plan(particle: Particle): MethodSpec {
  const method = chooseMethod(particle);
  checkSizes(particle, method.name);
  const { wavelengths, incidence } = particle;
  if (wavelengths.length * incidence.length > MOST_CROSS_SECTIONS) {
    throw new InputError(
      "incidence",
      `${incidence.length} waves at ${wavelengths.length} wavelengths is over ${MOST_CROSS_SECTIONS} results; split the problem`,
    );
  }
  return method;
}
