// How many harmonics the rim needs, and how many Fourier orders about an axis.
import { semiAxesOf } from "../geometry/cells/shell.js";
import { norm, type Vector } from "../geometry/direction.js";
import { displaced, pointIn, turnIn } from "../geometry/frame.js";
import { isProfile, isSphereMap } from "../geometry/solid-schema.js";
import { highestWavenumber } from "./band.js";
import { isBall, type Site } from "./domain.js";
import type { Scene } from "./scene.js";

/** At most so many points of a hull are looked at. */
const FEW = 2000;

function pointsOf({ hulls, frame }: Site, path: string): Vector[] {
  const hull = hulls.get(path) ?? [];
  return hull.filter((_, i) => i % Math.ceil(hull.length / FEW) === 0).map((point) => pointIn(frame, point));
}

/** Past the waves' own, the harmonics of a singularity at the radius r die out like (r/R)ⁿ. */
export function harmonicsFor(scene: Scene, site: Site, digits: number): number {
  const { bodies, drivers, wave } = scene;
  const k = highestWavenumber(site.bands, digits) / scene.outside.shear;
  const offsetOf = (point: Vector): number => norm(displaced(point, site.frame.origin, -1));
  let [waves, singular] = [0, 0];
  for (const region of [
    ...bodies,
    ...drivers.flatMap(({ region, wall }) => (region && typeof wall !== "number" ? [region] : [])),
  ]) {
    const { shape, frame, path } = region;
    const offset = offsetOf(frame.origin);
    const reach = Math.min(
      site.held,
      shape.type === "group" ? Infinity : pointsOf(site, path).reduce((most, point) => Math.max(most, norm(point)), 0),
    );
    const own = drivers.filter((driver) => driver.region === region || bodies[driver.wall as number] === region);
    const isPlain =
      !region.varying &&
      own.every(({ isArbitrary, wall, region }) => !isArbitrary && !(typeof wall === "number" && region));
    // A round source radiates as a point at its centre does.
    const isPoint =
      isPlain &&
      own.some(({ spec, wall }) => spec.type !== "nonlinear" && wall === undefined) &&
      (isProfile(shape) || isBall(region));
    // Whatever a Gaussian multiplies, its tail is too faint to make harmonics.
    const isSmooth =
      (shape.type === "gaussian" && !isPlain) ||
      (isPlain &&
        !own.some(({ wall }) => wall === "baffle") &&
        (semiAxesOf(shape) ||
          isProfile(shape) ||
          isSphereMap(shape) ||
          shape.type === "star" ||
          shape.type === "kite"));
    waves = Math.max(waves, k * (isPoint ? offset : isProfile(shape) ? (offset + reach) / 2 : reach));
    singular = Math.max(
      singular,
      isPoint ? offset : !isSmooth ? reach : isBall(region) && bodies.length === 1 ? offset : 0.85 * reach,
    );
  }
  // A source has its mirror image.
  if (wave?.isPoint)
    singular = Math.max(singular, Math.min(offsetOf(wave.place), site.held ** 2 / offsetOf(wave.place)));
  return 3 + Math.ceil(Math.hypot(waves + 0.25 * digits, (0.8 * digits) / Math.log(site.major / singular)));
}

/** A vector has the order 1 even on the axis, and a tensor the order 2. */
export function leastOrderOf({ spec }: Scene): number {
  return spec.physics === "acoustic" ? 0 : spec.incident?.type === "moment-tensor" ? 2 : 1;
}

export function ordersFor(scene: Scene, site: Site, digits: number): number {
  const { bodies, drivers, wave } = scene;
  const k = highestWavenumber(site.bands, digits) / scene.outside.shear;
  const ringsOf = (path: string): number[][] => pointsOf(site, path).map(([x, y, z]) => [x, Math.hypot(y, z)]);
  const widthOf = (rings: readonly number[][]): number => rings.reduce((most, [, rho]) => Math.max(most, rho), 0);
  const rings = bodies.flatMap(({ path }) => ringsOf(path));
  const needs = drivers.map(({ region, wall, isArbitrary }): number => {
    const width = widthOf(region ? ringsOf(region.path) : ringsOf(bodies[wall as number].path));
    const [, y, z] = region ? pointIn(site.frame, region.frame.origin) : [0, 0, 0];
    const rho = Math.hypot(y, z);
    if (rho < 1e-13 * site.major) return isArbitrary ? k * width + digits / 2 : 0;
    const own = (region?.shape.type === "gaussian" ? 1.5 : 1) * (digits / (width - rho));
    return Math.max(k, own) * rho + digits / 3 + (isArbitrary ? k * (width - rho) : 0);
  });
  if (wave) {
    const [x, y, z] = (wave.isPoint ? pointIn : turnIn)(site.frame, wave.place);
    const [rho, width] = [Math.hypot(y, z), solvesTotal(scene) ? site.major : widthOf(rings)];
    // A source's orders die out as exp(−mα) on a ring, where cosh α − 1 is its squared distance over 2ρρ′.
    const excess = rings.reduce(
      (least, [at, own]) => Math.min(least, ((x - at) ** 2 + (rho - own) ** 2) / (2 * rho * own) || 0),
      Infinity,
    );
    const [reach, near] = wave.isPoint
      ? [Math.min(width, rho), digits / Math.max(0.05, Math.acosh(1 + excess))]
      : [width * rho, 0];
    if (rho > 1e-13 * (wave.isPoint ? site.major : 1)) needs.push(Math.hypot(0.85 * k * reach + digits / 4, near) + 1);
  }
  return leastOrderOf(scene) + Math.ceil(Math.max(0, ...needs));
}

/** The scattered field has no simple source where the density varies, or where the field reacts. */
export function needsTotal({ wave, bodies, drivers, spec }: Scene): string | undefined {
  if (spec.physics !== "acoustic") return undefined;
  const body = bodies.find(({ density }) => density);
  return wave && (body ? `${body.path}.density` : drivers.find(({ spec }) => spec.type === "nonlinear")?.path);
}

export function solvesTotal(scene: Scene): boolean {
  const { method } = scene.spec;
  return (
    Boolean(scene.wave) && ("field" in method && method.field ? method.field === "total" : Boolean(needsTotal(scene)))
  );
}
