import { ScatterwaveError } from "../core/errors.js";
import { packageVersion } from "../core/package.js";
import { loadAddon } from "../native/index.js";

function describeBinary(): string {
  try {
    const { level, compiler, eigen, fftw } = loadAddon().build;
    const libraries = [`Eigen ${eigen}`, fftw ? `FFTW ${fftw}` : "no FFTW"];
    return [level, compiler, ...libraries].join(", ");
  } catch (error) {
    if (error instanceof ScatterwaveError) return `unavailable: ${error.message}`;
    throw error;
  }
}

/** The package's version, and the binary that a solve would use. */
export function versionText(): string {
  return `scatterwave ${packageVersion()}\nbinary: ${describeBinary()}\n`;
}
