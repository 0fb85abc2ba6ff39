// Where this package is. The bundled command line lies as deep below its root as this file does.
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export function inPackage(...parts: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);
}

export function packageVersion(): string {
  return createRequire(import.meta.url)(inPackage("package.json")).version;
}
