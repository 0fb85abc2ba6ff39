// Polarimetric radar variables (Bringi and Chandrasekar 2001). V is along θ̂ and H along φ̂.
import { convertLength, type LengthUnit } from "../core/units.js";
import type { Layout } from "./layout.js";
import { product, S11, S12, S22 } from "./phase-matrix.js";
import type { RadarVariables } from "./result.js";

const DEGREES = 180 / Math.PI;
/** A cross-polar power this far below the co-polar one is rounding, and stands for none. */
const LEAST_DEPOLARIZATION = 1e-26;

function decibels(ratio: number): number | null {
  return ratio > 0 && Number.isFinite(ratio) ? 10 * Math.log10(ratio) : null;
}

/** |S_HH − S_VV|/|S_HH| straight ahead, which the differential variables rest on; 0 if that is only rounding. */
export function differentialShare(layout: Layout, values: Float64Array): number {
  const s = layout.of(values, "forwardAmplitude");
  const share =
    Math.hypot(s[2 * S22] - s[2 * S11], s[2 * S22 + 1] - s[2 * S11 + 1]) / Math.hypot(s[2 * S22], s[2 * S22 + 1]);
  return share > 1e-10 ? share : 0;
}

/** `values` are means for one particle, of which there are `concentration` in a cubic metre. */
export function radarVariables(
  layout: Layout,
  values: Float64Array,
  wavelength: number,
  unit: LengthUnit,
  concentration: number,
): RadarVariables {
  const mm = convertLength(1, unit, "mm");
  const backward = layout.of(values, "backwardCoherence");
  const forward = layout.of(values, "forwardAmplitude");
  const [h, v, cross] = [S22, S11, S12].map((i) => product(backward, i, i).re);
  // Z = λ⁴ N 4π|S|²/(π⁵|K|²), in mm⁶/m³.
  const toReflectivity =
    (4 * (wavelength / Math.PI) ** 4 * mm ** 6 * concentration) / (layout.outputs.radar?.dielectricFactor ?? 1);
  // An area in mm² times a concentration in m⁻³ is 1e-3 per km.
  const perKilometre = 1e-3 * mm ** 2 * concentration;
  const [aH, aV] = layout
    .of(values, "fixedExtinction")
    .slice(-2)
    .map((area) => 10 * Math.LOG10E * perKilometre * area);
  // The radar's own H is opposite to the returning wave's φ̂.
  const correlation = product(backward, S22, S11);
  return {
    zH: decibels(toReflectivity * h),
    zV: decibels(toReflectivity * v),
    zDR: decibels(h / v),
    kDP: DEGREES * perKilometre * wavelength * (forward[2 * S22] - forward[2 * S11]),
    aH,
    aV,
    aDP: aH - aV,
    ldr: cross > LEAST_DEPOLARIZATION * h ? decibels(cross / h) : null,
    rhoHV: h > 0 && v > 0 ? Math.min(1, Math.hypot(correlation.re, correlation.im) / Math.sqrt(h) / Math.sqrt(v)) : 0,
    delta: DEGREES * Math.atan2(0 - correlation.im, 0 - correlation.re),
  };
}
