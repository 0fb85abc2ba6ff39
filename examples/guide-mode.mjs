// The exact end of a waveguide, for a solver of your own: node examples/guide-mode.mjs
import { modeBoundary } from "scatterwave";

// WR-90, in metres and seconds. Its mode with E along z has the cutoff 6.557 GHz.
const [speed, width, frequency] = [299_792_458, 22.86e-3, 10e9];
const surface = { type: "guide", size: [width, 10.16e-3], mode: [1, 0] };
const boundary = await modeBoundary({ surface, speed, duration: 100e-9, tolerance: 1e-8 });
console.log(`${boundary.size} numbers of memory, with an error of ${boundary.error.toExponential(1)}`);

// A wave that only leaves must obey the condition. Feed it one, and see how much it would send back.
const [omega, across] = [2 * Math.PI * frequency, Math.PI / width];
const along = Math.sqrt((omega / speed) ** 2 - across ** 2);
const fieldsAt = (t) => [
  [0, 0, Math.cos(omega * t)],
  [-across * Math.sin(omega * t), -along * Math.cos(omega * t), 0].map((part) => (part * speed) / omega),
];
const step = 0.002 / omega;
let [memory, mismatch] = [new Float64Array(boundary.size), 0];
const rates = new Float64Array(boundary.size);
for (let t = 0; t < 5e-9; t += step) {
  // The midpoint rule.
  boundary.rates(...fieldsAt(t), memory, rates);
  const middle = memory.map((value, i) => value + (step / 2) * rates[i]);
  const [, incoming] = boundary.rates(...fieldsAt(t + step / 2), middle, rates);
  memory = memory.map((value, i) => value + step * rates[i]);
  const own = -(omega - along * speed) * Math.sin(omega * (t + step / 2));
  if (t > 4e-9) mismatch = Math.max(mismatch, Math.abs(incoming - own) / omega);
}
console.log(`4 ns after the wave is switched on, its mismatch is ${mismatch.toExponential(1)}`);
