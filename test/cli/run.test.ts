import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { summarize, tabulate } from "../../src/present.js";
import { solve } from "../../src/solve.js";
import {
  cli,
  cliFile,
  launch,
  longProblem,
  nanorod,
  nanorodAt,
  node,
  put,
  root,
  scratchFolder,
} from "../package/harness.js";

const folder = scratchFolder();
const rod = put(folder, "rod.json", nanorod);
const long = put(folder, "long.json", longProblem);
const result = await solve(nanorod);

const ROD_YAML = `
kind: particle
shape: { type: spheroid, a: 15, c: 45 }
material: gold
medium: { index: 1.33 }
wavelength: { from: 400, to: 900, count: 11 }
tolerance: 1e-10
`;
const GLASS = "DATA:\n  - type: tabulated n\n    data: |\n      0.3 1.5\n      1.0 1.5\n";

describe("scatterwave run", () => {
  it("prints a summary and the time, and no progress into a pipe", async () => {
    const { status, stdout, stderr } = await cli(["run", rod]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout.split("\n")).toEqual([...summarize(result), expect.stringMatching(/^Time +[\d.]+ m?s$/), ""]);
  });

  it.each([
    ["JSON", rod],
    ["YAML", put(folder, "rod.yaml", ROD_YAML)],
  ])("prints only the result of a %s problem with --json", async (_, file) => {
    const { status, stdout } = await cli(["run", file, "--json", "--threads", "1"]);
    expect(status).toBe(0);
    expect(stdout).toBe(`${JSON.stringify(result)}\n`);
  });

  it("solves the example", async () => {
    const { stdout } = await cli(["run", "examples/gold-nanorod.yaml", "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ converged: true, spectrum: { length: 501 } });
  });

  it("finds a material's file beside the problem, from any working directory", async () => {
    put(folder, "job/data/glass.yml", GLASS);
    put(folder, "job/glass.json", { ...nanorod, material: { file: "data/glass.yml" } });
    const { stdout } = await cli(["run", "job/glass.json", "--json"], { cwd: folder });
    expect(JSON.parse(stdout).spectrum[0].index).toEqual({ re: 1.5, im: 0 });
  });

  it("sends warnings to standard error", async () => {
    const file = put(folder, "warn.json", { ...nanorod, medium: { index: "1.33+1e-6i" } });
    const { status, stdout, stderr } = await cli(["run", file, "--json"]);
    const { warnings } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(warnings).not.toEqual([]);
    expect(stderr).toBe(warnings.map((warning) => `scatterwave: warning: ${warning}\n`).join(""));
  });

  it("writes the table at full precision with --out", async () => {
    const out = put(folder, "rod.CSV", "earlier");
    const { status, stdout } = await cli(["run", rod, "--out", out]);
    expect(status).toBe(0);
    expect(stdout).toContain(out);
    const [header, ...lines] = readFileSync(out, "utf8").trimEnd().split("\n");
    expect(header).toMatch(/wavelength.*nm/);
    expect(lines).toEqual(tabulate(result).rows.map((row) => row.join(",")));
  });

  it("gives the best result and status 3 when the tolerance is missed", async () => {
    const problem = {
      kind: "particle",
      shape: { type: "spheroid", a: 20, c: 600 },
      material: { index: 1.5 },
      wavelength: 500,
      method: { name: "ebcm", integrands: "textbook", precision: "double" },
    };
    const out = join(folder, "missed.csv");
    const { status, stdout, stderr } = await cli(["run", put(folder, "hard.json", problem), "--json", "--out", out]);
    expect(status).toBe(3);
    expect(JSON.parse(stdout).converged).toBe(false);
    expect(stderr).toMatch(/tolerance/);
    expect(readFileSync(out, "utf8")).toContain("false");
  });
});

describe("a pipe", () => {
  const large = put(folder, "large.json", nanorodAt(5000));

  it("gets all of a large result", async () => {
    const { stdout } = await cli(["run", large, "--json"]);
    expect(JSON.parse(stdout).spectrum).toHaveLength(5000);
  });

  it("may close early without a word, and the table is still written", async () => {
    const out = join(folder, "large.csv");
    const run = cli(["run", large, "--json", "--out", out]);
    run.child.stdout.once("data", () => run.child.stdout.destroy());
    expect(await run).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(out, "utf8").trimEnd().split("\n")).toHaveLength(5001);
  });

  it.runIf(existsSync("/dev/full"))("into a full disk is an error", async () => {
    const { status, stderr } = await launch("sh", [
      "-c",
      '"$@" >/dev/full',
      "sh",
      process.execPath,
      cliFile,
      "run",
      rod,
    ]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^scatterwave: cannot write to standard output.*no space.*\n$/);
  });
});

describe("on a terminal", () => {
  const asTerminal = put(folder, "terminal.cjs", "process.stderr.isTTY = true; process.stderr.columns = 80;");

  it.each(["SIGINT", "SIGTERM"])("a bar shows progress, and %s leaves an earlier table alone", async (signal) => {
    const out = put(folder, `${signal}/out.csv`, "earlier");
    const run = node(["--require", asTerminal, cliFile, "run", long, "--out", out], { env: { TERM: "xterm" } });
    run.child.stderr.once("data", () => run.child.kill(signal));
    const ending = await run;
    expect(ending).toMatchObject({ signal, stdout: "" });
    expect(ending.stderr).toMatch(/\d+% +\d+\/50000.*scatterwave: interrupted\n$/s);
    expect(readFileSync(out, "utf8")).toBe("earlier");
    expect(readdirSync(join(folder, signal))).toEqual(["out.csv"]);
  });
});

describe("bad input", () => {
  mkdirSync(join(folder, "folder.csv"));
  put(folder, "table.csv", GLASS);
  put(folder, "uses-table.json", { ...nanorod, material: { file: "table.csv" } });
  put(folder, "negative.json", { ...nanorod, shape: { ...nanorod.shape, a: -15 } });
  put(folder, "misspelt.yaml", ROD_YAML.replace("wavelength", "wavelenght"));
  put(folder, "tab.yaml", "kind: particle\nshape:\n\ttype: sphere\n");

  // The long problem shows that flags are checked before the solve.
  it.each([
    ["run", /missing required argument 'file'/],
    ["rnu long.json", /unknown command 'rnu'.*run/],
    ["run long.json --jsno", /unknown option '--jsno'.*--json/],
    ["run long.json rod.json", /too many arguments/],
    ["run long.json --threads", /--threads.*missing/],
    ["run long.json --threads 0", /--threads: expected a whole number from 1 to 1024, got 0/],
    ["run long.json --threads two", /--threads: .*got "two"/],
    ["run long.json --out a.xlsx", /--out: .*extension "\.xlsx".*"\.csv"/],
    ["run long.json --out spectrum", /--out: .*no extension/],
    ["run long.json --out nowhere/a.csv", /--out: .*nowhere, which does not exist/],
    ["run long.json --out folder.csv", /--out: .*not a regular file/],
    ["run uses-table.json --out table.csv", /--out: .*is an input/],
    ["run absent.yaml", /absent\.yaml.*does not exist/],
    ["run negative.json", /shape\.a: .*-15/],
    ["run misspelt.yaml --json", /wavelenght: .*"wavelength"/],
    ["run tab.yaml", /tab\.yaml, line 3/],
  ])("%s gets one line and status 2", async (words, message) => {
    const { status, stdout, stderr } = await cli(words.split(" "), { cwd: folder });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/^scatterwave: [^\n]+\n$/);
    expect(stderr).toMatch(message);
  });
});

describe("help", () => {
  it("lists the commands and the flags", async () => {
    expect(await cli(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("run [options] <file>") });
    expect((await cli(["run", "--help"])).stdout).toMatch(/--json.*--out.*--threads.*Exit status/s);
  });

  it("is the answer to no command, with status 2", async () => {
    expect(await cli([])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
  });

  it("gives the version and the binary", async () => {
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    const { status, stdout } = await cli(["--version"]);
    expect(status).toBe(0);
    expect(stdout.split("\n")).toEqual([`scatterwave ${version}`, expect.stringMatching(/^binary: .*Eigen.*FFTW/), ""]);
  });
});
