// A particle's surfaces as curves, to draw on a map of its field.
import { sineCosine } from "../geometry/direction.js";
import { evaluateProfile } from "../geometry/profile.js";
import type { Particle } from "./parse.js";
import type { Outline } from "./result.js";

type Point = [distance: number, height: number];

const STEPS = 180;

function aroundHalfCircle(point: (sine: number, cosine: number, theta: number) => Point): Point[] {
  return Array.from({ length: STEPS + 1 }, (_, i) => point(...sineCosine((180 * i) / STEPS), (Math.PI * i) / STEPS));
}

function meridianOf(form: Particle["family"]["form"], lengths: readonly number[]): Point[] {
  const [a, c] = lengths;
  if (form === "spheroid") return aroundHalfCircle((sine, cosine) => [a * sine, c * cosine]);
  if (form === "cylinder")
    return [
      [0, c],
      [a, c],
      [a, -c],
      [0, -c],
    ];
  return aroundHalfCircle((sine, cosine, theta) => {
    const [radius] = evaluateProfile(lengths, theta);
    return [radius * sine, radius * cosine];
  });
}

export function outlineOf({ family, coatings, request }: Particle): Outline {
  const { lengths, scale } = family.at();
  const meridians = [
    meridianOf(
      family.form,
      lengths.map((length) => length * scale),
    ),
  ];
  let radius = lengths[0] * scale;
  for (const { thickness } of coatings) {
    radius += thickness;
    meridians.push(meridianOf("spheroid", [radius, radius]));
  }
  const [x, y, z] = request.inputs.axes as Float64Array;
  const tidy = (points: Point[]): Point[] => points.map(([distance, height]) => [distance + 0, height + 0]);
  return { axis: [x + 0, y + 0, z + 0], meridians: meridians.map(tidy) };
}
