import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { render, report, save, solve } from "../../src/index.js";
import { scratchFolder } from "../package/harness.js";
import { bySynthesis, circle, errorOf, gaussian, onBall, steps, transient } from "./support.js";

const folder = scratchFolder();
const textOf = (name) => readFileSync(join(folder, name), "utf8");

describe("a pulse's result", async () => {
  const map = { x: steps(2, 9, -2), y: steps(2, 5, -2), times: [4, 5, 6] };
  const outputs = { times: steps(8, 9), probes: [[1.5, 1]], farField: [[0, 1]], energy: true, map };
  const result = await solve(onBall(2, "hard", { outputs, tolerance: 1e-2 }));

  it("has a map that agrees with its probes", () => {
    const at = (frame) => result.map.field[45 * frame + 5 * 7 + 3];
    expect(errorOf([[0, 1, 2].map(at)], [result.probes[0].slice(4, 7)])).toBeLessThan(1e-9);
  });

  it("is a CSV file of traces", async () => {
    await save(result, join(folder, "traces.csv"));
    const [header, ...rows] = textOf("traces.csv").trim().split(/\r?\n/);
    expect(header).toBe("time (s),probe 0,far field 0,energy inside,energy radiated,error,converged");
    expect(rows.map((row) => Number(row.split(",")[1]))).toEqual(result.probes[0]);
  });

  it("is a series of VTK files", async () => {
    await save(result, join(folder, "pulse.vtk"));
    const { files } = JSON.parse(textOf("pulse.vtk.series"));
    expect(files.map(({ time }) => time)).toEqual([4, 5, 6]);
    const frames = files.map(({ name }) => textOf(name));
    expect(new Set(frames).size).toBe(3);
    for (const frame of frames) expect(frame).toContain("DIMENSIONS 9 5 1");
  });

  it("is a figure, and a report with an animation", async () => {
    expect(await render(result, "svg")).toContain("Radiated");
    await report(result, join(folder, "pulse.html"));
    expect(textOf("pulse.html")).toContain("@keyframes");
  });
});

it("a pulse crosses a mesh from Gmsh as it does the circles", async () => {
  const mesh = readFileSync(new URL("../geometry/meshes/ring-order3-msh22.msh", import.meta.url));
  const bodiesOf = (coat, core) => [
    { shape: coat, index: 1.3 },
    { shape: core, boundary: "soft" },
  ];
  const problem = transient({
    bodies: bodiesOf(circle(2), circle(1)),
    incident: { type: "plane", direction: [1, 2], waveform: gaussian(8, 1.5) },
    outputs: { times: steps(14, 15), probes: [[1.2, 0.5]] },
    tolerance: 1e-2,
  });
  const own = await solve(
    {
      ...problem,
      bodies: bodiesOf(...["coat", "core"].map((name) => ({ type: "group", name }))),
      domain: { mesh: { file: "own", scale: 2 } },
    },
    { files: new Map([["own", mesh]]) },
  );
  expect(errorOf(own.probes, (await bySynthesis(problem, own.times, 1e-6)).probes)).toBeLessThan(own.error + 1e-4);
});
