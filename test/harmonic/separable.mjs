// The soft ellipse and spheroid of Thompson, Huan and Ianculescu (2000), with F = 1, k = 4π and the body at μ = 0.1.
// Their scattered field is a series of `special` functions, sampled here up to μ = 0.5.
const K = 4 * Math.PI;

/** The counts are prime, so that the points fall all over the cells. */
const middles = (count, from, to) => Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
export const [MUS, THETAS] = [middles(23, 0.1, 0.5), middles(101, 0, Math.PI)];

export function separable(special, dimension) {
  const isPlane = dimension === 2;
  const radial = (kind, n, mu) =>
    isPlane ? special.mathieuMc(kind, n, K ** 2 / 4, mu) : special.prolateRadial(kind, 0, n, K, Math.cosh(mu));
  const angular = (n, theta) =>
    isPlane ? special.mathieuCe(n, K ** 2 / 4, theta) : special.prolateAngular(0, n, K, Math.cos(theta));
  const grid = MUS.flatMap((mu) => THETAS.map((theta) => [mu, theta]));
  const exact = grid.map(() => ({ re: 0, im: 0 }));
  // u = −2 Σ iⁿ S(π) S(θ) R₁(0.1) R₃(μ)/R₃(0.1).
  for (let n = 0; n < 40; n++) {
    const [j, y] = [radial(1, n, 0.1), radial(2, n, 0.1)];
    const along = THETAS.map((theta) => -2 * j * angular(n, Math.PI) * angular(n, theta));
    for (const [i, mu] of MUS.entries()) {
      const [re, im] = [radial(1, n, mu), radial(2, n, mu)];
      const [size, phase] = [
        Math.hypot(re, im) / Math.hypot(j, y),
        Math.atan2(im, re) - Math.atan2(y, j) + (n * Math.PI) / 2,
      ];
      for (const [t, factor] of along.entries()) {
        exact[i * THETAS.length + t].re += factor * size * Math.cos(phase);
        exact[i * THETAS.length + t].im += factor * size * Math.sin(phase);
      }
    }
  }
  const weights = grid.map(
    ([mu, theta]) => (Math.sinh(mu) ** 2 + Math.sin(theta) ** 2) * (isPlane ? 1 : Math.sinh(mu) * Math.sin(theta)),
  );
  const norm = (squareAt) => Math.sqrt(weights.reduce((sum, weight, i) => sum + weight * squareAt(i), 0));
  const oval = (mu) =>
    isPlane
      ? { type: "ellipse", semiAxes: [Math.cosh(mu), Math.sinh(mu)] }
      : { type: "spheroid", a: Math.sinh(mu), c: Math.cosh(mu) };
  const nearField = grid.map(([mu, theta]) => {
    const [major, minor] = [Math.cosh(mu) * Math.cos(theta), Math.sinh(mu) * Math.sin(theta)];
    return isPlane ? [major, minor] : [minor, 0, major];
  });
  return {
    problem: {
      kind: "harmonic",
      wavenumber: K,
      bodies: [{ shape: oval(0.1), boundary: "soft" }],
      incident: [{ type: "plane", direction: isPlane ? [-1, 0] : [0, 0, -1] }],
      outputs: { nearField },
    },
    /** The paper's. */
    domain: oval(0.5),
    /** Relative, in L². */
    errorOf: (field) =>
      norm((i) => (field[i].re - exact[i].re) ** 2 + (field[i].im - exact[i].im) ** 2) /
      norm((i) => exact[i].re ** 2 + exact[i].im ** 2),
  };
}
