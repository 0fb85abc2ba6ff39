import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csvPieces } from "../../src/io/csv.js";
import { jsonPieces } from "../../src/io/json.js";
import { writeWhole } from "../../src/io/write.js";
import { put, scratchFolder } from "../package/harness.js";

const csv = (table) => [...csvPieces(table)].join("");

describe("CSV", () => {
  it("quotes text, spells booleans and leaves null empty", () => {
    expect(csv({ header: ["a, b", 'say "c"', "d", "e"], rows: [[true, false, null, 0]] })).toBe(
      '"a, b","say ""c""",d,e\ntrue,false,,0\n',
    );
  });

  it("keeps every row and every bit", () => {
    const numbers = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 2500 });
    const lines = csv({ header: ["x"], rows: numbers.map((x) => [x]) }).split("\n");
    // Adding zero drops the sign of -0, which text does not keep.
    expect(lines.slice(1, -1).map(Number)).toEqual(numbers.map((x) => x + 0));
  });
});

describe("JSON in pieces", () => {
  it("joins to what JSON.stringify gives", () => {
    const agrees = (result) => {
      expect([...jsonPieces(result)].join("")).toBe(`${JSON.stringify(result)}\n`);
    };
    fc.assert(fc.property(fc.dictionary(fc.string(), fc.jsonValue()), agrees), { seed: 1 });
    agrees({ absent: undefined, list: [undefined, Number.NaN], long: Array.from({ length: 1e5 }, (_, i) => i) });
  });
});

describe("the output file", () => {
  const scratch = scratchFolder();
  const never = new AbortController().signal;

  it.each([
    [
      "a failure",
      () => {
        throw new Error("the disk is full");
      },
    ],
    ["a cancellation", (controller) => controller.abort()],
  ])("is as it was after %s in mid-write", async (name, upset) => {
    const folder = join(scratch, name);
    const file = put(folder, "out.csv", "earlier");
    const controller = new AbortController();
    function* pieces() {
      yield "first";
      upset(controller);
      yield "second";
    }
    await expect(writeWhole(file, pieces(), controller.signal)).rejects.toThrow(/out\.csv" was not written|cancelled/);
    expect(readFileSync(file, "utf8")).toBe("earlier");
    expect(readdirSync(folder)).toEqual(["out.csv"]);
  });

  it("is written through a symbolic link", async () => {
    const target = put(scratch, "store/real.csv", "earlier");
    const link = join(scratch, "links", "out.csv");
    mkdirSync(join(scratch, "links"));
    symlinkSync(target, link);
    await writeWhole(link, ["a", "b"], never);
    expect(readFileSync(target, "utf8")).toBe("ab");
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
  });
});
