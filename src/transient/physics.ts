// What each kind of wave takes, and what it travels in.
import { InputError } from "../core/errors.js";
import { brief } from "../core/schema.js";
import { convertLength } from "../core/units.js";
import type { Physics, TransientSpec } from "./schema.js";

/** In H/m. */
const PERMEABILITY = 1.25663706127e-6;
const EITHER_VECTOR = ["electromagnetic", "elastic"] as const;

export interface Surroundings {
  /** Of the fastest wave, in the problem's unit of length each second. */
  speed: number;
  /** That of transverse waves over it. */
  shear: number;
  /** One unit of length in the constants' own: metres, or 1 for light in natural units. */
  metres: number;
  /** For light, E/H in ohms. */
  impedance: number;
  /** For a solid, ρc_p² in pascals. */
  modulus: number;
}

/** The physics that take each boundary, wave, output and condition, where not all do. */
const TAKEN: Record<string, readonly Physics[] | undefined> = {
  soft: ["acoustic"],
  hard: ["acoustic"],
  impedance: ["acoustic"],
  conductor: ["electromagnetic"],
  free: ["elastic"],
  rigid: ["elastic"],
  point: ["acoustic", "elastic"],
  "electric-dipole": ["electromagnetic"],
  "magnetic-dipole": ["electromagnetic"],
  "shear-point": ["elastic"],
  force: ["elastic"],
  "moment-tensor": ["elastic"],
  nonlinear: ["acoustic"],
  "bayliss-turkel": ["acoustic"],
  "hagstrom-hariharan": ["acoustic", "electromagnetic"],
  peterson: ["electromagnetic"],
  "lysmer-kuhlemeyer": ["elastic"],
  modal: ["acoustic"],
  marching: ["acoustic"],
};
const INSTEAD: Record<string, Record<Physics, string>> = {
  boundary: { acoustic: "soft, hard or { impedance, spring }", electromagnetic: "conductor", elastic: "free or rigid" },
  type: {
    acoustic: "plane or point",
    electromagnetic: "plane, electric-dipole or magnetic-dipole",
    elastic: "plane, point, shear-point, force or moment-tensor",
  },
  truncation: {
    acoustic: "exact, hagstrom-hariharan or bayliss-turkel",
    electromagnetic: "exact, hagstrom-hariharan or peterson",
    elastic: "exact or lysmer-kuhlemeyer",
  },
  body: { acoustic: "index or density", electromagnetic: "index or conductivity", elastic: "material" },
};

/** A key that is set, the physics that take it, and what to give in its place. */
type Use = readonly [path: string, given: unknown, taken?: readonly Physics[], instead?: string];

function usesOf({
  physics,
  medium,
  bodies,
  incident,
  sources,
  initial,
  domain,
  outputs,
  method,
}: TransientSpec): Use[] {
  const named = (path: string, name: string | undefined, instead?: string): Use => [
    path,
    name,
    TAKEN[name ?? ""],
    instead,
  ];
  const { truncation } = domain;
  const exact = truncation.name === "exact" ? truncation : undefined;
  const stepping = method.stepping && "storage" in method.stepping ? method.stepping : undefined;
  const elements = method.name === "elements" ? method : undefined;
  return [
    ["medium.speed", medium.speed, ["acoustic", "electromagnetic"], "pSpeed, sSpeed and density"],
    ...(["pSpeed", "sSpeed", "density"] as const).map(
      (key): Use => [`medium.${key}`, medium[key], ["elastic"], "speed"],
    ),
    ...bodies.flatMap(({ boundary, index, density, conductivity, material }, i): Use[] => [
      named(`bodies[${i}].boundary`, typeof boundary === "object" ? "impedance" : boundary, INSTEAD.boundary[physics]),
      [`bodies[${i}].index`, index, ["acoustic", "electromagnetic"], INSTEAD.body[physics]],
      [`bodies[${i}].density`, density, ["acoustic"], INSTEAD.body[physics]],
      [`bodies[${i}].conductivity`, conductivity, ["electromagnetic"], INSTEAD.body[physics]],
      [`bodies[${i}].material`, material, ["elastic"], INSTEAD.body[physics]],
    ]),
    named("incident.type", incident?.type, INSTEAD.type[physics]),
    ["incident.polarization", incident?.type === "plane" && incident.polarization, EITHER_VECTOR],
    ["incident.moment", incident?.type === "point" && incident.moment, ["elastic"]],
    ...sources.map(({ type }, i) => named(`sources[${i}].type`, type, "volume or vibration")),
    ["initial", initial, ["acoustic"], "incident or sources"],
    ["domain.baffle", domain.baffle, ["acoustic"]],
    named("domain.truncation", truncation.name, INSTEAD.truncation[physics]),
    ["domain.truncation.drop", exact?.drop, ["acoustic"]],
    // A kernel that is not exact at rest splits the solid's double eigenvalue 0 into one that grows.
    ["domain.truncation.compress", exact?.compress, ["acoustic", "electromagnetic"]],
    ["domain.truncation.depth", exact?.depth, ["acoustic", "electromagnetic"]],
    ["domain.truncation.order", exact?.order === 2, ["acoustic", "electromagnetic"]],
    ["outputs.magnetic", outputs.magnetic, ["electromagnetic"]],
    ["outputs.velocity", outputs.velocity, ["elastic"]],
    ["outputs.stress", outputs.stress, ["elastic"]],
    named("method.name", method.name, "elements or differences"),
    named("method.exterior", method.exterior, "cascade"),
    ["method.closure", method.name === "differences" && method.closure !== undefined, ["elastic"]],
    ["method.adapt", elements?.adapt, ["acoustic"]],
    ["method.mass", elements?.mass === "consistent", ["acoustic"]],
    ["method.field", "field" in method && method.field === "total", ["acoustic"]],
    ["method.stepping.storage", stepping && stepping.storage !== "vectors", ["acoustic"]],
  ];
}

export function checkPhysics(spec: TransientSpec): void {
  const { physics, medium } = spec;
  if (medium.conductivity)
    throw new InputError(
      "medium.conductivity",
      "the surroundings must be lossless for the condition on the rim to hold; give the conductivity to a body",
    );
  for (const [path, given, taken, instead] of usesOf(spec)) {
    if (given === undefined || given === false || !taken || taken.includes(physics)) continue;
    throw new InputError(
      path,
      `${typeof given === "string" ? `"${given}" ` : ""}is for physics: ${taken.join(" or ")}, and this is ${physics}; ${instead ? `give ${instead}` : "remove it"}`,
    );
  }
}

/** Its bulk modulus, ρ(c_p² − 4c_s²/3), must be positive. */
export function checkSolid({ pSpeed, sSpeed }: Record<"pSpeed" | "sSpeed", number>, path: string): void {
  const most = Math.sqrt(0.75) * pSpeed;
  if (sSpeed >= most)
    throw new InputError(
      `${path}.sSpeed`,
      `no solid has it with pSpeed ${pSpeed}, for its bulk modulus would not be positive; keep it below ${brief(most, 6)}`,
    );
}

export function surroundingsOf({ physics, medium, unit }: TransientSpec): Surroundings {
  const metres = convertLength(1, unit, "m");
  if (physics !== "elastic") {
    const own = { shear: 1, modulus: 1 };
    return medium.speed === undefined
      ? { ...own, speed: 1, metres: 1, impedance: 1 }
      : { ...own, speed: convertLength(medium.speed, "m", unit), metres, impedance: PERMEABILITY * medium.speed };
  }
  const { pSpeed, sSpeed, density = 1 } = medium;
  if (!pSpeed || !sSpeed)
    throw new InputError(`medium.${pSpeed ? "sSpeed" : "pSpeed"}`, "missing; give the speeds of both waves, in m/s");
  checkSolid({ pSpeed, sSpeed }, "medium");
  const speed = convertLength(pSpeed, "m", unit);
  return { speed, shear: sSpeed / pSpeed, metres, impedance: 1, modulus: density * pSpeed ** 2 };
}
