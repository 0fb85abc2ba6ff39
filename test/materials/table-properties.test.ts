import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { parseNumber } from "../../src/materials/tables/numbers.js";
import { CLEAN, CONVERTED, EXACT, fingerprint, joined, parse, ROWS } from "./samples.js";
import { indices, write } from "./support.js";

const clean = fingerprint(await parse(CLEAN));

test("numbers are rounded as JavaScript rounds them", () => {
  const digits = fc.stringMatching(/^\d{1,12}$/);
  const agrees = fc.property(
    digits,
    digits,
    fc.integer({ min: -320, max: 280 }),
    fc.integer({ min: -12, max: 6 }),
    (whole, fraction, exponent, shift) => {
      const expected = Number(`-${whole}.${fraction}e${exponent + shift}`);
      expect(parseNumber(`-${whole}.${fraction}E${exponent}`, ".", shift)).toBe(expected);
      expect(parseNumber(`−${whole},${fraction}d${exponent}`, ",", shift)).toBe(expected);
      expect(parseNumber(`${whole},${fraction}`, ",", shift)).toBe(Number(`${whole}.${fraction}e${shift}`));
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});

test("equivalent spellings give the same bits as the clean table", async () => {
  const spelling = fc.record({
    dialect: fc.constantFrom(
      [",", "."],
      [", ", "."],
      [";", ","],
      [";", "."],
      ["\t", ","],
      ["\t", "."],
      ["  ", "."],
      [" ", ","],
    ),
    unit: fc.constantFrom(["nm", 0], ["µm", -3], ["Å", 1], ["m", -9], ["micron", -3], ["cm", -7]),
    axis: fc.constantFrom("Wavelength (@)", "λ [@]", "Wellenlänge/@", "x(@)"),
    order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    rowOrder: fc.shuffledSubarray(ROWS, { minLength: ROWS.length }),
    letter: fc.constantFrom("e", "E", "D"),
    title: fc.constantFrom("", "Gold film, 2 runs", "# 1 2 3", "4"),
    mark: fc.constantFrom("", "# ", "%", "! ", "; "),
    gap: fc.constantFrom([], [""], ["% a remark"]),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf16le"),
    quoted: fc.boolean(),
    upper: fc.boolean(),
    trailing: fc.boolean(),
  });
  const same = fc.asyncProperty(spelling, async ({ dialect: [separator, decimal], unit: [unit, power], ...style }) => {
    const line = (cells) =>
      style.order.map((i) => (style.quoted ? `"${cells[i]}"` : cells[i])).join(separator) +
      (style.trailing ? separator : "");
    const header = style.mark + line([style.axis.replace("@", unit), "n", "k"]);
    const body = style.rowOrder.flatMap(([nm, n, k]) => [
      line([`${nm}${style.letter}${power}`, n, k].map((cell) => String(cell).replace(".", decimal))),
      ...style.gap,
    ]);
    const text = ["\ufeff", style.title, style.upper ? header.toUpperCase() : header, ...body].join(style.lineEnd);
    const file = write(Buffer.from(text, style.encoding));
    const wavelengths = [400, 470, 548.6, 1000, 1250];
    expect(await indices({ file }, wavelengths)).toEqual(
      await indices({ file: write(CLEAN, "clean.csv") }, wavelengths),
    );
  });
  await fc.assert(same, { seed: 1, numRuns: 300 });
});

test("a mutated table ends in finite values or an InputError of one line", async () => {
  const sample = fc.constantFrom(...Object.values(EXACT), ...Object.values(CONVERTED));
  const piece = fc.constantFrom(...'019-+.,;eD#%!*|"()/= \t\nµ\u009b', "", "e999", "\nwl,k\n", "NaN");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
  const hints = fc.constantFrom({}, { unit: "nm" }, { unit: "eV", columns: ["energy", "eps1", "eps2"] });
  const outcomes = new Set();
  const safe = fc.asyncProperty(sample, edits, hints, async (text, changes, given) => {
    const mutated = changes.reduce(
      (old, [at, cut, added]) => old.slice(0, at % old.length) + added + old.slice((at % old.length) + cut),
      text,
    );
    const outcome = await parse(mutated, given).catch((error) => error);
    outcomes.add(outcome.constructor);
    if (outcome instanceof InputError) return !/\p{Cc}|undefined/u.test(outcome.message);
    if (outcome instanceof Error) throw outcome;
    const { shortest, longest, at } = outcome;
    expect([shortest > 0, shortest <= longest, Number.isFinite(at(longest).re + at(shortest).im)]).toEqual([
      true,
      true,
      true,
    ]);
  });
  await fc.assert(safe, { seed: 1, numRuns: 1500 });
  expect(outcomes).toEqual(new Set([Object, InputError]));
});

test("a stray letter in any row is refused, or changes nothing", async () => {
  for (const header of ["", "nm n k\n"]) {
    for (const separator of [",", " ", "\t", ";"]) {
      const body = joined(separator);
      for (let at = 0; at < body.length; at++) {
        for (const cut of [0, 1]) {
          const outcome = await parse(`${header}${body.slice(0, at)}o${body.slice(at + cut)}\n`, { unit: "nm" }).catch(
            (error) => error,
          );
          if (!(outcome instanceof InputError)) expect(fingerprint(outcome)).toEqual(clean);
        }
      }
    }
  }
});
