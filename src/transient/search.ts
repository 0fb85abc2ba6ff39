// Finds a run that meets the tolerance. A method's own ladder refines all that it can. What the user has chosen beyond
// that no refinement shows, so such a run is compared with one that is free of those choices.
import { InputError } from "../core/errors.js";
import { MemoryError } from "../core/memory.js";
import type { Run } from "../core/options.js";
import { type Obstacle, type Refined, refine } from "../core/refine.js";
import { inSlices } from "../io/slices.js";
import { type Answer, type Attempt, compareAnswers, runOnce } from "./kernel.js";
import { methodSchema, type Settings, truncationSchema } from "./method-schema.js";
import { type Plan, schemeOf } from "./plan.js";
import type { Scheme } from "./scheme.js";

export interface Found extends Refined<Answer> {
  /** The run that it was compared with. */
  check?: Answer;
  /** Whether a run gave up waiting for its cross sections to settle. */
  rings?: boolean;
}

/** Unknowns times products: at the most, and what a finer run may always take. */
const [MOST_UPDATES, PATIENCE] = [1e14, 3e10];
const MOST_BOOSTS = 8;

/** The same method, with nothing fixed that bounds its accuracy. */
function freed({ method }: Settings): Settings {
  const isAdaptive =
    method.name === "elements" && (method.adapt === true || (method.adapt && method.adapt.levels === undefined));
  const kept =
    method.name === "elements" && isAdaptive
      ? { adapt: method.adapt, degree: method.degree, size: method.size, cells: method.cells }
      : {};
  const field = "field" in method ? { field: method.field } : {};
  const closure = "closure" in method ? { closure: method.closure } : {};
  return {
    method: methodSchema.parse({ name: method.name, ...kept, ...field, ...closure }),
    truncation: truncationSchema.parse("exact"),
  };
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** An error that no resolution removes. */
export function floorOf({ site, timing }: Plan): number {
  return 2e-13 + site.spill + timing.missed;
}

/** Without an earlier sweep, an adaptive run learns from a coarse one how strong the pulse will get. */
async function runWithScout(plan: Plan, attempt: Attempt, run: Run): Promise<Answer> {
  const { method } = attempt.settings;
  if (method.name !== "elements" || !method.adapt || attempt.earlier || attempt.mostUpdates === 0)
    return runOnce(plan, attempt, run);
  const levels = (method.adapt === true ? undefined : method.adapt.levels) ?? Math.log2(attempt.resolution);
  const settings = {
    ...attempt.settings,
    method: { ...method, adapt: { levels: Math.max(0, Math.round(levels) - 2) } },
  };
  const earlier = await runOnce(plan, { ...attempt, settings, scheme: await schemeOf(plan, settings, run) }, run);
  return runOnce(plan, { ...attempt, earlier }, run);
}

export function firstAttempt(scheme: Scheme, settings: Settings): Attempt {
  return {
    scheme,
    settings,
    resolution: Math.min(scheme.ladder.first, scheme.ladder.highest),
    boost: 0,
    mostUpdates: MOST_UPDATES,
  };
}

export function checkLength({ method: { steps, unknowns, updates } }: Answer): void {
  if (updates < MOST_UPDATES) return;
  throw new InputError(
    "outputs.times",
    `the run would take ${steps.toPrecision(2)} steps of ${unknowns} unknowns; check the units of time and length, and medium.speed`,
  );
}

async function climb(plan: Plan, settings: Settings, scheme: Scheme, tolerance: number, run: Run): Promise<Found> {
  const { wave, drivers, bodies } = plan.scene;
  const isRough =
    scheme.isRough ||
    [wave, ...drivers].some((own) => own?.waveform?.isSmooth === false) ||
    (wave?.isPoint && wave.rays.length === 0 && bodies.some(({ index }) => index));
  const checks = new WeakMap<Answer, Answer>();
  let [earlier, mostUpdates]: [Answer | undefined, number] = [undefined, MOST_UPDATES];
  const rings = (): boolean => (earlier?.ringing ?? 0) > tolerance;
  const found = await refine<Answer>(
    {
      ...scheme.ladder,
      ...(isRough && { isErratic: true, sureOrder: 2, leastOrder: Math.min(2, scheme.ladder.leastOrder ?? 1) }),
      isFixed: false,
      floor: floorOf(plan),
      solve: async (resolution) => {
        const answer = await runWithScout(plan, { scheme, settings, resolution, boost: 0, mostUpdates, earlier }, run);
        if (!earlier) checkLength(answer);
        if (earlier) checks.set(answer, earlier);
        else mostUpdates = Math.min(MOST_UPDATES, Math.max(PATIENCE, 100 * answer.method.updates));
        earlier = answer;
        return answer;
      },
      unseen: () => earlier?.ringing ?? 0,
      hasStalled: () => earlier?.isFinished === false || rings(),
      compare: (coarse, fine) => inSlices(compareAnswers(plan, coarse, fine), run.signal),
    },
    tolerance,
  );
  return { ...found, check: checks.get(found.solution), rings: rings() };
}

export async function search(plan: Plan, run: Run): Promise<Found> {
  const { settings, scene } = plan;
  const { tolerance } = scene.spec;
  const scheme = await schemeOf(plan, settings, run);
  const first = firstAttempt(scheme, settings);
  if (tolerance === "none") {
    const solution = await runWithScout(plan, first, run);
    checkLength(solution);
    return { solution, resolution: first.resolution, error: null, rungs: [] };
  }
  const free = freed(settings);
  if (isSame(free, settings)) return climb(plan, settings, scheme, tolerance, run);

  // What is to be refused is refused before the long work.
  if (settings.method.step) checkLength(await runOnce(plan, { ...first, mostUpdates: 0 }, run));
  const reference = await climb(plan, free, await schemeOf(plan, free, run), tolerance / 2, run);
  let best: (Found & { error: number }) | undefined;
  let obstacle: Obstacle = "fixed";
  // The degree before the last was as good as the estimate says, and allows a longer step.
  const resolution = reference.rungs.at(-2)?.resolution ?? first.resolution;
  for (let [boost, idle] = [0, 0]; boost <= MOST_BOOSTS && idle < 2; boost++) {
    const mostUpdates = best ? Math.max(PATIENCE, 10 * best.solution.method.updates) : MOST_UPDATES;
    const attempt = {
      ...first,
      resolution: boost === 0 || settings.method.step ? resolution : reference.resolution,
      boost,
      mostUpdates,
    };
    const solution = await runWithScout(plan, attempt, run).catch((error) => {
      if (!(error instanceof MemoryError) || !best) throw error;
      obstacle = "memory";
    });
    if (solution && !best) checkLength(solution);
    if (!solution?.isFinished) break;
    const change = await inSlices(compareAnswers(plan, solution, reference.solution), run.signal);
    const error = Math.min(1, change + (reference.error ?? 1)) || 1;
    const isRepeated = best && Math.abs(error - best.error) < 1e-3 * error;
    idle = isRepeated ? 2 : error < 0.75 * (best?.error ?? Infinity) ? 0 : idle + 1;
    if (!best || error < best.error)
      best = { ...reference, solution, error, check: reference.solution, obstacle: undefined };
    if (error <= tolerance) return best;
  }
  return {
    ...(best as Found),
    obstacle: reference.obstacle && (reference.error ?? 1) > tolerance ? reference.obstacle : obstacle,
  };
}
