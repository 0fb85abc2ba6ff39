// Of bodies with the half-width a and the half-length c along their axis.
import type { Measures } from "./profile.js";

export function measureSpheroid(a: number, c: number): Measures {
  const e = Math.sqrt(Math.abs((a - c) * (a + c))) / a;
  // 2π (a² + c² g/e), where e is the focal distance over a.
  const g = c > a ? Math.atan(e) : Math.asinh((e * a) / c);
  const area = 2 * Math.PI * (a * a + c * c * (e === 0 ? 1 : g / e));
  return { volume: (4 / 3) * Math.PI * a * a * c, area, outerRadius: Math.max(a, c), innerRadius: Math.min(a, c) };
}

export function measureCylinder(a: number, c: number): Measures {
  return {
    volume: 2 * Math.PI * a * a * c,
    area: 2 * Math.PI * a * (a + 2 * c),
    outerRadius: Math.hypot(a, c),
    innerRadius: Math.min(a, c),
  };
}

export function equalVolumeRadius({ volume }: Measures): number {
  return Math.cbrt(volume / ((4 / 3) * Math.PI));
}

export function equalAreaRadius({ area }: Measures): number {
  return Math.sqrt(area / (4 * Math.PI));
}
