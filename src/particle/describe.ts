// A problem's plan as lines to read.
import { showBytes } from "../core/memory.js";
import { labelled } from "../core/result.js";
import { brief } from "../core/schema.js";
import type { Particle, Spectrum } from "./parse.js";
import { wavenumber } from "./plan.js";
import type { MethodSpec, ParticleSpec } from "./schema.js";

function span(values: readonly number[], digits = 4): string {
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    brief(
      values.reduce((a, b) => pick(a, b)),
      digits,
    ),
  );
  return lowest === highest ? `${lowest}` : `${lowest} to ${highest}`;
}

export function describeSpectrum({ wavelengths, unit, indices, mediumIndices }: Spectrum): string[] {
  const known = indices.filter((index) => index !== undefined);
  const [n, k] = [known.map(({ re }) => re), known.map(({ im }) => im)];
  return [
    labelled("Wavelengths", `${wavelengths.length}, ${span(wavelengths, 7)} ${unit} in vacuum`),
    ...(known.length > 0 ? [labelled("Material", `n = ${span(n)}, k = ${span(k)}`)] : []),
    labelled("Medium", `n = ${span(mediumIndices)}`),
  ];
}

export function describeOutputs({
  incidence,
  outputs,
  tolerance,
}: Pick<ParticleSpec, "incidence" | "outputs" | "tolerance">): string[] {
  const waves = incidence.length === 0 ? [] : [`${incidence.length} incident wave${incidence.length > 1 ? "s" : ""}`];
  const asked = Object.entries(outputs).flatMap(([name, value]) => (value ? [name] : []));
  return [
    labelled("Outputs", ["average cross sections", ...waves, ...asked].join(", ")),
    labelled("Tolerance", `${tolerance}`),
  ];
}

export function describeMemory(bytes: number): string {
  return labelled("Memory", `about ${showBytes(bytes)} on one thread, with the result`);
}

export function describePlan(spec: ParticleSpec, particle: Particle, { name, ...fixed }: MethodSpec): string[] {
  const { family, sizes, aspectRatios, coatings, wavelengths, unit } = particle;
  const { measures, scale } = family.at(sizes?.median, aspectRatios?.median);
  const [inner, outer] = [measures.innerRadius * scale, measures.outerRadius * scale];
  const radius = coatings.reduce((sum, { thickness }) => sum + thickness, outer);
  const coated = coatings.length > 0 ? `, coated to ${brief(radius, 4)} ${unit}` : "";
  const laws = Object.entries(spec.distribution).flatMap(([key, law]) => (law ? [`${law.type} ${key}`] : []));
  const parameters = Object.entries(fixed).map(([key, value]) => `, ${key} ${value}`);
  return [
    labelled(
      "Particle",
      `${sizes || aspectRatios ? "median " : ""}${spec.shape.type}, radius ${span([inner, outer])} ${unit}${coated}`,
    ),
    ...(laws.length > 0 ? [labelled("Distribution", laws.join(", "))] : []),
    ...describeSpectrum(particle),
    labelled(
      "Size",
      `parameter ${span(
        wavelengths.map((_, at) => wavenumber(particle, at) * radius),
        3,
      )}`,
    ),
    ...describeOutputs(spec),
    labelled("Method", `${name}${parameters.join("")}; the rest is chosen at each wavelength`),
  ];
}
