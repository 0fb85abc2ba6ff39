// Numbers as programs and people write them.

export type DecimalMark = "." | ",";

const LONGEST_NUMBER = 100;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function grammar(mark: string, group: string): RegExp {
  const whole = String.raw`\d*|[1-9]\d{0,2}(?:[${group}'’ \u00a0\u2009\u202f]\d{3})+`;
  // After e, or Fortran's D and Q; as "×10^"; or Fortran's bare sign, once the exponent leaves no room for a letter.
  const exponent = String.raw`(?:[edqе]| ?[x×*·⋅] ?10\^|\*\^)([+-]?\d{1,4})|(?<=[${mark}]\d+)([+-]\d{2,3})`;
  // "30." is a number, but "30," is a number and a separator.
  const fraction = mark === "." ? String.raw`\.(\d*)` : String.raw`,(\d+)`;
  return new RegExp(`^([+-]?)(${whole})(?:${fraction})?(?:${exponent})?$`, "i");
}

const GRAMMAR = { ".": grammar(".", ","), ",": grammar(",", ".") };

function parseUnusual(cell: string, mark: DecimalMark, shift: number): number {
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  const plain = cell
    .replace(/[−–]/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(
      /⁻?[⁰¹²³⁴-⁹]+$/,
      (raised) => `^${[...raised].map((c) => (c === "⁻" ? "-" : SUPERSCRIPTS.indexOf(c))).join("")}`,
    );
  const [, sign, whole = "", fraction = "", exponent, bareExponent] = GRAMMAR[mark].exec(plain) ?? [];
  if (whole === "" && fraction === "") return Number.NaN;
  const value = Number(
    `${sign}${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent ?? bareExponent ?? 0) + shift}`,
  );
  return Number.isFinite(value) ? value : Number.NaN;
}

/**
 * The number in `cell` times 10^shift, or NaN. It is rounded once, so that 548.6 nm and 0.5486 µm give the same bits.
 * The usual spellings are scanned by hand, which a million rows need.
 */
export function parseNumber(cell: string, mark: DecimalMark, shift = 0): number {
  const markCode = mark.charCodeAt(0);
  const negative = cell.charCodeAt(0) === 45;
  let i = negative ? 1 : 0;
  let mantissa = 0;
  let digits = 0;
  let markAt = -1;
  for (; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= 48 && code <= 57) {
      mantissa = mantissa * 10 + (code - 48);
      digits++;
    } else if (code === markCode && markAt < 0) markAt = i;
    else break;
  }
  const end = i;
  let exponent = 0;
  if (i < cell.length) {
    // Lower-cased, 100 is d and 101 is e.
    if ((cell.charCodeAt(i++) | 33) !== 101) return parseUnusual(cell, mark, shift);
    const sign = cell[i];
    if (sign === "-" || sign === "+") i++;
    if (i === cell.length) return Number.NaN;
    for (; i < cell.length; i++) {
      const digit = cell.charCodeAt(i) - 48;
      if (digit < 0 || digit > 9) return parseUnusual(cell, mark, shift);
      exponent = exponent * 10 + digit;
    }
    if (sign === "-") exponent = -exponent;
  }
  if (digits === 0 || markAt === end - 1 || Math.abs(exponent) > 200 || end > LONGEST_NUMBER) {
    return parseUnusual(cell, mark, shift);
  }
  const power = exponent + shift - (markAt < 0 ? 0 : end - markAt - 1);
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
    if (mark === "." && shift === 0 && end === cell.length) return Number(cell);
    const decimal = cell.slice(0, end);
    const value = Number(`${mark === "." ? decimal : decimal.replace(",", ".")}e${exponent + shift}`);
    return Number.isFinite(value) ? value : Number.NaN;
  }
  // Both operands are exact, so the result is correctly rounded.
  const value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return negative ? -value : value;
}

/** With either decimal mark. */
export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));
}

/** Whether the other mark stands in `cell` where it could be either one, as in "1,250". */
export function isAmbiguous(cell: string, mark: DecimalMark): boolean {
  const other = mark === "." ? "," : ".";
  return cell.length > 4 && cell[cell.length - 4] === other && /^[+-]?\d{1,3}.\d{3}$/.test(cell);
}

/** The mark that these cells use. One that is a number with only one of the marks outweighs any that are with both. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark {
  let forComma = 0;
  for (const cell of cells) {
    const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
    if (Number.isNaN(point) !== Number.isNaN(comma)) forComma += Number.isNaN(point) ? cells.length : -cells.length;
    else if (Math.abs(point) !== Math.abs(comma) && !Number.isNaN(point)) forComma += cell.includes(",") ? 1 : -1;
  }
  return forComma > 0 ? "," : ".";
}
