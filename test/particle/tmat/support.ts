// Writes tmat.h5 files as other programs would, with h5wasm's own high-level calls.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as h5 from "h5wasm";
import { scratchFolder } from "../../package/harness.js";

const { FS } = await h5.ready;

export const modesTo = (order, names = ["electric", "magnetic"]) =>
  Array.from({ length: order }, (_, i) => i + 1).flatMap((l) =>
    Array.from({ length: 2 * l + 1 }, (_, i) => names.map((polarization) => ({ l, m: i - l, polarization }))).flat(),
  );

export const complex = (values, shape, { names = ["r", "i"], Numbers = Float64Array } = {}) => ({
  shape,
  data: new Map([
    [names[0], Numbers.from(values, (z) => z.re)],
    [names[1], Numbers.from(values, (z) => z.im)],
  ]),
});

export const modeSets = (modes, suffix = "") =>
  Object.fromEntries(
    ["l", "m", "polarization"].map((key) => [`modes/${key}${suffix}`, { data: modes.map((mode) => mode[key]) }]),
  );

/** One matrix at k = 1 nm⁻¹ in vacuum, from its entries. */
export const contents = (rows, entry, columns = rows, options?) => ({
  tmatrix: complex(
    rows.flatMap((row) => columns.map((column) => entry(row, column))),
    [rows.length, columns.length],
    options,
  ),
  vacuum_wavelength: { data: 2 * Math.PI, unit: "nm" },
  "embedding/relative_permittivity": { data: 1 },
  ...(rows === columns ? modeSets(rows) : { ...modeSets(rows, "_scattered"), ...modeSets(columns, "_incident") }),
});

/** Gives a function from datasets by path to the name of a new file. */
export function fileWriter() {
  const folder = scratchFolder();
  let count = 0;
  return (datasets) => {
    const file = new h5.File("/sample.h5", "w");
    for (const [path, dataset] of Object.entries(datasets)) {
      if (!dataset) continue;
      const { unit, link, ...values } = dataset;
      const names = path.split("/");
      const group = names
        .slice(0, -1)
        .reduce((at, name) => (at.keys().includes(name) ? at.get(name) : at.create_group(name)), file);
      if (link) group.create_external_link(link, "/tmatrix", names.at(-1));
      else {
        const created = group.create_dataset({ name: names.at(-1), ...values });
        if (unit) created.create_attribute("unit", unit);
      }
    }
    file.close();
    const name = join(folder, `${count++}.dat`);
    writeFileSync(name, FS.readFile("/sample.h5"));
    return name;
  };
}

export const imported = (file, rest = {}) => ({ kind: "particle", tMatrix: { file }, ...rest });

/** A fixed matrix with no symmetry at all, not even reciprocity. */
export function irregular(row, column) {
  const code = ({ l, m, polarization }) => 7 * l + 3 * m + polarization.length;
  const [a, b] = [code(row), code(column)];
  const size = 0.02 / (row.l * column.l);
  const own = row.l === column.l && row.m === column.m && row.polarization === column.polarization;
  return { re: size * (Math.sin(a * b + a) - (own ? 9 : 0)), im: size * Math.cos(a * a + 3 * b) };
}
