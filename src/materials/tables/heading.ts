// What one cell of a header says about its column.
import { fold } from "./fold.js";
import { type SpectralKind, type SpectralUnit, spectralUnit } from "./spectral-units.js";
import { wordsOf } from "./vocabulary.js";

/** `delta` and `beta` are those of X-ray optics: n = 1 − δ, k = β. */
export type Quantity = "n" | "k" | "eps1" | "eps2" | "n-1" | "eps1-1" | "delta" | "beta";

export interface SpectralHeading {
  role: "spectral";
  /** As named. Absent where only a unit marks the column. */
  kind?: SpectralKind;
  unit?: SpectralUnit;
  /** It says more than its name, but no plain unit: "λ (mils)", "λ (10^-7 m)". */
  doubtful?: boolean;
}

/** A bare "index" may be n or a row number. An `error` is an uncertainty. */
export type Heading = SpectralHeading | { role: Quantity | "index" | "error" | "unknown" };

const LONGEST_HEADING = 120;
const UNKNOWN: Heading = { role: "unknown" };

const KINDS = new Map<string, SpectralKind>([
  ["wavelength", "wavelength"],
  ["energy", "energy"],
  ["wavenumber", "wavenumber"],
  ["frequency", "frequency"],
  ["omega", "frequency"],
]);

/** Words that turn a quantity into another one, or the letter K into kelvin. */
const ALTERING =
  /^(?:d|delta|log\d*|ln|lg|min|max|g|gr|group|groupe|gruppen\w*|sq\w*|diff\w*|minus|neg\w*|x\d+|t|temp\w*|темп.*|温度|nonlinear|loss|tan\w*|abs|mod\w*us|per|percent|ppm)$/;
const PART = "re(?:al)?|im(?:ag)?|r|i|1|2";
const JOINED = new RegExp(`^(?:(n|eps(?:ilon)?|ε|e)(${PART})|(re(?:al)?|im(?:ag)?)(n|eps))$`);

/** "epsi" as "eps", "i". */
function separated(word: string): string[] {
  // The rays and axes of a crystal. "No" may also number the rows.
  if (/^[nk](?:[oe]|([xyz])\1?)$/.test(word)) return word === "no" ? ["index"] : [word[0], word.slice(1)];
  const [, base, part, firstPart, lastBase] = JOINED.exec(word) ?? [];
  if (!base && !lastBase) return [word];
  return [/^[eε]/.test(base ?? lastBase) ? "eps" : "n", (part ?? firstPart).slice(0, 2)];
}

function opticalRole(heading: string): Heading["role"] {
  const name = fold(heading)
    .replace(/\d+(?:\.\d+)? ?°?[ck](?!\p{L})/gu, " ")
    .replace(/(?<=\S) ?\((?:λ|lambda|ω|omega|e|-|1|)\)|\[(?:-|1|)\]/g, "")
    .trim();
  const lessOne = /- ?1\)?$/.test(name);
  const words = wordsOf(lessOne ? name.replace(/- ?1\)?$/, "") : name).flatMap(separated);
  const rest = new Set(words);
  const take = (...wanted: string[]): boolean => wanted.filter((word) => rest.delete(word)).length > 0;
  if (take("error", "±")) return "error";
  if (words.length === 1 && !lessOne) {
    const [word] = words;
    if (word === "delta" || word === "beta" || word === "index") return word;
  }
  const eps =
    take("eps") || (words.length === 2 && words.some((word) => /^(?:re|im|[ri12]|'+)$/.test(word)) && take("e"));
  const real = take("re", "r", "'") || (eps && take("1"));
  const imaginary = take("im", "i", "''") || (eps && take("2"));
  const symbol = take("n") || ((real || imaginary) && take("m"));
  const index = take("refraction") || ((real || imaginary) && take("index")) || symbol;
  const k = take("k", "extinction");
  // What is left may name a sample or a ray, as in "n (Au)" or "k_o", but must not alter the value.
  const harmless = (word: string, i: number): boolean =>
    word === "-" ? i > 0 : /^\p{L}/u.test(word) && !ALTERING.test(word) && !KINDS.has(word);
  if (rest.size > 4 || !words.every((word, i) => !rest.has(word) || harmless(word, i))) return "unknown";
  if (eps ? index || k : k ? symbol || real : !index || (real && imaginary)) return "unknown";
  if (k || imaginary) return lessOne ? "unknown" : eps ? "eps2" : "k";
  return lessOne ? (eps ? "eps1-1" : "n-1") : eps ? "eps1" : "n";
}

/** The unit in brackets or at the end of `heading`, and the name beside it. */
function splitUnit(heading: string): { name: string; unit?: SpectralUnit; bracketed?: boolean } {
  const text = heading.normalize("NFKC").trim();
  const whole = spectralUnit(text);
  if (whole) return { name: "", unit: whole, bracketed: text.startsWith("(") };
  const bracket = /[([【](?:in )?((?:[^()[\]【】]|\(-1\))+)[)\]】]/gi;
  for (const match of text.matchAll(bracket)) {
    const unit = spectralUnit(match[1]);
    if (unit) return { name: text.replace(match[0], " "), unit, bracketed: true };
  }
  // The longest tail first, so that "1/cm" is not read as cm. "λ/cm" is a length.
  for (const { index } of text.matchAll(/[\s,/_:.-](?!\s*\/)|(?<=\p{Ll})(?=\p{Lu})/gu)) {
    const unit = spectralUnit(text.slice(index).replace(/^[\s,/_:.-]/, ""));
    if (unit) return { name: text.slice(0, index), unit };
  }
  return { name: text };
}

export function readHeading(heading: string): Heading {
  if (heading.length > LONGEST_HEADING) return UNKNOWN;
  const { name, unit, bracketed } = splitUnit(heading);
  const role = opticalRole(heading);
  // Alone, m and A are units only in brackets or after a spectral name; and "Im(m)" is an index.
  const oneLetter = unit !== undefined && /(?:^|[^\p{L}])[amм]\W*$/iu.test(heading) && unit.name !== "um";
  if (role !== "unknown" && (!unit || oneLetter || role === "error")) return { role };
  const words = wordsOf(name);
  const kind = words.map((word) => KINDS.get(word)).find(Boolean);
  if (words.includes("absorption") || words.includes("extinction")) return UNKNOWN;
  if (!unit) return kind ? { role: "spectral", kind, doubtful: words.length > 1 } : UNKNOWN;
  if (!kind && oneLetter && !bracketed) return UNKNOWN;
  // A unit alone, or with the usual symbol, names its column as well as a word does.
  if (words.join() === "") return { role: "spectral", kind: unit.kind, unit };
  if (unit.kind !== "wavelength" && /^[efν]$/.test(words.join())) return { role: "spectral", kind: unit.kind, unit };
  const doubtful =
    words.some((word) => /^(?:[\d.*×^?\ufffd]|x\d+$|log|ln$|lg$|inv|per$|rad$)/.test(word)) ||
    // "Wavenumber/cm" means cm⁻¹, and ω in THz may or may not hold 2π.
    (!bracketed && kind !== undefined && kind !== "wavelength" && unit.kind === "wavelength") ||
    (words.includes("omega") && unit.name.endsWith("Hz")) ||
    // "λ, n m" or a damaged "µm" must not become metres.
    (oneLetter && !bracketed && words.some((word) => !KINDS.has(word) && word !== "in"));
  return doubtful ? { role: "spectral", kind, doubtful } : { role: "spectral", kind, unit };
}
