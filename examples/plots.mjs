// Draws the spectrum of a gold nanorod and its field at the resonance, and writes a report.
// node examples/plots.mjs [FOLDER]
import { statSync } from "node:fs";
import { join } from "node:path";
import { plot, report, solve } from "scatterwave";

const folder = process.argv[2] ?? ".";
const rod = {
  kind: "particle",
  shape: { type: "spheroid", a: 15, c: 45 },
  material: "gold",
  medium: { index: 1.33 },
  incidence: [{ theta: 90, polarization: "theta" }],
};

const scan = { ...rod, wavelength: { from: 400, to: 900, count: 501 } };
const spectrum = await solve(scan);
const peak = spectrum.spectrum.reduce((a, b) => (b.fixed[0].extinction > a.fixed[0].extinction ? b : a));

const map = { x: { from: -40, to: 40, count: 161 }, z: { from: -70, to: 70, count: 281 } };
const resonance = { ...rod, wavelength: peak.wavelength, outputs: { map }, tolerance: 1e-4 };
const field = await solve(resonance);

async function timed(name, write) {
  const [file, start] = [join(folder, name), performance.now()];
  await write(file);
  console.log(`${file}: ${Math.round(statSync(file).size / 1000)} kB in ${Math.round(performance.now() - start)} ms`);
}

await timed("spectrum.svg", (file) => plot(spectrum, file, { title: "A gold nanorod in water" }));
await timed("convergence.svg", (file) => plot(spectrum, file, { figure: "convergence", problem: scan }));
await timed("field.png", (file) => plot(field, file, { problem: resonance }));
await timed("report.html", (file) => report(field, file, { problem: resonance }));
