// Cross sections at many frequencies from one plane pulse. native/boundary/spectra.hpp gives the far field's transforms.
import { type Complex, multiply } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { norm } from "../geometry/direction.js";
import { turnIn } from "../geometry/frame.js";
import type { Sliced } from "../io/slices.js";
import type { KernelInputs } from "../native/addon.js";
import { highestWavenumber } from "./band.js";
import type { Site } from "./domain.js";
import { pathTo, type Wave } from "./incident.js";
import type { Scene } from "./scene.js";
import { transformOf } from "./waveform-calculus.js";

const PATH = "outputs.crossSections";
const MOST_FREQUENCIES = 10_000;
/** Of the bound on a pulse's spectrum. */
const FAINTEST = 1e-4;

export interface Broadband {
  wave: Wave;
  /** In the kernel's units: ω, the wave's transform at the centre of the domain, and when it has passed. */
  omegas: Float64Array;
  incident: Complex[];
  quiet: number;
}

export function* broadbandOf(scene: Scene, site: Site): Sliced<Broadband | undefined> {
  const { wave, drivers, dimension, outside, spec } = scene;
  const frequencies = spec.outputs.crossSections;
  if (!frequencies) return undefined;
  if (!wave || wave.isPoint || wave.amplitude === 0 || drivers.length > 0 || dimension === 2 || spec.domain.baffle)
    throw new InputError(PATH, "are those of a plane wave alone in open space, in three dimensions; remove them");
  if (frequencies.length > MOST_FREQUENCIES) throw new InputError(PATH, `too long; give at most ${MOST_FREQUENCIES}`);
  const { waveform } = wave;
  if (waveform.period > 0)
    throw new InputError("incident.waveform", `never ends, and ${PATH} need a pulse; use a tone-burst`);
  const refuse = (i: number): InputError =>
    new InputError(
      PATH,
      `the pulse has next to nothing at ${brief(frequencies[i])} Hz; shorten it, or move its frequency there`,
    );
  const omegas = frequencies.map((frequency) => 2 * Math.PI * frequency);
  const beyond = omegas.findIndex((omega) => omega > 100 * highestWavenumber([waveform], 10));
  if (beyond >= 0) throw refuse(beyond);
  const [transforms, bound] = yield* transformOf(waveform, omegas);
  const faint = transforms.findIndex(({ re, im }) => Math.hypot(re, im) < FAINTEST * bound);
  if (faint >= 0) throw refuse(faint);
  const [pace, delay] = [outside.speed / site.major, pathTo(wave, site.frame.origin) / wave.speed];
  const size = pace * wave.amplitude * (wave.bearing ? norm(wave.bearing) : 1);
  return {
    wave,
    omegas: Float64Array.from(omegas, (omega) => omega / pace),
    incident: transforms.map((own, i) =>
      multiply(own, { re: size * Math.cos(omegas[i] * delay), im: size * Math.sin(omegas[i] * delay) }),
    ),
    quiet: (waveform.breaks[waveform.breaks.length - 1] + delay) * pace + 1 / outside.shear,
  };
}

/** When a run stops waiting for the field to ring down. */
export function latestOf({ quiet }: Broadband, { outside }: Scene, accuracy: number): number {
  return quiet - (100 * Math.log(accuracy)) / outside.shear;
}

export function withoutSpectra(): KernelInputs {
  return { frequencies: new Float64Array(), spectraWave: new Float64Array(9) };
}

export function broadbandInputs(
  broadband: Broadband | undefined,
  scene: Scene,
  site: Site,
  accuracy: number,
): KernelInputs {
  if (!broadband) return withoutSpectra();
  const { wave, omegas, quiet } = broadband;
  const [direction, along] = [wave.place, wave.bearing ?? wave.place].map((own) =>
    turnIn(site.frame, own).map((x) => x / norm(own)),
  );
  return {
    frequencies: omegas,
    spectraWave: Float64Array.of(...direction, ...along, quiet, latestOf(broadband, scene, accuracy), accuracy),
  };
}

/** Extinction by the optical theorem, scattering, and their difference, each at all frequencies in turn. */
export function crossSectionsOf(
  { wave, omegas, incident }: Broadband,
  scene: Scene,
  site: Site,
  spectra: Float64Array,
): Float64Array {
  const [count, speed, area] = [omegas.length, wave.speed / scene.outside.speed, site.major ** 2];
  const sections = new Float64Array(3 * count);
  for (const [i, omega] of omegas.entries()) {
    // The spectra are those of the rate, which for light is E itself.
    const own = incident[i];
    const { re, im } = scene.spec.physics === "electromagnetic" ? own : { re: omega * own.im, im: -omega * own.re };
    const square = re * re + im * im;
    const extinction = (4 * Math.PI * speed * (spectra[3 * i + 2] * re - spectra[3 * i + 1] * im)) / (omega * square);
    const scattering = spectra[3 * i] / (speed * square);
    for (const [k, value] of [extinction, scattering, extinction - scattering].entries())
      sections[k * count + i] = area * value;
  }
  return sections;
}
