import { InputError } from "../core/errors.js";
import { brief, show } from "../core/schema.js";

/** What a user's function gives for these arguments, which must be a finite number, and positive if that is asked for. */
export function givenBy<Given extends (number | number[])[]>(
  call: (...given: Given) => number,
  path: string,
  given: Given,
  isPositive = false,
): number {
  const refuse = (reason: string, cause?: unknown): InputError => {
    const shown = given
      .slice(0, Math.max(1, call.length))
      .map((own) => (Array.isArray(own) ? `[${own.map((x) => brief(x, 6)).join(", ")}]` : brief(own, 6)));
    return new InputError(path, `at ${shown.join(", ")} the function ${reason}`, { cause });
  };
  let value: unknown;
  try {
    value = call(...given);
  } catch (cause) {
    throw refuse(`throws ${show(String(cause))}`, cause);
  }
  if (typeof value === "number" && Number.isFinite(value) && (value > 0 || !isPositive)) return value;
  throw refuse(`gives ${show(value)}, which is not a ${isPositive ? "positive" : "finite"} number`);
}
