// Solves the drops once, saves them, and applies many size distributions. Usage: node rain-table.mjs [TABLE.json]
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { SizeTable, sizeTable } from "scatterwave";

const file = process.argv[2] ?? "rain-table.json";

if (!existsSync(file)) {
  const drops = {
    kind: "particle",
    unit: "mm",
    shape: { type: "raindrop" },
    material: { microwave: "water", temperature: 10 },
    frequency: [2.8, 5.6, 9.4],
    distribution: { orientation: { type: "gaussian", deviation: 7 } },
    outputs: { radar: true },
    tolerance: 1e-6,
  };
  writeFileSync(file, JSON.stringify(await sizeTable(drops, { to: 8, of: "equalVolumeDiameter" })));
}
const table = new SizeTable(JSON.parse(readFileSync(file, "utf8")));

const rows = [];
for (const median of [1, 1.5, 2, 2.5]) {
  const { spectrum } = table.average({ type: "normalized-gamma", intercept: 8000, median, mu: 3, to: 8 });
  for (const { frequency, radar } of spectrum) {
    const rounded = ["zH", "zDR", "kDP", "aH", "rhoHV"].map((name) => [name, Number(radar[name].toPrecision(4))]);
    rows.push({ "D0 (mm)": median, GHz: frequency, ...Object.fromEntries(rounded) });
  }
}
console.table(rows);
