// Says what a build lacks, before CMake fails in its own words.
import { spawnSync } from "node:child_process";

const MODERN_CPP = `#include <algorithm>
#include <bit>
#include <span>
int main() { const int a[] = {1}; return std::ranges::max(std::span(a)) - static_cast<int>(std::bit_width(1U)); }`;

/**
 * What the program prints, or undefined if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {string} [input]
 */
function outputOf(program, args, input) {
  const { status, stdout } = spawnSync(program, args, { input, encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Gives CMake's generator, or throws with everything that is missing. */
export function checkToolchain() {
  /** @type {[what: string, debian: string][]} */
  const missing = [];
  const [found, major, minor] = /(\d+)\.(\d+)/.exec(outputOf("cmake", ["--version"]) ?? "") ?? [];
  if (!(100 * Number(major) + Number(minor) >= 320)) {
    missing.push([`CMake 3.20 or later${found ? ` (found ${found})` : ""}`, "cmake"]);
  }
  const [compiler, ...flags] = (process.env.CXX?.trim() || "c++").split(/\s+/);
  if (outputOf(compiler, [...flags, "-std=c++20", "-fsyntax-only", "-x", "c++", "-"], MODERN_CPP) === undefined) {
    const reason = outputOf(compiler, [...flags, "--version"]) === undefined ? "does not run" : "is too old";
    missing.push([`a C++20 compiler ("${compiler}" ${reason}; CXX names another)`, "g++"]);
  }
  const ninja = outputOf("ninja", ["--version"]) !== undefined;
  if (!ninja && outputOf("make", ["--version"]) === undefined) missing.push(["make or ninja", "make"]);
  if (missing.length === 0) return ninja ? "Ninja" : "Unix Makefiles";
  const [what, packages] = [0, 1].map((column) => missing.map((row) => row[column]));
  throw new Error(`this machine lacks ${what.join(", and ")}. On Debian: apt-get install ${packages.join(" ")}`);
}
