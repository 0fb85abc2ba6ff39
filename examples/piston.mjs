// A tone burst from a piston in a rigid wall, heard far away after the run: node examples/piston.mjs
import { extrapolate, solve } from "scatterwave";

const waveform = { type: "tone-burst", frequency: "4 kHz", cycles: 3 };
const run = await solve({
  kind: "transient",
  medium: { speed: 343 },
  sources: [{ type: "vibration", body: "baffle", shape: { type: "sphere", radius: "6 cm" }, waveform }],
  domain: { baffle: true },
  outputs: { times: [0, "1.5 ms"], modes: true },
  tolerance: 1e-2,
});
const angles = [0, 20, 40, 60];
const { farField, error } = await extrapolate(run, {
  times: { from: 0, to: "1 ms", count: 201 },
  farField: angles.map((angle) => [Math.sin((angle * Math.PI) / 180), 0, Math.cos((angle * Math.PI) / 180)]),
});
const levels = farField.map((trace) => 20 * Math.log10(Math.max(...trace.map(Math.abs))));
for (const [i, angle] of angles.entries()) console.log(`at ${angle}°: ${(levels[i] - levels[0]).toFixed(1)} dB`);
console.log(`error ${error.toExponential(1)}`);
