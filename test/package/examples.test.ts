import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { cli, node, root, scratchFolder } from "./harness.js";

const folder = scratchFolder();
const examples = readdirSync(join(root, "examples"));
const path = (name) => join(root, "examples", name);

describe("the examples", () => {
  it.each(examples.filter((name) => name.endsWith(".yaml") && !name.includes("sweep")))(
    "%s converges",
    async (name) => {
      const { status, stdout, stderr } = await cli(["run", path(name)]);
      // A slow machine has time to report progress.
      expect([status, stderr.replace(/^scatterwave: (iteration|time) .*\n/gm, "")]).toEqual([0, ""]);
      expect(stdout).toMatch(/Worst error +\S+, converged/);
    },
  );

  it("rain-radar.yaml gives a row of radar variables for each band", async () => {
    const out = join(folder, "rain.csv");
    await cli(["run", path("rain-radar.yaml"), "--out", out]);
    const [header, ...rows] = readFileSync(out, "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const column = (name) => rows.map((row) => Number(row[header.indexOf(name)]));
    expect(column("frequency")).toEqual([2.8, 5.6, 9.4]);
    const attenuation = column("radar.aH (dB/km)");
    expect(attenuation[2]).toBeGreaterThan(10 * attenuation[0]);
  });

  it("nanorod-field.yaml prints its map as a list", async () => {
    const { map } = JSON.parse((await cli(["run", path("nanorod-field.yaml"), "--json"])).stdout).spectrum[0].fixed[0];
    expect(map.field).toHaveLength(6 * 81 * 141);
  });

  it.each([
    ["rain-table.mjs", /zDR/, "table.json"],
    ["lens-and-scan.mjs", /gains \d\.\d+ at its focus/, ""],
    ["loudspeaker.mjs", /at 60°: +-\d+\.\d dB/, ""],
    ["piston.mjs", /at 40°: -\d+\.\d dB/, ""],
    ["guide-mode.mjs", /mismatch is \d\.\de-[5-9]/, ""],
    ["elliptic-drum.mjs", /k = 3\.777/, ""],
    ["t-matrix.mjs", /axis at 90°: extinction \d/, ""],
    ["t-matrix-file.mjs", /715 nm: extinction 5\d{4}\./, "rod.tmat.h5"],
  ])("%s runs", async (name, output, file) => {
    const { status, stdout, stderr } = await node([path(name), join(folder, file)]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(output);
  });
});
