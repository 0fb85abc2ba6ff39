// scatterwave material FILE_OR_NAME
import { InputError } from "../core/errors.js";
import { labelled } from "../core/result.js";
import { readDispersion } from "../materials/file.js";
import { MATERIAL_NAMES, NAMED_MATERIALS } from "../materials/named.js";
import { print } from "./print.js";

export interface MaterialFlags {
  unit?: string;
  columns?: string;
  plot?: string;
  json?: boolean;
}

export async function material(fileOrName: string, flags: MaterialFlags): Promise<void> {
  const [flag] = Object.keys(flags);
  if (flag) throw new InputError(`--${flag}`, "is not available for this material; remove it");
  const name = MATERIAL_NAMES.find((known) => known === fileOrName);
  const { shortest, longest } = name ? NAMED_MATERIALS[name] : await readDispersion(fileOrName, "");
  await print([`${labelled("Range", `${shortest} to ${longest} µm`)}\n`]);
}
