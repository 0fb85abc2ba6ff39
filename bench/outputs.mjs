// Extended precision, angular quantities, radar and fields.
import { sizeTable, solve } from "../dist/index.js";
import { brief, FIVE_WAVES, peakMegabytes, printTable, scaled, spheroid, time } from "./measure.mjs";

const rain = {
  kind: "particle",
  unit: "mm",
  shape: { type: "raindrop" },
  material: { microwave: "water", temperature: 10 },
  frequency: 9.4,
  outputs: { radar: true },
};
const orientation = { type: "gaussian", deviation: 10 };
const of = "equalVolumeDiameter";
const values = Array.from({ length: 1024 }, (_, i) => (i + 1) / 128);
const drops = { type: "normalized-gamma", intercept: 8000, median: 2, mu: 3, to: 8, of };
const side = (half) => ({ from: -half, to: half, count: 200 });
const goldMap = {
  kind: "particle",
  shape: spheroid(15, 45),
  material: "gold",
  medium: { index: 1.33 },
  wavelength: 715,
  incidence: [{ theta: 90, polarization: "theta" }],
  outputs: { map: { x: side(60), z: side(60) } },
  tolerance: 1e-4,
};
const tabulate = () => sizeTable({ ...rain, distribution: { orientation } }, { to: 8, of }, { threads: 1 });
const table = await tabulate();
const on = (threads, problem) => () => solve(problem, { threads });

const JOBS = [
  [
    "Size 35, aspect ratio 4, index 1.5+0.02i, five waves, to 1e-10",
    on(1, scaled(spheroid(8.75, 35), "1.5+0.02i", { incidence: FIVE_WAVES })),
  ],
  [
    "Scattering matrix of the Table 2 spheroid at 181 angles, to 1e-10",
    on(
      1,
      scaled(spheroid(2.519842, 10.079368), "1.55+0.01i", {
        outputs: { scatteringMatrix: { angles: { from: 0, to: 180, count: 181 } } },
      }),
    ),
  ],
  [
    "X-band radar over 1,024 canted drop sizes, each solved, to 1e-8",
    on(1, {
      ...rain,
      distribution: { orientation, size: { type: "table", values, weights: values.map((d) => Math.exp(-2 * d)), of } },
    }),
  ],
  ["The same radar over a gamma distribution", on(1, { ...rain, distribution: { orientation, size: drops } })],
  ["A table over those sizes", async () => (await tabulate()).average(drops)],
  ["One distribution from that table", () => table.average(drops)],
  ["200 × 200 field map of the gold rod, to 1e-4, on two threads", on(2, goldMap)],
  [
    "Size 70, aspect ratio 4, index 1.5+0.02i, to 1e-8",
    on(1, scaled(spheroid(17.5, 70), "1.5+0.02i", { tolerance: 1e-8 })),
  ],
];

const rows = [];
for (const [name, job] of JOBS) {
  const { milliseconds, value } = await time(job);
  rows.push([name, `${brief(milliseconds)} ms`, value.error.toExponential(0), `${peakMegabytes()} MB`]);
}
printTable(["Job, on one thread unless stated", "Time", "Estimated error", "Peak memory so far"], rows);
