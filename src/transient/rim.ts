// The condition on the artificial boundary, as native/boundary takes it.
import { InputError } from "../core/errors.js";
import type { KernelInputs } from "../native/addon.js";
import { TRANSFORMS, type TruncationSpec } from "./method-schema.js";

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
  return truncation.order - 1;
}

export function checkTruncation(truncation: TruncationSpec, hasChoiceOfTransform: boolean): void {
  if (truncation.name === "bayliss-turkel") return;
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

/** `wanted` harmonics would reach `accuracy`. Each `boost` deepens a ladder whose depth is left open. `pace` scales times. */
export function rimOf(
  truncation: TruncationSpec,
  wanted: number,
  accuracy: number,
  boost: number,
  pace: number,
  isSolid: boolean,
): Rim {
  const isLocal =
    truncation.name === "bayliss-turkel" ||
    (truncation.name === "hagstrom-hariharan" && truncation.form === "elements");
  const own = truncation.name === "bayliss-turkel" ? undefined : truncation;
  const exact = truncation.name === "exact" ? truncation : undefined;
  const open = isLocal ? Math.min(14, 4 + 2 * boost) : Math.ceil(-2 * Math.log(accuracy) * 1.6 ** boost);
  const depth = own ? (own.depth ?? (exact ? undefined : open)) : truncation.order - 1;
  const harmonics = isLocal ? -1 : (own?.harmonics ?? wanted);
  return {
    harmonics,
    depth,
    inputs: {
      exactDegree: harmonics,
      depth: depth ?? -1,
      localDepth: isLocal ? (depth as number) : truncation.order - 1,
      graded: Number(truncation.name === "hagstrom-hariharan" && truncation.graded),
      accuracy: Math.max(1e-14, Math.min(1e-4, 0.1 * accuracy)),
      compression: exact?.compress === true ? Math.max(1e-12, accuracy) : Number(exact?.compress ?? 0),
      dropShare: exact?.drop?.share ?? 0,
      dropLag: (exact?.drop?.lag ?? 0) * pace,
      dropFrom: exact?.drop?.from ?? 0,
      transform: TRANSFORMS.indexOf(own?.transform ?? (isSolid ? "fft" : "stored")),
    },
  };
}
