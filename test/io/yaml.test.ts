import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseYaml } from "../../src/io/yaml.js";
import { refusal } from "../materials/support.js";

const parse = (text: string) => parseYaml(text, "a.yaml", "");

test("reads YAML 1.2, whatever version the file declares", () => {
  const text = "a: 1e-8\nb: [no, 1.5+0.02i]\nc: &rod { x: .5 }\nd: *rod\n";
  const value = { a: 1e-8, b: ["no", "1.5+0.02i"], c: { x: 0.5 }, d: { x: 0.5 } };
  expect(parse(text)).toEqual(value);
  expect(parse(`%YAML 1.1\n---\n${text}---\n`)).toEqual(value);
});

test("agrees with JSON.parse", () => {
  const agrees = fc.property(fc.jsonValue(), fc.constantFrom("", "  ", "\t"), (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    expect(parse(text)).toEqual(JSON.parse(text));
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

test("takes a no-break space as a space, except in quotes", () => {
  expect(parse('a:\n\u00a0\u00a0b:\u00a0"x\u00a0y"\n')).toEqual({ a: { b: "x\u00a0y" } });
});

test("keeps __proto__ as an ordinary key", () => {
  expect(Object.keys(parse("__proto__: { a: 1 }") as object)).toEqual(["__proto__"]);
});

const laughs = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join("\n");

test.each([
  ["an open bracket", "a: 1\nb: [1, 2\n", /^a\.yaml, line 2: not valid/],
  ["a tab", "a:\n\tb: 1\n", /line 2: a tab/],
  ["a repeated key", "a: 1\nb: 2\na: 3\n", /line 3: the key "a" is given twice/],
  ["a repeated JSON key", '{"a": 1,\n"a": 2}', /line 2: the key "a" is given twice/],
  ["a list as a key", "[a]: 1\n", /line 1: a key must be a plain name/],
  ["a tag", "a: !!js/function f\n", /line 1: a tag/],
  ["two documents", "a: 1\n---\na: 2\n", /line 2: a second document/],
  ["an unknown alias", "a: *b\n", /line 1: no anchor "b"/],
  ["a circular alias", "a: &a [*a]\n", /line 1: no anchor "a"/],
  ["an alias bomb", `a0: &a0 x\n${laughs}`, /aliases expand/],
  ["nested brackets", "[".repeat(1e6), /nested more than 64/],
  ["endless lines", `a: |\n${"\n".repeat(3e6)}  b`, /more than 2000000 lines/],
  ["stray brackets", "]".repeat(2e6), /line 1: not valid/],
  ["nested lists", "- ".repeat(1e5), /nested more than 64/],
])("refuses %s", async (_, text, message) => {
  expect(await refusal(() => parse(text))).toMatch(message);
});

test("prints no warning", () => {
  const warn = vi.spyOn(process, "emitWarning");
  expect(parse("%UNKNOWN directive\n---\na: 1\n")).toEqual({ a: 1 });
  expect(warn).not.toHaveBeenCalled();
  warn.mockRestore();
});
