import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { parseWith } from "../../src/core/schema.js";
import type { LengthUnit } from "../../src/core/units.js";
import { materialSchema, refractiveIndices } from "../../src/materials/material.js";

export const folder = mkdtempSync(join(tmpdir(), "scatterwave-"));
afterAll(() => rmSync(folder, { recursive: true }));

export function write(content: string | Uint8Array, name = "sample.yml") {
  const file = join(folder, name);
  writeFileSync(file, content);
  return file;
}

export async function indices(material: unknown, wavelengths: number[], unit: LengthUnit = "nm") {
  return refractiveIndices(parseWith(materialSchema, material, "material"), wavelengths, unit, "material");
}

/** The message of the one-line InputError that `action` must end in. */
export async function refusal(action: () => unknown) {
  const error = await (async () => action())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain("\n");
  return error.message as string;
}
