import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, put, scratchFolder } from "../package/harness.js";

const folder = scratchFolder();
const material = (...args) => cli(["material", ...args], { cwd: folder });
const json = async (...args) => JSON.parse((await material(...args, "--json")).stdout);

put(
  folder,
  "film.csv",
  "A film\nWellenlänge (nm);n;Probe \u009b2J\u202e;k\n400;1,5;a;0\n500;2;b;0,5\n600;2,5;c;0,25\n",
);
put(folder, "bare.txt", "0.5 0.1 1.5\n0.6 -0.2 1.4\n");

test("says what it understood, plots it, and keeps the file's text from steering the terminal", async () => {
  const { status, stdout, stderr } = await material("film.csv");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/semicolons between cells and decimal commas\nTable +3 rows, on lines 3 to 5/);
  expect(stdout).toMatch(/Column 1 +wavelength in nm, headed "Wellenlänge \(nm\)".*Column 3 +not used.*Column 4 +k/s);
  expect(stdout).toMatch(/Unit from +the header on line 2\nRange +400 to 600 nm.* 500 +2 +0.5\n/s);
  // n rises from the lower left corner to the upper right one.
  expect(stdout).toMatch(/2\.5 \| {50,}\*+\n(?:.*\n){5} +1\.5 \|\*/);
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test("takes hints as flags, and gives the values as JSON", async () => {
  expect(await json("bare.txt", "--unit", "micron", "--columns", "wl, k, n")).toMatchObject({
    unit: "nm",
    range: { from: 500, to: 600 },
    wavelength: [500, 600],
    n: [1.5, 1.4],
    k: [0.1, -0.2],
    notes: [expect.stringMatching(/k is negative.*600 nm/)],
  });
});

test("shows a built-in material, in any letter case", async () => {
  const { range, n } = await json("Silica");
  expect(range).toEqual({ from: 210, to: 3710 });
  expect(n[0]).toBeCloseTo(1.538, 3);
});

test("thins a long table without losing a narrow band", async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => `${400 + i},1.5,${i === 12_345 ? 3 : 0.1}\n`);
  const { wavelength, k } = await json(put(folder, "long.csv", `nm,n,k\n${rows.join("")}`));
  expect(wavelength.length).toBeLessThanOrEqual(6002);
  expect(wavelength[k.indexOf(3)]).toBe(12.745);
});

test("draws n and k", async () => {
  expect((await material("film.csv", "--plot", "film.svg")).status).toBe(0);
  expect(readFileSync(join(folder, "film.svg"), "utf8")).toMatch(/Refractive index.*Extinction coefficient/s);
});

test.each([
  [["bare.txt", "--plot", "bare.svg"], /line 1: .*add --unit nm .*--columns wavelength,n,k/],
  [["bare.txt", "--unit", "micro"], /--unit: unknown unit "micro"/],
  [["bare.txt", "--columns", "wl,n,q"], /--columns\[2\]: unknown name "q"/],
  [["gold", "--unit", "nm"], /--unit: describes a file/],
  [["glod"], /the nearest is "gold"/],
  [["film.csv", "--plot", "film.pdf"], /--plot: .*unknown extension/],
])("refuses %j", async (args, message) => {
  const { status, stdout, stderr } = await material(...args);
  expect([status, stdout, existsSync(join(folder, "bare.svg"))]).toEqual([2, "", false]);
  expect(stderr).toMatch(message);
});
