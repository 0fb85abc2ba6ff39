// Solves an egg-shaped particle once, then turns it and reads its T-matrix.
import { tMatrix } from "scatterwave";

const cos = (degrees) => Math.cos((degrees * Math.PI) / 180);

const egg = await tMatrix({
  kind: "particle",
  shape: { type: "profile", radius: (theta) => 100 + 10 * cos(2 * theta) + 2 * cos(3 * theta) },
  material: "polystyrene",
  wavelength: 532,
  tolerance: 1e-6,
});

for (const beta of [0, 45, 90]) {
  const { spectrum } = await egg.rotate({ beta }).solve({ incidence: [{ theta: 0, polarization: "theta" }] });
  console.log(`axis at ${beta}°: extinction ${spectrum[0].fixed[0].extinction.toFixed(1)} nm²`);
}

const elements = await egg.elements(3);
const dipole = { l: 1, m: 0, polarization: "electric" };
console.log("the axial dipole's element:", elements.at(dipole, dipole));
