// Media that no shape describes: Luneburg's lens as a function of position, and a scan as voxels.
import { solve } from "scatterwave";

const wave = { kind: "harmonic", wavenumber: 20, incident: [{ type: "plane", direction: [1, 0] }], tolerance: 1e-4 };

const lens = await solve({
  ...wave,
  bodies: [{ shape: { type: "circle", radius: 1 }, permittivity: ([x, y]) => 2 - x * x - y * y }],
  outputs: { nearField: [[1, 0]] },
});
const { re, im } = lens.solutions[0].nearField[0];
console.log(`The lens gains ${Math.hypot(re + Math.cos(20), im + Math.sin(20)).toFixed(3)} at its focus`);

// Hounsfield units of a bone in fat, and the index of each against water.
const values = Int16Array.from({ length: 32 * 32 }, (_, i) =>
  Math.hypot((i >> 5) - 20, (i & 31) - 16) < 6 ? 900 : -100,
);
const table = [
  [-100, "1.03+0.001i"],
  [0, 1],
  [1000, "0.5+0.02i"],
];
const scan = await solve({
  ...wave,
  bodies: [{ shape: { type: "voxels", values, counts: [32, 32], spacing: 0.03, table } }],
});
console.log("The scan:", scan.solutions[0].crossSections, "to", scan.error.toExponential(1));
