import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { indices, refusal, write } from "./support.js";

const table = (type: string, ...rows: string[]) =>
  `  - type: tabulated ${type}\n    data: |\n${rows.map((row) => `      ${row}\n`).join("")}`;
const formula = (number: number, coefficients: string, range = "0.3 3") =>
  `  - type: formula ${number}\n    wavelength_range: ${range}\n    coefficients: ${coefficients}\n`;
const database = (...entries: string[]) => `DATA:\n${entries.join("")}`;
const read = (text: string, wavelengths: number[], gain = false) => indices({ file: write(text), gain }, wavelengths);

const ROWS = ["0.4133 1.5 0", "0.5486 0.5 2.0E+0", "0.7 0.25 4"];
const NODES = [413.3, 548.6, 700];
const VALUES = [
  { re: 1.5, im: 0 },
  { re: 0.5, im: 2 },
  { re: 0.25, im: 4 },
];

test.each([
  ["in order", ROWS],
  ["out of order", [ROWS[2], ROWS[0], ROWS[1]]],
  ["repeated", [...ROWS, ROWS[1]]],
  ["among comments, tabs and blank lines", ["# µm n k", ROWS[0].replaceAll(" ", "\t"), "", `${ROWS[1]} # ok`, ROWS[2]]],
])("returns exactly the rows of a table, given %s", async (_, rows) => {
  expect(await read(database(table("nk", ...rows)), NODES)).toEqual(VALUES);
});

test("interpolates n and k linearly in wavelength, each on its own grid", async () => {
  const text = database(table("k", "0.5 0", "0.9 0.4"), table("n", "0.4 1", "0.6 2", "0.8 4"));
  expect(await read(text, [550, 700])).toEqual([
    { re: expect.closeTo(1.75, 14), im: expect.closeTo(0.05, 14) },
    { re: expect.closeTo(3, 14), im: expect.closeTo(0.2, 14) },
  ]);
  expect(await refusal(() => read(text, [450]))).toMatch(/sample.yml, 500 to 800 nm/);
});

test("takes n alone as lossless, even at one wavelength", async () => {
  expect(await read(database(table("n", "0.5893 1.4")), [589.3])).toEqual([{ re: 1.4, im: 0 }]);
});

test("joins a formula to a table of k, and ignores other types outside DATA", async () => {
  const text = `${database(formula(5, "1.5"), table("k", "0.5 1e-8", "1 2e-8"))}PROPERTIES:\n  - type: formula A\n`;
  expect(await read(text, [1000])).toEqual([{ re: 1.5, im: 2e-8 }]);
});

// Each is the database's formula worked out at 2 µm, with every kind of term present.
test.each([
  [1, "0.5 3 1 1.25 3", Math.sqrt(1 + 0.5 + 4 - 1)],
  [2, "0.5 3 1 1.25 3", Math.sqrt(1 + 0.5 + 4 + 5)],
  [3, "2 0.25 2 8 -3", Math.sqrt(2 + 1 + 1)],
  [4, "1 3 1 9 0.5 5 2 3 2 2 -1 0.5 3", Math.sqrt(1 + 6 - 4 + 1 + 4)],
  [5, "1 2 -2 0.25 1", 1 + 0.5 + 0.5],
  [6, "0.1 2 4.25 3 10.25", 1 + 0.1 + 0.5 + 0.3],
  [7, "1 3.972 7.888392 0.1 0.01 0.001", 1 + 1 + 0.5 + 0.4 + 0.16 + 0.064],
  [8, "0.1 0.15 1 0.05", 2],
  [9, "2 6 1 3 0.5 0.75", Math.sqrt(2 + 2 + 1.5)],
])("evaluates formula %i", async (number, coefficients, n) => {
  expect(await read(database(formula(number, coefficients)), [2000])).toEqual([{ re: expect.closeTo(n, 13), im: 0 }]);
});

test("skips the absent term of formula 4, which is 0/0 at 1 µm", async () => {
  expect(await read(database(formula(4, "2 1 0 0.5 1")), [1000])).toEqual([{ re: 2, im: 0 }]);
});

test("refuses a negative k unless there is gain", async () => {
  const text = database(table("nk", "0.4 1.5 -0.1", "0.6 1.5 -0.1"));
  expect(await refusal(() => read(text, [500]))).toMatch(/-0.1 at 500 nm.*sign convention/);
  expect(await read(text, [500], true)).toEqual([{ re: 1.5, im: -0.1 }]);
});

test.each([
  ["a short row", table("nk", ROWS[0], "", "0.5 1"), /line 6: expected 3 numbers/],
  ["a long row", table("n", ...ROWS), /line 4: expected 2 numbers/],
  ["a decimal comma", table("nk", ROWS[0], "0,5 1 2"), /line 5: "0,5" is not a number/],
  ["hexadecimal", table("n", "0x1 1"), /line 4: "0x1" is not a number/],
  ["an overflow", table("n", "1 1e999"), /line 4: "1e999" is not a number/],
  ["a zero wavelength", table("n", "1 1", "0 1"), /line 5: the wavelength 0 must be positive/],
  ["rows that disagree", table("nk", ...ROWS, "0.5486 0.5 3"), /line 7: .*0.5486 µm repeats with k = 3, but line 5/],
  ["no rows", table("nk"), /line 3: the table has no rows/],
  ["k alone", table("k", "0.5 1"), /line 2: .*k but not n/],
  ["n twice", formula(5, "1.5") + table("nk", ...ROWS), /line 5: n is given a second time/],
  ["n and k that do not overlap", formula(5, "1.5") + table("k", "4 1"), /nothing in common/],
  ["a nonlinear index", table("n2", "0.5 1e-20"), /line 2: .*nonlinear/],
  ["an unknown type", formula(10, "1"), /line 2: unknown type "formula 10"/],
  ["too many coefficients", formula(8, "1 2 3 4 5"), /line 4: formula 8 takes 1 to 4 coefficients, got 5/],
  ["no coefficients", formula(1, ""), /line 4: a formula needs "coefficients:"/],
  ["a backward range", formula(5, "1", "3 0.3"), /line 3: the range/],
  ["a pole", formula(2, "0 1 0.25"), /at 500 nm is not a finite number/],
  ["a negative n²", formula(3, "-1"), /at 500 nm is not a finite number/],
  ["a negative n", table("n", "0.5 -1"), /at 500 nm has a negative real part/],
  ["no entries", "", /expected a "DATA:" list/],
])("refuses %s", async (_, entries, message) => {
  expect(await refusal(() => read(database(entries), [500]))).toMatch(message);
});

test("never leaves the interval between two rows", async () => {
  const value = fc.double({ min: 0, max: 100, noNaN: true });
  const bounded = fc.asyncProperty(value, value, fc.double({ min: 400, max: 700, noNaN: true }), async (a, b, at) => {
    const [{ im }] = await read(database(table("nk", "0.3 1 50", `0.4 1 ${a}`, `0.7 1 ${b}`, "0.8 1 0")), [at]);
    expect(im).toBeGreaterThanOrEqual(Math.min(a, b));
    expect(im).toBeLessThanOrEqual(Math.max(a, b));
  });
  await fc.assert(bounded, { seed: 1, numRuns: 100 });
});

test("a mutated file ends in a passive index or an InputError", async () => {
  const sample = fc.constantFrom(
    database(table("nk", ...ROWS)),
    database(formula(2, "0 1.04 0.006"), table("k", "0.4 1e-8", "0.7 2e-8")),
  );
  const piece = fc.constantFrom(..."0-.e,:#|>[]{}&*!?'\"\n\t \0µ", "", "- ", "null", "&a ", "*a", "\n---\n");
  const edits = fc.array(fc.tuple(fc.nat(170), fc.nat(4), piece), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const safe = fc.asyncProperty(sample, edits, async (text, changes) => {
    const mutated = changes.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), text);
    const outcome = await read(mutated, [500]).catch((error) => error);
    outcomes.add(outcome.constructor);
    if (outcome instanceof InputError) return !outcome.message.includes("\n");
    const [{ re, im }] = outcome;
    return Number.isFinite(re + im) && re >= 0 && im >= 0;
  });
  await fc.assert(safe, { seed: 1, numRuns: 600 });
  expect(outcomes).toEqual(new Set([Array, InputError]));
});
