// The words of column headings, each with the English word or the symbol that stands for it.
import { fold } from "./fold.js";

const PHRASES: Record<string, string> = {
  wavelength:
    "wavelengths, wave length, vacuum wavelength, wave, wavel, wavelen, wl, wvl, wav, lambda, lamda, lam, λ, " +
    "Wellenlänge, Wellenlaenge, longueur d'onde, longitud de onda, lunghezza d'onda, comprimento de onda, " +
    "golflengte, długość fali, длина волны, 波长, 波長, 파장",
  energy: "photon energy, Energie, Photonenenergie, energia, энергия, энергия фотона, 能量, 光子能量, hν, hv, ħω, hw",
  wavenumber: "wavenumbers, wave number, wavenum, wn, Wellenzahl, nombre d'onde, número de onda, волновое число, 波数",
  frequency: "freq, Frequenz, fréquence, frecuencia, frequenza, частота, 频率, 周波数",
  omega: "ω, angular frequency, Kreisfrequenz, pulsation",
  refraction:
    "refractive index, refractiveindex, refraction index, index of refraction, refr index, ref index, ri, ior, " +
    "Brechungsindex, Brechzahl, indice de réfraction, indice optique, indice de refracción, indice di rifrazione, " +
    "índice de refração, brekingsindex, показатель преломления, коэффициент преломления, 折射率, 屈折率, 굴절률",
  extinction:
    "extinction coefficient, extinctioncoefficient, extinction coeff, extinction coef, extinction index, ext coeff, " +
    "absorption index, absorptive index, Extinktionskoeffizient, Absorptionsindex, coefficient d'extinction, " +
    "indice d'extinction, coeficiente de extinción, coefficiente di estinzione, coeficiente de extinção, " +
    "коэффициент экстинкции, показатель поглощения, 消光系数, 消光係數, 消衰係数, 소광계수",
  absorption:
    "absorption coefficient, alpha, α, Absorptionskoeffizient, coefficient d'absorption, коэффициент поглощения, " +
    "吸收系数, depth, thickness, Dicke, épaisseur, толщина",
  eps:
    "ε, epsilon, varepsilon, permittivity, relative permittivity, dielectric function, dielectric constant, " +
    "Permittivität, dielektrische Funktion, permittivité, диэлектрическая проницаемость, 介电常数, 誘電率",
  re: "real, real part, Realteil, réel, réelle, partie réelle, parte real, действительная часть, 实部",
  im: "imag, imaginary, imaginary part, Imaginärteil, imaginaire, partie imaginaire, parte imaginaria, мнимая часть, 虚部",
  k: "κ, kappa",
  delta: "δ",
  beta: "β",
  error:
    "err, errors, std, stdev, sd, sigma, σ, unc, uncertainty, deviation, dn, dk, δn, δk, lb, ub, Fehler, " +
    "Unsicherheit, erreur, incertitude, погрешность, 误差",
};

const CANONICAL = new Map(
  Object.entries(PHRASES).flatMap(([word, phrases]) =>
    phrases.split(", ").map((phrase): [string, string] => [fold(phrase), word]),
  ),
);

// Chinese and Japanese put no spaces between words.
const ANY_PHRASE = new RegExp(
  [...CANONICAL.keys()]
    .sort((a, b) => b.length - a.length)
    .map((phrase) => (/^[\u2e80-\u9fff]/.test(phrase) ? phrase : `(?<![a-zα-ωа-я])${phrase}(?![a-zα-ωа-я])`))
    .join("|"),
  "g",
);

export function isPhrase(text: string): boolean {
  return CANONICAL.has(fold(text));
}

/** The words, numbers, primes and operators of a heading, with each known phrase as its one word. */
export function wordsOf(heading: string): string[] {
  const plain = fold(heading)
    .replace(/\\(?:mathrm|text|rm)|[\s_$\\{}]|\.(?!\d)/g, " ")
    .replace(/ +/g, " ");
  const translated = plain.replace(ANY_PHRASE, (phrase) => ` ${CANONICAL.get(phrase)} `);
  return translated.match(/\p{L}[\p{L}\d]*|[\d.]+|'+|[^\s,:()[\]<>]/gu) ?? [];
}
