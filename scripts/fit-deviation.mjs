// Prints how far a built-in material is from a refractiveindex.info file: at its rows, or along its formula.
// Usage, after a build: node scripts/fit-deviation.mjs NAME FILE.yml [FROM_NM TO_NM]
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { readDispersion } from "../dist/materials/file.js";
import { NAMED_MATERIALS } from "../dist/materials/named.js";

const [name, file, from = 0, to = Number.POSITIVE_INFINITY] = process.argv.slice(2);
if (!Object.hasOwn(NAMED_MATERIALS, name) || !file) {
  console.error(`usage: node scripts/fit-deviation.mjs ${Object.keys(NAMED_MATERIALS).join("|")} FILE.yml [FROM TO]`);
  process.exit(2);
}
const model = NAMED_MATERIALS[name];
const measured = await readDispersion(file, "file");
const shortest = Math.max(model.shortest, measured.shortest, from / 1000);
const longest = Math.min(model.longest, measured.longest, to / 1000);
const steps = (start, end, count) => Array.from({ length: count + 1 }, (_, i) => start + ((end - start) * i) / count);
const rows = parse(readFileSync(file, "utf8")).DATA[0].data?.trim().split("\n").map(Number.parseFloat);
const wavelengths = rows?.filter((row) => row >= shortest && row <= longest) ?? steps(shortest, longest, 1000);

const DEVIATIONS = {
  n: (a, b) => Math.abs(a.re - b.re),
  k: (a, b) => Math.abs(a.im - b.im),
  "k, relative": (a, b) => Math.abs(a.im / b.im - 1),
  "n + ik, relative": (a, b) => Math.hypot(a.re - b.re, a.im - b.im) / Math.hypot(b.re, b.im),
};
for (const [label, deviation] of Object.entries(DEVIATIONS)) {
  const values = wavelengths.map((wavelength) => deviation(model.at(wavelength), measured.at(wavelength)));
  const worst = Math.max(...values);
  if (!Number.isFinite(worst)) continue;
  console.log(`${label}: ${worst.toPrecision(2)} at ${(1000 * wavelengths[values.indexOf(worst)]).toFixed(0)} nm`);
}

/** The peak, in nm, of the quasi-static absorption Im[(ε - 1)/(1 + L (ε - 1))]/λ along a prolate spheroid in n = 1.33. */
function rodResonance(dispersion, aspect) {
  const e = Math.sqrt(1 - aspect ** -2);
  const L = (e ** -2 - 1) * (Math.atanh(e) / e - 1);
  const absorption = (nm) => {
    const { re: n, im: k } = dispersion.at(nm / 1000);
    const [re, im] = [(n * n - k * k) / 1.33 ** 2, (2 * n * k) / 1.33 ** 2];
    return im / (((1 + L * (re - 1)) ** 2 + (L * im) ** 2) * nm);
  };
  return steps(350, 1350, 10_000).reduce((best, nm) => (absorption(nm) > absorption(best) ? nm : best));
}

if (name === "gold" || name === "silver") {
  const shift = (aspect) => Math.abs(rodResonance(model, aspect) - rodResonance(measured, aspect));
  const worst = Math.max(...steps(1.5, 6, 90).map(shift));
  console.log(
    `rod resonance: ${shift(3).toFixed(1)} nm at aspect ratio 3, at most ${worst.toFixed(1)} nm from 1.5 to 6`,
  );
}
