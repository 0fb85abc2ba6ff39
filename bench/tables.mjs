// Time, memory and the longest stall of the event loop while a large optical table loads. Run after a build.
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { refractiveIndices } from "../dist/materials/material.js";
import { brief, median, peakMegabytes, printTable } from "./measure.mjs";

/** nm, n, k of row i. */
const cells = (i) => [400 + i / 1000, 1.5 + 0.3 * Math.sin(i / 5e4), 0.2 + 0.1 * Math.cos(i / 3e4)];
const fixed = (i) => cells(i).map((value) => value.toFixed(6));
const inMicrometres = ([nm, n, k]) => [nm / 1000, n, k].map((value) => value.toExponential(6));

/** The header, and row i of `count`. */
const LAYOUTS = {
  CSV: ["wavelength (nm),n,k\n", (i) => `${fixed(i)}\n`],
  "CSV, 17 digits": ["wavelength (nm),n,k\n", (i) => `${cells(i)}\n`],
  "CSV, shuffled": ["wavelength (nm),n,k\n", (i, count) => `${fixed((i * 618_031) % count)}\n`],
  "quoted decimal commas, CRLF": ["nm;n;k\r\n", (i) => `"${fixed(i).join('";"').replaceAll(".", ",")}"\r\n`],
  "spaces, ε, Fortran": [
    "wave(um) eps1 eps2\n",
    (i) => ` ${inMicrometres(cells(i)).join("  ").replaceAll("e", "D")}\n`,
  ],
  YAML: ["DATA:\n  - type: tabulated nk\n    data: |\n", (i) => `      ${inMicrometres(cells(i)).join(" ")}\n`],
};

async function load(file) {
  let stall = 0;
  let last = performance.now();
  const tick = () => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await refractiveIndices({ file, gain: false }, [450], "nm", "material");
  tick();
  clearInterval(timer);
  console.log(JSON.stringify({ stall, megabytes: peakMegabytes() }));
}

function write(file, [header, row], count) {
  const descriptor = openSync(file, "w");
  writeSync(descriptor, header);
  for (let start = 0; start < count; start += 1000) {
    writeSync(descriptor, Array.from({ length: 1000 }, (_, i) => row(start + i, count)).join(""));
  }
  closeSync(descriptor);
}

/** Each load has a process of its own, and its time includes Node's start. */
function measure(file) {
  const runs = Array.from({ length: 5 }, () => {
    const start = performance.now();
    const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), file]);
    return { ...JSON.parse(output), seconds: (performance.now() - start) / 1000 };
  });
  const medians = ["seconds", "megabytes", "stall"].map((key) => median(runs.map((run) => run[key])));
  return [Math.min(...runs.map(({ seconds }) => seconds)), ...medians].map(brief);
}

if (process.argv[2]) await load(process.argv[2]);
else {
  const folder = mkdtempSync(join(tmpdir(), "scatterwave-bench-"));
  const file = join(folder, "table");
  const cases = [["CSV", 250_000], ["CSV", 2_000_000], ...Object.keys(LAYOUTS).map((name) => [name, 1_000_000])];
  const rows = cases.map(([name, count]) => {
    write(file, LAYOUTS[name], count);
    return [name, count, brief(statSync(file).size / 1e6), ...measure(file)];
  });
  rmSync(folder, { recursive: true });
  printTable(
    ["Layout", "Rows", "File (MB)", "Fastest (s)", "Median (s)", "Peak memory (MB)", "Longest stall (ms)"],
    rows,
  );
}
