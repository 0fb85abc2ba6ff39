// Maxwell's equations for one mode along a guide or outwards from an axis, by Chebyshev collocation between a conductor
// and an open end. The speed is 1, and the amplitudes are those of `modeBoundary`.
function collocation(from, to, count) {
  const x = Array.from(
    { length: count + 1 },
    (_, j) => (from + to - (to - from) * Math.cos((Math.PI * j) / count)) / 2,
  );
  const weights = x.map((_, j) => (-1) ** j * (j % count === 0 ? 0.5 : 1));
  const slopes = (f) =>
    x.map((at, i) =>
      x.reduce(
        (sum, other, j) => (i === j ? sum : sum + ((weights[j] / weights[i]) * (f[j] - f[i])) / (at - other)),
        0,
      ),
    );
  const valueAt = (f, at) => {
    const shares = weights.map((weight, j) => weight / (at - x[j]));
    return shares.reduce((sum, share, j) => sum + share * f[j], 0) / shares.reduce((a, b) => a + b);
  };
  return { x, slopes, valueAt };
}

/** The rates of E and B at a node, from the fields and their slopes there. */
function ratesAt(surface, r, [e1, e2, e3, b1, b2, b3], [, de2, de3, , db2, db3]) {
  if (surface.type === "cylinder") {
    const [n, k] = [surface.order / r, surface.wavenumber];
    return [
      n * b3 + k * b2,
      -k * b1 - db3,
      db2 + b2 / r - n * b1,
      n * e3 + k * e2,
      de3 - k * e1,
      -de2 - e2 / r - n * e1,
    ];
  }
  const [y, z] = surface.mode.map((m, i) => (Math.PI * m) / surface.size[i]);
  return [z * b2 - y * b3, -z * b1 - db3, db2 + y * b1, z * e2 - y * e3, de3 - z * e1, y * e1 - de2];
}

/** E₂ and E₃ at `probe` after each step. On the conductor at `from` they change at `driveAt(t)`. */
export function oneMode({ surface, from, to, count, boundary, driveAt, step, steps, probe }) {
  const { x, slopes, valueAt } = collocation(from, to, count);
  const ratesOf = (state, t) => {
    const [fields, memoryRates] = [state.slice(0, 6), Array(state[6].length).fill(0)];
    const bends = fields.map((f, k) => (k % 3 === 0 ? f : slopes(f)));
    const rates = x.map((r, j) =>
      ratesAt(
        surface,
        r,
        fields.map((f) => f[j]),
        bends.map((f) => f[j]),
      ),
    );
    // At each end what leaves keeps its rate.
    const [wall, end, [first, second]] = [rates[0], rates[count], driveAt(t)];
    [wall[1], wall[2], wall[4], wall[5]] = [first, second, wall[4] + wall[2] - second, wall[5] - wall[1] + first];
    const last = fields.map((f) => f[count]);
    const [a, b] = boundary?.rates(last.slice(0, 3), last.slice(3), state[6], memoryRates) ?? [0, 0];
    const [c, d] = [end[1] + end[5], end[2] - end[4]];
    [end[1], end[2], end[4], end[5]] = [(a + c) / 2, (b + d) / 2, (b - d) / 2, (c - a) / 2];
    return [...fields.map((_, k) => rates.map((own) => own[k])), memoryRates];
  };
  const moved = (state, rates, by) => state.map((list, k) => list.map((value, j) => value + by * rates[k][j]));
  let state = [...Array(6).fill(x.map(() => 0)), Array(boundary?.size ?? 0).fill(0)];
  return Array.from({ length: steps }, (_, j) => {
    let [next, rates] = [state, state];
    for (const [lag, weight] of [
      [0, 1],
      [0.5, 2],
      [0.5, 2],
      [1, 1],
    ]) {
      rates = ratesOf(moved(state, rates, lag * step), (j + lag) * step);
      next = moved(next, rates, (weight * step) / 6);
    }
    state = next;
    return [1, 2].map((k) => valueAt(state[k], probe));
  });
}
