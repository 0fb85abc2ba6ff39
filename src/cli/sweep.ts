// scatterwave sweep, merge, export and worker
import { dirname, join } from "node:path";
import { InputError, ScatterwaveError } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { labelled } from "../core/result.js";
import { checkDestination } from "../io/destination.js";
import { withProblemFile } from "../io/problem-file.js";
import { printable } from "../io/text.js";
import { loadDefinition } from "../sweep/definition.js";
import type { Ledger } from "../sweep/ledger.js";
import { merge } from "../sweep/merge.js";
import { ledgerOf, parseShard, runSweep } from "../sweep/run.js";
import { openStored, RESULTS } from "../sweep/stored.js";
import { needs, parseMemory, parseThreads, type ResourceFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { notify, print } from "./print.js";
import { withProgressBar } from "./progress-bar.js";

export interface ExportFlags {
  export?: string[];
  plot?: string[];
  quantity?: string;
  at?: string[];
}

export interface SweepFlags extends ExportFlags, ResourceFlags {
  out: string;
  shard?: string;
  redis?: string;
}

const FAULTS: Record<string, string> = { INVALID_INPUT: "invalid", TOLERANCE_NOT_MET: "not converged" };

/** `folder` may not exist yet, and may still be where they go. */
function checkExports(flags: ExportFlags, tableFlag: string, folder: string, inputs: readonly string[] = []): void {
  for (const file of flags.export ?? []) checkDestination(file, tableFlag, [".csv", ".h5", ".hdf5"], inputs, folder);
  for (const file of flags.plot ?? []) checkDestination(file, "--plot", [".svg", ".png"], inputs, folder);
  needs("--quantity", flags.quantity, !!flags.plot, "--plot FILE");
  needs("--at", flags.at, !!flags.plot, "--plot FILE");
}

async function writeExports(folder: string, flags: ExportFlags, signal: AbortSignal): Promise<void> {
  const stored = await openStored(folder);
  for (const file of flags.export ?? []) {
    await (await import("../sweep/table.js")).exportTable(stored, file, signal);
    await print([`${labelled("Wrote", file)}\n`]);
  }
  if (!flags.plot) return;
  const figure = await (await import("../sweep/figure.js")).sweepFigure(stored, flags, signal);
  for (const file of flags.plot) {
    await (await import("../plot/write.js")).writeFigures([figure], file, signal);
    await print([`${labelled("Wrote", file)}\n`]);
  }
}

/** Prints what the folder holds, exports it, and throws if any point is missing or has failed. */
async function conclude(
  ledger: Ledger,
  lines: string[],
  folder: string,
  flags: ExportFlags,
  signal: AbortSignal,
): Promise<void> {
  // Bad input decides the exit status before a missed tolerance does.
  const faults = [...ledger.faults.values()].sort((a, b) => (a.code < b.code ? -1 : 1));
  const counts = faults.map(({ code, count }) => `${count} ${FAULTS[code] ?? `failed (${code})`}`);
  const share = ledger.total < ledger.points ? ` (a shard of ${ledger.points})` : "";
  const missing = ledger.done < ledger.total && ledger.describeMissing();
  const summary = [
    labelled("Points", [`${ledger.done} of ${ledger.total}${share}`, ...counts].join(", ")),
    ...(missing ? [labelled("Missing", missing)] : []),
    ...lines,
    labelled("Results", join(folder, RESULTS)),
  ];
  await print([`${summary.join("\n")}\n`]);
  await writeExports(folder, flags, signal);
  if (missing)
    throw new Error(
      `${ledger.total - ledger.done} points are missing: ${missing}; merge their shards too, or run the sweep on ${folder}`,
    );
  if (faults.length === 0) return;
  const [{ code, point, message }] = faults;
  throw new ScatterwaveError(
    code,
    `of ${ledger.total} points, ${counts.join(" and ")}. Point ${point}: ${printable(message)}`,
  );
}

export function sweep(file: string, flags: SweepFlags): Promise<void> {
  const { out, redis } = flags;
  if (out === "") throw new InputError("--out", "missing; give a folder");
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard, "--shard");
  const resources = { threads: parseThreads(flags.threads), maxMemory: parseMemory(flags.maxMemory) };
  return withProblemFile(file, async ({ written, files }) => {
    checkExports(flags, "--export", out, files);
    const definition = await loadDefinition(written, dirname(file));
    await interruptibly(async (signal) => {
      const start = performance.now();
      const run = { ...parseOptions({ ...resources, signal }), out, shard, redis, notify };
      const ledger = ledgerOf(definition, run);
      let solved = 0;
      await withProgressBar(async (onProgress) => {
        for await (const { points } of runSweep(definition, ledger, { ...run, onProgress })) solved += points.length;
      }, "points");
      const earlier = ledger.done > solved ? `; ${ledger.done - solved} were there already` : "";
      const time = `${((performance.now() - start) / 1000).toFixed(1)} s`;
      await conclude(ledger, [labelled("Solved", `${solved} in ${time}${earlier}`)], out, flags, signal);
    });
  });
}

export function mergeShards(shards: string[], flags: ExportFlags & { out: string }): Promise<void> {
  if (flags.out === "") throw new InputError("--out", "missing; give a folder");
  checkExports(flags, "--export", flags.out);
  return interruptibly(async (signal) =>
    conclude(await merge(shards, flags.out, notify, signal), [], flags.out, flags, signal),
  );
}

export function exportFolder(
  folder: string,
  { out, ...rest }: Omit<ExportFlags, "export"> & { out?: string[] },
): Promise<void> {
  const flags = { ...rest, export: out };
  if (!out && !flags.plot) throw new InputError("--out", "missing; give a .csv or .h5 file, or --plot");
  checkExports(flags, "--out", folder);
  return interruptibly((signal) => writeExports(folder, flags, signal));
}

export async function worker(flags: ResourceFlags & { redis: string }): Promise<void> {
  const run = parseOptions({ threads: parseThreads(flags.threads), maxMemory: parseMemory(flags.maxMemory) });
  const { serve } = await import("../sweep/queue/serve.js");
  await interruptibly((signal) => serve(flags.redis, { ...run, signal }, notify));
}
