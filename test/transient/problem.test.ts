import { describe, expect, it } from "vitest";
import { InputError, MemoryError, solve, ToleranceError } from "../../src/index.js";
import { gaussian, onBall, refusalOf, sphere, steps, transient } from "./support.js";

const base = onBall(3, "hard", { tolerance: 1e-2 });
const wave = (waveform) => ({ incident: { ...base.incident, waveform } });
const source = (rest) => ({
  sources: [{ type: "volume", shape: sphere(0.1), center: [1.2, 0, 0], waveform: gaussian(3, 0.7), ...rest }],
});

describe("a problem of pulses is refused, with its cause", () => {
  it.each([
    ["bodies[0]", /reaches the artificial boundary/, { domain: { radius: 1 } }],
    ["sources[0]", /reaches the artificial boundary/, source({ center: [1.35, 0, 0] })],
    ["initial", /reaches the artificial/, { initial: { type: "gaussian", center: [1.2, 0, 0], width: 0.2 } }],
    ["incident.waveform", /already at t = 0.*delay it by/, wave(gaussian(1.5, 0.7))],
    ["method.step", /above the limit of stability, 0\.\d+/, { method: { name: "elements", step: 1 } }],
    ["method.step", /above the limit/, { method: { name: "differences", cells: [8, 64], step: 0.2 } }],
    ["incident.waveform", /too many cells|check the units/, wave(gaussian(4, 1e-6))],
    ["method.stepping.storage", /banded/, { method: { name: "modal", stepping: { name: "hht", storage: "dense" } } }],
    [
      "domain.center",
      /off the bodies' common axis/,
      { bodies: [-0.5, 0.5].map((x) => ({ shape: sphere(0.3), center: [x, 0.2, 0], boundary: "soft" })) },
    ],
    ["incident", /missing/, { incident: undefined }],
    ["outputs", /has only times/, { outputs: { times: [1] } }],
    ["domain.type", /3 dimensions/, { domain: { type: "circle" } }],
    [
      "incident.waveform.times[2]",
      /does not come after/,
      wave({ type: "table", times: [2, 3, 3, 4], values: [0, 1, 1, 0] }),
    ],
    ["incident.waveform", /zero throughout/, wave({ type: "table", times: [2, 3, 4, 5], values: [0, 0, 0, 0] })],
    ["incident.waveform.value", /NaN/, wave({ type: "function", value: () => Number.NaN, from: 2, to: 3 })],
    ["sources[0].amplitude", /NaN/, source({ amplitude: () => Number.NaN })],
  ])("at %s: %s", async (path, message, change) => {
    const error = await refusalOf({ ...base, ...change });
    expect(error).toBeInstanceOf(InputError);
    expect([error.path, error.message]).toEqual([path, expect.stringMatching(message)]);
  });
});

describe("a run", () => {
  it("that blows up says when", async () => {
    const error = await refusalOf(
      transient({
        initial: { type: "gaussian", center: [0, 0], width: 1, amplitude: 10 },
        sources: [{ type: "nonlinear", shape: { type: "circle", radius: 2 }, powers: [0, 0, 1] }],
        outputs: { times: [2], probes: [[0, 0]] },
        tolerance: 1e-2,
      }),
    );
    expect(error).toBeInstanceOf(ToleranceError);
    // Without the Laplacian, ü = u³ from 10 would end at 0.185.
    expect(Number(/blew up at t = (\S+) s/.exec(error.message)[1])).toBeCloseTo(0.2, 1);
  });

  it("tells its progress in time, and can be cancelled", async () => {
    const [controller, seen] = [new AbortController(), []];
    const onProgress = (progress) => seen.push(progress) && controller.abort();
    const long = { ...base, outputs: { ...base.outputs, times: steps(1e5, 3) } };
    await expect(solve(long, { signal: controller.signal, onProgress })).rejects.toThrow(/cancelled/);
    expect(seen[0].time / seen[0].end).toBeLessThan(0.5);
  });

  it("on very many cells samples a ball that they cannot follow", async () => {
    const { probes, method } = await solve(
      transient({
        bodies: [{ shape: sphere(0.4), index: 1 }],
        initial: { type: "function", center: [0, 0, 0.8], radius: 0.1, value: () => 1 },
        domain: { radius: 1 },
        outputs: { times: [0], probes: [[0, 0, 0.8]] },
        tolerance: "none",
        method: { name: "elements", degree: 1, orders: 0, cells: [144, 576] },
      }),
    );
    expect(method.elements).toBeGreaterThan(50_000);
    expect(probes[0][0]).toBeCloseTo(1, 6);
  });

  it("keeps to maxMemory", () =>
    expect(solve({ ...base, ...wave(gaussian(3, 0.02)) }, { maxMemory: 5e6 })).rejects.toThrow(MemoryError));
});
