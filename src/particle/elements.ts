// The elements of a T-matrix in the laboratory's frame.
import { add, type Complex, multiply, scale } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { show } from "../core/schema.js";
import { sineCosine } from "../geometry/direction.js";

/** A vector spherical wave of Mishchenko, Travis and Lacis (2002), of degree `l` and azimuthal order `m`. */
export interface Mode {
  l: number;
  m: number;
  polarization: "electric" | "magnetic";
}

export class Elements {
  readonly #blocks: Float64Array;
  readonly #turn: Float64Array;
  readonly #alpha: number;

  /** `blocks` and `turn` are as native/addon/particle.cpp gives them. */
  constructor(
    /** The highest degree. */
    readonly order: number,
    /** Of any element, over the geometric mean of the largest diagonal elements of its two degrees. */
    readonly error: number | null,
    blocks: Float64Array,
    turn: Float64Array,
    alpha: number,
  ) {
    this.#blocks = blocks;
    this.#turn = turn;
    this.#alpha = alpha;
  }

  #check(mode: Mode, path: string): void {
    const { l, m, polarization } = mode ?? {};
    const whole = Number.isInteger(l) && Number.isInteger(m);
    if (
      whole &&
      l >= 1 &&
      l <= this.order &&
      Math.abs(m) <= l &&
      (polarization === "electric" || polarization === "magnetic")
    )
      return;
    throw new InputError(
      path,
      `got ${show(mode)}; give l from 1 to ${this.order}, m from -l to l, and polarization electric or magnetic`,
    );
  }

  /** T = Σ_μ D_mμ T_μ D*_m′μ, with D = exp(−imα) d(β). */
  at(scattered: Mode, incident: Mode): Complex {
    this.#check(scattered, "scattered");
    this.#check(incident, "incident");
    const { order } = this;
    const [row, column] = [scattered, incident].map(({ polarization }) => (polarization === "electric" ? 1 : 0));
    const d = ({ l, m }: Mode, mu: number): number =>
      this.#turn[((m + order) * (2 * order + 1) + mu + order) * (order + 1) + l];
    const shared = Math.min(scattered.l, incident.l);
    let sum = { re: 0, im: 0 };
    for (let mu = -shared; mu <= shared; mu++) {
      const at = 2 * (((4 * Math.abs(mu) + 2 * row + column) * order + scattered.l - 1) * order + incident.l - 1);
      const sign = mu < 0 && row !== column ? -1 : 1;
      sum = add(
        sum,
        scale({ re: this.#blocks[at], im: this.#blocks[at + 1] }, sign * d(scattered, mu) * d(incident, mu)),
      );
    }
    const [im, re] = sineCosine((incident.m - scattered.m) * this.#alpha);
    return multiply(sum, { re, im });
  }
}
