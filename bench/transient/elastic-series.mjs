// A plane pressure wave along z on a sphere in a solid, at one frequency, by partial waves.
import { add, divide, multiply, scale } from "../../dist/core/complex.js";
import { legendre, sphericalHankel1, sphericalJ } from "../../dist/special/index.js";

const real = (re) => ({ re, im: 0 });
const turn = (angle) => ({ re: Math.cos(angle), im: Math.sin(angle) });
const size = ({ re, im }) => Math.hypot(re, im);
const total = (terms) => terms.reduce(add, real(0));

/** u_r, u_θ, σ_rr and σ_rθ of a pressure wave and of a shear wave. Those along θ multiply dPₙ/dθ. */
function wavesOf({ pSpeed, sSpeed, density = 1 }, omega, n, r, isOutgoing) {
  const [mu, g] = [density * sSpeed ** 2, n * (n + 1)];
  return [pSpeed, sSpeed].map((speed, isShear) => {
    const [k, bessel] = [omega / speed, isOutgoing ? sphericalHankel1 : sphericalJ];
    const [z, slope] = [false, true].map((derivative) => bessel(n, real(k * r), { derivative }));
    const mixed = (a, b) => add(scale(z, a), scale(slope, b * k));
    const inertia = density * omega ** 2;
    return isShear
      ? [
          mixed(g / r, 0),
          mixed(1 / r, 1),
          mixed((-2 * mu * g) / r ** 2, (2 * mu * g) / r),
          mixed((2 * mu * (g - 1)) / r ** 2 - inertia, (-2 * mu) / r),
        ]
      : [
          mixed(0, 1),
          mixed(1 / r, 0),
          mixed((2 * mu * g) / r ** 2 - inertia, (-4 * mu) / r),
          mixed((-2 * mu) / r ** 2, (2 * mu) / r),
        ];
  });
}

/** By Gauss and Jordan. Each row ends with its right side. */
function solved(rows) {
  for (const k of rows.keys()) {
    const pivot = rows.slice(k).reduce((a, b) => (size(b[k]) > size(a[k]) ? b : a));
    rows[rows.indexOf(pivot)] = rows[k];
    rows[k] = pivot.map((x) => divide(x, pivot[k]));
    for (const [i, row] of rows.entries())
      if (i !== k) rows[i] = row.map((x, j) => add(x, scale(multiply(row[k], rows[k][j]), -1)));
  }
  return rows.map((row) => row.at(-1));
}

/** The scattered displacement at the probes and far away, and the scattering cross section. */
export function elasticSphere({ medium, bodies: [{ shape, boundary, material }], outputs }, omega) {
  const a = shape.radius;
  const [kp, ks] = [omega / medium.pSpeed, omega / medium.sSpeed];
  const count = Math.ceil(1.3 * a * Math.max(ks, omega / (material?.sSpeed ?? Infinity))) + 12;
  const terms = Array.from({ length: count }, (_, n) => {
    const incident = scale(turn(((n - 1) * Math.PI) / 2), (2 * n + 1) / kp);
    const [given] = wavesOf(medium, omega, n, a, false);
    const inner = material ? wavesOf(material, omega, n, a, false).map((own) => own.map((x) => scale(x, -1))) : [];
    const isKept = (_, i) => n > 0 || i % 2 === 0;
    const columns = [...wavesOf(medium, omega, n, a, true), ...inner].filter(isKept);
    const parts = (material ? [0, 1, 2, 3] : boundary === "free" ? [2, 3] : [0, 1]).filter(isKept);
    const own = solved(
      parts.map((i) => [...columns.map((column) => column[i]), multiply(scale(given[i], -1), incident)]),
    );
    return n > 0 ? own : own.flatMap((x) => [x, real(0)]);
  });
  /** From partsAt(n), the parts along r and θ. */
  const vectorAt = (point, partsAt) => {
    const [theta, phi] = [Math.atan2(Math.hypot(point[0], point[1]), point[2]), Math.atan2(point[1], point[0])];
    const [c, s, all] = [Math.cos(theta), Math.sin(theta), terms.map((_, n) => partsAt(n))];
    const [radial, polar] = [0, 1].map((m) =>
      total(all.slice(m).map((own, n) => scale(own[m], legendre(n + m, m, c)))),
    );
    const outward = add(scale(radial, s), scale(polar, c));
    return [scale(outward, Math.cos(phi)), scale(outward, Math.sin(phi)), add(scale(radial, c), scale(polar, -s))];
  };
  const nearField = outputs.probes?.map((point) => {
    const r = Math.hypot(...point);
    const field = vectorAt(point, (n) => {
      const waves = wavesOf(r < a ? material : medium, omega, n, r, r >= a);
      return [0, 1].map((i) => total(waves.map((wave, w) => multiply(wave[i], terms[n][w + (r < a ? 2 : 0)]))));
    });
    return r < a ? field.with(2, add(field[2], scale(turn(kp * point[2]), -1))) : field;
  });
  const farField = outputs.farField?.map((d) =>
    vectorAt(d, (n) => terms[n].map((x) => multiply(x, turn((-n * Math.PI) / 2)))),
  );
  const power = ([p, s], n) => (size(p) ** 2 + (kp / ks) * n * (n + 1) * size(s) ** 2) / (2 * n + 1);
  return { nearField, farField, scattering: 4 * Math.PI * terms.reduce((all, own, n) => all + power(own, n), 0) };
}
