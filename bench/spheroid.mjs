// npm run bench: the main job, on this CPU's binary, with the textbook integrands, and on the baseline binary.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { attempt, brief, FIVE_WAVES, median, peakMegabytes, printTable, scaled, spheroid, time } from "./measure.mjs";

const goldRod = { kind: "particle", shape: spheroid(15, 45), medium: { index: 1.33 }, tolerance: 1e-10 };
const spectrum = (count) => ({ ...goldRod, material: "gold", wavelength: { from: 400, to: 900, count } });

// Averaged extinction and scattering by a plain EBCM in 192 bits or more. The spectrum is checked in double-double.
const CASES = [
  ["Table 2 spheroid", scaled(spheroid(2.519842, 10.079368), "1.55+0.01i"), [216.46388555755067, 206.5441160979692]],
  ["gold rod, each of 501 wavelengths", spectrum(501)],
  [
    "silver rod",
    { ...goldRod, shape: spheroid(10, 200), material: { permittivity: "-318+48.5i" }, wavelength: 2560 },
    [92189.0243599169, 14409.347581960074],
  ],
];

const sectionsOf = ({ spectrum }) => spectrum.flatMap(({ average }) => [average.extinction, average.scattering]);

async function measureCases(rest) {
  const cells = [];
  for (const [, problem, known] of CASES) {
    const exact =
      known ??
      sectionsOf(await attempt({ ...problem, tolerance: 1e-14, method: { name: "ebcm", precision: "double-double" } }));
    const { milliseconds, value } = await time(() => attempt({ ...problem, ...rest }, { threads: 1 }));
    const error = Math.max(...sectionsOf(value).map((found, i) => Math.abs(found / exact[i] - 1)));
    cells.push(
      `${brief(milliseconds / value.spectrum.length)} ms, ${error.toExponential(0)}${value.converged ? "" : ", not converged"}`,
    );
  }
  return cells;
}

const self = fileURLToPath(import.meta.url);

async function measureCommandLine() {
  const folder = mkdtempSync(join(tmpdir(), "scatterwave-bench-"));
  const inRoot = (path) => join(self, "../..", path);
  const report = join(self, "../report-memory.cjs");
  const args = [
    "-r",
    report,
    inRoot("dist/bin/scatterwave.cjs"),
    "run",
    inRoot("examples/gold-nanorod.yaml"),
    "--out",
    join(folder, "out.csv"),
  ];
  const { milliseconds, value } = await time(() => execFileSync(process.execPath, args, { encoding: "utf8" }), 3);
  rmSync(folder, { recursive: true });
  return `${brief(milliseconds)} ms, ${value.trim().split("\n").at(-1)} MB`;
}

if (process.argv[2] === "--cells") {
  console.log(JSON.stringify(await measureCases({})));
} else {
  console.log(`${cpus()[0].model}, Node ${process.version}. One thread, tolerance 1e-10: time, and true error.\n`);
  const env = { ...process.env, SCATTERWAVE_ISA: "baseline" };
  const columns = [
    await measureCases({}),
    await measureCases({ incidence: FIVE_WAVES }),
    await measureCases({ method: { name: "ebcm", integrands: "textbook", precision: "double" } }),
    JSON.parse(execFileSync(process.execPath, [self, "--cells"], { env, encoding: "utf8" })),
  ];
  printTable(
    ["Case", "Averages", "And five incident waves", "Textbook integrands, in double", "Baseline binary"],
    CASES.map(([name], i) => [name, ...columns.map((column) => column[i])]),
  );

  // In turns, so that a drift in the machine's speed does not pass for a gain or a loss.
  const turns = [[], []];
  for (let turn = 0; turn < 30; turn++) {
    const { milliseconds } = await time(() => attempt(spectrum(501), { threads: 1 + (turn % 2) }), 0.1);
    turns[turn % 2].push(milliseconds);
  }
  const [one, two] = turns.map(median);
  const commandLine = await measureCommandLine();
  const long = await time(() => attempt(spectrum(1e5), { threads: 1 }));
  printTable(
    ["Gold rod", "Measured"],
    [
      ["501 wavelengths, one thread and two", `${brief(one)} and ${brief(two)} ms: ${brief(one / two)} times`],
      ["The example on the command line, with start-up and CSV", commandLine],
      ["Each of 100,000 wavelengths, one thread", `${brief(long.milliseconds / 1e5)} ms, ${peakMegabytes()} MB`],
    ],
  );
}
