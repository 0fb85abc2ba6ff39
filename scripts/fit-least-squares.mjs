// Levenberg-Marquardt least squares for the few dozen parameters of a material's fit.

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Gaussian elimination; a positive definite matrix needs no pivoting. */
function solve(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [i, pivot] of rows.entries()) {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** The parameters near `start` that minimise `cost`, the sum of the squares of `residuals`. */
export function leastSquares(residuals, start, steps) {
  const evaluate = (parameters) => {
    const misfit = residuals(parameters);
    return { parameters, misfit, cost: dot(misfit, misfit) };
  };
  let best = evaluate(start);
  let damping = 1e-2;
  for (let step = 0; step < steps && damping < 1e10; step++) {
    const { parameters, misfit } = best;
    const jacobian = parameters.map((value, j) => {
      const shift = 1e-7 * (Math.abs(value) + 1e-2);
      return residuals(parameters.with(j, value + shift)).map((moved, i) => (moved - misfit[i]) / shift);
    });
    const normal = jacobian.map((a) => jacobian.map((b) => dot(a, b)));
    const gradient = jacobian.map((column) => dot(column, misfit));
    for (; damping < 1e10; damping *= 4) {
      const damped = normal.map((row, i) => row.with(i, row[i] + damping * (row[i] + 1e-3)));
      const move = solve(damped, gradient);
      const trial = evaluate(parameters.map((value, j) => value - move[j]));
      if (trial.cost < best.cost) {
        best = trial;
        damping /= 4;
        break;
      }
    }
  }
  return best;
}

/** Adds `count` terms one by one, each time keeping the best of the `candidates` and refitting everything. */
export function growFit(residuals, start, candidates, count) {
  let parameters = start;
  for (let term = 0; term < count; term++) {
    const trials = candidates(parameters).map((added) => leastSquares(residuals, [...parameters, ...added], 60));
    const best = trials.reduce((a, b) => (b.cost < a.cost ? b : a));
    parameters = leastSquares(residuals, best.parameters, 400).parameters;
  }
  return parameters;
}
