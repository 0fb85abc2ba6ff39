// The built-in materials. docs/materials.md gives their deviations from measurement, and how to repeat our fits.
import { combine, type Dispersion } from "./dispersion.js";
import { formulaCurve } from "./formulas.js";
import { absorptionBands, metal } from "./models.js";

export const MATERIAL_NAMES = ["gold", "silver", "aluminium", "silica", "water", "polystyrene"] as const;

export type MaterialName = (typeof MATERIAL_NAMES)[number];

export const NAMED_MATERIALS: Record<MaterialName, Dispersion> = {
  // Our fit to Johnson and Christy (1972).
  gold: metal(
    {
      background: -3.225656,
      plasma: 10.58048,
      damping: 0.3063706,
      resonances: [
        [1.731461, 4.912709, -155.9689, 17.41889],
        [2.627294, 0.7850841, 3.629275, 2.084661],
        [9.210471, 0.4605236, 74.7648, 9.325203],
        [0.5629601, 0.6960449, -27.12729, 32.06661],
        [4.504357, 1.937603, 3.93081, -3.445015],
      ],
    },
    0.1879,
    1.937,
  ),
  // Our fit to Johnson and Christy (1972).
  silver: metal(
    {
      background: 0.5185057,
      plasma: 9.186789,
      damping: 0.02602688,
      resonances: [
        [3.94436, 0.5079577, -2.77699, 0.7564918],
        [3.897735, 1.758451, 5.922843, 4.975121],
        [0.3938408, 3.401203, -4.285655, 11.89324],
        [5.674713, 0.8407231, 0.7557925, 0.06875494],
        [1.026833, 0.1625269, 0.02243491, -0.1277166],
      ],
    },
    0.1879,
    1.937,
  ),
  // Our fit to Rakić (1995).
  aluminium: metal(
    {
      background: 1.187228,
      plasma: 10.39811,
      damping: 0.04142522,
      resonances: [
        [0.8274357, 56.88502, 560.8792, 0.8388682],
        [1.497977, 0.4084342, 16.56713, 7.605271],
        [0.1023696, 0.1424155, 40.25318, -1.048863],
        [1.754486, 2.203515, 19.76298, -16.68608],
        [0.3872792, 0.360354, 13.31576, 0.3397229],
        [0.2570889, 0.1325544, 3.350427, 0.1881438],
      ],
    },
    0.1,
    200,
  ),
  // Malitson (1965): fused silica at 20 °C.
  silica: combine(
    formulaCurve("formula 1", [0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161], 0.21, 3.71),
  ),
  // n by Daimon and Masumura (2007) at 20 °C; k is our fit to Segelstein (1981).
  water: combine(
    formulaCurve(
      "formula 2",
      [
        0, 5.684027565e-1, 5.101829712e-3, 1.726177391e-1, 1.821153936e-2, 2.086189578e-2, 2.620722293e-2,
        1.130748688e-1, 1.069792721e1,
      ],
      0.2,
      1.6,
    ),
    absorptionBands(
      [
        [-0.01129552, 0.7096644, 0.00001482551],
        [0.8278521, 0.07392182, 0.0001458435],
        [0.8541676, 0.02650386, 0.0002283121],
        [0.8734618, 0.01028891, 0.00009156835],
        [1.020104, 0.06278971, 0.000009950632],
        [1.067214, 0.02015723, 0.000004058502],
        [1.257271, 0.06213913, 0.000002519625],
        [1.300361, 0.03197946, 0.000001100204],
        [1.417645, 0.0633638, 1.352886e-7],
        [1.653537, 0.06950019, 1.018869e-7],
        [1.969664, 0.1441658, 9.056023e-9],
        [2.286253, 0.1523361, 1.30141e-9],
        [6.278412, 0.3085961, 1.00528e-7],
        [6.636514, 2.315378, 1.469395e-8],
      ],
      0.2,
      1.6,
    ),
  ),
  // Polyanskiy's Sellmeier fit to Sultanova, Kasarova and Nikolov (2009), at 20 °C.
  polystyrene: combine(formulaCurve("formula 2", [0, 1.4435, 0.020216], 0.4, 1.1)),
};
