// The built-in materials. docs/materials.md gives their sources and their deviations from measurement.
import { combine, type Dispersion } from "./dispersion.js";
import { formulaCurve } from "./formulas.js";

export const MATERIAL_NAMES = ["silica"] as const;

export type MaterialName = (typeof MATERIAL_NAMES)[number];

export const NAMED_MATERIALS: Record<MaterialName, Dispersion> = {
  // Malitson (1965), fused silica at 20 °C.
  silica: combine(
    formulaCurve("formula 1", [0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161], 0.21, 3.71),
  ),
};
