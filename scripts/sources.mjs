// What the binaries are made from.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.mjs";

/** Relative to the root, sorted. */
export function nativeSources() {
  const files = readdirSync(join(root, "native"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "build" && entry.name !== "vendor")
    .flatMap(({ name }) =>
      readdirSync(join(root, "native", name), { recursive: true, encoding: "utf8" }).map((file) =>
        join("native", name, file),
      ),
    );
  return ["CMakeLists.txt", ...files.filter((file) => /\.([ch]pp|map)$/.test(file)).sort()];
}

export function sourceHash() {
  const hash = createHash("sha256");
  for (const file of nativeSources()) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}
