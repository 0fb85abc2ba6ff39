// The condition on the artificial boundary, as native/boundary takes it.
import { InputError } from "../core/errors.js";
import type { KernelInputs } from "../native/addon.js";
import { TRANSFORMS, type TruncationSpec } from "./method-schema.js";
import type { Plan } from "./plan.js";

/** Rungs on the rim lose their digits beyond this. */
const MOST_LOCAL_RUNGS = 20;
const PATH = "domain.truncation";

export interface Rim {
  inputs: KernelInputs;
  /** The highest degree with a memory, or −1. */
  harmonics: number;
  depth?: number;
}

/** Whether it has rungs that are fields on the rim, and whether more than one. */
export function localRungsOf(truncation: TruncationSpec): number {
  if (truncation.name === "hagstrom-hariharan" && truncation.form === "elements") return truncation.depth ?? 2;
  return "order" in truncation ? truncation.order - 1 : 0;
}

export function checkTruncation(truncation: TruncationSpec, hasChoiceOfTransform: boolean, isVector: boolean): void {
  if (!(truncation.name === "exact" || truncation.name === "hagstrom-hariharan")) return;
  if (truncation.transform && truncation.transform !== "stored" && !hasChoiceOfTransform)
    throw new InputError(
      `${PATH}.transform`,
      'about an axis, and for "modal", the tables are small and always stored; remove it',
    );
  if (truncation.name === "exact") {
    const [, second] = (["depth", "compress", "drop"] as const).filter((key) => (truncation[key] ?? false) !== false);
    if (second)
      throw new InputError(
        `${PATH}.${second}`,
        "depth, compress and drop each shorten the kernels in a way of their own; keep one",
      );
    if (isVector && truncation.compress && truncation.order > 1)
      throw new InputError(`${PATH}.compress`, "the second order needs the rungs of a ladder; keep one of them");
  } else if (truncation.form === "elements") {
    const stray =
      (["harmonics", "transform", "graded"] as const).find((key) => (truncation[key] ?? false) !== false) ??
      (truncation.order > 1 && "order");
    if (stray) throw new InputError(`${PATH}.${stray}`, "the form of elements acts on all harmonics alike; remove it");
    if ((truncation.depth ?? 0) > MOST_LOCAL_RUNGS)
      throw new InputError(
        `${PATH}.depth`,
        `the form of elements loses its digits beyond ${MOST_LOCAL_RUNGS} rungs; use form: transforms`,
      );
  }
}

/** `wanted` harmonics would reach `accuracy`. Each `boost` deepens a ladder whose depth is left open. */
export function rimOf(
  { scene, site }: Plan,
  truncation: TruncationSpec,
  wanted: number,
  accuracy: number,
  boost: number,
): Rim {
  const [pace, isSolid] = [scene.outside.speed / site.major, scene.dimension === 3 && !site.revolves];
  // With no tolerance, only what the user has chosen limits a run. The circle's branch cut costs little.
  const isLavish = scene.spec.tolerance === "none" && scene.dimension === 2;
  const own = truncation.name === "exact" || truncation.name === "hagstrom-hariharan" ? truncation : undefined;
  const isLocal = !own || (own.name === "hagstrom-hariharan" && own.form === "elements");
  const exact = truncation.name === "exact" ? truncation : undefined;
  const open = isLocal ? Math.min(14, 4 + 2 * boost) : Math.ceil(-2 * Math.log(accuracy) * 1.6 ** boost);
  const depth = own ? (own.depth ?? (exact ? undefined : open)) : localRungsOf(truncation);
  const harmonics = isLocal ? -1 : (own?.harmonics ?? wanted);
  return {
    harmonics,
    depth,
    inputs: {
      exactDegree: harmonics,
      depth: depth ?? -1,
      localDepth: isLocal ? (depth as number) : localRungsOf(truncation),
      graded: Number(truncation.name === "hagstrom-hariharan" && truncation.graded),
      accuracy: isLavish ? 1e-12 : Math.max(1e-14, Math.min(1e-4, 0.1 * accuracy)),
      compression: exact?.compress === true ? Math.max(1e-12, accuracy) : Number(exact?.compress ?? 0),
      dropShare: exact?.drop?.share ?? 0,
      dropLag: (exact?.drop?.lag ?? 0) * pace,
      dropFrom: exact?.drop?.from ?? 0,
      transform: TRANSFORMS.indexOf(own?.transform ?? (isSolid ? "fft" : "stored")),
    },
  };
}
