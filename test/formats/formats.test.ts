// Files that a release wrote. Never regenerate one: add another for a new format.
import { readFileSync } from "node:fs";
import { it } from "vitest";
import { SizeTable, solve } from "../../src/index.js";
import { expectClose } from "../particle/support.js";

it("a size table of format 1 still gives what a solve gives", async () => {
  const table = new SizeTable(JSON.parse(readFileSync(new URL("size-table-1.json", import.meta.url), "utf8")));
  const size = { type: "power-law", exponent: -2, from: 0.5, to: 1 };
  const fresh = await solve({
    kind: "particle",
    unit: "mm",
    shape: { type: "spheroid", aspectRatio: 0.8 },
    material: { index: "8+2i" },
    frequency: 9.4,
    incidence: [{ theta: 30, polarization: "phi" }],
    outputs: { radar: true, efficiency: true, lidar: true },
    distribution: { size },
  });
  const readers = [
    (p) => p.average,
    (p) => p.fixed,
    (p) => p.efficiency.area,
    (p) => p.lidar,
    (p) => p.radar.zDR,
    (p) => p.radar.kDP,
  ];
  for (const read of readers) expectClose(read(table.average(size).spectrum[0]), read(fresh.spectrum[0]), 1e-6);
});
