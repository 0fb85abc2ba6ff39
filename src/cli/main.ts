#!/usr/bin/env node
// The flags, and how each ending becomes an exit status. A command loads its own code, to keep start-up short.
import { Command, CommanderError } from "commander";
import { type ErrorCode, ScatterwaveError } from "../core/errors.js";
import type { MaterialFlags } from "./material.js";
import { print } from "./print.js";
import type { RunFlags } from "./run.js";

const BAD_INPUT = 2;
const STATUS: Partial<Record<ErrorCode, number>> = { INVALID_INPUT: BAD_INPUT, TOLERANCE_NOT_MET: 3 };

const RUN_HELP = `
A problem file:
  kind: particle
  shape: { type: spheroid, a: 15, c: 45 }
  material: gold
  medium: { index: 1.33 }
  wavelength: { from: 400, to: 900, count: 501 }

Exit status: 0 converged, 2 bad input, 3 tolerance not met, 1 anything else.`;

function complain(message: string): void {
  process.stderr.write(`scatterwave: ${message}\n`);
}

function commands(): Command {
  const program = new Command("scatterwave")
    .description("Wave scattering to a stated tolerance.")
    .option("-V, --version", "show the version and the binary in use")
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        complain(
          `${text
            .replace(/^error: /, "")
            .trim()
            .replace(/\.?\n/g, " ")}; see --help`,
        ),
    });
  program.on("option:version", () => {
    throw new CommanderError(0, "commander.version", "");
  });
  program
    .command("run")
    .description("solve a problem file and print a summary")
    .argument("<file>", "the problem, in JSON or YAML")
    .option("--json", "print the whole result as JSON instead")
    .option("--out <file.csv>", "also write the result as a table")
    .option("--threads <count>", "the most threads to use (default: every core)")
    .addHelpText("after", RUN_HELP)
    .action(async (file: string, flags: RunFlags) => (await import("./run.js")).run(file, flags));
  program
    .command("material")
    .description("show how a table of optical constants is understood, and plot n and k")
    .argument("<file-or-name>", "a file, or a built-in name such as gold")
    .option("--unit <unit>", "the unit of the spectral column, such as nm, um, eV or cm^-1")
    .option("--columns <names>", "the meaning of each column, such as wavelength,n,k")
    .option("--plot <file>", "also draw n and k in a .svg or .png file")
    .option("--json", "print JSON instead")
    .action(async (name: string, flags: MaterialFlags) => (await import("./material.js")).material(name, flags));
  return program;
}

async function dispatch(): Promise<number> {
  try {
    await commands().parseAsync();
    return 0;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.code === "commander.version") await print([(await import("./version.js")).versionText()]);
    return error.exitCode === 0 ? 0 : BAD_INPUT;
  }
}

// `print` hears of a failed write through its callback; unheard, the event would end the process with a stack trace.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

// No top-level await: the build bundles this file as CommonJS.
dispatch()
  .catch((error: unknown) => {
    complain(error instanceof Error ? error.message : String(error));
    return (error instanceof ScatterwaveError && STATUS[error.code]) || 1;
  })
  .then((status) => {
    process.exitCode = status;
  });
