import { InputError } from "../core/errors.js";
import { brief, show } from "../core/schema.js";
import type { Vector } from "../geometry/direction.js";

type Argument = number | number[];

/** Calls a user's function. `what` describes what `isFit` takes. */
function checked<Given extends Argument[], Value>(
  isFit: (value: unknown) => value is Value,
  what: string,
  call: (...given: Given) => unknown,
  path: string,
  given: Given,
): Value {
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
  if (isFit(value)) return value;
  throw refuse(`gives ${show(value)}, which is not ${what}`);
}

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isPositiveNumber = (value: unknown): value is number => isNumber(value) && value > 0;
const isVector = (value: unknown): value is Vector =>
  Array.isArray(value) && value.length === 3 && [...value].every(isNumber);

/** What a user's function gives for these arguments, which must be a finite number, and positive if that is asked for. */
export function givenBy<Given extends Argument[]>(
  call: (...given: Given) => unknown,
  path: string,
  given: Given,
  isPositive = false,
): number {
  return isPositive
    ? checked(isPositiveNumber, "a positive number", call, path, given)
    : checked(isNumber, "a finite number", call, path, given);
}

export function vectorGivenBy<Given extends Argument[]>(
  call: (...given: Given) => unknown,
  path: string,
  given: Given,
): Vector {
  return checked(isVector, "a list of three finite numbers", call, path, given);
}
