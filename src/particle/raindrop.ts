// The axis ratio c/a of a falling drop, by its equal-volume diameter in mm.

function polynomial(...coefficients: number[]): (diameter: number) => number {
  return (diameter) => coefficients.reduceRight((sum, c) => sum * diameter + c, 0);
}

interface DropModel {
  axisRatio(diameter: number): number;
  /** Diameters at which the formula changes. */
  joins: number[];
}

const SMALL_DROPS = polynomial(1.173, -0.5165, 0.4698, -0.1317, -8.5e-3);
const LARGE_DROPS = polynomial(1.065, -6.25e-2, -3.99e-3, 7.66e-4, -4.095e-5);

export const DROP_MODEL_NAMES = ["thurai", "brandes", "beard-chuang", "pruppacher-beard"] as const;

export const DROP_MODELS: Record<(typeof DROP_MODEL_NAMES)[number], DropModel> = {
  // Thurai, Huang, Bringi, Randeu and Schönhuber (2007).
  thurai: { axisRatio: (d) => (d < 0.7 ? 1 : d < 1.5 ? SMALL_DROPS(d) : LARGE_DROPS(d)), joins: [0.7, 1.5] },
  // Brandes, Zhang and Vivekanandan (2002).
  brandes: { axisRatio: polynomial(0.9951, 0.0251, -0.03644, 5.303e-3, -2.492e-4), joins: [] },
  // The usual fit to the equilibrium shapes of Beard and Chuang (1987).
  "beard-chuang": { axisRatio: polynomial(1.0048, 5.7e-4, -2.628e-2, 3.682e-3, -1.677e-4), joins: [] },
  // Pruppacher and Beard (1970); smaller drops are spheres.
  "pruppacher-beard": { axisRatio: (d) => Math.min(1, 1.03 - 0.062 * d), joins: [0.03 / 0.062] },
};

/** In mm. Larger drops break up, and the polynomials turn over. */
export const LARGEST_DROP = 10;
