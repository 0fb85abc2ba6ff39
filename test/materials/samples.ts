// One small material, and the means to write it out in any layout.
import { parseDispersion } from "../../src/materials/file.js";

/** nm, n, k. The last wavelength needs a thousands separator where one is used. */
export const ROWS = [
  [400, 1.5, 0.125],
  [548.6, 0.43, 2.455],
  [800, 0.25, 4],
  [1250, 0.375, 8.5],
];
export const HC = 1239.8419843320025;

export const rows = (write = (nm, n, k, _i): unknown => `${nm} ${n} ${k}`) =>
  ROWS.map(([nm, n, k], i) => write(nm, n, k, i)).join("\n");
export const joined = (separator) => rows((...cells) => cells.slice(0, 3).join(separator));
export const um = (nm) => Number(`${nm}e-3`);
export const comma = (text) => text.replaceAll(".", ",");
export const eps = (n, k) => [n * n - k * k, 2 * n * k];

export const parse = (text, hints = {}, name = "sample.txt") => parseDispersion([text], name, "material.file", hints);

/** The range, and n and k at the rows and between them. */
export function fingerprint({ shortest, longest, at }) {
  const indices = [0.4, 0.47, 0.5486, 0.7, 0.8, 1, 1.25].map((wavelength) => at(wavelength));
  return [shortest, longest, ...indices.flatMap(({ re, im }) => [re, im])];
}

export const CLEAN = `wavelength (nm),n,k\n${joined(",")}\n`;
const inMicrometres = rows((nm, n, k) => `  ${um(nm)}  ${n}  ${k}`);
const fortran = (value) => value.toExponential(5).replace(/e([+-])/, "D$10");

/** Layouts that hold the very same decimal numbers. */
export const EXACT: Record<string, string> = {
  "stacked tables": `wl,n\n${rows((nm, n) => `${um(nm)},${n}`)}\n\nwl,k\n${rows((nm, _, k) => `${um(nm)},${k}`)}\n`,
  "stacked tables, k first, with counts": `4\nwl\tk\n${rows((nm, _, k) => `${um(nm)}\t${k}`)}\n4\nwl\tn\n${rows((nm, n) => `${um(nm)}\t${n}`)}`,
  "stacked tables under comments": `# nm n\n${rows((nm, n) => `${nm} ${n}`)}\n# nm k\n${rows((nm, _, k) => `${nm} ${k}`)}`,
  "tables side by side": `λ (nm),n,,λ (µm),k\n${rows((nm, n, k) => `${nm},${n},,${um(nm)},${k}`)}\n1500,1,,,\n`,
  optool: `# Ice, 2008\n# First line is N_lam and rho [g/cm^3], other lines are: lambda[um] n k\n  4 0.92\n${inMicrometres}\n`,
  Filmetrics: `Wavelength(nm)\tn\tk\n${joined("\t")}\n`,
  Sopra: `VERSION*1*\nFORMAT*1*\nPOINTS*4*\n${rows((nm, n, k, i) => `DATA1*${i + 1}*${nm}*${n}*${k}*`)}\nCOMMENT*From 1 to 2*\nEOF*\n`,
  Woollam: `A film, 20 nm thick\nAngstroms\nNK\n${rows((nm, n, k) => `${nm * 10}\t${n}\t${k}`)}\n`,
  "a Woollam export": `Opt. Const. of B-Spline vs. nm\nWavelength\tn B-Spline\tk B-Spline\n${rows((nm, n, k) => `${nm}\t${n}\t${k}\t`)}`,
  "Sentech with n and k": `###### File Layer=3\n  Thickness=0\nUnits=nm,NK\nBegin of array\n${rows()}\nEnd of array\nObject End\n`,
  DDSCAT: `Gold, 300 K\n1 3 4 0 0 = columns for wave, Re(n), Im(n), eps1, eps2\nwave(um) x Re(n) Im(n)\n${rows((nm, n, k) => `${um(nm)} 7 ${n} ${k}`)}`,
  German: `sep=;\nMessung vom 01.02.2024;;\n;;\nWellenlänge [nm];Brechzahl;Extinktionskoeffizient\n${comma(joined(";")).replace("1250", "1.250")}\n;;\n`,
  French: `Longueur d’onde (nm)\tIndice de réfraction\tCoefficient d'extinction\n${comma(joined("\t")).replace("1250", "1\u202f250")}`,
  Russian: `Длина волны, мкм;n;κ\n${comma(rows((nm, n, k) => `${um(nm)};${n};${k}`))}`,
  Chinese: `波长（纳米）,折射率,消光系数\n${joined(",")}`,
  "an unknown language": `Aallonpituus tyhjiössä (nm) n k\n${rows()}`,
  "a row of units": `Wavelength,n,k\nnm,-,-\n${joined(",")}`,
  "a row of one unit": `# lambda  n  k\n# [micron]\n#--------\n${inMicrometres}`,
  "a unit in a comment": `% Wavelengths are in nm; the film is 20 um thick.\nwl n k\n${rows()}`,
  "a heading of two lines": `"Wavelength\n(nm)",n,k\n${joined(",")}`,
  "a line for each column": `# Column 1: wavelength (nm)\n# Column 2: n\n# Column 3: k\n${rows()}`,
  "long headings between spaces": `Vacuum wavelength / nm Refractive index n Extinction coefficient k\n${rows()}`,
  "other orders": `K,N,LAMBDA_NM\n${rows((nm, n, k) => `${k},${n},${nm}`)
    .split("\n")
    .reverse()
    .join("\n")}`,
  "rows out of order, one repeated": `nm n k\n${[2, 0, 3, 1, 0].map((i) => ROWS[i].join(" ")).join("\n")}`,
  "extra columns": `,sample,Energy (eV),Wavelength (nm),n,n_err,k,alpha (1/cm),note\n${rows((nm, n, k, i) => `${i},Au 1,${(HC / nm).toFixed(2)},${nm},${n},0.01,${k},1e5,${i ? "" : '"first, of 4"'}`)}`,
  "an empty margin": `;Gold;;\n;nm;n;k\n${rows((nm, n, k) => `;${nm};${n};${k};`)}`,
  "quotes and decimal commas": `"nm","n","k"\n${rows((nm, n, k) => [nm, n, k].map((x) => `"${comma(String(x))}"`).join(","))}`,
  "rows quoted whole": CLEAN.replace(/.+/g, '"$&"'),
  "spaces and decimal commas": `nm n k\n${comma(rows())}`,
  "thousands in quotes": CLEAN.replace("1250", '"1,250"'),
  "aligning tabs": `nm\t\tn\tk\n${rows((nm, n, k) => `${nm}\t\t${n}\t\t${k}`)}`,
  "spaces among tabs": `nm\tn\tk\n${joined("\t").replace("800\t", "800   ")}`,
  "a unit after a comma": `Wavelength, nm, n, k\n${joined(", ")}`,
  "remarks with numbers": `nm\tn\tk\tremark\n${rows((nm, n, k) => `${nm}\t${n}\t${k}\trun 1 of 2`)}`,
  "stacked tables with remarks": `nm,n,Remarks\n${rows((nm, n) => `${nm},${n},ok`)}\nnm,k,Remarks\n${rows((nm, _, k) => `${nm},${k},`)}`,
  "a header above a comment like one": `nm n k\n# converted from: eV e1 e2\n${rows()}`,
  "full-width digits": CLEAN.replace("400", "４００"),
  "a label on the first row only": `sample;nm;n;k\nAu${rows((nm, n, k) => `; ${nm}; ${n}; ${k}`)}`,
  Markdown: `| λ (nm) | n | k |\n|---|---|---|\n${rows((nm, n, k) => `| ${nm} | ${n} | ${k} |`)}`,
  "comments of every kind": `; 1 2 3\n! a\nnm n k\n${rows((nm, n, k, i) => `${nm} ${n} ${k} ${"#%!;"[i]} row 1 2\n${"#%!;"[i]} 5 6 7`)}`,
  "titles and footers": `Johnson and Christy, Phys. Rev. B 6, 4370 (1972)\n1972, 300\nNumber of points: 4\n${CLEAN}\nSource: table 1, page 4374\nEnd`,
  Fortran: `WAVE(M) RE(M) IM(M)\n${rows((nm, n, k) => `${nm}D-09 ${fortran(n)} ${fortran(k).replace(/D(.)/, "$10")}`)}`,
  "typeset numbers": `$\\lambda$ ($\\mu$m);n′;n″\n${rows((nm, n, k) => `${nm}×10⁻³;+${n};${k * 1000}e−3`)}`,
  "refractiveindex.info as JSON": JSON.stringify({ DATA: [{ type: "tabulated nk", data: inMicrometres }] }),
};

/** Layouts whose numbers differ by the rounding of a conversion. */
export const CONVERTED: Record<string, string> = {
  Draine: ` ICOMP=11: Dust, 2003\n  0.1000 = grain radius (micron)\n   20.00 = grain temperature (K)\n     4 = number of wavelengths\n  wave(um)   eps_1-1  eps_2  Re(n)-1   Im(n)\n${rows((nm, n, k) => `${um(nm)} 9 9 ${n - 1} ${k}`)}\n`,
  "ε₁ − 1": `E(eV) eps_1-1 eps_2\n${rows((nm, n, k) => `${HC / nm} ${eps(n, k)[0] - 1} ${eps(n, k)[1]}`)}`,
  Sentech: `LambdaMin=400\nUnits=eV,E1E2\nName=\n.end\nBegin of array\n${rows((nm, n, k) => ` ${HC / nm} ${eps(n, k).join(" ")}`)}\nEnd of array\n`,
  "stacked ε": `nm,ε₂\n${rows((nm, n, k) => `${nm},${eps(n, k)[1]}`)}\nnm,ε₁\n${rows((nm, n, k) => `${nm},${eps(n, k)[0]}`)}`,
  "ε′ and ε″ by frequency": `f (GHz)\tε''\tε'\n${rows((nm, n, k) => `${299792458 / nm}\t${eps(n, k).reverse().join("\t")}`)}`,
  "angular frequency": `omega [rad/s],Re(eps),Im(eps)\n${rows((nm, n, k) => `${(2e9 * Math.PI * 299792458) / nm},${eps(n, k)}`)}`,
  "a wavenumber named k": `k (cm⁻¹),n,k\n${rows((nm, n, k) => `${1e7 / nm},${n},${k}`)}`,
  "X-ray δ and β": ` Au Density=19.32\n Energy(eV), Delta, Beta\n${rows((nm, n, k) => `  ${HC / nm}  ${1 - n}  ${k}`)}`,
};
