// Text that we place ourselves: titles, the names of axes, and legends.
import type { Axis } from "../../core/figure.js";
import { element, escapeText } from "../markup.js";
import { FONT_SIZE } from "./style.js";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LOWERED = "₀₁₂₃₄₅₆₇₈₉";
const PLAIN = "0123456789−";
const SCRIPT_SIZE = 0.72;
/** Every font has a lone ² or ³ after a unit; other raised and lowered digits would come from a mixture of fonts. */
const SCRIPTS = /((?<=10)[⁰¹²³⁴-⁹⁻]+|[⁰¹²³⁴-⁹⁻]{2,}|[⁰⁴-⁹]|[₀-₉]+)([^<⁰¹²³⁴-⁹⁻₀-₉]*)/g;

export function raised(exponent: number): string {
  return [...String(exponent)].map((digit) => RAISED[digit === "-" ? 10 : Number(digit)]).join("");
}

/** Sets the raised and lowered digits in escaped text as small ordinary ones. */
export function typeset(escaped: string): string {
  return escaped.replace(SCRIPTS, (_, run: string, rest: string) => {
    const [digits, dy] = LOWERED.includes(run[0]) ? [LOWERED, 3] : [RAISED, -5];
    const plain = [...run].map((digit) => PLAIN[digits.indexOf(digit)]).join("");
    const script = element("tspan", { dy, "font-size": SCRIPT_SIZE * FONT_SIZE }, plain);
    return script + (rest && element("tspan", { dy: -dy }, rest));
  });
}

/** In ems, and a little generous: no font is at hand to measure. */
function advanceOf(character: string): number {
  if (/[ .,:;|()/'iIjlft]/.test(character)) return 0.3;
  if (RAISED.includes(character) || LOWERED.includes(character)) return 0.42;
  if (/[mwMW@%]|[^\0-\u2e7f]/u.test(character)) return 0.95;
  return /[A-Z&]/.test(character) ? 0.73 : 0.57;
}

export function widthOf(text: string, size = FONT_SIZE): number {
  return size * [...text].reduce((sum, character) => sum + advanceOf(character), 0);
}

/** Lines no wider than `width`, broken at spaces where there are any. What exceeds `most` lines becomes an ellipsis. */
export function wrap(text: string, width: number, size: number, most: number): string[] {
  const lines = [""];
  for (const character of text.trim().replace(/\s+/g, " ")) {
    const line = lines[lines.length - 1];
    if (widthOf(line + character, size) <= width) lines[lines.length - 1] += character;
    else if (lines.length === most) return lines.with(-1, `${line}…`);
    else {
      const space = character === " " ? -1 : line.lastIndexOf(" ");
      const parts = space > 0 ? [line.slice(0, space), line.slice(space + 1) + character] : [line, character.trim()];
      lines.splice(-1, 1, ...parts);
    }
  }
  return lines.filter((line) => line !== "");
}

export function label(text: string, attributes: Record<string, string | number>): string {
  return element("text", attributes, typeset(escapeText(text)));
}

export function nameOf({ label: quantity, unit }: Axis): string {
  return unit ? `${quantity} (${unit})` : quantity;
}
