// Puts Eigen and FFTW into native/vendor, from Debian 12's packages. It needs no root and installs nothing.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, root, run } from "./run.mjs";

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
 * apt with its lists and its cache in `scratch`.
 * @param {string} scratch
 * @param {string[]} args
 */
function apt(scratch, args) {
  const options = ["-qq", "-o", `Dir::State::Lists=${join(scratch, "lists")}`, "-o", `Dir::Cache=${scratch}`];
  return run("apt-get", [...options, ...args], { cwd: scratch, hide: /^(?!E:)/, timeout: 120_000 });
}

/**
 * @param {Library} library
 * @param {string} scratch
 */
async function unpack({ name, debian, version, sha256, files }, scratch) {
  await apt(scratch, ["download", `${debian}=${version}`]);
  const archive = join(scratch, readdirSync(scratch).find((file) => file.startsWith(`${debian}_`)) ?? debian);
  const found = createHash("sha256").update(readFileSync(archive)).digest("hex");
  if (found !== sha256) throw new Error(`its SHA-256 is ${found}, not ${sha256}`);
  await run("dpkg", ["-x", archive, join(scratch, name)]);
  // The folder gets its name last, so an interrupted copy is never taken for a whole one.
  const partial = join(vendor, `${name}.partial`);
  for (const [to, from] of Object.entries(files)) {
    cpSync(join(scratch, name, from), join(partial, to), { recursive: true });
  }
  renameSync(partial, join(vendor, name));
}

/** Fetches what is missing. A failure is only a notice: CMake then looks for the system's copy. */
export async function vendorLibraries() {
  const missing = LIBRARIES.filter(({ name }) => !existsSync(join(vendor, name)));
  if (missing.length === 0 || !existsSync("/etc/debian_version")) return;
  console.error(`Fetching ${missing.map(({ name }) => name).join(" and ")} into native/vendor`);
  const scratch = mkdtempSync(join(tmpdir(), "scatterwave-vendor-"));
  try {
    mkdirSync(join(scratch, "lists", "partial"), { recursive: true });
    // One unreachable source fails the update, though the others may have the packages.
    await apt(scratch, ["update"]).catch((error) => console.error(messageOf(error)));
    for (const library of missing) {
      await unpack(library, scratch).catch((error) =>
        console.error(`Could not fetch ${library.debian} ${library.version}: ${messageOf(error)}`),
      );
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
