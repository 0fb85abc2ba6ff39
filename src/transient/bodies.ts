// Obstacles and materials, checked.
import { InputError } from "../core/errors.js";
import type { Region } from "../elements/layout.js";
import type { ImportedMesh } from "../geometry/cells/imported.js";
import { isProfile } from "../geometry/solid-schema.js";
import { checkSolid, type Surroundings } from "./physics.js";
import type { OfPosition, TransientSpec } from "./schema.js";

/** With n out of the body: u = g if it is soft, and otherwise ∂u/∂n − (impedance/c) ∂u/∂t − spring u = g. A conductor and a rigid body are soft. */
export interface Wall {
  isSoft: boolean;
  impedance: number;
  spring: number;
}

export interface Body extends Region {
  boundary?: Wall;
  index?: number | OfPosition;
  /** For a vector field it is there for every material, whose corners are then graded for. */
  density?: number | OfPosition;
  /** Of a solid, over the surroundings' ρc_p²: λ and μ. Its index is that for shear waves. */
  moduli?: readonly [number, number];
  /** Of a conducting material: σ times the surroundings' impedance, for each unit of length. */
  loss?: number;
}

const MATERIALS = {
  acoustic: "an index or a density",
  electromagnetic: "an index or a conductivity",
  elastic: "a material",
};

type BodySpec = TransientSpec["bodies"][number];

function materialOf(
  { index, density, conductivity, material }: BodySpec,
  path: string,
  spec: TransientSpec,
  outside: Surroundings,
): Required<Pick<Body, "index">> & Pick<Body, "moduli" | "loss"> & { density: Body["density"] } {
  if (spec.physics === "electromagnetic")
    return { index: index ?? 1, density: 1, loss: (conductivity ?? 0) * outside.impedance * outside.metres };
  if (!material) return { index: index ?? 1, density };
  if (!spec.medium.density)
    throw new InputError("medium.density", `missing; give it in kg/m³, as ${path}.material has its own`);
  checkSolid(material, `${path}.material`);
  const [pressure, mu] = [material.pSpeed, material.sSpeed].map((c) => (material.density * c * c) / outside.modulus);
  const own = material.density / spec.medium.density;
  return { index: outside.shear * Math.sqrt(own / mu), density: own, moduli: [pressure - 2 * mu, mu] };
}

export function bodyOf(
  body: BodySpec,
  region: Region,
  spec: TransientSpec,
  outside: Surroundings,
  cells?: ImportedMesh,
): Body {
  const { boundary, index, density } = body;
  const { path, shape } = region;
  if (cells && shape.type !== "group" && !isProfile(shape))
    throw new InputError(
      `${path}.shape`,
      "domain.mesh does not follow it; name its part of the mesh, as in { type: group, name }",
    );
  if (!boundary === ((index ?? density ?? body.conductivity ?? body.material) === undefined))
    throw new InputError(
      path,
      `give a boundary, or else ${MATERIALS[spec.physics]}, got ${boundary ? "both" : "none"}`,
    );
  const varying = [index, density].some((own) => typeof own === "function");
  if (isProfile(shape) && (boundary || varying))
    throw new InputError(
      `${path}.${boundary ? "boundary" : "index"}`,
      `a ${shape.type} is a smooth medium; give its index at the centre, as a number`,
    );
  if (!boundary)
    return { ...region, boundary, ...materialOf(body, path, spec, outside), varying: varying || undefined };
  return {
    ...region,
    index: undefined,
    density: undefined,
    boundary: {
      isSoft: boundary === "soft" || boundary === "conductor" || boundary === "rigid",
      impedance: 0,
      spring: 0,
      ...(typeof boundary === "object" && boundary),
    },
  };
}
