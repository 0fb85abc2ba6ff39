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

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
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
    .argument("<file>", "the problem, in JSON or YAML; or a tmat.h5 file")
    .option("--json", "print the whole result as JSON instead")
    .option("--out <file>", "also write the result as .json, .csv or .h5, or the T-matrices as .tmat.h5", repeated)
    .option("--table <name>", "what a .csv holds: spectrum, scatteringMatrix, amplitude, phaseMatrix, nearField or map")
    .option("--order <degree>", "the highest degree in a .tmat.h5 (default: what the tolerance needs)")
    .option("--plot <file>", "also draw the result as .svg or .png", repeated)
    .option("--figure <name>", "what to draw: spectrum, pattern, map or convergence")
    .option("--report <file.html>", "also write one page with the problem, plots, method and error")
    .option("--threads <count>", "the most threads to use (default: every core)")
    .addHelpText("after", RUN_HELP)
    .action(async (file: string, flags: RunFlags) => (await import("./run.js")).run(file, flags));
  program
    .command("check")
    .description("validate a problem file and print the plan, without solving")
    .argument("<file>", "the problem, in JSON or YAML; or a tmat.h5 file")
    .action(async (file: string) => (await import("./check.js")).checkFile(file));
  program
    .command("init")
    .description("write a commented problem file to start from")
    .argument("<name>", "the file to write; .yaml is added if it has no extension")
    .option("--example <name>", "the example to copy, such as rain-radar (default: the one of that name, or particle)")
    .action(async (name: string, flags: { example?: string }) => (await import("./init.js")).init(name, flags));
  program
    .command("schema")
    .description("print the JSON Schema of problem files, for editors")
    .action(async () =>
      print([`${JSON.stringify((await import("../json-schema.js")).problemJsonSchema(), null, 2)}\n`]),
    );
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
