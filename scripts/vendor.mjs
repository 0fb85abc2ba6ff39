// Puts Eigen and FFTW into native/vendor, from Debian 12's packages. It needs no root and installs nothing.
import { cpSync, existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { withDebianPackages } from "./debian.mjs";
import { messageOf, root } from "./run.mjs";

/**
 * `files` maps a path in native/vendor/NAME to its path in the package.
 * @typedef {{ name: string, debian: string, version: string, sha256: string, files: Record<string, string> }} Library
 * @type {Library[]}
 */
const LIBRARIES = [
  {
    name: "eigen",
    debian: "libeigen3-dev",
    version: "3.4.0-4",
    sha256: "1a167bb381acb90c1d8450a8f3e66a09d216dbc64b33ac8a082a0912513ef939",
    files: { "include/Eigen": "usr/include/eigen3/Eigen", copyright: "usr/share/doc/libeigen3-dev/copyright" },
  },
  {
    name: "fftw",
    debian: "libfftw3-dev",
    version: "3.3.10-1",
    sha256: "c1d20d496312da3be8adbbe848f6bac09e8448c70a779c752da898e682fef6d9",
    files: {
      "include/fftw3.h": "usr/include/fftw3.h",
      "lib/libfftw3.a": "usr/lib/x86_64-linux-gnu/libfftw3.a",
      copyright: "usr/share/doc/libfftw3-dev/copyright",
    },
  },
];

const vendor = join(root, "native", "vendor");

/**
 * @param {Library} library
 * @param {import("./debian.mjs").Unpack} unpack
 */
async function copy({ name, debian, version, sha256, files }, unpack) {
  const unpacked = await unpack(debian, { version, sha256 });
  // The folder gets its name last, so an interrupted copy is never taken for a whole one.
  const partial = join(vendor, `${name}.partial`);
  for (const [to, from] of Object.entries(files)) {
    cpSync(join(unpacked, from), join(partial, to), { recursive: true });
  }
  renameSync(partial, join(vendor, name));
}

/** Fetches what is missing. A failure is only a notice: CMake then looks for the system's copy. */
export async function vendorLibraries() {
  const missing = LIBRARIES.filter(({ name }) => !existsSync(join(vendor, name)));
  if (missing.length === 0 || !existsSync("/etc/debian_version")) return;
  console.error(`Fetching ${missing.map(({ name }) => name).join(" and ")} into native/vendor`);
  await withDebianPackages(async (unpack) => {
    for (const library of missing) {
      await copy(library, unpack).catch((error) =>
        console.error(`Could not fetch ${library.debian} ${library.version}: ${messageOf(error)}`),
      );
    }
  });
}
