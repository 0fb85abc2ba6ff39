#!/usr/bin/env node
// Becomes dist/bin/scatterwave.cjs. It runs the bundled command line from V8's cached bytecode, as compiling it takes
// longer than solving a spectrum. Any other Node than the one that made the cache compiles the source instead.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

/** @type {Map<string, { script: Script, cache: string, exports: object }>} */
const chunks = new Map();

/**
 * A cached script cannot call import() itself.
 * @param {string} name
 */
const importModule = (name) => import(name);

/** @param {string} name */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = join(__dirname, name);
  const known = chunks.get(filename);
  if (known) return known.exports;
  const source = readFileSync(filename, "utf8").replace(/^#!.*/, "");
  // V8's own check passes a cache from another release of Node on the same V8, which may yet differ.
  const cache = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(
    `(function (exports, require, module, __filename, __dirname, importModule) {${source}\n})`,
    {
      filename,
      cachedData,
    },
  );
  const chunk = { script, cache, exports: {} };
  chunks.set(filename, chunk);
  script.runInThisContext()(chunk.exports, load, chunk, filename, __dirname, importModule);
  return chunk.exports;
}

// For the build, which saves the bytecode after a run.
module.exports = chunks;
load("./main.cjs");
