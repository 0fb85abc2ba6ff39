import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { atProbes, distance, errorOf, expectWithin, sphere, steps, transient } from "./support.js";

/** An obstacle cancels a source within it. */
const problemWith = (waveform, tolerance = 1e-3) =>
  transient({
    bodies: [{ shape: sphere(1), boundary: "soft" }],
    incident: { type: "point", position: [0, 0, 0], waveform },
    outputs: { times: steps(8, 33), probes: [1.1, 2].map((z) => [0, 0, z]) },
    tolerance,
  });
const expected = (result, signal) => ({
  probes: atProbes(result, (x, t) => -signal(t - distance(x, [0, 0, 0])) / distance(x, [0, 0, 0])),
});

const bell = (t) => Math.exp(-(((t - 3) / 0.7) ** 2));
const times = Array.from({ length: 121 }, (_, j) => j / 20);

describe("a waveform", () => {
  it.each([
    [
      { type: "ricker", center: 3, frequency: 0.5 },
      (t) => (1 - (Math.PI * (t - 3)) ** 2 / 2) * Math.exp(-((Math.PI * (t - 3)) ** 2) / 4),
    ],
    [
      { type: "tone-burst", start: 1, frequency: 0.5, cycles: 2 },
      (t) => (t > 1 && t < 5 ? (Math.sin(Math.PI * (t - 1)) * (1 - Math.cos((Math.PI * (t - 1)) / 2))) / 2 : 0),
    ],
    [{ type: "table", times, values: times.map(bell) }, bell],
    [{ type: "function", value: bell, to: 6 }, bell],
  ])("of the type $type is what the docs say", async (waveform, signal) => {
    const result = await solve(problemWith(waveform));
    expectWithin(result, expected(result, signal), 1e-6);
  });

  it("that is a sine goes on after its ramp", async () => {
    const problem = problemWith({ type: "sine", frequency: 0.5, ramp: 2 });
    const result = await solve({ ...problem, outputs: { ...problem.outputs, times: steps(20, 9, 18) } });
    expectWithin(
      result,
      expected(result, (t) => Math.sin(Math.PI * t)),
    );
  });
});

describe("a waveform's file", () => {
  const rows = (separator) => times.map((t) => `${1000 * t}${separator}${bell(t).toExponential(9)}`);
  const read = (bytes, rest = { scale: "1 ms" }) =>
    solve(problemWith({ type: "table", file: "own", ...rest }, "none"), {
      files: new Map([["own", Buffer.from(bytes)]]),
    });

  it.each([
    ["commas", ["time,pressure", ...rows(",")].join("\n")],
    ["comments and tabs", ["# from a hydrophone", ...rows("\t"), ""].join("\r\n")],
    ["decimal commas", ["Zeit;Druck", ...rows(";")].join("\r").replaceAll(".", ",")],
    ["UTF-16", Buffer.from(`\ufeff${rows(" ").join("\n")}`, "utf16le")],
  ])("may have %s", async (_, bytes) => {
    const result = await read(bytes);
    expect(errorOf(result.probes, expected(result, bell).probes)).toBeLessThan(1e-5);
  });

  it.each([
    ["Time (ms),u (m/s),Remark", rows(",").map((row) => `${row},checked`)],
    ["# t [ms] p [Pa]", rows(" ")],
    ["v (m/s);time_ms", rows(";").map((row) => row.split(";").reverse().join(";"))],
  ])("takes its unit and its order from %j", async (header, lines) => {
    const result = await read([header, ...lines].join("\n"), {});
    expect(errorOf(result.probes, expected(result, bell).probes)).toBeLessThan(1e-5);
  });

  it.each([
    ["0 0\n1 1\n2 x\n3 0", /line 3.*not a number/],
    ["0 0\n1 1 1\n2 0\n3 0", /line 2.*two columns/],
    ["0 0\n2 1\n1 1\n3 0", /line 3.*does not come after/],
    ["", /0 samples|empty/],
  ])("%j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));
});
