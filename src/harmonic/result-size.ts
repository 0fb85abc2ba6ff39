// The memory that a harmonic result takes, known before any of its lists is made.
import { InputError } from "../core/errors.js";
import type { ResultSize } from "../core/result-room.js";
import type { DirectionsSpec, HarmonicSpec } from "./schema.js";

const MOST_NUMBERS = 2e7;
const SURFACE_ROWS = 64;

/** Of the grid for the surface density; 0 if there is none. */
export function surfaceRows({ outputs: { surface } }: HarmonicSpec): number {
  return surface === true ? SURFACE_ROWS : surface ? surface.count : 0;
}

function countOf(directions: DirectionsSpec = []): number {
  return "phi" in directions ? (directions.theta?.length ?? 1) * directions.phi.length : directions.length;
}

export function resultSize(spec: HarmonicSpec): ResultSize {
  const { farField, monostatic, nearField = [], map } = spec.outputs;
  const [wavenumbers, waves] = [[spec.wavenumber ?? spec.frequency].flat().length, spec.incident.length];
  const components = spec.physics === "acoustic" ? 1 : 3;
  const listed = countOf(farField) + nearField.length;
  const mapped = map ? map.x.length * map.y.length * map.z.length : 0;
  const gridded = mapped + 2 * surfaceRows(spec) ** (spec.bodies[0]?.shape.type === "circle" ? 1 : 2);
  // Complex numbers at each wavenumber: as objects, and in typed arrays.
  const [objects, packed] = [components * (waves * listed + 2 * countOf(monostatic)), components * waves * gridded];
  const numbers = 2 * wavenumbers * (objects + packed + components * waves);
  if (numbers > MOST_NUMBERS)
    throw new InputError(
      "outputs",
      `the result would hold ${numbers} numbers, beyond ${MOST_NUMBERS}; split the problem`,
    );
  const heap = wavenumbers * (700 + 500 * waves + 130 * objects) + 120 * (listed + mapped) + 800 * countOf(monostatic);
  // The kernel's answers at three degrees may be alive at once.
  const total = heap + 16 * wavenumbers * packed + 48 * (objects + packed);
  return { total, heap, cure: () => "ask for fewer wavenumbers, waves, directions or points" };
}
