// The memory that a problem and its result take on the side of JavaScript, from the sizes of V8's objects.
import { YOUNG_GENERATION } from "../core/memory.js";
import type { ResultSize } from "../core/result-room.js";
import type { Layout } from "./layout.js";

/** The heap is never full to the brim, and garbage waits there for a while. */
const SLACK = 1.25;

/** `layers` is the number of materials, and `rows` that of the rows in the tables of distributions. */
export function resultSize({ outputs, waves }: Layout, wavelengths: number, layers: number, rows = 0): ResultSize {
  const { efficiency, radar, lidar, surface, scatteringMatrix, amplitude, phaseMatrix, nearField, map } = outputs;
  const mapPoints = map ? map.x.length * map.y.length * map.z.length : 0;
  // The bytes of each item at each wavelength, and once in the parsed problem.
  const lists: [what: string, count: number, each: number, once: number][] = [
    ["waves in incidence", waves, 120 * (1 + Number(!!efficiency) + Number(surface)), 200],
    ["angles in outputs.scatteringMatrix", scatteringMatrix?.angles.length ?? 0, 70, 16],
    ["pairs in outputs.amplitude", amplitude?.length ?? 0, 490, 350],
    ["pairs in outputs.phaseMatrix", phaseMatrix?.length ?? 0, 450, 350],
    ["points in outputs.nearField", nearField?.length ?? 0, 300 * waves, 110],
    ["points in outputs.map", mapPoints, (48 * waves) / SLACK, 0],
    ["coatings", layers - 1, 80, 200],
    ["rows in distribution", rows, 0, 300],
  ];
  const point = 480 + (efficiency ? 250 : 0) + (radar ? 400 : 0) + (lidar ? 100 : 0) + (scatteringMatrix ? 600 : 0);
  let bytes = wavelengths * (point + (scatteringMatrix?.expansion ? 4000 : 0));
  for (const [, count, each, once] of lists) bytes += count * (wavelengths * each + once);
  const cure = (share: number): string => {
    const [what, count, each, once] = lists.reduce((a, b) => (b[1] * (b[2] + b[3]) > a[1] * (a[2] + a[3]) ? b : a));
    const fewer = (all: number, items: string): string =>
      share * all >= 1 ? `ask for at most ${Math.floor(share * all)} ${items} at a time` : `ask for fewer ${items}`;
    const mostlyOnce = count * once > bytes / 4;
    const byWavelength = !mostlyOnce && (count * each < point || share * wavelengths >= 2);
    return byWavelength ? fewer(wavelengths, "wavelengths") : fewer(count, what);
  };
  const maps = 48 * waves * mapPoints * wavelengths;
  const heap = Math.max(0, SLACK * bytes - maps);
  return { total: heap + maps + Math.min(heap / 2, YOUNG_GENERATION), heap, cure };
}

/** Of a table over sizes with so many `samples` at each wavelength. It keeps each as a typed array and as lists. */
export function tableSize({ length }: Layout, wavelengths: number, samples: number): ResultSize {
  const count = wavelengths * samples;
  const heap = SLACK * count * (1000 + 10 * length);
  return { total: heap + 8 * count * length, heap, cure: () => "tabulate fewer wavelengths, sizes or outputs" };
}
