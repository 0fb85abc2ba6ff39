import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readProblemFile } from "../../src/io/problem-file.js";
import { put, scratchFolder } from "../package/harness.js";

describe("a problem file", () => {
  const folder = scratchFolder();
  const read = async (name, content) => (await readProblemFile(put(folder, name, content))).problem;

  it.each([
    ["a.json", '{ "kind": "a: \\"b\\"", "list": [1e-10, { "x": null }] }'],
    ["bom.json", '\ufeff{ "kind": "a: \\"b\\"",\r\n\t"list": [1e-10, { "x": null }] }'],
    ["a.yaml", "kind: 'a: \"b\"' # note\nlist:\n  - 1e-10\n  - x:\n"],
    ["no-extension", "{ kind: 'a: \"b\"', list: [1e-10, { x: null }] }"],
  ])("is read from %s", async (name, text) => {
    expect(await read(name, text)).toEqual({ kind: 'a: "b"', list: [1e-10, { x: null }] });
  });

  it("takes every file key relative to itself, once", async () => {
    const text = "material: &m { file: data/au.yml }\ncoatings: [{ material: *m }]\nmedium: { file: /water.yml }";
    const file = put(folder, "sub/rod.yaml", text);
    const material = { file: join(folder, "sub/data/au.yml") };
    const { problem, files } = await readProblemFile(file);
    expect(problem).toEqual({ material, coatings: [{ material }], medium: { file: "/water.yml" } });
    expect(new Set(files)).toEqual(new Set([file, material.file, "/water.yml"]));
  });

  it("leaves a file key that names nothing for validation to refuse", async () => {
    const problem = { a: { file: 3 }, b: { file: "" } };
    expect(await read("odd.json", problem)).toEqual(problem);
  });

  it("may hold the longest list that a range allows, as JSON", async () => {
    const wavelength = Array.from({ length: 1e6 }, (_, i) => 400 + i / 2000);
    expect((await read("long.json", { wavelength })).wavelength).toHaveLength(1e6);
  });

  it.each([
    ['{ "shape": { "a": 1,\n "a": 2 } }', /line 2: the key "a" is given twice/],
    ['{\n "kind": "particle"\n "shape": {} }', /bad\.json, line [23]/],
    ['{\n  // a rod\n  "kind": "particle" }', /line 2: "\/\/" is neither JSON nor YAML/],
    ["```yaml\nkind: particle\n```", /line 1: "```" is neither/],
    ["[1, 2]", /holds \[ 1, 2 \], not a problem/],
    ["null", /holds null, not a problem/],
    ["kind particle", /holds "kind particle", not a problem/],
  ])("is refused if it holds %j", async (text, message) => {
    await expect(read("bad.json", text)).rejects.toMatchObject({
      code: "INVALID_INPUT",
      message: expect.stringMatching(message),
    });
  });
});
