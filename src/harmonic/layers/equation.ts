// Which integral equation the layers meet, and with what weights. native/layers/equation.hpp writes them out.
import { InputError } from "../../core/errors.js";
import type { KernelInputs } from "../../native/addon.js";
import type { Boundary } from "../bodies.js";
import type { LayerEquation } from "../result.js";
import type { LayerSpec } from "../schema.js";

/** A closed curve or surface. */
export interface Part {
  path: string;
  boundary: Boundary;
  radius: number;
}

/** `differentiates` is undefined where surface derivatives cannot be taken, and otherwise says if they are the default. */
export function layerEquationOf(
  { equation, regularizer, hypersingular }: LayerSpec,
  differentiates: boolean | undefined,
): LayerEquation {
  const isRegularized = equation.endsWith("-r");
  if (!isRegularized && (regularizer || hypersingular === "calderon"))
    throw new InputError(
      `method.${regularizer ? "regularizer" : "hypersingular"}`,
      `is for "${equation}-r"; use that equation, or remove it`,
    );
  if (differentiates === undefined && (!isRegularized || hypersingular === "derivatives")) {
    throw new InputError(
      `method.${isRegularized ? "hypersingular" : "equation"}`,
      `"${isRegularized ? hypersingular : equation}" differentiates the density, which jumps between panels; add rule: charts`,
    );
  }
  return {
    equation,
    ...(isRegularized && { regularizer: regularizer ?? "imaginary" }),
    hypersingular: hypersingular ?? (differentiates || !isRegularized ? "derivatives" : "calderon"),
  };
}

export function equationInputs(
  { equation, regularizer, hypersingular }: LayerEquation,
  coupling: number | undefined,
  parts: readonly Part[],
  dimension: number,
  k: number,
): KernelInputs {
  const radii = parts.flatMap(({ boundary, radius }) => (boundary.type === "soft" ? [] : [radius]));
  const radius = radii.reduce((a, b) => Math.max(a, b), 0) || parts[0].radius;
  // Bruno, Elling and Turc's K is k in the plane and k/2 in space. η = k/2K matches the equation's two parts at normal
  // incidence, and gives their counts of iterations. No weight may vanish with k.
  const rate = (size: number): number => Math.max(k / (dimension - 1), 1 / size);
  const obstacles = parts.flatMap(({ boundary: { type, impedance }, radius: own }) => [
    Number(type === "soft"),
    impedance.re,
    impedance.im,
    coupling ??
      (type === "soft" ? rate(own) : regularizer === "imaginary" ? (dimension - 1) / 2 : regularizer ? 1 : 1 / k),
  ]);
  return {
    obstacles: Float64Array.from(obstacles),
    wavenumber: k,
    decay: regularizer === "imaginary" ? rate(radius) : 0,
    scale: rate(radius),
    direct: Number(equation.startsWith("d")),
    regularized: Number(regularizer !== undefined),
    calderon: Number(hypersingular === "calderon"),
    // A small hard body's echo is a small part of the total field.
    scattered: Number(radii.some((own) => k * own < 1)),
  };
}
