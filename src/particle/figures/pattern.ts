// The scattering matrix against the scattering angle.
import { InputError } from "../../core/errors.js";
import type { Axis, Figure } from "../../core/figure.js";
import type { ScatteringMatrix } from "../result.js";
import { extremes } from "./columns.js";
import { lightOf, nearest, noteOf, type Point, type Subject, spread, UNCHECKED } from "./subject.js";

type Element = "f11" | "f22" | "f33" | "f44" | "f12" | "f34";

const MOST_WAVELENGTHS = 5;
const ANGLE: Axis = { label: "Scattering angle", unit: "°", step: 30 };
/** −f12/f11 is the degree of linear polarisation for unpolarised light. */
const RATIOS: { title: string; element: Element; sign: number; y: Axis }[] = [
  { title: "Linear polarisation", element: "f12", sign: -1, y: { label: "−f₁₂/f₁₁", includes: [0, 0.1] } },
  { title: "f₂₂/f₁₁", element: "f22", sign: 1, y: { label: "f₂₂/f₁₁", includes: [0.9, 1] } },
  { title: "f₃₃/f₁₁", element: "f33", sign: 1, y: { label: "f₃₃/f₁₁", includes: [-1, 1] } },
  { title: "f₃₄/f₁₁", element: "f34", sign: 1, y: { label: "f₃₄/f₁₁", includes: [-0.1, 0.1] } },
  { title: "f₄₄/f₁₁", element: "f44", sign: 1, y: { label: "f₄₄/f₁₁", includes: [-1, 1] } },
];

function matrixOf({ result }: Subject, point: Point): ScatteringMatrix {
  const matrix = point.scatteringMatrix as ScatteringMatrix;
  for (const key of ["angles", "f11", ...RATIOS.map(({ element }) => element)] as const) {
    if (Array.isArray(matrix[key]) && matrix[key].length === matrix.angles.length) continue;
    const path = `result.spectrum[${result.spectrum.indexOf(point)}].scatteringMatrix.${key}`;
    throw new InputError(path, "expected a list with a number for each angle");
  }
  return matrix;
}

export function patternFigures(subject: Subject): Figure[] {
  const { result, wavelength } = subject;
  const points = result.spectrum.filter(({ scatteringMatrix }) => scatteringMatrix);
  const shown = wavelength === undefined ? spread(points, MOST_WAVELENGTHS) : [nearest(points, wavelength)];
  const curves = shown.map((point) => {
    const matrix = matrixOf(subject, point);
    const unconverged = new Uint8Array(matrix.angles.length).fill(Number(point.converged === false));
    // Errors are against the largest f11, so a ratio has no digit where f11 is below that error.
    const noise = (point.error ?? 0) * extremes(matrix.f11)[1];
    return { matrix, noise, series: { label: lightOf(result, point), x: matrix.angles, unconverged } };
  });
  const { length } = result.spectrum;
  const note = noteOf(
    "random orientation",
    shown[0].scatteringMatrix?.matrix && "6 of the 16 elements",
    shown.length < length && `${shown.length} of ${length} wavelengths`,
    result.converged === null && UNCHECKED,
  );
  const lost = curves.some(({ matrix, noise }) => matrix.f11.some((value) => value <= noise));
  return [
    {
      type: "lines",
      title: "Phase function",
      note,
      x: ANGLE,
      y: { label: "f₁₁", logarithmic: true },
      series: curves.map(({ matrix, series }) => ({ ...series, y: matrix.f11 })),
    },
    ...RATIOS.map(
      ({ title, element, sign, y }): Figure => ({
        type: "lines",
        title,
        note: noteOf(lost && "left out where f₁₁ is below the error"),
        x: ANGLE,
        y,
        series: curves.map(({ matrix, noise, series }) => ({
          ...series,
          y: matrix.f11.map((f11, i) => (f11 > noise ? (sign * matrix[element][i]) / f11 : null)),
        })),
      }),
    ),
  ];
}
