// Flags that several commands share.
import { InputError } from "../core/errors.js";
import { parseWith, show, wholeNumber } from "../core/schema.js";

export interface ResourceFlags {
  threads?: string;
  maxMemory?: string;
}

export function parseCount(text: string | undefined, flag: string, highest: number): number | undefined {
  return text === undefined ? text : parseWith(wholeNumber(1, highest), /^\d+$/.test(text) ? Number(text) : text, flag);
}

export function parseThreads(text: string | undefined): number | undefined {
  return parseCount(text, "--threads", 1024);
}

/** Such as "500MB" or "4G". */
export function parseMemory(text: string | undefined): number | undefined {
  if (text === undefined) return text;
  const [, digits, prefix = "", binary] = /^(\d+\.?\d*) ?([KMGT])(i)?B?$/i.exec(text) ?? [];
  const bytes = Number(digits) * (binary ? 1024 : 1000) ** (1 + "KMGT".indexOf(prefix.toUpperCase()));
  if (bytes > 0) return bytes;
  throw new InputError("--max-memory", `expected a size such as 500MB or 4GB, got ${show(text)}`);
}

export function needs(flag: string, value: unknown, met: boolean, other: string): void {
  if (value !== undefined && !met) throw new InputError(flag, `has no effect without ${other}; add that, or remove it`);
}
