// The directivity of a round cabinet with a soft-edged driver on one side, in the plane: node examples/loudspeaker.mjs
import { solve } from "scatterwave";

const angles = [0, 30, 60, 90, 180];
const { solutions, error } = await solve({
  kind: "harmonic",
  frequency: "3 kHz",
  medium: { speed: 343 },
  bodies: [{ shape: { type: "ellipse", semiAxes: ["15 cm", "10 cm"] }, boundary: "hard" }],
  // ∂u/∂n is iωρ times the surface's normal velocity.
  incident: [{ type: "vibration", amplitude: ([x]) => Math.exp((x - 0.15) / 0.012) }],
  outputs: { farField: { phi: angles } },
});
const levels = solutions[0].farField.map(({ re, im }) => 20 * Math.log10(Math.hypot(re, im)));
for (const [i, angle] of angles.entries()) console.log(`at ${angle}°: ${(levels[i] - levels[0]).toFixed(1)} dB`);
console.log(`error ${error.toExponential(1)}`);
