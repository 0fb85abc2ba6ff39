// Pulses that are known in closed form.
export const pulse = ({ center, width, frequency = 0 }, t) =>
  Math.exp(-(((t - center) / width) ** 2)) * Math.cos(2 * Math.PI * frequency * (t - center));
export const distance = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));

/** From radial data u₀ at rest. */
export const fromRest = (initial) => (r, t) =>
  ((r - t) * initial(Math.abs(r - t)) + (r + t) * initial(r + t)) / (2 * r);
