import { describe, expect, test } from "vitest";
import { parseDispersion, readDispersion } from "../../src/materials/file.js";
import { mediumIndices } from "../../src/materials/material.js";
import { readHeading } from "../../src/materials/tables/heading.js";
import { CLEAN, CONVERTED, comma, EXACT, eps, fingerprint, HC, joined, parse, ROWS, rows, um } from "./samples.js";
import { indices, refusal, write } from "./support.js";

const clean = fingerprint(await parse(CLEAN));
const nearlyClean = clean.map((value) => expect.closeTo(value, 13));
const database = (data) => `DATA:\n  - type: tabulated nk\n    data: |\n${data.replace(/^/gm, "      ")}\n`;

describe("layouts", () => {
  test("a clean table returns its rows, and straight lines between them", async () => {
    const expected = [...ROWS.map(([, re, im]) => ({ re, im })), { re: 0.3125, im: 6.25 }];
    const close = expected.map(({ re, im }) => ({ re: expect.closeTo(re, 14), im: expect.closeTo(im, 14) }));
    expect(await indices({ file: write(CLEAN) }, [...ROWS.map(([nm]) => nm), 1025])).toEqual(close);
  });

  test.each(Object.entries(EXACT))("%s: the same bits as the clean table", async (_, text) => {
    expect(fingerprint(await parse(text))).toEqual(clean);
  });

  test.each(Object.entries(CONVERTED))("%s: the clean table, to rounding", async (_, text) => {
    expect(fingerprint(await parse(text))).toEqual(nearlyClean);
  });

  test("Sopra's equal steps", async () => {
    const { shortest, longest, at } = await parse("1  .5  2.5  2\n 1.5 0\n 2; .25;\n 3 1\n");
    expect([shortest, longest]).toEqual([expect.closeTo(HC / 2500, 14), expect.closeTo(HC / 500, 14)]);
    expect(at(HC / 1500)).toEqual({ re: 2, im: 0.25 });
  });

  test("the extension .lnk means µm, n and k, unless a header says otherwise", async () => {
    const body = rows((nm, n, k) => `${um(nm)} ${n} ${k}`);
    expect(fingerprint(await parse(`4 3.3\n${body}`, {}, "dust.LNK"))).toEqual(clean);
    expect(fingerprint(await parse(CLEAN, {}, "dust.lnk"))).toEqual(clean);
    expect(await refusal(() => parse(`4 3.3\n${body}`))).toMatch(/line 2: no header.*unit: nm/);
  });

  test("the shortest possible rows all fit", async () => {
    const { tables, at } = await parse(`${"1 2\n".repeat(999)}2 3`, { unit: "um" });
    expect([tables[0].rows, at(2).re]).toEqual([1000, 3]);
  });

  test("n alone is lossless, and the account says so", async () => {
    const { at, notes } = await parse("wl,n\n0.5,1.5\n");
    expect([at(0.5), notes]).toEqual([{ re: 1.5, im: 0 }, [expect.stringMatching(/k = 0/)]]);
  });

  test("a negative ε₂ is the other sign convention", async () => {
    const file = write("nm,eps1,eps2\n500,3,-4\n");
    expect(await refusal(() => indices({ file }, [500]))).toMatch(/negative.*sign convention/);
    expect(await indices({ file, gain: true }, [500])).toEqual([{ re: 2, im: -1 }]);
  });
});

describe("headings", () => {
  test.each(
    Object.entries({
      n: ["N", "n_o", "Re(m)", "n (Au)", "n (300 K)", "n(λ)", "n [-]", "nr", "Refractive index, n", "n real"],
      k: ["Im(N)", "ni", "n''", "kappa", "k_Au", "Refractive index (imaginary)", "Extinction coefficient (k)"],
      eps1: ["e1", "ε1", "eps'", "<e1>", "Epsilon_1", "eps_r", "Permittivity (real)", "e1 Gen-Osc"],
      eps2: ["E2", "ϵ₂", 'eps"', "epsi", "eps_r_imag", "Im ε", "$\\varepsilon_2$"],
      "n-1": ["n-1", "Re(n) - 1", "(n−1)"],
      error: ["dn", "Δk", "n_err", "σ(k)"],
      unknown: [
        "n2",
        "n^2",
        "n²",
        "1-n",
        "-k",
        "log k",
        "k*1000",
        "k (x10^-3)",
        "k (%)",
        "T (K)",
        "300 K",
        "n+ik",
        "(n-1)*1e6",
        "n_g",
        "real",
        "alpha (1/cm)",
        "k-1",
        "m",
        "constructor",
      ],
    }).flatMap(([role, cells]) => cells.map((cell) => [cell, role])),
  )("%s is %s", (cell, role) => {
    expect(readHeading(cell).role).toBe(role);
  });

  test.each(
    Object.entries({
      nm: ["nm", "x [NM]", "λ/nm", "wavelength_nm", "WavelengthNm", "Wavelength in nanometers", "波長 (nm)"],
      um: ["Wavelength, µm", "WAVELENGTH (ΜM)", "lambda (mu m)", "wl (Âµm)", "wave [microns]"],
      angstrom: ["Å", "Wavelength (A)", "λ, Å", "Ångström", "x (Å)"],
      m: ["Wavelength (m)", "lambda/m"],
      "cm^-1": ["1/cm", "ν (cm-1)", "Wavenumber cm^{-1}", "wavenumber, 1/cm", "Frequency [cm⁻¹]", "wn_cm-1"],
      eV: ["eV", "E/eV", "ħω (eV)"],
      meV: ["Energy (MEV)"],
      none: [
        "Wavelength",
        "λ (mils)",
        "λ (?m)",
        "λ (\ufffdm)",
        "λ (10^-7 m)",
        "log λ (nm)",
        "Wavenumber/cm",
        "ω (THz)",
        "Energy (MeV)",
        "wavenumber (1/nm)",
      ],
    }).flatMap(([unit, cells]) => cells.map((cell) => [cell, unit])),
  )("%s is spectral, with the unit %s", (cell, unit) => {
    const heading = readHeading(cell);
    expect([heading.role, heading.unit?.name ?? "none"]).toEqual(["spectral", unit]);
  });
});

describe("hints", () => {
  test.each([
    ["a unit for a table without a header", `Gold, evaporated\n${joined(",")}`, { unit: "NM" }],
    ["a unit, under a title that names n and k", `# n and k\n${rows()}`, { unit: "nm" }],
    ["a unit that overrides the header", `wl,n,k\n${joined(",")}`, { unit: "nm" }],
    ["a unit for the one unknown column", `x n k\n${rows()}`, { unit: "nm" }],
    ["columns that override the header", `nm k n\n${rows()}`, { columns: ["Lambda", "N", "K"] }],
    ["a unit within columns", rows(), { columns: ["wavelength (nm)", "n", "k"] }],
    [
      "one ray of two",
      `nm n_o k_o n_e k_e\n${rows((nm, n, k) => `${nm} 2 0 ${n} ${k}`)}`,
      { columns: ["wl", "-", "ignore", "n", "k"] },
    ],
    ["a column of text", rows((nm, n, k) => `Au,${nm},${n},${k}`), { unit: "nm", columns: ["skip", "wl", "n", "k"] }],
    ["energy and ε", rows((nm, n, k) => `${eps(n, k)},${HC / nm}`), { unit: "ev", columns: ["ε1", "e2", "energy"] }],
    ["both, for YAML", database(rows((nm, n, k) => `${nm} ${k} ${n}`)), { unit: "nm", columns: ["wl", "k", "n"] }],
  ])("%s", async (_, text, hints) => {
    expect(fingerprint(await parse(text, hints))).toEqual(nearlyClean);
  });

  const formula = "DATA:\n  - { type: formula 5, wavelength_range: 0.3 3, coefficients: 1.5 }\n";
  test.each([
    [CLEAN, { unit: "nn" }, /^material\.unit: unknown unit "nn"; the nearest is "nm"/],
    [CLEAN, { columns: ["wavelenght", "n", "k"] }, /^material\.columns\[0\]: .*nearest is "wavelength"/],
    [CLEAN, { unit: "nm", columns: ["n", "energy", "k"] }, /^material\.columns\[1\]: .*does not go with the unit nm/],
    [CLEAN, { columns: ["energy", "n", "k"] }, /line 1: .*named energy, but its unit would be nm.*unit: eV/],
    [CLEAN, { columns: ["skip", "n", "k"] }, /^material\.columns: name one of them wavelength/],
    [CLEAN, { columns: ["wl", "n"] }, /^material\.columns: 2 columns .* line 2 has 3/],
    [CLEAN, { columns: ["wl", "n", "n"] }, /^material\.columns: both column 2 and column 3/],
    [CLEAN, { columns: ["wl", "n", "eps2"] }, /^material\.columns: n and eps2 do not make an index/],
    [formula, { unit: "nm" }, /^material\.unit: line 2 .* is a formula/],
    [formula, { columns: ["wl", "n"] }, /^material\.columns: line 2 .* is a formula/],
  ])("refuses hint %#", async (text, hints, message) => {
    expect(await refusal(() => indices({ file: write(text), ...hints }, [500]))).toMatch(message);
  });
});

describe("doubt and damage", () => {
  const nm = { unit: "nm" };
  const written = Array.from({ length: 5 }, (_, i) => `${400 + i} 1.500e+00 2.500e-04`).join("\n");
  test.each([
    ["no header", rows(), {}, /line 1: no header .*add unit: nm .*columns: \[wavelength, n, k\]/],
    ["no unit", `Gold\nWavelength,n,k\n${joined(",")}`, {}, /line 2: column 1 \("Wavelength"\) has no unit.*unit: nm/],
    ["an unknown unit", `# wavelength in nm\nλ (mils),n,k\n${joined(",")}`, {}, /line 2: the unit .* not understood/],
    ["two stated units", `# lambda in nm\n# lambda in um\nwl n k\n${rows()}`, {}, /line 1 says nm and line 2 says um/],
    ["the unit of a step", `# wavelength step in nm\nlambda n k\n${rows()}`, {}, /has no unit/],
    ["unknown headings", `x,a,b\n${joined(",")}`, nm, /line 1: the headings "x,a,b" are not understood/],
    ["real and imaginary of what", `nm,real,imag\n${joined(",")}`, {}, /line 1: no column is named n/],
    [
      "ε without a header",
      rows((nm, n, k) => `${nm} ${eps(n, k).join(" ")}`),
      nm,
      /line 2: .*negative, so it is not n/,
    ],
    ["ε by its title", `# Permittivity of gold\n${rows()}`, nm, /line 1: .*not n and k/],
    ["the wavelength last", rows((nm, n, k) => `${n} ${k} ${nm}`), nm, /neither rises nor falls/],
    ["four columns without a header", rows((nm, n, k) => `${nm} ${n} ${k} 1`), nm, /no header names the 4 columns/],
    [
      "two rays with k",
      `nm,no,ko,ne,ke\n${rows((nm, n, k) => `${nm},${n},${k},2,0`)}`,
      {},
      /both column 2 .* column 4/,
    ],
    ["a title in place of a header", `# n, k vs wavelength (nm)\n${rows()}`, {}, /no header names/],
    ["a second run of rows", `${CLEAN}\n# e ray\n450,2,0\n`, {}, /line 8: .*second table/],
    ["two rays", `nm,n_o,n_e\n${joined(",")}`, {}, /both column 2 \("n_o"\) and column 3 \("n_e"\)/],
    ["an absorption coefficient", `nm,n,alpha (1/cm)\n${joined(",")}`, {}, /column 3 .*αλ\/4π/],
    ["k in 1/cm", `Wavelength (nm),n,k (1/cm)\n${joined(",")}`, {}, /only n is found, and column 3/],
    ["a factor in the row of units", `Wavelength,n,k\nnm,,x10^-3\n${joined(",")}`, {}, /column 3 .* not understood/],
    ["an ellipsometer's angles", `nm,Psi,Delta\n${joined(",")}`, {}, /no column is named n/],
    [
      "two unnamed lengths",
      `a (nm),b (nm),n,k\n${rows((nm, n, k) => `${nm},5,${n},${k}`)}`,
      {},
      /could be the spectral/,
    ],
    [
      "decimal commas between commas",
      `nm,n,k\n${comma(joined(","))}`,
      {},
      /line 1: .*3 columns, but line 2 has 5.*semicolons/,
    ],
    ["one decimal comma", CLEAN.replace("0.25", "0,25"), {}, /line 4: expected 3 cells, got 4/],
    ["commas that may be decimal", "400,1,5\n500,1,4\n", nm, /commas could be decimal marks/],
    [
      "mixed decimal marks",
      `nm;n;k\n${comma(joined(";")).replace("2,455", "2.455")}`,
      {},
      /line 3: "2.455" .*decimal comma/,
    ],
    ["1,250 among micrometres", "um\tn\n0.5\t1.5\n1,250\t1.4\n", {}, /line 3: "1,250" could hold a decimal mark/],
    [
      "a typo in the first row",
      `${rows().replace("400", "4O0")}`,
      nm,
      /line 1: "4O0 1.5 0.125" looks like a damaged row/,
    ],
    ["a typo under the header", CLEAN.replace("400", "4OO"), {}, /line 2: "4OO" is not a number/],
    ["a typo in the last row", CLEAN.replace("1250", "l25O"), {}, /line 5: "l25O" is not a number/],
    ["a first row without values", CLEAN.replace("1.5,0.125", "n/a,n/a"), {}, /line 2: .*damaged row/],
    ["an empty cell", CLEAN.replace("0.43", ""), {}, /line 3: column 2 has no value/],
    ["NaN", CLEAN.replace("8.5", "NaN"), {}, /line 5: "NaN" is not a number/],
    ["a spreadsheet's error", CLEAN.replace("800", "#REF!"), {}, /line 4: "#REF!" is not a number/],
    ["a percentage", `nm n k\n${rows()}%`, {}, /line 5: "8.5%" is not a number/],
    ["a split number", `nm n k\n${rows()} e-3`, {}, /line 5: expected 3 cells, got 4/],
    [
      "text between rows",
      CLEAN.replace("800", "second sample\n800"),
      {},
      /line 4: "second sample" stands between rows/,
    ],
    ["a short last row", CLEAN.slice(0, -5), {}, /line 5: expected 3 cells, got 2/],
    ["a last row of one number", `${CLEAN}13`, {}, /line 6: .*cut short/],
    ["a cut in the last number", `nm n k\n${written.slice(0, -4)}`, {}, /line 6: .*cut short.*line break/],
    [
      "a count that is too high",
      EXACT.optool.replace(" 4 0.92", " 5 0.92"),
      {},
      /line 3: .*announces 5 rows, but the table has 4/,
    ],
    ["a cut Sopra file", EXACT.Sopra.split("DATA1*4")[0], {}, /line 3: .*announces 4 rows/],
    ["cut Sopra steps", "4 400 600 3\n1 0\n1 0\n1 0\n", {}, /announces 4 rows, but the table has 3/],
    ["a cut Sentech file", CONVERTED.Sentech.replace("End of array", ""), {}, /line 5: no "End of array"/],
    ["a header without rows", "wl,n\n0.5,1.5\n\nwl,k\n", {}, /line 4: this header has no rows/],
    ["a cut in the second header", "wl,n\n0.5,1.5\n\nwl", {}, /line 4: this header has no rows/],
    ["two headers in comments", `# nm n k\n# eV e1 e2\n${rows()}`, {}, /line 2: this line and line 1 name the columns/],
    ["unknown symbols", `x y z\n${rows()}`, nm, /line 1: the headings "x y z"/],
    ["many rows with text and no header", "Au,400,1.5,0\n".repeat(99), nm, /line 51: .*mix numbers with text/],
    ["logarithms", `nm\tlog n\tlog k\tR\tT\n${rows((nm) => `${nm}\t1\t2\t3\t4`)}`, {}, /line 1: no column is named n/],
    ["a typo behind an empty margin", EXACT["an empty margin"].replace("800", "B00"), {}, /line 5: "B00" is not/],
    ["n twice", "wl,n\n0.5,1.5\nwl,n\n0.6,1.5\n", {}, /line 3: n is given a second time/],
    ["k alone", "wl,k\n0.5,1.5\n", {}, /gives k but not n/],
    ["ε on two grids", "nm,e1\n400,2\n500,2\nnm,e2\n400,1\n600,1\n", {}, /line 6: the rows of eps1 and eps2 differ/],
    ["rows that disagree", `${CLEAN}800,0.25,4.1\n`, {}, /line 6: .*repeats with k = 4.1, but line 4 gave 4/],
    ["an energy of zero", "eV,n,k\n0,1,1\n1,1,1\n", {}, /line 2: the energy 0 must be positive/],
    ["prose", "Dear colleague,\nthe table follows.\n", {}, /without a row of numbers/],
    ["a very long line", `nm n k\n${"1 ".repeat(1e6)}`, {}, /line 2: more than 20000 characters/],
    ["endless text", "a\n".repeat(5000), {}, /1000 lines/],
  ])("refuses %s", async (_, text, hints, message) => {
    expect(await refusal(() => parse(text, hints))).toMatch(message);
  });
});

describe("a large table", () => {
  const count = 100_003;
  // 7919 is prime to the count, so every row comes once, out of order.
  const lines = Array.from({ length: count }, (_, i) => (i * 7919) % count).map((row) => `${row + 1},${row}.5,0\n`);
  const text = `nm,n,k\n${lines.join("")}`;

  test("is sorted, while the event loop turns", async () => {
    let turns = 0;
    const timer = setInterval(() => turns++, 0);
    const { nodes, at } = await parse(text).finally(() => clearInterval(timer));
    expect(turns).toBeGreaterThan(0);
    expect(nodes[0].every((wavelength, row) => wavelength === um(row + 1) && at(wavelength).re === row + 0.5)).toBe(
      true,
    );
  });

  test.each([
    ["CSV with CRLF", text.replaceAll("\n", "\r\n")],
    ["UTF-16", Buffer.from(text, "utf16le")],
    ["YAML", database(lines.join("").replaceAll(",", " "))],
  ])("loses no row between the pieces of a file in %s", async (_, content) => {
    const { nodes, at } = await readDispersion(write(content), "material.file", { unit: "nm" });
    expect([nodes[0].length, nodes[0].every((wavelength, row) => at(wavelength).re === row + 0.5)]).toEqual([
      count,
      true,
    ]);
  });

  test("in YAML still has each fault on its own line", async () => {
    const body = lines.slice(0, 3000).join("").replaceAll(",", " ");
    const long = database(body.trimEnd());
    expect(await refusal(() => parse(database(`${body}1 2\n${body}`)))).toMatch(/line 3004: expected 3 numbers/);
    expect(await refusal(() => parse(database(`${body}# a\nx 1 2`)))).toMatch(/line 3005: "x" is not a number/);
    expect(await refusal(() => parse(`${long}  - type: tabulated q\n`))).toMatch(/line 3004: unknown type/);
    expect(await refusal(() => parse(`${long}DATA: 1\n`))).toMatch(/line 3004: .*given twice/);
  });

  test("can be cancelled", async () => {
    const controller = new AbortController();
    const reading = parseDispersion([text], "large.csv", "material.file", {}, controller.signal);
    setImmediate(() => controller.abort("enough"));
    await expect(reading).rejects.toMatchObject({ name: "AbortError", cause: "enough" });
    const spec = { file: write(CLEAN), gain: false };
    await expect(mediumIndices(spec, [500], "nm", { signal: controller.signal })).rejects.toMatchObject({
      code: "CANCELLED",
    });
  });
});
