// The wavenumbers that a problem excites, for the fastest wave in the open medium.
import type { Scene } from "./scene.js";
import type { Band } from "./waveform.js";

/** In lengths. */
export function bandsOf({ wave, drivers, spec, outside: { speed } }: Scene): Band[] {
  const inSpace = ({ carrier, width }: Band): Band => ({ carrier: carrier / speed, width: width * speed });
  const linear = drivers.flatMap(({ spec, waveform }): Band[] => {
    if (spec.type === "gaussian") return [{ carrier: 0, width: spec.width }];
    if (spec.type === "function") return [{ carrier: 0, width: spec.width ?? spec.radius / 3 }];
    const turn = 2 * Math.PI * (spec.frequency ?? 0);
    return waveform ? [inSpace(waveform)] : turn > 0 ? [inSpace({ carrier: turn, width: 10 / turn })] : [];
  });
  // A reaction makes overtones.
  const overtone = drivers.some(({ spec }) => spec.type === "nonlinear") ? 1.5 : 1;
  // A cross section must be right at its own frequency, however little of that the pulse has.
  const highest = 2 * Math.PI * (spec.outputs.crossSections ?? []).reduce((a, b) => Math.max(a, b), 0);
  const steady = highest > 0 ? [inSpace({ carrier: 0.8 * highest, width: 20 / highest })] : [];
  return [...linear, ...steady, ...(wave ? [inSpace(wave.waveform)] : [])].map(({ carrier, width }) => ({
    carrier: carrier * overtone,
    width: width / overtone,
  }));
}

/** Beyond it every spectrum has fallen by exp(−digits). */
export function highestWavenumber(bands: readonly Band[], digits: number): number {
  return bands.reduce((most, { carrier, width }) => Math.max(most, carrier + (2 * Math.sqrt(digits)) / width), 0);
}

/** The one wave that suffers as much as the whole pulse from an error that grows like this power of k. */
export function typicalWavenumber(bands: readonly Band[], power: number): number {
  return bands.reduce((most, { carrier, width }) => {
    const worst = (carrier + Math.sqrt(carrier ** 2 + (8 * power) / width ** 2)) / 2;
    return Math.max(most, worst * Math.exp(-(((worst - carrier) * width) ** 2) / (4 * power)));
  }, 0);
}
