// Writes a nanorod's T-matrices to a tmat.h5 file, and then treats that file as it would another program's.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportTMatrix, solve } from "scatterwave";

const file = process.argv[2] ?? join(tmpdir(), "nanorod.tmat.h5");
const rod = {
  kind: "particle",
  shape: { type: "spheroid", a: 15, c: 45 },
  material: "gold",
  medium: { index: 1.33 },
  wavelength: [520, 715],
};
await exportTMatrix(rod, file, { name: "Gold nanorod in water" });

const { spectrum } = await solve({
  kind: "particle",
  tMatrix: { file },
  orientation: { beta: 90 },
  incidence: [{ theta: 0, polarization: "theta" }],
});
for (const { wavelength, fixed } of spectrum) console.log(`${wavelength} nm: extinction ${fixed[0].extinction} nm²`);
