// From a kernel's numbers, in a body's frame, to the outputs of a result.
import { add, type Complex, multiply, scale } from "../core/complex.js";
import { listInJson } from "../core/result.js";
import { convertLength } from "../core/units.js";
import { dot, norm, sphericalBasis, type Vector } from "../geometry/direction.js";
import { type Frame, turnOut } from "../geometry/frame.js";
import type { Sliced } from "../io/slices.js";
import type { Scene } from "./parse.js";
import type { Answer } from "./request.js";
import type { Decibels, FieldValue, HarmonicPoint, Monostatic, Solution } from "./result.js";
import type { Directions } from "./waves.js";

function power({ re, im }: Complex): number {
  return re * re + im * im;
}

function along(field: readonly Complex[], direction: Vector): Complex {
  return field.map((part, i) => scale(part, direction[i])).reduce(add);
}

class Reader {
  private readonly width: number;

  constructor(
    private readonly scene: Scene,
    private readonly frame: Frame,
    private readonly k: number,
    private readonly answer: Answer,
  ) {
    this.width = scene.isLight ? 6 : 2;
  }

  /** A field in the laboratory's axes. Its wave, and its direction if it is far, have their phases moved to the origin. */
  private field(key: keyof Answer, at: number, wave: number, direction?: Vector): Complex[] {
    const { type, place } = this.scene.waves[wave];
    const { origin } = this.frame;
    const phase = this.k * ((type === "plane" ? dot(place, origin) : 0) - (direction ? dot(direction, origin) : 0));
    const [values, first] = [this.answer[key], this.width * at];
    const part = (offset: number): readonly number[] =>
      this.scene.isLight
        ? turnOut(this.frame, [values[first + offset], values[first + offset + 2], values[first + offset + 4]])
        : [values[first + offset]];
    const [turn, im] = [{ re: Math.cos(phase), im: Math.sin(phase) }, part(1)];
    // Adding 0 removes −0, which JSON would lose.
    return part(0).map((re, i) => add(multiply({ re, im: im[i] }, turn), { re: 0, im: 0 }));
  }

  private *fields(
    key: keyof Answer,
    first: number,
    count: number,
    wave: number,
    directions?: readonly Vector[],
  ): Sliced<Complex[][]> {
    const fields: Complex[][] = [];
    for (let i = 0; i < count; i++)
      if (fields.push(this.field(key, first + i, wave, directions?.[i])) % 256 === 0) yield;
    return fields;
  }

  private *flat(key: keyof Answer, first: number, count: number, wave: number): Sliced<Float64Array> {
    const values = new Float64Array(this.width * count);
    for (let i = 0; i < count; i++) {
      values.set(
        this.field(key, first + i, wave).flatMap(({ re, im }) => [re, im]),
        this.width * i,
      );
      if (i % 256 === 255) yield;
    }
    return listInJson(values);
  }

  private values(fields: Complex[][]): FieldValue[] {
    return this.scene.isLight ? (fields as FieldValue[]) : fields.map(([u]) => u);
  }

  /** Of powers in the square of the problem's unit, or in two dimensions the unit itself. */
  private decibels(powers: readonly number[], factor = 1): Decibels {
    const unit = convertLength(1, this.scene.spec.unit, "m") ** (this.scene.dimension - 1);
    return powers.map((value) => (value > 0 ? 10 * Math.log10(value * factor * unit) : null));
  }

  *solution(wave: number): Sliced<Solution> {
    const { spec, farField, points, surface, crossSections, waves } = this.scene;
    const { nearField, map, targetStrength, radarCrossSection } = spec.outputs;
    const intensity = waves[wave].strength.reduce((sum, part) => sum + norm(part) ** 2, 0);
    const solution: Solution = {};
    if (farField) {
      const { vectors, theta, phi } = farField;
      const far = yield* this.fields("far", wave * vectors.length, vectors.length, wave, vectors);
      solution.farField = this.values(far);
      const totals = (): number[] => far.map((field) => field.reduce((sum, part) => sum + power(part), 0));
      const part = (name: "theta" | "phi"): number[] =>
        far.map((field, i) => power(along(field, sphericalBasis(theta[i], phi[i])[name])));
      const radar = (powers: number[]): Decibels => this.decibels(powers, (4 * Math.PI) / intensity);
      if (targetStrength) solution.targetStrength = this.decibels(totals());
      if (radarCrossSection)
        solution.radarCrossSection = { total: radar(totals()), theta: radar(part("theta")), phi: radar(part("phi")) };
    }
    if (crossSections) {
      const [scattering, absorption] = [this.answer.scattering, this.answer.absorption].map(
        (values) => values[wave] / intensity,
      );
      solution.crossSections = { extinction: scattering + absorption, scattering, absorption };
    }
    const [first, probes] = [wave * points.length, nearField?.length ?? 0];
    if (nearField) solution.nearField = this.values(yield* this.fields("near", first, probes, wave));
    if (map) solution.map = { ...map, field: yield* this.flat("near", first + probes, points.length - probes, wave) };
    if (surface)
      solution.surface = yield* this.flat(
        "density",
        wave * surface.rows * surface.columns,
        surface.rows * surface.columns,
        wave,
      );
    return solution;
  }

  *monostatic({ theta, phi }: Directions): Sliced<Monostatic> {
    const { isLight, listed } = this.scene;
    const matrices: Complex[][][] = [];
    for (let i = 0; i < theta.length; i++) {
      const basis = sphericalBasis(theta[i], phi[i]);
      const echoes = (isLight ? [listed + 2 * i, listed + 2 * i + 1] : [listed + i]).map((wave) =>
        this.field("backward", wave, wave, basis.radial),
      );
      matrices.push(
        isLight ? [basis.theta, basis.phi].map((received) => echoes.map((echo) => along(echo, received))) : echoes,
      );
      if (i % 256 === 255) yield;
    }
    const level = (row: number, column: number): Decibels =>
      this.decibels(
        matrices.map((matrix) => power(matrix[row][column])),
        isLight ? 4 * Math.PI : 1,
      );
    if (!isLight) return { amplitude: matrices.map(([[f]]) => f), targetStrength: level(0, 0) };
    return {
      amplitude: matrices,
      radarCrossSection: { vv: level(0, 0), vh: level(0, 1), hv: level(1, 0), hh: level(1, 1) },
    };
  }
}

export function* readAnswer(
  scene: Scene,
  frame: Frame,
  k: number,
  answer: Answer,
): Sliced<Pick<HarmonicPoint, "solutions" | "monostatic">> {
  const reader = new Reader(scene, frame, k, answer);
  const solutions: Solution[] = [];
  for (let wave = 0; wave < scene.listed; wave++) {
    solutions.push(yield* reader.solution(wave));
    yield;
  }
  return { solutions, ...(scene.monostatic && { monostatic: yield* reader.monostatic(scene.monostatic) }) };
}
