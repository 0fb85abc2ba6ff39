// node bench/transient.mjs [S1 ... S12 | K1 ... K8 | M1 | E1 | E2 | NAME]...: pulses. All by default.
import { printTable } from "./measure.mjs";
import { audit, vectorAudit } from "./transient/audit.mjs";
import * as cost from "./transient/cost.mjs";
import * as dipoles from "./transient/dipoles.mjs";
import * as fronts from "./transient/fronts.mjs";
import { meep } from "./transient/meep.mjs";
import * as onsets from "./transient/onsets.mjs";
import { outward } from "./transient/outward.mjs";
import * as steady from "./transient/steady.mjs";
import * as makers from "./transient/wave-makers.mjs";

const PARTS = {
  ...onsets,
  ...steady,
  S6: () => outward(3),
  K4: () => outward(2),
  ...fronts,
  ...makers,
  ...cost,
  ...dipoles,
  meep,
  audit,
  vectorAudit,
};
const every = Object.keys(PARTS).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));

for (const name of process.argv.length > 2 ? process.argv.slice(2) : every) {
  if (!PARTS[name]) throw new Error(`${name} is not one of ${every.join(", ")}`);
  printTable([name, "Ours", "Published, or the target"], await PARTS[name]());
}
