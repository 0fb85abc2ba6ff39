// The methods between one obstacle and the rim about it: "differences" and "modal".
import { InputError } from "../core/errors.js";
import { equalSteps } from "../geometry/cells/cell.js";
import { exitOf, shellOf } from "../geometry/cells/shell.js";
import { norm, scaled, type Vector } from "../geometry/direction.js";
import { displaced, frameIn, LABORATORY, pointIn } from "../geometry/frame.js";
import { isProfile } from "../geometry/solid-schema.js";
import { unitVector } from "../geometry/solids.js";
import { highestWavenumber, typicalWavenumber } from "./band.js";
import type { Body } from "./bodies.js";
import { isBall, type Site } from "./domain.js";
import { largestIndexOf } from "./media.js";
import type { MethodNamed } from "./method-schema.js";
import type { Scene } from "./scene.js";
import type { Scheme } from "./scheme.js";
import { needsTotal } from "./spectrum.js";
import { steppingOf } from "./stepping.js";

const OTHERWISE = 'use the method "elements"';

function obstacleOf({ bodies, drivers, spec, cells }: Scene, name: string): Body {
  const refuse = (path: string, what: string): InputError =>
    new InputError(path, `"${name}" takes ${what}; ${OTHERWISE}`);
  if (cells || spec.domain.baffle) throw refuse(cells ? "domain.mesh" : "domain.baffle", "none");
  const [obstacle, second] = bodies.filter(({ boundary }) => boundary);
  if (!obstacle || second) throw refuse("bodies", "one obstacle, about the centre of the domain");
  const material = bodies.find(({ boundary }) => !boundary);
  if (material && name === "modal") throw refuse(material.path, "no material");
  const odd = [...bodies, ...drivers.flatMap(({ region }) => region ?? [])].find(
    (own) => own !== obstacle && !isBall(own) && !isProfile(own.shape),
  );
  if (odd) throw refuse(`${odd.path}.shape`, "beside its obstacle only balls, gaussians and bumps");
  return obstacle;
}

/** In the site's radii, if it is a ball about the centre. */
function roundRadiusOf({ shape, frame }: Body, site: Site): number | undefined {
  const isCentred = norm(pointIn(site.frame, frame.origin)) < 1e-12 * site.major;
  return isCentred && (shape.type === "sphere" || shape.type === "circle") ? shape.radius / site.major : undefined;
}

function sharedOf(scene: Scene, site: Site, obstacle: Body): Pick<Scheme, "regions" | "walls" | "isRough" | "index"> {
  const { bodies, drivers } = scene;
  return {
    regions: [],
    walls: [...bodies.map((body) => (body === obstacle ? 0 : -1)), -1],
    isRough: [...bodies, ...drivers.flatMap(({ region }) => region ?? [])].some(
      (own) => own !== obstacle && isBall(own),
    ),
    index: bodies.reduce((most, body) => Math.max(most, largestIndexOf(body, scene, site)), 1),
  };
}

/** The wavenumber of the narrowest region that is sampled, in the site's radii. */
function grainOf({ bodies, drivers }: Scene, site: Site): number {
  const widths = [...bodies.filter(({ boundary }) => !boundary), ...drivers.flatMap(({ region }) => region ?? [])].map(
    ({ shape }) => (shape.type === "gaussian" ? shape.width : "radius" in shape ? Number(shape.radius) / 3 : Infinity),
  );
  return site.major / Math.min(...widths);
}

/** Of a solid's grid at the rim. */
function closureOf({ spec }: Scene, method: MethodNamed<"differences">): MethodNamed<"differences">["closure"] {
  if (spec.physics !== "elastic") return undefined;
  const bar = steppingOf(method).name !== "central" ? "central steps alone" : spec.outputs.energy && "no energy";
  if (bar && method.closure === "one-sided")
    throw new InputError("method.closure", `"one-sided" has ${bar}; use balanced`);
  return method.closure ?? (bar ? "balanced" : "one-sided");
}

export function differencesOf(scene: Scene, site: Site, method: MethodNamed<"differences">): Scheme {
  const obstacle = obstacleOf(scene, "differences");
  const inner = roundRadiusOf(obstacle, site);
  if (!inner || (scene.dimension === 3 && !site.revolves))
    throw new InputError(
      inner ? "bodies" : obstacle.path,
      `"differences" takes a sphere or a circle about the centre of the domain, with all materials on one axis; ${OTHERWISE}`,
    );
  const [shared, closure] = [sharedOf(scene, site, obstacle), closureOf(scene, method)];
  const k = Math.max(
    2 / inner,
    (shared.index * typicalWavenumber(site.bands, 3) * site.major) / scene.outside.shear,
    grainOf(scene, site),
  );
  const first = Math.max(6, Math.ceil((1 - inner) * k * Math.sqrt((1 + k) / (24 * scene.aim))));
  const countsAt = (resolution: number): readonly number[] =>
    method.cells ?? [resolution, 4 * Math.ceil((Math.PI * resolution * (1 + inner)) / (4 * (1 - inner)))];
  if (method.cells?.[0] === 3 && scene.spec.physics !== "acoustic")
    throw new InputError("method.cells", "a vector field needs 4 or more across");
  if (method.cells && (1 - inner) / method.cells[0] >= inner)
    throw new InputError(
      "method.cells",
      "a radial step must be shorter than the obstacle's radius; use more cells across",
    );
  return {
    ...shared,
    kernel: "transientDifferences",
    ladder: {
      first,
      highest: Math.floor(Math.min(10_000, (1e5 * (1 - inner)) / 7)),
      steps: [2, Infinity],
      leastGrowth: 0.6,
      leastOrder: 1.8,
    },
    effortAt: (resolution) => 1 + 0.25 * Math.log(resolution / first),
    unknownsAt: (resolution) => (countsAt(resolution)[0] * countsAt(resolution)[1]) / (site.revolves ? 2 : 1),
    gridAt: async (resolution) => {
      const [across, around] = countsAt(resolution);
      return {
        inputs: {
          inner,
          across,
          around: around / (site.revolves ? 2 : 1),
          sampled: Number(scene.bodies.length > 1),
          oneSided: Number(closure === "one-sided"),
        },
        mostHarmonics: Math.floor(around / 4),
        longest: (1 - inner) / across,
        described: { cells: [across, around], ...(closure && { closure }) },
      };
    },
  };
}

/** From the centre of the site, in its radii. */
function radiusFunctionOf(obstacle: Body, site: Site): (direction: Vector) => number {
  const shell = shellOf(obstacle.shape, frameIn(site.frame, obstacle.frame), `${obstacle.path}.shape`);
  const refuse = (): InputError =>
    new InputError(
      `${obstacle.path}.shape`,
      `"modal" takes a smooth obstacle that is nearly round about the centre of the domain; ${OTHERWISE}`,
    );
  if (!shell || shell.isBox || shell.hasTips) throw refuse();
  const unit = (v: Vector): Vector => scaled(v, 1 / norm(v));
  return (direction) => {
    if (shell.semiAxes) {
      const [there, back] = [1, -1].map((sign) =>
        exitOf(shell.frame, shell.semiAxes as Vector, LABORATORY.origin, scaled(direction, sign * site.major)),
      );
      if (!(norm(displaced(unit(there), unit(back))) < 1e-6)) throw refuse();
      return norm(there) / site.major;
    }
    for (let [trial, step] = [direction, 0]; step < 300; step++) {
      const point = shell.pointAt(trial);
      const miss = displaced(direction, unit(point), -1);
      if (norm(miss) < 1e-14) return norm(point) / site.major;
      trial = unit(displaced(trial, miss, 0.7));
    }
    throw refuse();
  };
}

/** Along three great circles: the extreme radii, and the largest slope and bend of the radius's logarithm. */
function roughnessOf(
  radiusToward: (direction: Vector) => number,
  dimension: number,
): Record<"least" | "most" | "slope" | "bend", number> {
  const angles = equalSteps(180, 0, 2 * Math.PI);
  const circles = [
    (t: number) => unitVector(Math.PI / 2, t),
    (t: number) => unitVector(t, 0.3),
    (t: number) => unitVector(t, 1.7),
  ].slice(0, dimension === 2 ? 1 : 3);
  const logs = circles.map((at) => angles.map((t) => Math.log(radiusToward(at(t)))));
  const differences = (list: number[]): number[] => list.slice(1).map((x, i) => (x - list[i]) / angles[1]);
  const largest = (lists: number[][]): number => Math.max(1e-12, ...lists.flat().map(Math.abs));
  const [least, most] = [Math.min, Math.max].map((pick) => Math.exp(pick(...logs.flat())));
  return { least, most, slope: largest(logs.map(differences)), bend: largest(logs.map(differences).map(differences)) };
}

export function modalOf(scene: Scene, site: Site, method: MethodNamed<"modal">): Scheme {
  const obstacle = obstacleOf(scene, "modal");
  const total = needsTotal(scene);
  if (total) throw new InputError(total, `"modal" takes it only with no incident wave; ${OTHERWISE}`);
  const round = roundRadiusOf(obstacle, site);
  const radiusToward = round ? undefined : radiusFunctionOf(obstacle, site);
  const { least, most, slope, bend } = radiusToward
    ? roughnessOf(radiusToward, scene.dimension)
    : { least: round ?? 0, most: round ?? 0, slope: 0, bend: 0 };
  const { impedance = 0, spring = 0 } = obstacle.boundary ?? {};
  const unfit = [
    [impedance + spring > 0, `${obstacle.path}.boundary`],
    [steppingOf(method).name !== "taylor", "method.stepping"],
    [scene.spec.outputs.energy, "outputs.energy"],
    [scene.drivers.some(({ spec }) => spec.type === "nonlinear"), "sources"],
  ].find(([isThere]) => isThere);
  if (!round && unfit)
    throw new InputError(
      `${unfit[1]}`,
      `"modal" takes it only about a sphere or a circle at the centre of the domain; ${OTHERWISE}`,
    );
  if (round && method.terms) throw new InputError("method.terms", "a round obstacle needs no series; remove it");

  const [inner, wanted] = [(least + most) / 2, -Math.log(scene.aim)];
  const grain = grainOf(scene, site) * 2 * Math.sqrt(wanted);
  const k = Math.max(highestWavenumber(site.bands, wanted) * site.major, grain);
  // A field that is singular at the centre is a polynomial but for powers of this.
  const gain = (1 + Math.sqrt(least)) / (1 - Math.sqrt(least));
  const first = 2 + Math.ceil(Math.hypot((k * (1 - least)) / 2, wanted / Math.log(gain)));
  const effortAt = (degree: number): number => Math.max(0.5, 1 + (0.8 * (degree - first)) / first);
  const ratio = Math.min(0.7, Math.max(0.8 * slope, (most - least) / (2 * (1 - inner))));
  const termsAt = (degree: number): number =>
    round ? 1 : (method.terms ?? Math.min(100, 3 + Math.ceil((0.55 * wanted) / -Math.log(ratio)) + degree - first));
  const harmonicsAt = (degree: number, least: number): number => {
    const digits = effortAt(degree) * wanted;
    const waves = Math.max(
      highestWavenumber(site.bands, digits) * site.major * most * (1 + slope) + 0.35 * digits,
      (grain * site.held) / site.major,
    );
    return (
      method.harmonics ??
      Math.max(
        least,
        2 + Math.ceil(Math.hypot(waves, round ? 0 : (0.55 * digits * bend) / slope / Math.log(1 + 1 / slope))),
      )
    );
  };
  return {
    ...sharedOf(scene, site, obstacle),
    kernel: "transientModal",
    ladder: { first, highest: 300, steps: [2, Infinity], leastGrowth: 0.15, leastOrder: 4 },
    radiusToward,
    effortAt,
    unknownsAt: (degree) =>
      (method.degree ?? degree) * termsAt(degree) * harmonicsAt(degree, 0) * (scene.dimension === 2 ? 2 : 1),
    gridAt: async (resolution, _, harmonics) => {
      const [degree, terms] = [method.degree ?? resolution, termsAt(resolution)];
      return {
        inputs: { inner, degree, terms },
        harmonics: harmonicsAt(resolution, harmonics),
        described: { degree, ...(!round && { terms }) },
      };
    },
  };
}
