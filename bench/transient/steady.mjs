// Steady states that a series gives: S4, S5, S7 and S8 of Thompson and Huan (2000) on a sphere, and K1 to K3 of
// Thompson, Huan and He (2001) on a circle. Each gives rows of a setting, our figure, and what was published or aimed at.
import {
  ball,
  baylissTurkel,
  bilinear,
  cap,
  DEGREE,
  exact,
  harmonicAt,
  radiator,
  scatterer,
  short,
} from "./support.mjs";

const TURN = 2 * Math.PI;
const told = ({ error, cost }) => `${error.toExponential(3)}, ${cost}`;
const fine = (degree, across, around, step) => ({
  degree,
  cells: [across, around],
  stepping: { name: "taylor", order: 8 },
  step,
});
const ladder = (harmonics, depth) => ({ name: "hagstrom-hariharan", harmonics, depth });

export async function S4() {
  const rows = [];
  for (const [n, omega] of [
    [6, Math.PI / 4],
    [6, TURN],
    [10, TURN],
  ]) {
    const profile = (theta) => harmonicAt(3, n, theta);
    const solve = radiator({ dimension: 3, a: 1, r: 2, omega, profile, degrees: n, ramp: omega < 1 ? 1 : 8, wait: 12 });
    const name = `n = ${n}, ω = ${omega.toFixed(2)}`;
    rows.push([`${name}, degree 12`, told(await solve(2, exact(n), fine(12, 2, 16))), "1e-8"]);
    if (n !== 6 || omega < 1) continue;
    rows.push([
      `${name}, B2, degree 10`,
      told(await solve(2, baylissTurkel(2), fine(10, 2, 16))),
      "about 4% of the field",
    ]);
  }
  return rows;
}

/** In 1e-4: the published error, and that of the truncation alone, by modal analysis. */
const TABLE = [
  [exact(0), [226.19, 227.1], [119.3, 119.3], [84.95, 84.73], [56.11, 56.24]],
  [exact(5), [61.32, 61.59], [15.63, 15.67], [6.23, 5.825], [2.18, 1.804]],
  [exact(7), [7.55, 7.635], [1.27, 0.8764], [1.04, 0.1677], [1.24, 0.01735]],
  [exact(10), [2.38, 2.566], [1.21, 0.0921], [1.03, 0.00617], [1.24, 1.03e-4]],
  [exact(20), [1.25, 0.00467], [1.21, 7.3e-6], [1.03, 2.9e-8], [1.24, 3.3e-12]],
  [baylissTurkel(2), [54.24, 54.32], [18.43, 18.47], [8.82, 8.69], [3.38, 3.075]],
];

export async function S5() {
  const capAt = (r, omega, ramp) => radiator({ dimension: 3, a: 0.5, r, omega, profile: cap(), ramp });
  const nameOf = ({ harmonics }) => (harmonics === undefined ? "B2" : `N = ${harmonics}`);
  const [rows, solve] = [[], capAt(0.75, TURN, 5)];
  for (const [truncation, ...figures] of TABLE)
    for (const [i, radius] of [0.75, 0.875, 1, 1.25].entries()) {
      const [published, truncated] = figures[i].map((own) => (1e-4 * own).toExponential(3));
      const method = fine(truncated < 1e-6 ? 10 : 7, 2 + Math.floor(i / 2), 24);
      const aim = `${published}; the truncation alone ${truncated}`;
      rows.push([`${nameOf(truncation)}, R = ${radius}`, told(await solve(radius, truncation, method)), aim]);
    }
  rows.push(["N = 20, R = 1, the paper's mesh", told(await solve(1, exact(20), bilinear(20, 120, 0.01))), "1.03e-4"]);
  for (const [omega, truncation, aim] of [
    [TURN, baylissTurkel(2), "1.2317e-3; the truncation alone 1.220e-3"],
    [TURN, exact(20), "3.4911e-5; 1e-8"],
    [Math.PI / 4, baylissTurkel(2), "3.1993e-3; the truncation alone 3.199e-3"],
    [Math.PI / 4, exact(20), "1.0365e-5; 1e-8"],
  ]) {
    const own = await capAt(1, omega, omega < 1 ? 1 : 5)(1, truncation, fine(9, 3, 24));
    rows.push([`${nameOf(truncation)}, on r = R = 1, ω = ${omega.toFixed(2)}`, told(own), aim]);
  }
  return rows;
}

export async function S7() {
  const solve = radiator({ dimension: 3, a: 0.5, r: 1, omega: TURN, profile: cap(undefined, Math.cos) });
  const marching = { ...bilinear(20, 240, 0.005), exterior: "marching" };
  return [
    ["B1 at R = 1", told(await solve(1, baylissTurkel(1), fine(6, 3, 24))), ""],
    ["N = 20, the paper's mesh, marching", told(await solve(0.75, exact(20), marching)), "a tenth of B1's"],
    ["N = 20, degree 8, cascade", told(await solve(0.75, exact(20), fine(8, 2, 24))), ""],
  ];
}

export async function S8() {
  const body = { shape: ball(3, 1), boundary: "soft" };
  const solve = await scatterer({ dimension: 3, body, direction: [0, 0, 1], r: 2, omega: Math.PI });
  const marching = { ...bilinear(20, 240, 0.01), exterior: "marching" };
  return [
    ["B1 at R = 2", told(await solve(2, baylissTurkel(1), fine(6, 2, 16))), ""],
    ["N = 20, the paper's mesh, marching", told(await solve(1.5, exact(20), marching)), "a tenth of B1's"],
    ["N = 20, degree 8, cascade", told(await solve(1.5, exact(20), fine(8, 1, 16))), ""],
  ];
}

export async function K1() {
  const stripAt = (omega, rest) => radiator({ dimension: 2, a: 0.5, r: 0.625, omega, profile: cap(), ...rest });
  const solve = stripAt(TURN, { degrees: 100, ramp: 6 });
  const rows = [
    ["N = 20, P = 5, R/a = 1.25, the paper's mesh", told(await solve(0.625, ladder(20, 5), bilinear(10, 240, 0.005)))],
    ["N = 7, P = 5, R/a = 1.75, the paper's mesh", told(await solve(0.875, ladder(7, 5), bilinear(30, 240, 0.005)))],
  ].map((row) => [...row, "about 1e-4"]);
  rows.push(["exact, R/a = 1.75, degree 10", told(await solve(0.875, "exact", fine(10, 3, 24))), ""]);
  for (const size of [2.5e-3, 0.1, 10]) {
    const own = stripAt(2 * size, { degrees: size < 1 ? 40 : 100, ramp: size < 0.01 ? 2 : 6 });
    // A long period needs an implicit step.
    const method = { degree: 6, cells: [2, 24], ...(size < 1 && { stepping: "hht", step: 0.01 / size }) };
    const errors = [await own(0.875, ladder(10, 3), method), await own(0.875, exact(20), method)];
    const [ours, theirs] = [short(errors[1].error), short(errors[0].error)];
    rows.push([`ωa = ${size}: exact, and P = 3`, `${ours}, ${theirs}`, size < 0.01 ? "about 1e-3 for P ≥ 3" : ""]);
  }
  return rows;
}

export async function K2() {
  const body = { shape: ball(2, 1), boundary: "hard" };
  const solve = await scatterer({ dimension: 2, body, direction: [1, 0], r: 1.25, omega: Math.PI, ramp: 6, wait: 15 });
  return [
    [
      "N = 8, P = 5, the paper's mesh",
      told(await solve(1.25, ladder(8, 5), bilinear(10, 240, 0.01))),
      "the mesh's own",
    ],
    ["exact, the paper's mesh", told(await solve(1.25, exact(20), bilinear(10, 240, 0.01))), ""],
    ["exact, degree 8", told(await solve(1.25, "exact", fine(8, 1, 16))), ""],
  ];
}

export async function K3() {
  const body = { shape: { type: "ellipse", semiAxes: [Math.cosh(0.2), Math.sinh(0.2)] }, boundary: "soft" };
  const direction = [Math.cos(30 * DEGREE), Math.sin(30 * DEGREE)];
  const solve = await scatterer({ dimension: 2, body, direction, r: 1.25, omega: TURN, ramp: 6, wait: 5 });
  const total = { degree: 6, field: "total" };
  return [
    ["N = 18, P = 4, total field, degree 6", told(await solve(1.25, ladder(18, 4), total)), "the mesh's own"],
    ["exact, degree 6", told(await solve(1.25, "exact", { degree: 6 })), ""],
  ];
}
