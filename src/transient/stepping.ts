// The method in time, as native/transient/task.hpp takes it.
import { InputError } from "../core/errors.js";
import { factorial } from "../elements/sizing.js";
import type { KernelInputs } from "../native/addon.js";
import { MEMORY_RULES, type MethodSpec, type Settings, STORAGES, type SteppingSpec } from "./method-schema.js";
import { localRungsOf } from "./rim.js";

export function steppingOf(method: MethodSpec): SteppingSpec {
  if (method.stepping) return method.stepping;
  if (method.name === "differences") return { name: "central", memory: "trapezoid" };
  return method.name === "elements" && method.adapt
    ? { name: "crank-nicolson", storage: "vectors" }
    : { name: "taylor" };
}

function newmarkOf(stepping: SteppingSpec): Record<"alpha" | "beta" | "gamma", number> {
  if (stepping.name === "hht")
    return { alpha: stepping.alpha, beta: (1 - stepping.alpha) ** 2 / 4, gamma: 0.5 - stepping.alpha };
  if (stepping.name === "newmark") return { alpha: 0, beta: stepping.beta, gamma: stepping.gamma };
  return { alpha: 0, beta: stepping.name === "central" ? 0 : 0.25, gamma: 0.5 };
}

const memoryOf = (stepping: SteppingSpec): (typeof MEMORY_RULES)[number] =>
  "memory" in stepping ? stepping.memory : "trapezoid";

const storageOf = (stepping: SteppingSpec): (typeof STORAGES)[number] =>
  "storage" in stepping ? stepping.storage : "vectors";

export function checkStepping({ method, truncation }: Settings, isVector: boolean): void {
  const stepping = steppingOf(method);
  const [rungs, memory] = [localRungsOf(truncation), memoryOf(stepping)];
  if (
    stepping.name !== "taylor" &&
    memory === "trapezoid" &&
    newmarkOf(stepping).beta > 0 &&
    rungs > (isVector ? 0 : 1)
  )
    throw new InputError(
      "method.stepping",
      "the implicit system is not symmetric with these rungs on the rim; use { name: newmark, memory: adams }, central or taylor",
    );
  if (method.name === "modal" && storageOf(stepping) !== "vectors")
    throw new InputError("method.stepping.storage", '"modal" always keeps a banded matrix for each degree; remove it');
  if (memory === "semi-explicit" && rungs === 0)
    throw new InputError(
      "method.stepping.memory",
      "is for rungs on the rim; use trapezoid, or the truncation { name: hagstrom-hariharan, form: elements }",
    );
}

/** What the step must follow, in the kernel's units. */
export interface Demand {
  accuracy: number;
  /** For an error that grows like this power of the frequency. */
  frequencyFor(power: number): number;
  highest: number;
  /** How long a wave stays. */
  stay: number;
  longest: number;
  /** The kernel takes the step from its cells, as they change. */
  isAdaptive: boolean;
  /** Of the run before. */
  earlier?: { order: number; step: number };
}

/** A series of the order K loses (ωΔt)ᴷ/(K + 1)! of each radian, and Newmark's family (ωΔt)²/12. */
export function steppingInputs(
  stepping: SteppingSpec,
  forced: number,
  { accuracy, frequencyFor, highest, stay, longest, isAdaptive, earlier }: Demand,
): KernelInputs {
  const orders = stepping.name !== "taylor" ? [2] : stepping.order ? [stepping.order] : [4, 8];
  const stepFor = (order: number): number => {
    const frequency = frequencyFor(order + 1);
    const share = (accuracy * (order === 2 ? 12 : factorial(order + 1))) / (1 + frequency * stay);
    // Outputs and drives are interpolated between the steps.
    return Math.min(
      longest,
      earlier?.order === order && order > 2 ? earlier.step * 0.4 ** (1 / order) : Infinity,
      share ** (1 / order) / frequency,
      order === 2 ? Infinity : 0.7 / highest,
    );
  };
  return {
    ...newmarkOf(stepping),
    stepOrders: Float64Array.from(orders.flatMap((order) => [order, isAdaptive ? Infinity : stepFor(order)])),
    step: forced,
    memory: MEMORY_RULES.indexOf(memoryOf(stepping)),
    storage: STORAGES.indexOf(storageOf(stepping)),
    residual: Math.max(1e-14, Math.min(1e-7, 0.01 * accuracy)),
  };
}
