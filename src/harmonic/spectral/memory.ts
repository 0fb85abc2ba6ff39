// What a spectral solve allocates, following native/surface.
import type { Symmetry } from "../../geometry/surface-table.js";
import type { Scene } from "../parse.js";

export function unknownsAt(degree: number, isLight: boolean): number {
  return isLight ? 2 * degree * (degree + 2) : (degree + 1) ** 2;
}

/** In bytes. `entries` is the equation's, and `order` the surface's in φ. */
export function spectralMemory(
  degree: number,
  scene: Scene,
  { mirrors, revolution }: Symmetry,
  entries: number,
  order: number,
  threads: number,
): number {
  const n = degree + 2;
  const unknowns = unknownsAt(degree, scene.isLight);
  const [x, y, z] = mirrors.map((isMirror) => (isMirror ? 2 : 1));
  const matrix = (16 * unknowns ** 2 * (revolution ? 2 / (3 * n) : 1 / (x * y))) / z;
  const [targets, slots] = [revolution ? 1 : (2 * n) / (x * y), Math.ceil(entries / 2)];
  const tested = 16 * unknowns * slots * targets;
  const batch = Math.min(n / z, Math.max(threads, Math.min(16, matrix / (5 * tested))));
  const latitude =
    16 * targets * (entries * (n * n + 96 * n) + slots * unknowns) + 300 * n * (2 * order + 1) + 48 * n * n;
  const tables = 4 * n ** 3 * (entries > 1 ? 3 : 1);
  const assembly = batch * tested + Math.min(threads, n) * latitude + 3 * tables;
  const nearGrid = scene.points.length > 0 ? threads * (5e7 + (tables * Math.max(260, 2.5 * n)) / n) : 0;
  const fields = tables + 32 * unknowns * Math.min(256, scene.waves.length) + threads * 2000 * n * n + nearGrid;
  return Math.ceil(matrix + Math.max(assembly, fields));
}
