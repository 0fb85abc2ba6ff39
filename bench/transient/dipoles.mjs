// M1 of Grote and Keller (1998), and E1 and E2 of Grote (2000). A source within an obstacle puts minus its own field on
// the wall, which is the papers' problem but for the sign.
import { ball, DEGREE, exact, gapOf, peakOf, pointAt, run, short, spread } from "./support.mjs";
import { cancelling, incidentOf, sum } from "./vector-forms.mjs";

const MESHES = [20, 40, 80];
const ring = (r, degrees) => degrees.map((theta) => pointAt(3, r, theta * DEGREE));
const SHELL = [0.55, 0.65, 0.75, 0.85, 0.95].flatMap((r) => ring(r, spread(5, 175, 11)));
const errorOf = (own, known) => gapOf(own, known) / peakOf(known);
/** The papers count cells around half a circle. */
const grid = (across, around, speed) => ({
  name: "differences",
  cells: [across, 2 * around],
  step: 1 / (around * speed),
});

const LIGHT = 2.998e8;
const M1_PROBLEM = {
  physics: "electromagnetic",
  medium: { speed: LIGHT },
  bodies: [{ shape: ball(3, 0.5), boundary: "conductor" }],
  incident: {
    type: "electric-dipole",
    position: [0, 0, 0.4],
    moment: [0, 0, 1],
    waveform: { type: "gaussian", center: 3e-9, width: 3e-9 / Math.sqrt(16 * Math.LN10) },
  },
};

async function dipole(probes, rest, end = 15e-9) {
  const problem = { ...M1_PROBLEM, outputs: { times: spread(0, end, 151), probes, magnetic: true }, ...rest };
  const [own, known] = [await run(problem), cancelling(problem, problem.outputs.times)];
  const magnetic = own.magnetic.map((trace) => trace.map((h) => sum([1.25663706127e-6 * LIGHT, h])));
  return { e: errorOf(own.probes, known.probes), h: errorOf(magnetic, known.magnetic), cost: own.cost };
}

export async function M1() {
  const rows = [];
  const onGrid = (probes, truncation, across, around, radius = 1) =>
    dipole(probes, { domain: { radius, truncation }, method: grid(across, around, LIGHT) });
  for (const across of MESHES) {
    const { e, h, cost } = await onGrid(SHELL, exact(20), across, 6 * across);
    rows.push([`Yee on ${across} × ${6 * across}, N = 20: E and H`, `${short(e)}, ${short(h)}; ${cost}`, "order 2"]);
  }
  for (const truncation of [{ name: "peterson", order: 1 }, { name: "peterson", order: 2 }, exact(20)]) {
    const name = truncation.order ? `P${truncation.order}` : "N = 20";
    const [{ h }, { e }] = [
      await onGrid(ring(0.75, [170]), truncation, 60, 360),
      await onGrid(ring(0.55, [180]), truncation, 12, 360, 0.6),
    ];
    rows.push([
      `${name}: H at 170°; and E at 180° for R = 0.6`,
      `${short(h)}; ${short(e)}`,
      name === "P1" ? "above 1" : "",
    ]);
  }
  const { e, h, cost } = await dipole(ring(0.75, [45, 135, 170]), { domain: { radius: 1 }, tolerance: 1e-8 });
  return [...rows, ["elements: E and H", `${short(e)}, ${short(h)}; ${cost}`, "1e-8"]];
}

const SOLID = { pSpeed: 1, sSpeed: 1 / Math.sqrt(3) };
const WAVEFORM = { type: "gaussian", center: 1, width: 1 / Math.sqrt(16 * Math.LN10) };

/** E1 is grad div(p w_p/r) + curl curl(p w_s/r)/√2. A force whose waveform is w″ gives the first less the second. */
async function mixture(probes, rest, end = 10, position = [0, 0, 0.4], moment = [0, 0, 1]) {
  const shared = {
    physics: "elastic",
    medium: SOLID,
    bodies: [{ shape: ball(3, 0.5), boundary: "rigid" }],
    outputs: { times: spread(0, end, 201), probes },
    ...rest,
  };
  const pressure = { type: "point", position, moment, waveform: WAVEFORM };
  const ricker = { type: "ricker", center: 1, frequency: 1 / (Math.PI * WAVEFORM.width) };
  const force = {
    type: "force",
    position,
    force: sum([(-8 * Math.PI) / WAVEFORM.width ** 2, moment]),
    waveform: ricker,
  };
  const [first, second] = [await run({ ...shared, incident: pressure }), await run({ ...shared, incident: force })];
  const own = first.probes.map((trace, p) =>
    trace.map((u, j) => sum([1 + Math.SQRT1_2, u], [-Math.SQRT1_2, second.probes[p][j]])),
  );
  const ofP = incidentOf({ medium: SOLID, incident: pressure });
  const ofS = incidentOf({ medium: SOLID, incident: { ...pressure, type: "electric-dipole" } });
  const known = probes.map((x) => first.times.map((t) => sum([-1, ofP(x, t)], [-Math.SQRT1_2, ofS(x, t)])));
  const lateOf = (traces) => traces.map((trace) => trace.filter((_, j) => first.times[j] >= 6));
  return {
    error: errorOf(own, known),
    late: gapOf(lateOf(own), lateOf(known)) / peakOf(known),
    cost: `${first.cost} and ${second.cost}`,
  };
}

export async function E1() {
  const rows = [];
  const onGrid = (truncation, across, closure) =>
    mixture(ring(0.75, spread(5, 175, 18)), {
      domain: { radius: 1, truncation },
      method: { ...grid(across, 6 * across, 1), closure },
    });
  for (const across of MESHES) {
    const { error, late, cost } = await onGrid(exact(25), across);
    rows.push([
      `differences on ${across} × ${6 * across}, N = 25: throughout, and from t = 6`,
      `${short(error)}, ${short(late)}; ${cost}`,
      "order 2",
    ]);
  }
  const balanced = await onGrid(exact(25), 80, "balanced");
  rows.push(["the last with the balanced closure", `${short(balanced.error)}, ${short(balanced.late)}`, ""]);
  const dashpots = await onGrid("lysmer-kuhlemeyer", 80);
  rows.push([
    "the last with Lysmer and Kuhlemeyer's dashpots",
    `${short(dashpots.error)}, ${short(dashpots.late)}`,
    "100 times as large",
  ]);
  const { error, cost } = await mixture(ring(0.75, [30, 150]), { domain: { radius: 1 }, tolerance: 1e-8 }, 5);
  return [...rows, ["elements", `${short(error)}; ${cost}`, "1e-8"]];
}

export async function E2() {
  const at = (radius, rest, truncation = "exact") =>
    run({
      physics: "elastic",
      medium: SOLID,
      bodies: [{ shape: ball(3, 0.5), boundary: "free" }],
      incident: { type: "point", position: [0, 0, 0.6], waveform: WAVEFORM },
      domain: { radius, truncation },
      outputs: { times: spread(0, 10, 201), probes: ring(0.5, [30, 150]) },
      ...rest,
    });
  const [wide, tight] = [await at(1, { tolerance: 1e-6 }), await at(0.6, { tolerance: 1e-6 })];
  const rows = [
    [
      "elements: R = 0.6 against R = 1",
      `${short(errorOf(tight.probes, wide.probes))}; ${tight.cost}; ${wide.cost}`,
      "1e-6",
    ],
  ];
  for (const [radius, across] of [
    [1, 60],
    [0.6, 12],
  ]) {
    const errors = [];
    for (const truncation of [exact(25), "lysmer-kuhlemeyer"])
      errors.push(
        errorOf((await at(radius, { method: grid(across, 360, 1) }, truncation)).probes.slice(1), wide.probes.slice(1)),
      );
    rows.push([`differences at 150°, R = ${radius}: N = 25, and the dashpots`, errors.map(short).join(", "), ""]);
  }
  return rows;
}

/** With no axis: hexahedra about a wall that is not quite round, and the source tilted. */
export async function offAxis() {
  const [position, moment] = [
    [0.1, -0.15, 0.357],
    [0.5, 0.3, 0.8],
  ];
  const probes = [
    [0.3, 0.2, 0.45],
    [-0.3, 0.3, -0.35],
    [0.1, -0.5, 0.55],
  ];
  const solid = (boundary, degree) => ({
    bodies: [{ shape: { type: "ellipsoid", semiAxes: [0.502, 0.501, 0.5] }, boundary }],
    domain: { radius: 0.62, truncation: exact(40) },
    method: { name: "elements", degree, cells: [1, 40] },
  });
  const light = await dipole(
    probes,
    { ...solid("conductor", 8), incident: { ...M1_PROBLEM.incident, position, moment } },
    8e-9,
  );
  const elastic = await mixture(probes, solid("rigid", 8), 3, position, moment);
  return [
    ["M1: E and H", `${short(light.e)}, ${short(light.h)}; ${light.cost}`, "1e-5"],
    ["E1", `${short(elastic.error)}; ${elastic.cost}`, "1e-5"],
  ];
}
