// A table over sizes as it is stored: plain JSON, with each output under its name.
import { z } from "zod";
import { complexSchema } from "../../core/complex.js";
import { InputError } from "../../core/errors.js";
import { frequencyUnitSchema, lengthUnitSchema } from "../../core/quantities.js";
import {
  expected,
  fields,
  finiteNumber,
  flag,
  oneOf,
  parseWith,
  positiveNumber,
  wholeNumber,
} from "../../core/schema.js";
import { INDEX, type Layout, OUTPUTS, type Sample } from "../layout.js";
import { outputsSchema } from "../outputs-schema.js";
import { INTEGRANDS, PRECISIONS } from "../schema.js";
import { PANEL_NODES } from "./panel.js";
import { sizeKeySchema } from "./schema.js";

const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item, expected("a list"));
const count = wholeNumber(0, 1e6);
const precision = oneOf(PRECISIONS);

/** The error, then the values; or the dispersion alone. */
const storedSample = z.partialRecord(oneOf([...OUTPUTS, "dispersion"]), list(finiteNumber).min(1));

const storedSchema = z.lazy(() =>
  fields({
    format: z.literal(1, expected("1, the format that this release reads")),
    kind: z.literal("size-table", expected('"size-table"')),
    unit: lengthUnitSchema,
    frequencyUnit: frequencyUnitSchema.optional(),
    of: sizeKeySchema,
    tolerance: positiveNumber,
    coated: flag,
    waves: count,
    outputs: outputsSchema,
    method: z.union([
      fields({ name: z.literal("mie"), precision, order: count }),
      fields({
        name: z.literal("ebcm"),
        integrands: oneOf(INTEGRANDS),
        precision,
        order: count,
        besselOrder: count,
        nodes: count,
        azimuthalOrder: count,
        extendedOrders: count,
      }),
    ]),
    warnings: list(z.string()),
    spectrum: list(
      fields({
        wavelength: positiveNumber,
        frequency: positiveNumber.optional(),
        energy: positiveNumber.optional(),
        index: complexSchema,
        mediumIndex: positiveNumber,
        rayleighSize: positiveNumber,
        /** In the logarithm of the size, ascending without gaps, with samples at Chebyshev's nodes. */
        panels: list(
          fields({ from: finiteNumber, to: finiteNumber, samples: list(storedSample).length(PANEL_NODES) }),
        ).min(1),
      }),
    ).min(1),
  }),
);

export type StoredTable = z.output<typeof storedSchema>;
export type StoredSample = z.output<typeof storedSample>;

export function parseStoredTable(data: unknown): StoredTable {
  const table = parseWith(storedSchema, data, "table");
  table.spectrum.forEach(({ panels }, at) => {
    const broken = panels.findIndex(({ from, to }, i) => !(from < to) || (i > 0 && from !== panels[i - 1].to));
    if (broken >= 0)
      throw new InputError(
        `table.spectrum[${at}].panels[${broken}]`,
        "does not continue the panel before it; make the table again",
      );
  });
  return table;
}

export function storeSample({ values, errors, dispersion }: Sample, layout: Layout): StoredSample {
  const present = OUTPUTS.filter((name) => layout.of(values, name).length > 0);
  const outputs = present.map((name) => [name, [errors[INDEX[name]], ...layout.of(values, name)]]);
  return { ...Object.fromEntries(outputs), dispersion: [dispersion] };
}

export function restoreSample(stored: StoredSample, layout: Layout): Sample {
  const parts = OUTPUTS.map((name, output) => {
    const [error = 0, ...values] = stored[name] ?? [];
    const fits =
      name === "expansion"
        ? values.length % 6 === 0
        : values.length === layout.starts[output + 1] - layout.starts[output];
    if (!fits || error < 0)
      throw new InputError("table", `a sample of ${name} does not match the table's outputs; make the table again`);
    return { error, values };
  });
  return {
    values: new Float64Array(parts.flatMap(({ values }) => values)),
    errors: parts.map(({ error }) => error),
    dispersion: stored.dispersion?.[0] ?? 0,
  };
}
