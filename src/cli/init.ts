// scatterwave init NAME
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../core/errors.js";
import { inPackage } from "../core/package.js";
import { show, suggest } from "../core/schema.js";
import { matchName } from "../core/spelling.js";
import { checkDestination } from "../io/destination.js";
import { writeWhole } from "../io/write.js";
import { print } from "./print.js";

/** The example with every common key explained. */
const TOUR = "particle";

/** Those that need no other file. */
async function examples(): Promise<Map<string, string>> {
  const files = (await readdir(inPackage("examples"))).filter((file) => file.endsWith(".yaml")).sort();
  const texts = await Promise.all(files.map((file) => readFile(inPackage("examples", file), "utf8")));
  return new Map(
    files.flatMap((file, i) => (/^[^#\n]*\bfile:/m.test(texts[i]) ? [] : [[basename(file, ".yaml"), texts[i]]])),
  );
}

export async function init(name: string, { example }: { example?: string }): Promise<void> {
  const file = extname(name) === "" ? `${name}.yaml` : name;
  if (basename(name).trim() === "" || /[/\\]$/.test(name))
    throw new InputError("name", "missing; give one such as rod");
  checkDestination(file, "name", [".yaml", ".yml"]);
  if (existsSync(file)) throw new InputError("name", `${JSON.stringify(file)} exists already; choose another name`);
  const texts = await examples();
  const names = [...texts.keys()];
  const chosen = matchName(example ?? basename(file, extname(file)), names);
  if (example !== undefined && !chosen)
    throw new InputError("--example", `unknown name ${show(example)}; ${suggest(example, names)}`);
  const schema = pathToFileURL(inPackage("dist", "problem.schema.json"));
  await writeWhole(file, `# yaml-language-server: $schema=${schema}\n${texts.get(chosen ?? TOUR)}`);
  await print([`Wrote ${file}. Edit it, then: scatterwave run ${file}\n`]);
}
