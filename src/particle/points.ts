// Many small problems at once, as a sweep makes them. Each gets the very result that it would get alone, but
// neighbours that differ only in their light are parsed together, and like particles share a call of the kernel.

import type { Complex } from "../core/complex.js";
import { InputError } from "../core/errors.js";
import { endingOf } from "../core/kind.js";
import type { Run } from "../core/options.js";
import { inSlices, pauser, type Sliced } from "../io/slices.js";
import { droppedLoss, refractiveIndices } from "../materials/material.js";
import { Conclusion } from "./conclude.js";
import { Kernel, type Member, methodOf, type Outcome } from "./kernel.js";
import { type Particle, parseParticle } from "./parse.js";
import { plan } from "./plan.js";
import { type MethodSpec, parseParticleSpec } from "./schema.js";
import { isImported, sampleTolerance, solveParticle } from "./solve.js";
import { SPECTRAL_KEYS } from "./spectral-axis.js";

type Written = Record<string, unknown>;

/** Problems from number `first` on: one, or one for each of the particle's wavelengths. */
interface Part {
  first: number;
  count: number;
  particle: Particle;
  method: MethodSpec;
  /** The medium's complex indices, if each problem must warn of its own loss. */
  lossy?: readonly Complex[];
}

/** What each member of a call of the kernel may have of its own. */
const OWN_KEYS = /^(shape|material|medium|wavelength|frequency|energy)$/i;

function differingKeys(a: Written, b: Written): string[] {
  const keys: string[] = [];
  for (const key in a) if (a[key] !== b[key]) keys.push(key);
  return keys;
}

class Crowd {
  readonly endings: unknown[] = [];
  readonly parts: Part[] = [];

  constructor(
    private readonly problems: readonly Written[],
    private readonly run: Run,
  ) {}

  async solveAlone(first: number, count: number): Promise<void> {
    for (let i = first; i < first + count; i++)
      this.endings[i] = await solveParticle(this.problems[i], this.run).catch(endingOf);
  }

  /** How many problems from `first` on differ only in one number of light, and its key. */
  stretchAt(first: number): [count: number, key?: string] {
    const { problems } = this;
    const key = Object.keys(problems[first]).find((typed) =>
      SPECTRAL_KEYS.some((name) => name === typed.toLowerCase()),
    );
    const isLike = (problem: Written | undefined): boolean =>
      !!key &&
      typeof problem?.[key] === "number" &&
      differingKeys(problem, problems[first]).every((other) => other === key);
    let count = 0;
    while (isLike(problems[first + count])) count++;
    return [Math.max(1, count), key];
  }

  /** A stretch with a fault is halved, until the faulty problems stand alone. */
  async prepare(first: number, count: number, key = ""): Promise<void> {
    const own = this.problems.slice(first, first + count);
    if (isImported(own[0])) return this.solveAlone(first, count);
    try {
      const problem = count > 1 ? { ...own[0], [key]: own.map((each) => each[key]) } : own[0];
      const spec = parseParticleSpec(problem);
      const particle = await parseParticle(spec, undefined, this.run);
      const { sizes, aspectRatios, request, wavelengths } = particle;
      if (sizes || aspectRatios || request.layout.outputs.map || wavelengths.length > 4096)
        return this.solveAlone(first, count);
      const medium = count > 1 && particle.warnings.length > 0 ? spec.medium : undefined;
      const lossy = medium && (await refractiveIndices(medium, wavelengths, spec.unit, "medium", this.run));
      this.parts.push({ first, count, particle, method: plan(particle), lossy });
    } catch (error) {
      if (count === 1 || !(error instanceof InputError)) return this.solveAlone(first, count);
      await this.prepare(first, count >> 1, key);
      await this.prepare(first + (count >> 1), count - (count >> 1), key);
    }
  }

  areAlike(a: Part, b: Part): boolean {
    const [x, y] = [a.particle.family, b.particle.family];
    return (
      a.method.name === b.method.name &&
      x.form === y.form &&
      (x.form !== "profile" || x.at().lengths.length === y.at().lengths.length) &&
      differingKeys(this.problems[a.first], this.problems[b.first]).every((key) => OWN_KEYS.test(key))
    );
  }

  private *conclude(parts: readonly Part[], outcomes: readonly Outcome[]): Sliced<void> {
    let next = 0;
    for (const { first, count, particle, method, lossy } of parts) {
      const { wavelengths, unit, request, tolerance } = particle;
      const each = wavelengths.length / count;
      for (let i = 0; i < count; i++) {
        const conclusion = new Conclusion(particle, request, tolerance);
        const own = outcomes.slice(next, next + each);
        for (let at = 0; at < each; at++) conclusion.add(own[at], i * each + at);
        if (lossy) conclusion.warnings = droppedLoss(lossy[i].im, wavelengths[i], unit);
        try {
          this.endings[first + i] = conclusion.finish(methodOf(method, own), method);
        } catch (error) {
          this.endings[first + i] = endingOf(error);
        }
        next += each;
        if (i % 32 === 0) yield;
      }
    }
  }

  async solveTogether(parts: readonly Part[]): Promise<void> {
    const [{ particle, method }] = parts;
    const joined = <Value>(list: (particle: Particle) => readonly Value[]): Value[] =>
      ([] as Value[]).concat(...parts.map((part) => list(part.particle)));
    const all: Particle = {
      ...particle,
      wavelengths: joined(({ wavelengths }) => wavelengths),
      indices: joined(({ indices }) => indices),
      mediumIndices: joined(({ mediumIndices }) => mediumIndices),
      coatings: particle.coatings.map(({ thickness }, layer) => ({
        thickness,
        indices: joined(({ coatings }) => coatings[layer].indices),
      })),
    };
    const members: Member[] = [];
    for (const { particle } of parts) {
      const body = particle.family.at();
      for (const _ of particle.wavelengths) members.push({ body, at: members.length });
    }
    const kernel = new Kernel(all, method, this.run);
    const outcomes: Outcome[] = [];
    try {
      for (let first = 0; first < members.length; first += kernel.batchSize) {
        outcomes.push(
          ...(await kernel.solve(members.slice(first, first + kernel.batchSize), sampleTolerance(particle))),
        );
      }
    } catch (error) {
      // Whose fault it is, as when memory runs out, shows only alone.
      endingOf(error);
      for (const { first, count } of parts) await this.solveAlone(first, count);
      return;
    }
    await inSlices(this.conclude(parts, outcomes), this.run.signal);
  }
}

/** The problems have the same keys, and share the very objects in which they agree. */
export async function solveParticles(problems: readonly Written[], run: Run): Promise<unknown[]> {
  const crowd = new Crowd(problems, run);
  const pause = pauser(run.signal);
  for (let first = 0; first < problems.length; ) {
    const [count, key] = crowd.stretchAt(first);
    await crowd.prepare(first, count, key);
    await pause();
    first += count;
  }
  const { parts } = crowd;
  for (let first = 0, end = 1; first < parts.length; first = end++) {
    while (end < parts.length && crowd.areAlike(parts[first], parts[end])) end++;
    await crowd.solveTogether(parts.slice(first, end));
  }
  return crowd.endings;
}
