// Products of the amplitudes S11, S12, S21 and S22, numbered 0 to 3, and the phase matrix that they make.
import type { Complex } from "../core/complex.js";

export const [S11, S12, S21, S22] = [0, 1, 2, 3];

/** ⟨S_i S_j*⟩, from 16 numbers with real parts on and above the diagonal and imaginary parts below it. */
export function product(coherence: Float64Array, i: number, j: number): Complex {
  const [low, high] = i < j ? [i, j] : [j, i];
  return { re: coherence[4 * low + high], im: Math.sign(j - i) * coherence[4 * high + low] };
}

/** Z for the Stokes vector (I, Q, U, V), with U = −2 Re E_θE_φ* and V = 2 Im E_θE_φ* (Mishchenko, Travis and Lacis 2002). */
export function phaseMatrix(coherence: Float64Array): number[][] {
  const re = (i: number, j: number): number => product(coherence, i, j).re;
  const im = (i: number, j: number): number => product(coherence, i, j).im;
  const [a, b, c, d] = [S11, S12, S21, S22].map((i) => re(i, i) / 2);
  return [
    [a + b + c + d, a - b + c - d, -re(S11, S12) - re(S22, S21), -im(S11, S12) + im(S22, S21)],
    [a + b - c - d, a - b - c + d, -re(S11, S12) + re(S22, S21), -im(S11, S12) - im(S22, S21)],
    [
      -re(S11, S21) - re(S22, S12),
      -re(S11, S21) + re(S22, S12),
      re(S11, S22) + re(S12, S21),
      im(S11, S22) + im(S21, S12),
    ],
    [
      -im(S21, S11) - im(S22, S12),
      -im(S21, S11) + im(S22, S12),
      im(S22, S11) - im(S12, S21),
      re(S22, S11) - re(S12, S21),
    ],
  ].map((row) => row.map((value) => value + 0)); // no −0, which JSON would lose
}
