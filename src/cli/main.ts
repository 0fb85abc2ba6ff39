#!/usr/bin/env node
// The flags, and how each ending becomes an exit status. A command loads its own code, to keep start-up short.
import { Command, CommanderError } from "commander";
import { type ErrorCode, ScatterwaveError } from "../core/errors.js";
import type { MaterialFlags } from "./material.js";
import { notify, print } from "./print.js";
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

const THREADS = ["--threads <count>", "the most threads to use (default: every core)"] as const;
const MEMORY = ["--max-memory <size>", "the most that one solve may use, such as 4GB"] as const;

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function addSweepCommands(program: Command): void {
  const load = (): Promise<typeof import("./sweep.js")> => import("./sweep.js");
  const exporting = (command: Command, tableFlag: string): Command =>
    command
      .option(`${tableFlag} <file>`, "write all results as one .csv or .h5 table", repeated)
      .option("--plot <file>", "draw them as a map, in .svg or .png", repeated)
      .option("--quantity <column>", "the column of the table to draw (default: average.extinction)")
      .option("--at <path=value>", "draw the slice with this value of a path", repeated);
  const sweep = program
    .command("sweep")
    .description("solve every point of a problem's sweep; the same command resumes")
    .argument("<file>", "a problem with a sweep")
    .requiredOption("--out <folder>", "where results.jsonl goes")
    .option("--shard <i/n>", "only every n-th point; i counts from 0 or from 1")
    .option("--redis <url>", "let the workers of this Redis solve them")
    .option(...THREADS)
    .option(...MEMORY);
  exporting(sweep, "--export").action(async (file, flags) => (await load()).sweep(file, flags));
  const merge = program
    .command("merge")
    .description("join the folders of a sweep's shards, and name the missing points")
    .argument("<folders...>")
    .requiredOption("--out <folder>", "where the joined results go");
  exporting(merge, "--export").action(async (folders, flags) => (await load()).mergeShards(folders, flags));
  const exported = program
    .command("export")
    .description("write a sweep's folder as a table or a plot")
    .argument("<folder>");
  exporting(exported, "--out").action(async (folder, flags) => (await load()).exportFolder(folder, flags));
  program
    .command("worker")
    .description("solve the points of the sweeps on a Redis, until stopped")
    .requiredOption("--redis <url>", "such as redis://host:6379")
    .option(...THREADS)
    .option(...MEMORY)
    .action(async (flags) => (await load()).worker(flags));
}

function commands(): Command {
  const program = new Command("scatterwave")
    .description("Wave scattering to a stated tolerance.")
    .option("-V, --version", "show the version and the binary in use")
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        notify(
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
    .option(
      "--out <file>",
      "also write the result as .json, .csv, .h5 or .vtk, or the T-matrices as .tmat.h5",
      repeated,
    )
    .option("--table <name>", "what a .csv or .vtk holds: spectrum, or an output such as farField or map")
    .option("--order <degree>", "the highest degree in a .tmat.h5 (default: what the tolerance needs)")
    .option("--plot <file>", "also draw the result as .svg or .png", repeated)
    .option("--figure <name>", "what to draw: spectrum, pattern, traces, energy, map or convergence")
    .option("--report <file.html>", "also write one page with the problem, plots, method and error")
    .option(...THREADS)
    .option(...MEMORY)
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
  addSweepCommands(program);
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
    notify(error instanceof Error ? error.message : String(error));
    return (error instanceof ScatterwaveError && STATUS[error.code]) || 1;
  })
  .then((status) => {
    process.exitCode = status;
  });
