// Wigner's functions of whole degree, and Legendre's, which are among them.
import { checkFinite, checkNumber, checkWhole, compute } from "./evaluate.js";

const HIGHEST_DEGREE = 300;

/** dⁿₘₖ(β) = ⟨n m| exp(−iβ J_y) |n k⟩, with β in radians. */
export function wignerD(n: number, m: number, k: number, beta: number): number {
  checkWhole("n", n, 0, HIGHEST_DEGREE);
  checkWhole("m", m, -n, n);
  checkWhole("k", k, -n, n);
  checkNumber("beta", beta, -1e6, 1e6);
  return compute<"value">("wignerRotation", { degree: n, m, k, angle: beta }).value[0];
}

/** Pₙᵐ(x) on [−1, 1], with the sign (−1)ᵐ of Condon and Shortley: √((n + m)!/(n − m)!) dⁿₘ₀. */
export function legendre(n: number, m: number, x: number): number {
  checkNumber("x", x, -1, 1);
  let value = wignerD(n, m, 0, Math.acos(Math.abs(x))) * (x < 0 && (n + m) % 2 === 1 ? -1 : 1);
  for (let j = n - Math.abs(m) + 1; j <= n + Math.abs(m); j++) value *= j ** (Math.sign(m) / 2);
  return checkFinite("m", value);
}

/** It is zero where the selection rules say so. */
export function wigner3j(j1: number, j2: number, j3: number, m1: number, m2: number, m3: number): number {
  for (const [name, j] of Object.entries({ j1, j2, j3 })) checkWhole(name, j, 0, HIGHEST_DEGREE);
  for (const [name, m] of Object.entries({ m1, m2, m3 })) checkWhole(name, m, -HIGHEST_DEGREE, HIGHEST_DEGREE);
  if (m1 + m2 + m3 !== 0 || Math.abs(m1) > j1 || Math.abs(m2) > j2 || j3 > j1 + j2) return 0;
  return compute<"value">("wignerSymbol", { j1, j2, j3, m1, m2 }).value[0];
}
