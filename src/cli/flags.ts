// Flags that several commands share.
import { parseWith, wholeNumber } from "../core/schema.js";

export function parseCount(text: string | undefined, flag: string, highest: number): number | undefined {
  return text === undefined ? text : parseWith(wholeNumber(1, highest), /^\d+$/.test(text) ? Number(text) : text, flag);
}

export function parseThreads(text: string | undefined): number | undefined {
  return parseCount(text, "--threads", 1024);
}
