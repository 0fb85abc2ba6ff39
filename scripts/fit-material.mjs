// Prints the parameters in src/materials/named.ts, fitted to a "tabulated nk" file of refractiveindex.info.
// Usage: node scripts/fit-material.mjs gold|silver|aluminium|water TABLE.yml
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { growFit } from "./fit-least-squares.mjs";

/** hc in eV µm. */
const HC = 1.239841984332;

const rounded = (value) => Number(value.toPrecision(7));
const groups = (list, size) =>
  Array.from({ length: list.length / size }, (_, i) => list.slice(i * size, (i + 1) * size));

/** The model of src/materials/models.ts. A resonance is wider than 5% of its energy, lest it chase one row. */
function metal([background, plasma, damping, ...rest]) {
  const resonances = groups(rest, 4).map(([energy, width, strength, skew]) => [
    Math.abs(energy),
    Math.sign(width) * (0.05 * Math.abs(energy) + width ** 2),
    strength,
    skew,
  ]);
  return { background, plasma, damping, resonances };
}

function metalIndex({ background, plasma, damping, resonances }, E) {
  const drude = plasma ** 2 / (E * E + damping ** 2);
  let re = background - drude;
  let im = (drude * damping) / E;
  for (const [energy, width, strength, skew] of resonances) {
    const detuning = energy ** 2 - E * E;
    const norm = detuning ** 2 + (width * E) ** 2;
    re += (strength * detuning + skew * width * E * E) / norm;
    im += (E * (strength * width - skew * detuning)) / norm;
  }
  const k = Math.sqrt((Math.sqrt(re * re + im * im) - re) / 2);
  return [im / (2 * k), k];
}

function fitMetal(rows, count, plasma) {
  // Points between the rows, at half weight, keep the curve from wandering where nothing was measured.
  const between = rows.slice(1).map((row, i) => [...row.map((value, j) => (value + rows[i][j]) / 2), 0.5]);
  const points = [...rows, ...between];
  const residuals = (parameters) => {
    const model = metal(parameters);
    const misfit = [];
    for (const [wavelength, n, k, weight = 1] of points) {
      const [fitN, fitK] = metalIndex(model, HC / wavelength);
      misfit.push((weight * (fitN - n)) / (0.005 + 0.01 * n), (weight * (fitK - k)) / (0.005 + 0.003 * k));
    }
    // A light penalty stops pairs of huge terms that cancel.
    for (const [, , strength, skew] of model.resonances) misfit.push(strength / 50, skew / 10);
    return misfit;
  };
  const energies = [0.3, 0.8, 1.5, 2, 2.5, 3, 3.8, 4.3, 5, 6.5];
  const candidates = () => energies.flatMap((energy) => [0.7, -0.7].map((width) => [energy, width, 0.1, 0]));
  return metal(growFit(residuals, [1, plasma, 0.05], candidates, count));
}

/** k as a sum of Gaussian bands in photon energy, fitted in log k. */
function fitBands(rows, count) {
  const bandsOf = (parameters) => groups(parameters, 3).map(([E, width, peak]) => [E, Math.exp(width), Math.exp(peak)]);
  const residuals = (parameters) => {
    const bands = bandsOf(parameters);
    return rows.map(([wavelength, , k]) => {
      let sum = 1e-12;
      for (const [E, width, peak] of bands) sum += peak * Math.exp(-(((HC / wavelength - E) / width) ** 2));
      return Math.log(sum / k);
    });
  };
  const candidates = (parameters) => {
    const misfit = residuals(parameters);
    const [wavelength, , k] = rows[misfit.indexOf(Math.min(...misfit))];
    return [0.02, 0.08, 0.3].map((width) => [HC / wavelength, Math.log(width), Math.log(k / 2)]);
  };
  const start = [0.5, Math.log(0.5), Math.log(1e-4), 8, Math.log(3), Math.log(1e-7)];
  return bandsOf(growFit(residuals, start, candidates, count - 2)).sort(([a], [b]) => a - b);
}

const FITS = {
  gold: { range: [0.1879, 1.937], fit: (rows) => fitMetal(rows, 8, 9) },
  silver: { range: [0.1879, 1.937], fit: (rows) => fitMetal(rows, 8, 9) },
  aluminium: { range: [0.095, 200], fit: (rows) => fitMetal(rows, 6, 13) },
  water: { range: [0.199, 1.61], fit: (rows) => fitBands(rows, 14) },
};

const [name, file] = process.argv.slice(2);
if (!Object.hasOwn(FITS, name) || !file) {
  console.error(`usage: node scripts/fit-material.mjs ${Object.keys(FITS).join("|")} TABLE.yml`);
  process.exit(2);
}
const { range, fit } = FITS[name];
const rows = groups(parse(readFileSync(file, "utf8")).DATA[0].data.trim().split(/\s+/).map(Number), 3);
const model = fit(rows.filter(([wavelength]) => wavelength >= range[0] && wavelength <= range[1]));
console.log(JSON.stringify(model, (_, value) => (typeof value === "number" ? rounded(value) : value)));
