// Interpolation and quadrature at the zeros of a Chebyshev polynomial, cos(π(j + ½)/n), which avoid the ends.

export class ChebyshevGrid {
  /** Ascending, on [−1, 1]. */
  readonly nodes: number[];
  private readonly cosines: number[];

  constructor(readonly count: number) {
    this.cosines = Array.from({ length: 4 * count }, (_, i) => Math.cos((Math.PI * i) / (2 * count)));
    this.nodes = Array.from({ length: count }, (_, j) => this.polynomial(1, j));
  }

  /** T_k at node j. */
  private polynomial(k: number, j: number): number {
    return this.cosines[(k * (2 * (this.count - j) - 1)) % (4 * this.count)];
  }

  /** The weights of the values at the nodes in a linear functional of their interpolant, given its value on each T_k. */
  weights(onPolynomials: ArrayLike<number>): number[] {
    return this.nodes.map((_, j) => this.weight(onPolynomials, j));
  }

  weight(onPolynomials: ArrayLike<number>, j: number): number {
    let weight = onPolynomials[0] / 2;
    for (let k = 1; k < this.count; k++) weight += onPolynomials[k] * this.polynomial(k, j);
    return (2 * weight) / this.count;
  }

  /** The weights that give the coefficient of T_k. */
  coefficient(k: number): number[] {
    return this.weights(this.nodes.map((_, i) => (i === k ? 1 : 0)));
  }

  /** Fejér's weights for the integral over [−1, 1]. */
  integral(): number[] {
    return this.weights(this.integralsOfPolynomials());
  }

  integralsOfPolynomials(): number[] {
    return this.nodes.map((_, k) => (k % 2 === 0 ? 2 / (1 - k * k) : 0));
  }
}
